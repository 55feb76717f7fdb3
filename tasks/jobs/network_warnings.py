"""What a planner should know about the day's services, tariffs and borders."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import polars as pl

from ...models.money import figure
from ...models.routing import Service, Transfer
from ...workspace.names import hint
from .result_tables import Warnings


def network_warnings(
    tables: Mapping[str, pl.DataFrame], services: Sequence[Service], transfers: Sequence[Transfer]
) -> Warnings:
    yield from _of_tariffs(tables["tariffs"], services)
    yield from _of_borders(tables["services"], tables["border_estimates"])
    yield from _of_transfers(transfers)


def leg_name(carrier: str, origin: str, destination: str) -> str:
    return f"{carrier}, {origin} to {destination}"


def _of_tariffs(tariffs: pl.DataFrame, services: Sequence[Service]) -> Warnings:
    for currency in tariffs.filter(pl.col("exchange_rate").is_null())["currency"].unique().sort():
        yield (
            currency,
            "its tariffs are left out, as it has no exchange rate by the plan date: add one to exchange_rates",
        )
    for lane in tariffs.filter("is_service", "is_timetabled").select("carrier", "origin", "destination").iter_rows():
        yield (
            leg_name(*lane),
            (
                "a tariff's transit time matches none of the timetable's, so it counts as a daily service of its own: "
                "if it prices the timetable, blank its transit time"
            ),
        )
    priced = {(s.carrier, s.origin, s.destination, s.mode) for s in services if s.tariffs}
    for s in services:
        if (s.carrier, s.origin, s.destination, s.mode) not in priced:
            yield (
                leg_name(s.carrier, s.origin, s.destination),
                "no tariff in force prices this service, so it is not offered",
            )


def _of_borders(services: pl.DataFrame, estimates: pl.DataFrame) -> Warnings:
    overall = estimates.filter(pl.col("hour").is_null())
    read = set(overall.filter(pl.col("readings") > 0)["crossing"])
    unread = overall.filter(readings=0).join(services, on=["crossing", "lane"], how="semi", maintain_order="left")
    for crossing, lane, minutes in unread.select("crossing", "lane", "expected_minutes").iter_rows():
        yield (
            f"{crossing}, {lane} lane",
            (
                f"this crossing has no recent readings, so its wait is border.default_minutes, {figure(minutes)}."
                + ("" if crossing in read else hint(crossing, read, 0.85))
            ),
        )


def _of_transfers(transfers: Sequence[Transfer]) -> Warnings:
    at = defaultdict(dict)
    for row in transfers:
        at[row.location][row.from_mode, row.to_mode] = (row.cost, row.handling_minutes)
    for location, rows in at.items():
        for arriving in (a for a, b in rows if a and not b):
            for leaving in (b for a, b in rows if b and not a):
                if (arriving, leaving) not in rows and rows[arriving, None] != rows[None, leaving]:
                    yield (
                        location,
                        (
                            f"two transfers fit {arriving} to {leaving} equally, so the dearer applies: "
                            "add a row with both modes"
                        ),
                    )
