"""Re-prices every plan and tests that it can be travelled. It shares no code with the solver, on purpose."""

from collections.abc import Iterator
from decimal import Decimal, localcontext

import polars as pl

from .check_legs import LegChecker, cents
from .check_prices import mispriced
from .problem import Order, Problem, Result, Settings

_c = pl.col
_POINT = ("order_id", "point")
_ORDERS = {
    "order_id": pl.String,
    "start": pl.String,
    "end": pl.String,
    "ready": pl.Int64,
    "late": pl.Float64,
    "limit": pl.Int64,
}


def check(problem: Problem, settings: Settings, result: Result) -> dict[str, str]:
    """What is wrong with the plan of each order whose plan is wrong."""
    rows = [
        (
            *(order.order_id, order.origin, order.destination, -int(-order.ready_at.timestamp() // 60)),
            order.late_at and order.late_at.timestamp() / 60,
            min([round(settings.max_days * 1440), *(x.minutes for x in order.shelf_lives if x.cost_per_hour is None)]),
        )
        for order in problem.orders
    ]
    orders, as_minutes = pl.DataFrame(rows, _ORDERS, orient="row"), _c(pl.Datetime).dt.epoch("s") // 60
    legs, points = (
        table.with_columns(as_minutes).join(orders, on="order_id", maintain_order="left")
        for table in (result.legs, result.points)
    )
    explained = _c("order_id").is_in(result.orders.drop_nulls("reason")["order_id"].implode())
    unaccounted = orders.filter(_c("order_id").is_in(points["order_id"].implode()) == explained)
    faults = [
        _fault(unaccounted, "it needs a plan or a reason"),
        _fault(mispriced(problem, legs), "a leg is not priced by its cheapest tariff, or is over capacity"),
        *_of_legs(problem, settings, legs),
        *_of_points(problem, points, legs),
    ]
    return dict(pl.concat(faults).unique("order_id", keep="first").iter_rows())


def _fault(rows: pl.DataFrame, fault: str) -> pl.DataFrame:
    return rows.select("order_id").with_columns(fault=pl.lit(fault))


def _of_legs(problem: Problem, settings: Settings, legs: pl.DataFrame) -> Iterator[pl.DataFrame]:
    ends = [(service.origin, service.destination, service.unloading) for service in problem.services]
    services = pl.DataFrame(
        ends, {"origin": pl.String, "destination": pl.String, "unloading": pl.Boolean}, orient="row"
    )
    first = pl.any_horizontal(_c(name).ne_missing(_c(name).shift()) for name in _POINT)
    legs = legs.hstack(services[legs["service"]]).with_columns(
        before=pl.when(~first).then(_c("service").shift()),
        now=pl.when(first).then("ready").otherwise(_c("arrives_at").shift()),
        place=pl.when(first).then("start").otherwise(_c("destination").shift()),
        last=first.shift(-1, fill_value=True),
    )
    yield _fault(legs.filter(_c("origin") != _c("place")), "the legs do not join")
    arrived = (_c("destination") == _c("end")) & _c("unloading")
    yield _fault(legs.filter(arrived != _c("last")), "a chain does not end on first reaching the destination")

    # Many orders make the same moves, and each move is looked at once.
    move = ["before", "service", "now", "departs_at", "arrives_at", "wait_minutes", "border_minutes", "transfer_cents"]
    moves, checker = legs.select(move).unique(), LegChecker(problem, settings)
    moves = moves.with_columns(fault=pl.Series([checker.fault(*row) for row in moves.iter_rows()], dtype=pl.String))
    yield legs.join(moves.drop_nulls("fault"), on=move, nulls_equal=True).select("order_id", "fault")


def _of_points(problem: Problem, points: pl.DataFrame, legs: pl.DataFrame) -> Iterator[pl.DataFrame]:
    chains = legs.group_by(_POINT).agg(
        paid=(_c("freight_cents") + _c("transfer_cents")).sum(), lands=_c("arrives_at").last()
    )
    perishable = {order.order_id: order for order in problem.orders if order.shelf_lives}
    spoilage = [
        _spoilage(perishable[o], m) if o in perishable else 0
        for o, m in points.select("order_id", "minutes").iter_rows()
    ]
    points = points.with_columns(spoilage=pl.Series(spoilage, dtype=pl.Int64)).join(
        chains, on=_POINT, how="left", maintain_order="left"
    )
    in_time, next_point = _c("on_time").fill_null(True), _c("order_id").eq_missing(_c("order_id").shift())
    best = pl.coalesce(pl.when(in_time).then("point").min().over("order_id"), _c("point").max().over("order_id"))
    rules = {
        "a point's cost is not the sum of its parts": _c("cost_cents") == _c("paid") + _c("spoilage"),
        "a point's time is not its chain's": (_c("arrives_at") == _c("lands"))
        & (_c("minutes") == _c("lands") - _c("ready")),
        "a chain outlasts max_days or the shelf life": _c("minutes") <= _c("limit"),
        "on_time is wrong": _c("on_time").eq_missing(_c("lands") < _c("late")),
        "a point is dominated": ~next_point | ((_c("cost_cents").diff() > 0) & (_c("minutes").diff() < 0)),
        "the wrong point is recommended": _c("recommended") == (_c("point") == best),
    }
    for fault, holds in rules.items():
        yield _fault(points.filter(~holds.fill_null(False)), fault)


def _spoilage(order: Order, minutes: int) -> int:
    with localcontext(prec=60):
        return cents(Decimal(sum(max(minutes - x.minutes, 0) * (x.cost_per_hour or 0) for x in order.shelf_lives)) / 60)
