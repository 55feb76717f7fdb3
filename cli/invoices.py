"""Prints a service's price as the lines of an invoice."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from ..models.money import figure, to_cents
from ..models.rating import Charge, Tariff
from ..models.rating.book import UNSPECIFIED_MODE
from ..models.rating.tariffs import ANY_PLACE
from ..tasks.quotes.service_quotes import ServiceQuote
from .output import say, show_table

_MINUTES_IN_AN_HOUR = 60
_BASES_WITH_A_PLURAL = ("shipment", "unit", "pallet", "trip", "tonne", "mile")


def describe_service(service: ServiceQuote) -> str:
    """Such as "Tern Lines, ship, Gulf Loop, 96 hours". What the files leave blank is left out."""
    name = service.name
    parts = [name.carrier]
    if name.mode != UNSPECIFIED_MODE:
        parts.append(name.mode)
    if name.service:
        parts.append(name.service)
    if name.crossing:
        parts.append(f"by {name.crossing}")
    if service.transit_minutes is not None:
        hours = service.transit_minutes / _MINUTES_IN_AN_HOUR
        parts.append("1 hour" if hours == 1 else f"{figure(hours)} hours")
    return ", ".join(parts)


def show_invoice(
    service: ServiceQuote, currencies: Mapping[tuple[str | None, int | None, Decimal | None], str], currency: str
) -> None:
    """Prints the total and its lines. `currencies` has each tariff's own by its file, line and exchange rate."""
    say(f"{describe_service(service)}: {service.quote.cost:,} {currency}", "bold")
    rows = []
    for charge in service.quote.charges:
        tariff = charge.tariff
        name = _charge_name(tariff, service.quote.charges)
        rate = _rate_in_words(charge, currencies[tariff.file, tariff.line, tariff.exchange_rate], currency)
        rows.append((name, _count_in_words(charge), rate, charge.amount, f"{tariff.file}:{tariff.line}"))
    show_table(["Charge", "Count", "Rate", currency, "File:line"], rows)


def _charge_name(tariff: Tariff, charges: Sequence[Charge]) -> str:
    """Such as "THC at origin, 40HC". The end is named only where the invoice has that surcharge for another end too."""
    name = tariff.charge
    end = _only_end(tariff)
    namesakes = (charge.tariff for charge in charges if charge.tariff.charge.casefold() == name.casefold())
    if end and any(_only_end(namesake) != end for namesake in namesakes):
        name += f" at {end}"
    return f"{name}, {tariff.equipment}" if tariff.equipment else name


def _only_end(tariff: Tariff) -> str | None:
    """The end of the leg that the tariff names, if it leaves the other blank."""
    names_origin = tariff.match.origin_width != ANY_PLACE
    names_destination = tariff.match.destination_width != ANY_PLACE
    if names_origin == names_destination:
        return None
    return "origin" if names_origin else "destination"


def _count_in_words(charge: Charge) -> str:
    """The count with its unit. A percent counts hundredths of the freight, which reads better as the freight."""
    basis = charge.tariff.basis
    if basis == "percent":
        return f"on {_money(charge.count * 100)}"
    is_plural = basis in _BASES_WITH_A_PLURAL and charge.count != 1
    return f"{_plain(charge.count)} {basis}{'s' if is_plural else ''}"


def _rate_in_words(charge: Charge, own_currency: str, workspace_currency: str) -> str:
    """The terms that lead from the count to the amount, such as "30.00 + 25.00 USD per 0.5 over 2".

    A foreign currency comes with its exchange rate, as in "210.00 EUR at 1.08". A minimum is named only if it is paid.
    """
    tariff = charge.tariff
    currency = own_currency
    if own_currency != workspace_currency and tariff.exchange_rate:
        currency += f" at {_plain(tariff.exchange_rate)}"
    if tariff.basis == "percent":
        words = f"{_plain(tariff.rate)}%"
        other_amounts_in = f" {currency}"
    else:
        words = f"{_money(tariff.rate)} {currency}"
        other_amounts_in = ""

    if tariff.base_charge:
        words = f"{_money(tariff.base_charge)}{other_amounts_in} + {words}"
    if tariff.per != 1:
        words += f" per {_plain(tariff.per)}"
    if tariff.included:
        words += f" over {_plain(tariff.included)}"
    if _pays_minimum(tariff, charge.amount):
        words += f", minimum {_money(tariff.minimum_charge)}{other_amounts_in}"
    return words


def _pays_minimum(tariff: Tariff, amount: Decimal) -> bool:
    if not tariff.minimum_charge or tariff.exchange_rate is None:
        return False
    return to_cents(tariff.minimum_charge * tariff.exchange_rate) == to_cents(amount)


def _plain(number: Decimal) -> str:
    """A number with all its digits, and no zeros at the end of its decimals."""
    return f"{number.normalize():,f}"


def _money(amount: Decimal) -> str:
    """A price with two decimal places, or with more if it has more."""
    in_cents = f"{amount:.2f}"
    return f"{amount:,.2f}" if Decimal(in_cents) == amount else _plain(amount)
