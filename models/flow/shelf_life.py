"""What a product's shelf life means for a path: either a hard limit on its minutes, or a price for going over."""

import math

from ..rating.volumes import Product


def spoilage_cost(product: Product, minutes: int) -> float:
    """Returns what one unit loses on a path of so many minutes, which is its price for each hour over a shelf life."""
    shelf_life = product.shelf_life
    if shelf_life is None or not shelf_life.cost_per_hour:
        return 0.0
    minutes_over = max(0, minutes - shelf_life.minutes)
    return float(shelf_life.cost_per_hour) * minutes_over / 60


def most_minutes(product: Product) -> float:
    """Returns the longest that a path may take. Only a shelf life that has no price for going over is a limit."""
    shelf_life = product.shelf_life
    if shelf_life is None or shelf_life.cost_per_hour is not None:
        return math.inf
    return shelf_life.minutes
