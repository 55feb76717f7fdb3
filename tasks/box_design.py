"""From the order history and the rate card to a box design, beside the cost of today's catalogue."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl

from .. import sql
from ..models import design
from ..models.design.problem import MAX_UNITS
from ..warehouse.day import DayTables, scenario_variables
from ..warehouse.store import Connection, fetch_frame
from ..workspace.errors import FreightplanError
from ..workspace.settings import Settings
from .jobs import packing
from .jobs.packing.problem import Packer
from .jobs.result_tables import failed_check

_SIDES = ("length_cm", "width_cm", "height_cm")


@dataclass(frozen=True)
class BoxDesign:
    problem: design.Problem
    result: design.Result
    orders: int
    today: Decimal | None
    """The cost of the same lines with today's boxes, if those pack them all."""
    left_out: Counter[str]
    """Lines, by reason."""


def design_boxes(connection: Connection, settings: Settings, day: date, count: int) -> BoxDesign:
    """All orders are priced at the rates of one day, and with their products' own weights."""
    source = DayTables(connection, day, scenario_variables(connection, settings))
    source.build("open_lines", sql.statement("jobs/box_design/history"))
    source.fetch(["lines", *packing.JOB.reads])
    packer, lines, left_out = Packer(source.frames, settings), source.frames["lines"], Counter[str]()
    histories, usable = defaultdict(lambda: defaultdict(Counter)), []
    for line in lines.iter_rows(named=True):
        lane = (line["origin"], line["destination"])
        if fault := _fault(line, bool(packer.rates(lane)), day):
            left_out[fault] += 1
        else:
            histories[line["product"], line["unit_kg"], *(line[side] for side in _SIDES)][lane][
                int(line["quantity"])
            ] += 1
        usable.append(not fault)
    if not histories:
        why = "; ".join(left_out) or "there are no parcel orders"
        raise FreightplanError(f"No order can be used for a design: {why}.")
    goods = []
    for (product, kg, *size), lanes in sorted(histories.items()):
        cards = defaultdict(Counter)
        for lane, own in lanes.items():
            cards[packer.rates(lane)] += own
        goods.append(design.Goods(product=product, weight_kg=kg, size_cm=tuple(size), lines=dict(cards)))
    given = settings.design.model_dump(exclude={"time_limit_seconds"}, exclude_none=True)
    like_today = fetch_frame(connection, sql.statement("jobs/box_design/catalogue")).row(0, named=True)
    problem = design.Problem(goods=tuple(goods), count=count, **like_today | given)
    result = design.solve(
        problem, design.Settings(solver=settings.solver, time_limit_seconds=settings.design.time_limit_seconds)
    )
    if result.reason:
        raise FreightplanError(
            f"There is no design: {result.reason}.", *(f"{p}: {why}." for p, why in result.left_out.items())
        )
    lines = lines.filter(usable)
    for product, why in result.left_out.items():
        left_out[f"{product}: {why}"] += len(lines.filter(product=product))
    lines = lines.filter(~pl.col("product").is_in(list(result.left_out)))
    today, best = _cost(packer, lines), result.designs[count]
    packer.boxes = tuple(designed.box for designed in best.boxes)
    if (packed := _cost(packer, lines)) != best.cost:
        raise FreightplanError(f"The design: {failed_check(f'it packs for {packed}, not {best.cost}')}.")
    return BoxDesign(problem, result, lines["order_id"].n_unique(), today, left_out)


def _fault(line: dict[str, Any], has_rates: bool, day: date) -> str | None:
    if line["unit_kg"] is None or not all(line[side] for side in _SIDES):
        return f"{line['product']} needs weight_kg, length_cm, width_cm and height_cm in products"
    if line["quantity"] % 1 or line["quantity"] > MAX_UNITS:
        return f"the quantity must be whole, and at most {MAX_UNITS:,}"
    lane = f"from {line['origin'] or 'a blank origin'} to {line['destination'] or 'a blank destination'}"
    return line["problem"] or (None if has_rates else f"no tariff of mode parcel is in force {lane} on {day}")


def _cost(packer: Packer, lines: pl.DataFrame) -> Decimal | None:
    costs = [plan.cost for plan in packer.plans(lines).values()]
    return None if None in costs else sum(filter(None, costs), Decimal(0))
