"""When parcels arrive, and whether that is on time. The day's plans and the holds both ask here."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

import polars as pl

from ....models.packing import Order, Rate
from ....workspace.zones import zone
from ..order_times import INSTANT, local_instant
from .distinct_plans import DistinctPlans, frame_of

_LONGEST_TRANSIT_MINUTES = 1000 * 365 * 24 * 60
"""A longer transit gives no time of arrival, which could be past the last year that a date can hold."""
_SERVICES_SCHEMA = {"plan_number": pl.Int64, "consignment": pl.Int64, "carrier": pl.String, "minutes": pl.Int64}

_Service = tuple[str | None, int | None]
"""A carrier and a transit time in minutes."""
Holidays = set[tuple[date, str | None, str | None]]
"""Each holiday's day, carrier and location. None stands for any carrier, or for any location."""


def services_used(plans: DistinctPlans, orders: Sequence[Order]) -> pl.DataFrame:
    """Returns a row for each carrier and transit time by which each consignment of each order may travel.

    A consignment is the boxes of an order that go the same way. Those priced from rates have one row. Those of a
    fixed price have one for each service of their lane, or else one with neither a carrier nor a transit time.
    """
    rates_by_order = {order.order_id: order.rates for order in orders}
    services_by_rates: dict[int, list[_Service]] = {}
    rows = []
    for plan_number, plan in enumerate(plans.plans):
        consignments = dict.fromkeys((run.carrier, run.transit_minutes) for run in plan.boxes)
        for consignment, (carrier, minutes) in enumerate(consignments):
            services = [(carrier, minutes)]
            if carrier is None:
                rates = rates_by_order[plans.sample_orders[plan_number]]
                if id(rates) not in services_by_rates:
                    services_by_rates[id(rates)] = _services_of(rates)
                services = services_by_rates[id(rates)] or services
            rows.extend((plan_number, consignment, *service) for service in services)
    return plans.for_each_order(frame_of(rows, _SERVICES_SCHEMA))


def _services_of(rates: Sequence[Rate]) -> list[_Service]:
    freight = [rate for rate in rates if rate.tariff.is_freight and not rate.tariff.match.is_for_other_transit]
    return list(dict.fromkeys((rate.carrier, rate.transit_minutes) for rate in freight))


def arrivals(consignments: pl.DataFrame, holidays: pl.DataFrame) -> pl.DataFrame:
    """Returns `arrives_at`, `on_time` and `may_be_late` for each order_id. An order arrives with its last box.

    `consignments` are rows of `services_used`, with the columns of `order_times`.
    A box of a fixed price may go at any rate of its lane, so the order arrives between an earliest and a latest
    moment. `arrives_at` is null unless those agree, and `on_time` is null unless both give the same answer.
    With no transit time, all that is known is that a box does not arrive before it leaves.
    """
    minutes = pl.col("minutes").clip(upper_bound=_LONGEST_TRANSIT_MINUTES)
    choices = _with_departures(consignments, holidays).with_columns(
        not_before=pl.col("departs_at") + pl.duration(minutes=minutes.fill_null(0)),
        is_timed=(minutes < _LONGEST_TRANSIT_MINUTES).fill_null(False),
    )
    windows = choices.group_by("order_id", "consignment").agg(
        pl.col("late_at").first(),
        pl.col("is_timed").all(),
        earliest=pl.col("not_before").min(),
        latest=pl.col("not_before").max(),
    )
    orders = windows.group_by("order_id").agg(
        pl.col("late_at").first(),
        pl.col("is_timed").all(),
        pl.col("earliest", "latest").max(),
    )
    is_surely_late = pl.col("earliest") >= pl.col("late_at")
    is_surely_on_time = pl.col("is_timed") & (pl.col("latest") < pl.col("late_at"))
    return orders.select(
        "order_id",
        arrives_at=pl.when("is_timed", pl.col("earliest") == pl.col("latest")).then("latest"),
        on_time=pl.when(is_surely_late).then(False).when(is_surely_on_time).then(True),
        may_be_late=(pl.col("latest") >= pl.col("late_at")).fill_null(False),
    )


def _with_departures(consignments: pl.DataFrame, holidays: pl.DataFrame) -> pl.DataFrame:
    """Adds `departs_at`. A parcel leaves when it is ready, unless that is on a holiday."""
    if holidays.is_empty():
        return consignments.with_columns(departs_at="ready_at")
    closed: Holidays = set(holidays.iter_rows())
    key = ["ready_at", "carrier", "origin", "origin_zone"]
    starts = consignments.select(key).unique()
    departures = [_departure(closed, *start) for start in starts.iter_rows()]
    starts = starts.with_columns(departs_at=pl.Series(departures, dtype=INSTANT))
    return consignments.join(starts, on=key, nulls_equal=True)


def _departure(
    closed: Holidays, ready_at: datetime, carrier: str | None, origin: str | None, zone_name: str
) -> datetime:
    """Returns the first moment from `ready_at` whose day at the origin is no holiday for this carrier."""
    scopes = ((carrier, origin), (carrier, None), (None, origin), (None, None))
    day = ready_at.astimezone(zone(zone_name)).date()
    while any((day, *scope) in closed for scope in scopes):
        day += timedelta(days=1)
    return max(ready_at, local_instant(day, time(0), zone_name))
