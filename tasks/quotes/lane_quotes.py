"""Puts the prices and the reasons of one lane together."""

from datetime import date

from ...warehouse.store import Connection
from ...workspace.errors import FreightplanError
from ...workspace.settings import Settings
from ..jobs.shipments import shipment_of
from .lane_tables import fetch_lane_tables
from .not_running import not_running_quotes
from .running import running_quotes
from .service_quotes import LaneQuotes


def quote_lane(connection: Connection, settings: Settings, plan_date: date, line_query: str) -> LaneQuotes:
    """The quotes for the one order line that `line_query` gives."""
    lane = fetch_lane_tables(connection, settings, plan_date, line_query)
    if lane.line["origin"] == lane.line["destination"]:
        raise FreightplanError(f"There is no price: the order starts at its destination, {lane.line['origin']}.")
    shipment = shipment_of([lane.line])
    running = running_quotes(lane, shipment)
    services = [*running, *not_running_quotes(lane, {service.name for service in running})]

    priced = [service for service in services if service.quote.cost is not None]
    unpriced = [service for service in services if service.quote.cost is None]
    currencies = lane.network["tariffs"].select("file", "line", "exchange_rate", "currency")
    return LaneQuotes(
        shipment=shipment,
        priced=sorted(priced, key=lambda service: (service.quote.cost, service.transit_minutes)),
        unpriced=sorted(unpriced, key=lambda service: service.name.carrier),
        currencies={
            (file, line, rate): currency or settings.currency for file, line, rate, currency in currencies.iter_rows()
        },
    )
