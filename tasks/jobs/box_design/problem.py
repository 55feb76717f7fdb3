"""Turns the order history and the settings into the design model's problem and settings."""

from collections import Counter, defaultdict

import polars as pl

from .... import sql
from ....models import design
from ....warehouse.store import Connection, fetch_frame
from ....workspace.settings import Settings
from ..packing.rates import Lane, ParcelRates, Rates
from .history import SIDE_COLUMNS


def model_settings(settings: Settings) -> design.Settings:
    """Returns the design model's settings, taken from the workspace's settings of the same names."""
    return design.Settings(solver=settings.solver, time_limit_seconds=settings.design.time_limit_seconds)


def build_problem(
    connection: Connection, lines: pl.DataFrame, rates: ParcelRates, settings: Settings, count: int
) -> design.Problem:
    """Returns the design problem. A weight limit or a material that the settings leave unset follows today's boxes."""
    like_todays_boxes = fetch_frame(connection, sql.statement("jobs/box_design/catalogue")).row(0, named=True)
    set_by_user = settings.design.model_dump(exclude={"time_limit_seconds"}, exclude_none=True)
    lines_by_product = lines.partition_by("product", as_dict=True)
    goods = tuple(_goods(lines_by_product[product], rates) for product in sorted(lines_by_product))
    return design.Problem(goods=goods, count=count, **(like_todays_boxes | set_by_user))


def _goods(product_lines: pl.DataFrame, rates: ParcelRates) -> design.Goods:
    """Returns one product with its lines counted by rate card and quantity. Lanes with equal rates count as one."""
    line_counts: dict[Rates, Counter[int]] = defaultdict(Counter)
    for (origin, destination), lane_lines in product_lines.group_by("origin", "destination", maintain_order=True):
        lane_rates = rates.on_lane(Lane(origin, destination))
        line_counts[lane_rates].update(int(quantity) for quantity in lane_lines["quantity"])
    first_line = product_lines.row(0, named=True)
    return design.Goods(
        product=first_line["product"],
        weight_kg=first_line["unit_kg"],
        size_cm=tuple(first_line[side] for side in SIDE_COLUMNS),
        lines=dict(line_counts),
    )
