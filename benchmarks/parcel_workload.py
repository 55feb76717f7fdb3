"""Writes made-up products, boxes and parcel orders. The seed is fixed, so every run measures the same work."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from .workloads import FIRST_DAY, Row


class Product(NamedTuple):
    product: str
    length_cm: int
    width_cm: int
    height_cm: int
    weight_kg: float


class Layout(NamedTuple):
    """A box holds so many units along its length, across its width, and on top of each other."""

    along: int
    across: int
    high: int


_SEED = 3
_PRODUCTS = (
    Product("A", 20, 20, 35, 1.0),
    Product("B", 20, 20, 50, 1.5),
    Product("C", 12, 9, 14, 0.4),
    Product("D", 15, 10, 6, 0.25),
)
_PADDING_CM = 2
_MOST_UNITS = 130
_SHARE_WITH_SECOND_PRODUCT = 0.2
_LANE = {"origin": "Plant", "destination": "Lab"}
_WEIGHT_BANDS = (
    {"min_kg": 0, "max_kg": 5, "rate": 4.0},
    {"min_kg": 5, "max_kg": 15, "rate": 3.1},
    {"min_kg": 15, "max_kg": 70, "rate": 2.6},
)


def write_parcels(inputs: Path, count: int, rated: bool) -> None:
    """Writes so many parcel orders, four products, three boxes for each product, and a carrier's rate card.

    If `rated`, the boxes have no shipping cost of their own, so the planner must price them from the rate card.
    """
    boxes = [_box(product, layout, rated) for product in _PRODUCTS for layout in _layouts(product)]
    tables = {
        "products": pl.DataFrame([product._asdict() for product in _PRODUCTS]),
        "boxes": pl.DataFrame(boxes),
        "tariffs": _rate_card(),
        "orders": _order_lines(count),
    }
    inputs.mkdir(parents=True)
    for name, table in tables.items():
        table.write_csv(inputs / f"{name}.csv", float_precision=2)


def _layouts(product: Product) -> list[Layout]:
    """Returns the layouts of a product's small, medium and large boxes. Only light products are stacked."""
    large = Layout(4, 3, 1) if product.weight_kg >= 1 else Layout(4, 4, 3)
    return [Layout(2, 1, 1), Layout(3, 2, 1), large]


def _box(product: Product, layout: Layout, rated: bool) -> Row:
    """Returns a row of the boxes table. Shipping grows more slowly than weight, so a full large box is the bargain."""
    max_units = math.prod(layout)
    shipping_cost = round(9 + 2.1 * (max_units * product.weight_kg) ** 0.9, 2)
    return {
        "box": f"{product.product}{layout.along}",
        "product": product.product,
        "box_cost": 0.4 * layout.along,
        "shipping_cost": None if rated else shipping_cost,
        "length_cm": layout.along * product.length_cm + _PADDING_CM,
        "width_cm": layout.across * product.width_cm + _PADDING_CM,
        "height_cm": layout.high * product.height_cm + _PADDING_CM,
        "min_units": 1,
        "max_units": max_units,
        "tare_kg": 0.3 * layout.along,
        "max_gross_kg": 30,
    }


def _rate_card() -> pl.DataFrame:
    """Returns one parcel carrier's tariffs, with a rate per kg that falls from each weight band to the next."""
    terms = {
        "carrier": "Express",
        "mode": "parcel",
        **_LANE,
        "basis": "kg",
        "minimum_charge": 11,
        "volumetric_divisor": 5000,
    }
    return pl.DataFrame([terms | band for band in _WEIGHT_BANDS])


def _order_lines(order_count: int) -> pl.DataFrame:
    """Returns a line for each order, and then a second line, of the next product, for a fifth of them."""
    generator = np.random.default_rng(_SEED)
    order_numbers = np.arange(order_count)
    first_products = generator.integers(len(_PRODUCTS), size=order_count)
    has_second_line = generator.random(order_count) < _SHARE_WITH_SECOND_PRODUCT
    second_products = (first_products[has_second_line] + 1) % len(_PRODUCTS)

    line_orders = np.concatenate([order_numbers, order_numbers[has_second_line]])
    line_products = np.concatenate([first_products, second_products])
    quantities = np.ceil(_MOST_UNITS * generator.random(len(line_orders)) ** 2)  # Squaring makes small ones common.
    product_names = np.array([product.product for product in _PRODUCTS])
    lines = pl.DataFrame(
        {
            "order_id": np.char.add("O", line_orders.astype(str)),
            "product": product_names[line_products],
            "quantity": quantities.astype(int),
        }
    )
    return lines.with_columns(
        order_date=pl.lit(FIRST_DAY), origin=pl.lit(_LANE["origin"]), destination=pl.lit(_LANE["destination"])
    )
