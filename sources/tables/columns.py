"""Columns and rules that several tables share."""

from dataclasses import replace

import polars as pl

from .declaration import Column, Rule


def named(name: str, about: str, domain: str | None = None, required: bool = True) -> Column:
    """Returns a column of names. They are matched across tables within a domain: by default, the column's name."""
    return Column(name, "name", about, required=required, domain=domain or name)


def place(name: str, about: str, required: bool = True) -> Column:
    """Returns a column that names a location."""
    return named(name, about, "location", required)


def added_later(*columns: Column) -> list[Column]:
    """Returns the columns, marked as ones that the first release left unread."""
    return [replace(column, is_later=True) for column in columns]


def in_order(low_column: str, high_column: str) -> Rule:
    """Returns the rule that one column is not above, or after, another. A blank in either passes."""
    is_reversed = pl.col(low_column) > pl.col(high_column)
    return Rule(high_column, is_reversed, f"is before or below {low_column}. Correct one of them.")


def dimensions(thing: str) -> list[Column]:
    """Returns the columns length_cm, width_cm and height_cm, described as those of a thing such as 'the box'."""
    sides = ("length", "width", "height")
    return [Column(f"{side}_cm", "number", f"The {side} of {thing}, in cm") for side in sides]


MOST_HOURS = 1e6
"""This is over a century. Anything longer is a mistake, and could overflow a date."""

LOCATION = named("location", "The location")
PRODUCT = named("product", "The product")
CARRIER = named("carrier", "The carrier")
CROSSING = named("crossing", "The crossing, such as a CBP port number")
LANE_ENDS = (place("origin", "Where the leg starts"), place("destination", "Where the leg ends"))
SERVICE = named("service", "The carrier's name for the service", required=False)
GENERAL_GOODS = {"": "FAK, freight all kinds, general, general cargo"}
"""The words that mean no commodity in particular."""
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
