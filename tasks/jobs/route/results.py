"""Turns the route solver's result into the published tables."""

from datetime import datetime, timedelta

import polars as pl

from ....models.routing import Result
from ....workspace.zones import zone
from ..charges import COUNT, tariff_columns
from ..result_tables import PATH_SEPARATOR, Tables, failed_check, money
from .solved import SolvedRoutes

_POINT_KEY = ("order_id", "point")
_MICROSECONDS_IN_A_SECOND = 1_000_000


def without_faulty_plans(result: Result, faults: dict[str, str]) -> Result:
    """The result without the plans that failed their check. Their orders stay, as failed, with the fault as reason."""
    if not faults:
        return result
    is_faulty = pl.col("order_id").is_in(list(faults))
    reasons = {order_id: failed_check(fault) for order_id, fault in faults.items()}
    orders = result.orders.with_columns(
        status=pl.when(is_faulty).then(pl.lit("failed")).otherwise("status"),
        complete=pl.col("complete") & ~is_faulty,
        reason=pl.col("order_id").replace_strict(reasons, default=pl.col("reason")),
    )
    return Result(
        orders=orders,
        points=result.points.filter(~is_faulty),
        legs=result.legs.filter(~is_faulty),
        charges=result.charges.filter(~is_faulty),
    )


def result_tables(result: Result, solved: SolvedRoutes) -> Tables:
    """The route job's tables by name. `result` is that of `solved`, without the plans that failed their check."""
    legs = _described_legs(result.legs, solved.services)
    points = _described_points(result.points, legs)
    return {
        "order_plans": _order_plans(result.orders, points),
        "solves": _solves(result.orders, points, solved.settings.method),
        "route_frontier": points.drop("cost_cents", "spoilage_cents", "minutes", "main_carrier"),
        "route_legs": _route_legs(legs),
        "charges": _charges(result.charges, solved),
    }


def _described_legs(legs: pl.DataFrame, services: pl.DataFrame) -> pl.DataFrame:
    """The legs with their service's names in place of its number, and with their times by the local clocks."""
    descriptions = services.select(
        "origin", "destination", "carrier", "mode", "service", "voyage", "crossing", "origin_zone", "destination_zone"
    )
    legs = legs.drop("service").hstack(descriptions[legs["service"]])
    return legs.with_columns(
        departs_local=_local_times(legs["departs_at"], legs["origin_zone"]),
        arrives_local=_local_times(legs["arrives_at"], legs["destination_zone"]),
    )


def _described_points(points: pl.DataFrame, legs: pl.DataFrame) -> pl.DataFrame:
    """The points with their chains in words, and in money and hours. The main carrier is that of the dearest leg."""
    chains = legs.group_by(_POINT_KEY).agg(
        path=pl.col("origin").first() + PATH_SEPARATOR + pl.col("destination").str.join(PATH_SEPARATOR),
        modes=pl.col("mode").str.join(PATH_SEPARATOR),
        carriers=pl.col("carrier").str.join(PATH_SEPARATOR),
        main_carrier=pl.col("carrier").get(pl.col("freight_cents").arg_max()),
        arrives_local=pl.col("arrives_local").last(),
    )
    return points.join(chains, on=_POINT_KEY, maintain_order="left").with_columns(
        cost=money("cost_cents"),
        spoilage_cost=money("spoilage_cents"),
        hours=_hours("minutes"),
    )


def _order_plans(orders: pl.DataFrame, points: pl.DataFrame) -> pl.DataFrame:
    """A row for each order, with its recommended point, or else with the reason why it has none."""
    recommended = points.filter("recommended").select(
        "order_id", "path", "carriers", "main_carrier", "hours", "arrives_at", "on_time", planned_cost="cost"
    )
    return orders.select("order_id", "reason").join(recommended, on="order_id", how="left")


def _solves(orders: pl.DataFrame, points: pl.DataFrame, method: str) -> pl.DataFrame:
    """A row for each order's solve. Its objective is the cheapest point's cost, which is also its bound if proven.

    The search finds chains cheapest first. So even a search that was cut short has proven its first chain cheapest,
    unless spoilage, which the search does not see, is part of that chain's cost.
    """
    cheapest = points.filter(point=1).select("order_id", "spoilage_cents", objective="cost")
    is_proven = pl.col("complete")
    if method == "search":
        is_proven = is_proven | (pl.col("spoilage_cents") == 0)
    return orders.join(cheapest, on="order_id", how="left", maintain_order="left").select(
        "status",
        "seconds",
        "reason",
        "objective",
        subject="order_id",
        method=pl.lit(method),
        bound=pl.when(is_proven).then("objective"),
        frontier_complete="complete",
    )


def _route_legs(legs: pl.DataFrame) -> pl.DataFrame:
    """The legs as they are published: in hours and money, where the solver has minutes and cents."""
    return legs.with_columns(
        wait_hours=_hours("wait_minutes"),
        border_hours=_hours("border_minutes"),
        freight_cost=money("freight_cents"),
        transfer_cost=money("transfer_cents"),
    ).drop("wait_minutes", "border_minutes", "freight_cents", "transfer_cents", "origin_zone", "destination_zone")


def _charges(charges: pl.DataFrame, solved: SolvedRoutes) -> pl.DataFrame:
    """The lines of the recommended legs, each with its tariff in words. Every tariff in use is looked up once."""
    used = charges.select("service", "tariff").unique()
    services = solved.problem.services
    described = used.hstack(tariff_columns(services[service].tariffs[place] for service, place in used.iter_rows()))
    described = described.with_columns(solved.services["carrier"].gather(used["service"]))
    lines = charges.join(described, on=["service", "tariff"], maintain_order="left")
    return lines.with_columns(pl.col("count").cast(COUNT), amount=money("cents")).drop("service", "tariff", "cents")


def _hours(minutes_column: str) -> pl.Expr:
    """A column of minutes as hours.

    NumPy does the division, because Polars multiplies by the reciprocal, which turns 633.6 into 633.5999999999999.
    """
    return pl.col(minutes_column).map_batches(lambda minutes: pl.Series(minutes.to_numpy() / 60), pl.Float64)


def _local_times(moments: pl.Series, zone_names: pl.Series) -> pl.Series:
    """What the clocks show at each moment, in the zone that goes with it.

    The offsets come from Python's time zone database, as the solver's do, because Polars' own copy may differ from it.
    Many legs share a zone and a moment, so each distinct pair is looked up once.
    """
    pairs = pl.DataFrame({"zone": zone_names, "seconds": moments.dt.epoch("s")})
    distinct_pairs = pairs.unique()
    offsets = [_utc_offset_seconds(zone_name, seconds) for zone_name, seconds in distinct_pairs.iter_rows()]
    distinct_pairs = distinct_pairs.with_columns(offset=pl.Series(offsets, dtype=pl.Int64))
    pairs = pairs.join(distinct_pairs, on=["zone", "seconds"], maintain_order="left")
    return ((pairs["seconds"] + pairs["offset"]) * _MICROSECONDS_IN_A_SECOND).cast(pl.Datetime("us"))


def _utc_offset_seconds(zone_name: str, seconds_since_1970: int) -> int:
    offset = datetime.fromtimestamp(seconds_since_1970, zone(zone_name)).utcoffset() or timedelta()
    return int(offset.total_seconds())
