"""Prices the order on the services that the day's network has on its lane."""

from collections.abc import Iterator
from datetime import timedelta

from ...models.money import figure
from ...models.rating import Quote, Shipment, quote
from ...sources.values.weekdays import weekday_numbers
from ...workspace.zones import zone
from ..jobs.holidays import Holidays
from ..jobs.order_times import local_instant
from ..jobs.rates import DayRates, LegRates
from ..jobs.transit_times import stretched_minutes
from ..jobs.zone_legs import zone_legs
from .lane_tables import LaneTables, Row
from .not_running import no_departure, why_not_in_force
from .service_quotes import ServiceName, ServiceQuote


def running_quotes(lane: LaneTables, shipment: Shipment) -> list[ServiceQuote]:
    """A quote for each service. One that has several timetable rows is priced if any of them takes the order.

    If none does, the reason is that of a row which still departs.
    """
    if lane.line["problem"]:  # The scenario closes an end of the lane.
        return []
    rates = DayRates(lane.network, lane.settings.detour_factor)
    holidays = Holidays(lane.network["holidays"])
    rows_by_name: dict[ServiceName, list[Row]] = {}
    for row in lane.network["services"].iter_rows(named=True):
        rows_by_name.setdefault(ServiceName.of(row), []).append(row)

    quotes = []
    for name, rows in rows_by_name.items():
        transit_minutes = stretched_minutes(rows[0]["minutes"], rows[0]["transit_factor"])
        departing = [row for row in rows if _departs(row, lane, holidays)]
        obstacle = _why_not_taken(departing, shipment) if departing else no_departure(lane)
        if obstacle:
            quotes.append(ServiceQuote(name, Quote(reason=obstacle), transit_minutes))
        else:
            quotes.append(_priced(name, rates.on_service(departing[0]), transit_minutes, shipment, lane))
    return [*quotes, *_zone_quotes(lane, rates, holidays, shipment)]


def _zone_quotes(lane: LaneTables, rates: DayRates, holidays: Holidays, shipment: Shipment) -> Iterator[ServiceQuote]:
    """The services on demand that tariffs with a zone give. For one that is shut out, the engine has the reason."""
    origin = lane.line["origin"]
    destination = lane.line["destination"]
    first_day, last_day = lane.network["horizon"].row(0)
    every_day = {
        "weekdays": None,
        "valid_from": first_day,
        "valid_to": last_day,
        "departure_zone": lane.line["origin_zone"],
    }
    for leg in zone_legs(rates.book, lane.network, [(origin, destination)], hubs=()):
        offer = leg.offer
        name = ServiceName(leg.carrier, offer.mode, offer.service, offer.transit_minutes)
        transit_minutes = stretched_minutes(offer.transit_minutes or 0, leg.transit_factor)
        if _departs({**every_day, "carrier": leg.carrier}, lane, holidays):
            leg_rates = rates.on_leg(offer.tariffs, origin, destination, leg.rate_factor)
            yield _priced(name, leg_rates, transit_minutes, shipment, lane)
        else:
            yield ServiceQuote(name, Quote(reason=no_departure(lane)), transit_minutes)


def _priced(
    name: ServiceName, rates: LegRates, transit_minutes: int, shipment: Shipment, lane: LaneTables
) -> ServiceQuote:
    """The engine's quote. Where the service has no freight, a tariff that is not in force is the better reason."""
    price = quote(rates.tariffs, shipment, rates.km)
    if not any(tariff.is_freight for tariff in rates.tariffs):
        its_rows = [row for row in lane.freight_rows if name.is_priced_by(row)]
        price = Quote(reason=why_not_in_force(its_rows, lane.plan_date) or price.reason)
    return ServiceQuote(name, price, transit_minutes, rates)


def _departs(service: Row, lane: LaneTables, holidays: Holidays) -> bool:
    """Whether the service runs on some day of the horizon, from the one on which the order is ready."""
    first_day = service["valid_from"]
    if lane.settings.route.timing == "timetable":
        ready_at = local_instant(lane.plan_date, lane.settings.route.ready_time, lane.line["origin_zone"])
        first_day = max(first_day, ready_at.astimezone(zone(service["departure_zone"])).date())
    weekdays = weekday_numbers(service["weekdays"])
    closed_days = holidays.closed_days(service["carrier"], lane.line["origin"])
    day_count = (service["valid_to"] - first_day).days + 1
    days = (first_day + timedelta(days=offset) for offset in range(day_count))
    return any(day.weekday() in weekdays and day not in closed_days for day in days)


def _why_not_taken(departures: list[Row], shipment: Shipment) -> str | None:
    """Why none of a service's departures takes the shipment from one end of the lane to the other, if none does."""
    calling = [row for row in departures if row["loading"] and row["unloading"]]
    if not calling:
        return "its timetable does not let cargo be loaded at the origin and unloaded at the destination"
    capacities = [row["capacity_units"] for row in calling]
    if None in capacities or shipment.units <= max(capacities):
        return None
    return f"{figure(shipment.units)} units exceed its capacity of {figure(max(capacities))} (capacity_units)"
