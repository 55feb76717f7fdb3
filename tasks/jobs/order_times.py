"""When an order is ready, and from when it is late. Every job that tells the time takes both from here."""

from datetime import UTC, date, datetime, time

import polars as pl

from ...workspace.zones import zone

INSTANT = pl.Datetime("us", "UTC")

_LAST_DUE_DATE = date(9000, 1, 1)
"""A later due date counts as this one. Some systems write 9999-12-31 for none, and the day after that overflows."""


def order_times(lines: pl.DataFrame, planned_on: pl.Expr, ready_time: time) -> pl.DataFrame:
    """Returns a row for each order of these lines, in their order, with its two ends and these moments in UTC.

    `ready_at` is `ready_time` at the origin on the day `planned_on`, or when the order's last line is ready if that
    is later. `late_at` is the midnight that ends the earliest due date at the destination, or null if there is none.
    """
    orders = (
        lines.with_columns(planned_on=planned_on)
        .group_by("order_id", maintain_order=True)
        .agg(
            pl.col("origin", "destination", "origin_zone", "destination_zone", "planned_on").first(),
            pl.col("due_date").min(),
            last_line_ready_at=pl.col("ready_at").cast(INSTANT).max(),
        )
    )
    first_late_day = orders["due_date"].clip(upper_bound=_LAST_DUE_DATE).dt.offset_by("1d")
    usually_ready_at = _instants(orders["planned_on"], ready_time, orders["origin_zone"])
    return orders.with_columns(
        ready_at=pl.max_horizontal(pl.lit(usually_ready_at), "last_line_ready_at"),
        late_at=_instants(first_late_day, time(0), orders["destination_zone"]),
    ).drop("planned_on", "last_line_ready_at")


def local_instant(day: date, clock: time, zone_name: str) -> datetime:
    """Returns a local day and time as a moment in UTC."""
    return datetime.combine(day, clock, zone(zone_name)).astimezone(UTC)


def _instants(days: pl.Series, clock: time, zone_names: pl.Series) -> pl.Series:
    """Returns the moment at which each zone's clocks show this time on its day. Equal pairs are looked up once."""
    pairs = pl.DataFrame({"day": days, "zone": zone_names})
    distinct_pairs = pairs.drop_nulls().unique()
    instants = [local_instant(day, clock, zone_name) for day, zone_name in distinct_pairs.iter_rows()]
    distinct_pairs = distinct_pairs.with_columns(instant=pl.Series(instants, dtype=INSTANT))
    return pairs.join(distinct_pairs, on=["day", "zone"], how="left", maintain_order="left")["instant"]
