"""What a planner should know about the day's services, tariffs, borders and transfers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product

import polars as pl

from ...models.money import figure
from ...models.rating import Tariff
from ...models.rating.book import UNSPECIFIED_MODE
from ...models.rating.reasons import source_of
from ...models.rating.tariffs import FREIGHT
from ...models.routing import Service, Transfer
from ...sources.findings import where
from ...workspace.names import hint
from .result_tables import Warnings

_LIKENESS_OF_A_MISSPELLING = 0.85
"""Another crossing is suggested only if its name is this much alike, as many real crossings have similar names."""

_LACKS_AN_EXCHANGE_RATE = (
    pl.col("exchange_rate").is_null()
    & ~pl.col("is_rejected")
    & ((pl.col("basis") != "percent") | (pl.col("minimum_charge") > 0) | (pl.col("base_charge") > 0))
)
"""A percent with no amount of money needs none."""


def network_warnings(
    tables: Mapping[str, pl.DataFrame], services: Sequence[Service], transfers: Sequence[Transfer]
) -> Warnings:
    """Warns of inputs that are valid, but that the plans leave out or may read otherwise than the user meant."""
    yield from _missing_exchange_rates(tables["tariffs"])
    yield from _withheld_services(tables["tariffs"], services)
    yield from _tariffs_beside_timetables(tables["tariffs"])
    yield from _zone_tariffs_beside_timetables(services, tables["timetable_lanes"])
    yield from _unpriced_services(services)
    yield from _crossings_without_readings(tables["services"], tables["border_estimates"])
    yield from _ambiguous_transfers(transfers)


def leg_name(carrier: str, origin: str, destination: str) -> str:
    return f"{carrier}, {origin} to {destination}"


def distinct_cards(services: Iterable[Service]) -> list[tuple[Tariff, ...]]:
    """Each tuple of tariffs once. Legs between zones are many, but they share few of those."""
    return list({id(service.tariffs): service.tariffs for service in services}.values())


def for_each_row(affected: Iterable[tuple[Service, Tariff]], describe: Callable[[Tariff], str]) -> Warnings:
    """One warning for each tariff, whose subject is the first leg that it affects, with a count of the others."""
    tariffs = {}
    legs_by_row: dict[object, dict[tuple[str, str, str], None]] = defaultdict(dict)
    for service, tariff in affected:
        row = (tariff.file, tariff.line, tariff.charge)
        tariffs[row] = tariff
        legs_by_row[row][service.carrier, service.origin, service.destination] = None
    for row, (first_leg, *other_legs) in legs_by_row.items():
        others = f" (one of {len(other_legs) + 1:,} legs)" if other_legs else ""
        yield leg_name(*first_leg) + others, describe(tariffs[row])


def _missing_exchange_rates(tariffs: pl.DataFrame) -> Warnings:
    """Warns of each currency whose tariffs cannot be converted, and so price nothing."""
    message = "its tariffs are left out, as it has no exchange rate by the plan date: add one to exchange_rates"
    for currency in tariffs.filter(_LACKS_AN_EXCHANGE_RATE)["currency"].unique().sort():
        yield currency, message


def _withheld_services(tariffs: pl.DataFrame, services: Sequence[Service]) -> Warnings:
    """Warns of each surcharge that cannot be worked out for any shipment, and so leaves services without a price."""
    faulty = tariffs.filter(pl.col("charge") != FREIGHT, pl.col("is_rejected") | _LACKS_AN_EXCHANGE_RATE)
    if faulty.is_empty():
        return
    rows = faulty.select("file", "line", "charge", "currency").iter_rows()
    currencies = {(file, line, charge): currency for file, line, charge, currency in rows}

    def is_faulty(tariff: Tariff) -> bool:
        """A line of a matrix gives many tariffs, of which others may be sound."""
        is_listed = (tariff.file, tariff.line, tariff.charge) in currencies
        return is_listed and (tariff.is_rejected or tariff.exchange_rate is None)

    faulty_by_card = {
        id(card): list(filter(is_faulty, card)) for card in filter(_has_freight, distinct_cards(services))
    }

    def describe(tariff: Tariff) -> str:
        withheld = f"it is not offered where the surcharge '{tariff.charge}'{source_of(tariff)} may be due"
        if tariff.is_rejected:
            return f"{withheld}, as that row was rejected: mend it"
        currency = currencies[tariff.file, tariff.line, tariff.charge]
        return f"{withheld}, as {currency} has no exchange rate: add one to exchange_rates"

    affected = ((service, tariff) for service in services for tariff in faulty_by_card.get(id(service.tariffs), ()))
    yield from for_each_row(affected, describe)


def _tariffs_beside_timetables(tariffs: pl.DataFrame) -> Warnings:
    """Warns of each tariff that became a daily service on a lane that has a timetable, which it may be meant for."""
    lanes = tariffs.filter("is_service", "is_timetabled").select("carrier", "origin", "destination", "file", "line")
    for carrier, origin, destination, file, line in lanes.iter_rows():
        yield leg_name(carrier, origin, destination), _other_transit_time(f" ({where(file, line)})")


def _zone_tariffs_beside_timetables(services: Sequence[Service], timetable_lanes: pl.DataFrame) -> Warnings:
    """Warns likewise of each leg between zones that runs beside a timetable."""
    timetabled = defaultdict(list)
    for row in timetable_lanes.filter(~pl.col("is_rejected")).iter_rows(named=True):
        timetabled[row["carrier"], row["origin"], row["destination"]].append((row["mode"], row["service"]))
    zone_services = (service for service in services if service.is_by_zone)
    for service in zone_services if timetabled else ():
        lane = (service.carrier, service.origin, service.destination)
        for mode, name in timetabled.get(lane, ()):
            if service.mode in (UNSPECIFIED_MODE, mode) and service.name in (None, name):
                freight = (row for row in service.tariffs if row.is_freight and not row.match.is_for_other_transit)
                yield leg_name(*lane), _other_transit_time(source_of(next(freight)))


def _other_transit_time(source: str) -> str:
    return (
        "a tariff's transit time matches none of the timetable's, so it counts as a daily service of its own: "
        f"if it prices the timetable, blank its transit time{source}"
    )


def _unpriced_services(services: Sequence[Service]) -> Warnings:
    """Warns of each service with no freight, unless its carrier has a priced service of that mode on the same lane."""

    def lane_and_mode(service: Service) -> tuple[str, str, str, str]:
        return service.carrier, service.origin, service.destination, service.mode

    unpriced_cards = {id(card) for card in distinct_cards(services) if not _has_freight(card)}
    if not unpriced_cards:
        return
    message = "no tariff in force prices this service, so it is not offered"
    priced = {lane_and_mode(service) for service in services if id(service.tariffs) not in unpriced_cards}
    for service in services:
        if id(service.tariffs) in unpriced_cards and lane_and_mode(service) not in priced:
            remedy = ": it has only surcharges, so add its freight" if service.tariffs else ""
            yield leg_name(service.carrier, service.origin, service.destination), message + remedy


def _has_freight(card: Iterable[Tariff]) -> bool:
    return any(tariff.is_freight for tariff in card)


def _crossings_without_readings(services: pl.DataFrame, estimates: pl.DataFrame) -> Warnings:
    """Warns of each border lane in use whose wait is only the default.

    A crossing that has no readings in any lane may be misspelt, so a similar name that has some is suggested.
    """
    overall = estimates.filter(pl.col("hour").is_null())
    crossings_with_readings = set(overall.filter(pl.col("readings") > 0)["crossing"])
    unread = overall.filter(readings=0).join(services, on=["crossing", "lane"], how="semi", maintain_order="left")
    for crossing, lane, minutes in unread.select("crossing", "lane", "expected_minutes").iter_rows():
        message = f"this crossing has no recent readings, so its wait is border.default_minutes, {figure(minutes)}."
        if crossing not in crossings_with_readings:
            message += hint(crossing, crossings_with_readings, _LIKENESS_OF_A_MISSPELLING)
        yield f"{crossing}, {lane} lane", message


def _ambiguous_transfers(transfers: Sequence[Transfer]) -> Warnings:
    """Warns of each change of mode at a location for which two equally specific transfers disagree."""
    transfers_at = defaultdict(list)
    for transfer in transfers:
        transfers_at[transfer.location].append(transfer)
    for location, local_transfers in transfers_at.items():
        for from_mode, to_mode in _ambiguous_changes(local_transfers):
            fault = f"two transfers fit {from_mode} to {to_mode} equally, so the dearer applies"
            yield location, f"{fault}: add a row with both modes"


def _ambiguous_changes(transfers: Sequence[Transfer]) -> Iterator[tuple[str, str]]:
    """The changes of mode that no transfer names in full, and whose transfers by either mode alone differ."""
    terms = {(row.from_mode, row.to_mode): (row.cost, row.handling_minutes) for row in transfers}
    from_modes = [from_mode for from_mode, to_mode in terms if from_mode and not to_mode]
    to_modes = [to_mode for from_mode, to_mode in terms if to_mode and not from_mode]
    for from_mode, to_mode in product(from_modes, to_modes):
        if (from_mode, to_mode) not in terms and terms[from_mode, None] != terms[None, to_mode]:
            yield from_mode, to_mode
