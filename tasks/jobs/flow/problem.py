"""Turns the day's tables into the flow solver's problem."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

import polars as pl

from ....models.flow import Demand, Problem, Product, Supply
from ....models.rating.tariffs import ShelfLife
from ..job import JobInput
from ..network import day_network, transfers_of
from ..order_lines import OrderLine
from ..order_times import order_times
from ..shipments import line_volume_cm3
from ..zone_legs import Lane


def build_problem(job_input: JobInput) -> tuple[Problem, pl.DataFrame]:
    """Returns the day's problem, which has a demand for each order line, and a table with a row for each service."""
    tables = job_input.tables
    supplies = tuple(
        Supply(location=row["location"], product=row["product"], units=row["units_per_day"])
        for row in tables["supplies"].iter_rows(named=True)
    )
    ready_times = _ready_times(job_input)
    lines = tables["lines"].iter_rows(named=True)
    demands = tuple(_demand_of(line, ready_times.get(line["order_id"])) for line in lines)
    network = day_network(tables, job_input.settings, _lanes(demands, supplies))
    problem = Problem(
        plan_date=job_input.plan_date,
        services=network.services,
        transfers=transfers_of(tables),
        demands=demands,
        supplies=supplies,
    )
    return problem, network.table


def _lanes(demands: Sequence[Demand], supplies: Sequence[Supply]) -> set[Lane]:
    """Returns the demands' ends. One with no origin may start at any of its product's supplies."""
    suppliers = defaultdict(list)
    for supply in supplies:
        suppliers[supply.product].append(supply.location)
    lanes = set()
    for demand in demands:
        origins = [demand.origin] if demand.origin else suppliers[demand.product.name]
        lanes.update((origin, demand.destination) for origin in origins)
    return lanes


def _ready_times(job_input: JobInput) -> dict[str, datetime]:
    """Returns when each order is ready. Day timing knows no clock and no cut-off, in flows as in routes."""
    route_settings = job_input.settings.route
    if route_settings.timing == "day":
        return {}
    times = order_times(job_input.tables["lines"], pl.lit(job_input.plan_date), route_settings.ready_time)
    return dict(times.select("order_id", "ready_at").iter_rows())


def _demand_of(line: OrderLine, ready_at: datetime | None) -> Demand:
    return Demand(
        order_id=line["order_id"],
        product=_product_of(line),
        quantity=line["quantity"],
        origin=line["origin"],
        destination=line["destination"],
        ready_at=ready_at,
    )


def _product_of(line: OrderLine) -> Product:
    """Returns the figures of one unit of the line's product.

    A weight or a volume on the order line overrides the product's own. A product with any side unknown has no volume.
    """
    unit_kg = line["unit_kg"]
    if line["weight_kg"] is not None:
        unit_kg = line["weight_kg"] / line["quantity"]

    shelf_life = None
    if line["shelf_minutes"] is not None:
        shelf_life = ShelfLife(minutes=line["shelf_minutes"], cost_per_hour=line["spoilage_cost_per_hour"])

    return Product(
        name=line["product"],
        weight_kg=unit_kg,
        volume_cm3=line_volume_cm3(line) / line["quantity"],
        units_per_pallet=line["units_per_pallet"],
        shelf_life=shelf_life,
        commodity=line["commodity"],
    )
