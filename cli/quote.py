"""The quote command: each direct service's price for one made-up order, and why any other has none."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from ..models.money import figure
from ..models.rating import Shipment
from ..models.rating.cards import CM3_IN_A_M3, measures_needed
from ..models.rating.measures import measures_read
from ..models.rating.reasons import source_of
from ..models.rating.rules.records import THE_DISTANCE
from ..tasks.planning.direct import current_inputs
from ..tasks.quotes.doubts import sheet_warnings
from ..tasks.quotes.lane_quotes import quote_lane
from ..tasks.quotes.service_quotes import LaneQuotes
from ..warehouse.names import InputNames
from ..workspace.errors import FreightplanError
from .invoices import describe_service, show_invoice
from .output import say, say_indented, tell
from .question import Goods, OrderLine, Question, ask_for_order, warn_of_inputs

_FLAGS_BY_COLUMN = {"weight_kg": "--kg", "volume_cbm": "--cbm"}


def quick_quote(question: Question, origin: str, destination: str, goods: Goods) -> bool:
    """Prints the prices, cheapest first, and then the reasons. Returns whether any service has a price."""
    workspace, settings, plan_date = question.opened(needs_solver=False)
    with current_inputs(workspace, settings) as connection:
        line = goods.route_line(InputNames(connection), origin, destination)
        quotes = quote_lane(connection, settings, plan_date, ask_for_order(connection, plan_date, [line]))
        warn_of_inputs(connection)
        priced_carriers = {service.name.carrier for service in quotes.priced}
        doubts = list(sheet_warnings(connection, plan_date, priced_carriers))
    if not quotes.priced and not quotes.unpriced:
        raise FreightplanError(
            f"No timetable or tariff runs straight from {line['origin']} to {line['destination']}. "
            "`freightplan route` finds chains of several legs."
        )
    for warning in dict.fromkeys([*doubts, *_warnings(quotes)]):
        tell(f"Warning: {warning}", "yellow")

    _show_heading(quotes, line, plan_date)
    for service in quotes.priced:
        say()
        show_invoice(service, quotes.currencies, settings.currency)
    for service in quotes.unpriced:
        say()
        say(f"{describe_service(service)}: no price", "bold")
        reason = (service.quote.reason or "").removeprefix("there is no price, as ")
        for column, flag in _FLAGS_BY_COLUMN.items():
            reason = reason.replace(f"give {column}", f"give {flag}, or {column}")
        say_indented(f"{reason[:1].upper()}{reason[1:]}.")
    return bool(quotes.priced)


def _show_heading(quotes: LaneQuotes, line: OrderLine, plan_date: date) -> None:
    service_count = len(quotes.priced) + len(quotes.unpriced)
    services = "1 service" if service_count == 1 else f"{service_count:,} services"
    lane = f"{line['origin']} to {line['destination']}"
    say(f"{lane}, {plan_date:%a %Y-%m-%d}: {len(quotes.priced):,} of {services} priced", "bold")
    units = figure(quotes.shipment.units)
    goods = f"{units} × {line['product']}" if line["product"] else f"{units} unit{'' if units == '1' else 's'}"
    say(f"For {goods}: {_sizes_in_words(quotes.shipment)}.", "dim")


def _sizes_in_words(shipment: Shipment) -> str:
    pallets = "1 pallet" if shipment.pallets == 1 else f"{shipment.pallets:,} pallets"
    weight = "weight unknown" if shipment.weight_kg is None else f"{figure(float(shipment.weight_kg))} kg"
    cbm = Decimal(round(shipment.volume_cm3)) / CM3_IN_A_M3
    volume = f"{cbm:,f} m³" if shipment.volume_cm3 else "volume unknown"
    return f"{pallets}, {weight}, {volume}"


def _warnings(quotes: LaneQuotes) -> Iterator[str]:
    """What is unknown and could change an answer: a measure of the order, a distance, or an exchange rate."""
    all_tariffs = [tariff for service in [*quotes.priced, *quotes.unpriced] for tariff in service.tariffs]
    measures = measures_read(all_tariffs)
    if quotes.shipment.weight_kg is None and "weight_kg" in measures:
        yield "some rates need a weight, and are left out: give --kg."
    if not quotes.shipment.volume_cm3 and "volume_cm3" in measures:
        yield "some rates depend on volume, so they are left out or go by weight alone: give --cbm."

    for service in quotes.priced:
        has_distance = service.rates is not None and service.rates.km is not None
        for tariff in service.tariffs:
            if tariff.is_freight and tariff.exchange_rate is None:
                yield f"a rate{source_of(tariff)} is left out, as its currency has no exchange rate."
            if tariff.is_freight and measures_needed(tariff) & THE_DISTANCE and not has_distance:
                yield "some rates need a distance, and are left out: add the leg to distances."
