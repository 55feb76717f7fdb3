"""Turns the order history and the settings into the design model's problem and settings."""

from collections import Counter, defaultdict
from dataclasses import replace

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
    # Comparing rates is slow, so the lanes that share the very same tuple are counted together first.
    rates_by_identity: dict[int, Rates] = {}
    counts_by_identity: dict[int, Counter[int]] = defaultdict(Counter)
    for origin, destination, quantity in product_lines.select("origin", "destination", "quantity").iter_rows():
        lane_rates = rates.on_lane(Lane(origin, destination))
        rates_by_identity[id(lane_rates)] = lane_rates
        counts_by_identity[id(lane_rates)][int(quantity)] += 1
    line_counts: dict[Rates, Counter[int]] = defaultdict(Counter)
    for identity, lane_rates in rates_by_identity.items():
        line_counts[_without_sources(lane_rates)].update(counts_by_identity[identity])
    first_line = product_lines.row(0, named=True)
    return design.Goods(
        product=first_line["product"],
        weight_kg=first_line["unit_kg"],
        size_cm=tuple(first_line[side] for side in SIDE_COLUMNS),
        lines=dict(line_counts),
        commodity=first_line["commodity"],
    )


def _without_sources(rates: Rates) -> Rates:
    """Returns the rates without their files and lines, so that lanes whose own rows give equal prices are equal."""
    return tuple(replace(rate, tariff=replace(rate.tariff, file=None, line=None)) for rate in rates)
