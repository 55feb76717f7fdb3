"""What a planner should know about the day's services, tariffs, borders and transfers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import polars as pl

from ...models.money import figure
from ...models.routing import Service, Transfer
from ...workspace.names import hint
from .result_tables import Warnings

_LIKENESS_OF_A_MISSPELLING = 0.85
"""Another crossing is suggested only if its name is this much alike, as many real crossings have similar names."""


def network_warnings(
    tables: Mapping[str, pl.DataFrame], services: Sequence[Service], transfers: Sequence[Transfer]
) -> Warnings:
    """Warns of inputs that are valid, but that the plans leave out or may read otherwise than the user meant."""
    yield from _missing_exchange_rates(tables["tariffs"])
    yield from _tariffs_beside_timetables(tables["tariffs"])
    yield from _unpriced_services(services)
    yield from _crossings_without_readings(tables["services"], tables["border_estimates"])
    yield from _ambiguous_transfers(transfers)


def leg_name(carrier: str, origin: str, destination: str) -> str:
    return f"{carrier}, {origin} to {destination}"


def _missing_exchange_rates(tariffs: pl.DataFrame) -> Warnings:
    """Warns of each currency whose tariffs cannot be converted, and so price nothing."""
    message = "its tariffs are left out, as it has no exchange rate by the plan date: add one to exchange_rates"
    for currency in tariffs.filter(pl.col("exchange_rate").is_null())["currency"].unique().sort():
        yield currency, message


def _tariffs_beside_timetables(tariffs: pl.DataFrame) -> Warnings:
    """Warns of each tariff that became a daily service on a lane that has a timetable, which it may be meant for."""
    message = (
        "a tariff's transit time matches none of the timetable's, so it counts as a daily service of its own: "
        "if it prices the timetable, blank its transit time"
    )
    lanes = tariffs.filter("is_service", "is_timetabled").select("carrier", "origin", "destination")
    for carrier, origin, destination in lanes.iter_rows():
        yield leg_name(carrier, origin, destination), message


def _unpriced_services(services: Sequence[Service]) -> Warnings:
    """Warns of each service with no tariff, unless its carrier has a priced service of that mode on the same lane."""

    def lane_and_mode(service: Service) -> tuple[str, str, str, str]:
        return service.carrier, service.origin, service.destination, service.mode

    message = "no tariff in force prices this service, so it is not offered"
    priced = {lane_and_mode(service) for service in services if service.tariffs}
    for service in services:
        if lane_and_mode(service) not in priced:
            yield leg_name(service.carrier, service.origin, service.destination), message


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
