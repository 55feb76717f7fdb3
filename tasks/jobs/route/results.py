"""From the route solver's result to the published tables."""

from datetime import datetime, timedelta

import polars as pl

from ....models.routing import Result
from ....workspace.zones import zone
from ..result_tables import PATH_SEPARATOR, Tables, failed_check, money

_CHAIN = ("order_id", "point")


def withholding(result: Result, faults: dict[str, str]) -> Result:
    """The result without the plans that failed their check."""
    if not faults:
        return result
    faulty = pl.col("order_id").is_in(list(faults))
    reasons = {order_id: failed_check(fault) for order_id, fault in faults.items()}
    orders = result.orders.with_columns(
        status=pl.when(faulty).then(pl.lit("failed")).otherwise("status"),
        complete=pl.col("complete") & ~faulty,
        reason=pl.col("order_id").replace_strict(reasons, default=pl.col("reason")),
    )
    return Result(orders=orders, points=result.points.filter(~faulty), legs=result.legs.filter(~faulty))


def result_tables(result: Result, services: pl.DataFrame, method: str) -> Tables:
    about = services.select(
        "origin", "destination", "carrier", "mode", "service", "voyage", "crossing", "origin_zone", "destination_zone"
    )
    legs = result.legs.drop("service").hstack(about[result.legs["service"]])
    legs = _with_local(_with_local(legs, "departs", "origin_zone"), "arrives", "destination_zone")
    chains = legs.group_by(_CHAIN).agg(
        path=pl.col("origin").first() + PATH_SEPARATOR + pl.col("destination").str.join(PATH_SEPARATOR),
        modes=pl.col("mode").str.join(PATH_SEPARATOR),
        carriers=pl.col("carrier").str.join(PATH_SEPARATOR),
        main_carrier=pl.col("carrier").get(pl.col("freight_cents").arg_max()),
        arrives_local=pl.col("arrives_local").last(),
    )
    points = result.points.join(chains, on=_CHAIN, maintain_order="left").with_columns(
        cost=money("cost_cents"), spoilage_cost=money("spoilage_cents"), hours=_hours("minutes")
    )
    chosen = points.filter("recommended").select(
        "order_id", "path", "carriers", "main_carrier", "hours", "arrives_at", "on_time", planned_cost="cost"
    )
    cheapest = points.filter(point=1).select("order_id", "spoilage_cents", objective="cost")
    # A search that was cut short has still proven its first chain cheapest, unless spoilage is part of the cost.
    proven = pl.col("complete") | (pl.lit(method == "search") & (pl.col("spoilage_cents") == 0))
    bound = pl.when(proven).then("objective")
    return {
        "order_plans": result.orders.select("order_id", "reason").join(chosen, on="order_id", how="left"),
        "solves": result.orders.join(cheapest, on="order_id", how="left", maintain_order="left").select(
            "status",
            "seconds",
            "reason",
            "objective",
            subject="order_id",
            method=pl.lit(method),
            bound=bound,
            frontier_complete="complete",
        ),
        "route_frontier": points.drop("cost_cents", "spoilage_cents", "minutes", "main_carrier"),
        "route_legs": legs.with_columns(
            wait_hours=_hours("wait_minutes"),
            border_hours=_hours("border_minutes"),
            freight_cost=money("freight_cents"),
            transfer_cost=money("transfer_cents"),
        ).drop("^.*_(minutes|cents|zone)$"),
    }


def _hours(minutes: str) -> pl.Expr:
    """Polars divides by a constant through its reciprocal, which would turn 633.6 into 633.5999999999999."""
    return pl.col(minutes).map_batches(lambda column: pl.Series(column.to_numpy() / 60), pl.Float64)


def _with_local(legs: pl.DataFrame, event: str, zones: str) -> pl.DataFrame:
    """By the same time zone database as the solver, which Polars' own copy may not match."""

    def offset(name: str, seconds: int) -> int:
        return int((datetime.fromtimestamp(seconds, zone(name)).utcoffset() or timedelta()).total_seconds())

    each = legs.select(zones, seconds=pl.col(f"{event}_at").dt.epoch("s"))
    moments = each.unique()
    moments = moments.with_columns(
        offset=pl.Series([offset(*moment) for moment in moments.iter_rows()], dtype=pl.Int64)
    )
    local = ((pl.col("seconds") + pl.col("offset")) * 1_000_000).cast(pl.Datetime("us")).alias(f"{event}_local")
    return legs.hstack(each.join(moments, on=[zones, "seconds"], maintain_order="left").select(local))
