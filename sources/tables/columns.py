"""Columns and rules that several tables share."""

import polars as pl

from .declaration import Column, Rule


def named(name: str, about: str, domain: str | None = None, required: bool = True) -> Column:
    return Column(name, "name", about, required=required, domain=domain or name)


def place(name: str, about: str, required: bool = True) -> Column:
    return named(name, about, "location", required)


def in_order(low: str, high: str) -> Rule:
    return Rule(high, pl.col(low) > pl.col(high), f"is before or below {low}. Correct one of them.")


def sides(of: str) -> tuple[Column, ...]:
    return tuple(Column(f"{side}_cm", "number", f"The {side} of {of}, in cm") for side in ("length", "width", "height"))


LOCATION, PRODUCT = named("location", "The location"), named("product", "The product")
CARRIER, CROSSING = named("carrier", "The carrier"), named("crossing", "The crossing, such as a CBP port number")
LANE_ENDS = (place("origin", "Where the leg starts"), place("destination", "Where the leg ends"))
SERVICE = named("service", "The carrier's name for the service", required=False)
VALIDITY = (
    Column("valid_from", "date", "The first day in force"),
    Column("valid_to", "date", "The last day in force"),
)
ZONE = Column("timezone", "zone", "An IANA time zone. Blank: the workspace's")
LANE = Column(
    "lane",
    "choice",
    "The lane at the crossing",
    default="standard",
    choices={
        "standard": "standard lane, standard lanes, commercial standard, estándar, normal, general, regular",
        "fast": "fast lane, fast lanes, commercial fast, rápido, exprés, express",
    },
)
PALLETS_TOTAL = Column("pallets_total", "number", "The most pallets over all periods")
