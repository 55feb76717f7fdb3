"""Explains each service that the files describe on the lane, but that the day's network does not have."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from operator import itemgetter

from ...models.money import figure
from .lane_tables import LaneTables, Row
from .service_quotes import ServiceName, ServiceQuote, no_price

_CLOSED = "it is closed in this scenario"


def not_running_quotes(lane: LaneTables, running: Collection[ServiceName]) -> Iterator[ServiceQuote]:
    """A reason for each other timetabled service, and then for each tariff that prices no service at all."""
    timetabled = _by_name(lane.timetable_rows)
    for name, rows in timetabled.items():
        if name not in running:
            yield no_price(name, _why_timetable_is_unused(rows, lane))

    services = [*running, *timetabled]
    spare_rows = [row for row in lane.freight_rows if not any(name.is_priced_by(row) for name in services)]
    for name, rows in _by_name(spare_rows).items():
        yield no_price(name, _why_tariff_is_no_service(rows, lane.plan_date))


def no_departure(lane: LaneTables) -> str:
    """The reason for a service that does not leave in the days that a route may use."""
    if lane.settings.route.timing == "day":
        return f"it does not run on {lane.plan_date}"
    return f"it has no departure within {figure(lane.settings.route.max_days)} days of {lane.plan_date}"


def why_not_in_force(freight_rows: Sequence[Row], plan_date: date) -> str | None:
    """Names the first of these tariffs that was rejected, the last that lapsed and the next to start, if any."""
    rejected = [row for row in freight_rows if row["is_rejected"]]
    accepted = [row for row in freight_rows if not row["is_rejected"]]
    lapsed = [row for row in accepted if _has_lapsed(row, plan_date)]
    coming = [row for row in accepted if _starts_later(row, plan_date)]
    reasons = []
    if rejected:
        reasons.append(f"its tariff {_source(rejected[0])} was rejected: `freightplan check` says why")
    if lapsed:
        last = max(lapsed, key=itemgetter("valid_to"))
        reasons.append(f"its tariff {_source(last)} lapsed after {last['valid_to']}")
    if coming:
        first = min(coming, key=itemgetter("valid_from"))
        reasons.append(f"its tariff {_source(first)} is not in force until {first['valid_from']}")
    return "; ".join(reasons) or None


def _why_timetable_is_unused(rows: Sequence[Row], lane: LaneTables) -> str:
    """The reason for the timetable rows of one service."""
    if rows[0]["is_closed"]:
        return _CLOSED
    for row in rows:
        if row["is_rejected"]:
            return f"its timetable row {_source(row)} was rejected: `freightplan check` says why"
    coming = [row for row in rows if row["first_day"] and row["first_day"] > lane.plan_date]
    if coming:
        first = min(coming, key=itemgetter("first_day"))
        return f"{no_departure(lane)}: its timetable {_source(first)} starts on {first['first_day']}"
    last = max(rows, key=lambda row: row["last_day"] or date.max)
    return f"its timetable {_source(last)} ended on {last['last_day']}"


def _why_tariff_is_no_service(rows: Sequence[Row], plan_date: date) -> str:
    """The reason for freight tariffs of one carrier, mode, service and transit time."""
    if rows[0]["is_closed"]:
        return _CLOSED
    in_force = [row for row in rows if _is_in_force(row, plan_date)]
    if not in_force:
        return why_not_in_force(rows, plan_date) or ""
    tariff = f"its tariff {_source(in_force[0])}"
    if in_force[0]["minutes"] is None:
        return f"{tariff} has no transit time, and fits no timetable row: give it transit_hours, or add a timetable"
    return f"{tariff} may be meant for a timetable row that was rejected: `freightplan check` lists those"


def _by_name(rows: Sequence[Row]) -> dict[ServiceName, list[Row]]:
    rows_by_name: dict[ServiceName, list[Row]] = {}
    for row in rows:
        rows_by_name.setdefault(ServiceName.of(row), []).append(row)
    return rows_by_name


def _is_in_force(row: Row, plan_date: date) -> bool:
    return not (row["is_rejected"] or _has_lapsed(row, plan_date) or _starts_later(row, plan_date))


def _has_lapsed(row: Row, plan_date: date) -> bool:
    return row["valid_to"] is not None and row["valid_to"] < plan_date


def _starts_later(row: Row, plan_date: date) -> bool:
    return row["valid_from"] is not None and row["valid_from"] > plan_date


def _source(row: Row) -> str:
    return f"({row['file']}, line {row['line']})"
