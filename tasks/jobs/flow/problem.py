"""Turns the day's tables into the flow solver's problem."""

import math
from decimal import Decimal

from ....models.flow import Demand, Problem, Product, Supply
from ....models.rating.tariffs import ShelfLife
from ..job import JobInput
from ..network import services_of, transfers_of
from ..order_lines import OrderLine


def build_problem(job_input: JobInput) -> Problem:
    """Returns the day's problem, which has a demand for each order line."""
    tables = job_input.tables
    supplies = tuple(
        Supply(location=row["location"], product=row["product"], units=row["units_per_day"])
        for row in tables["supplies"].iter_rows(named=True)
    )
    return Problem(
        plan_date=job_input.plan_date,
        services=tuple(services_of(tables, job_input.settings.border.wait)),
        transfers=transfers_of(tables),
        demands=tuple(_demand_of(line) for line in tables["lines"].iter_rows(named=True)),
        supplies=supplies,
    )


def _demand_of(line: OrderLine) -> Demand:
    return Demand(
        order_id=line["order_id"],
        product=_product_of(line),
        quantity=line["quantity"],
        origin=line["origin"],
        destination=line["destination"],
    )


def _product_of(line: OrderLine) -> Product:
    """Returns the figures of one unit of the line's product.

    A weight on the order line overrides the product's own. A product with any side unknown has no volume.
    """
    unit_kg = line["unit_kg"]
    if line["weight_kg"] is not None:
        unit_kg = line["weight_kg"] / line["quantity"]

    shelf_life = None
    if line["shelf_minutes"] is not None:
        shelf_life = ShelfLife(minutes=line["shelf_minutes"], cost_per_hour=line["spoilage_cost_per_hour"])

    sides_cm = [line[side] or 0 for side in ("length_cm", "width_cm", "height_cm")]
    return Product(
        name=line["product"],
        weight_kg=unit_kg,
        volume_cm3=Decimal(math.prod(sides_cm)),
        units_per_pallet=line["units_per_pallet"],
        shelf_life=shelf_life,
    )
