"""The arguments and options that several commands share, and the types of their values."""

from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer.models import OptionInfo


class QueryFormat(StrEnum):
    """The forms in which the query command can print its rows."""

    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def date_option(flag: str, help_text: str) -> OptionInfo:
    """Declares an option that takes a date. Only YYYY-MM-DD is accepted, as it cannot be read in two ways."""
    return typer.Option(flag, formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=help_text)


def to_date(option_value: datetime | None) -> date | None:
    """Returns the date that an option was given, if any. Typer has no date type, so it hands over a datetime."""
    return None if option_value is None else option_value.date()


Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The workspace.")]
Scenario = Annotated[str, typer.Option(help="A scenario of freightplan.toml.")]
RatesDay = Annotated[datetime | None, date_option("--date", "The day whose rates apply. By default today.")]
Overrides = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A setting, such as route.timing=day.")
]
Product = Annotated[str | None, typer.Option(help="Gives the weight, size, commodity and shelf life.")]
Quantity = Annotated[str, typer.Option(metavar="N", help="Units.")]
WeightKg = Annotated[
    str | None, typer.Option("--kg", "--weight-kg", metavar="N", help="The whole weight, in place of the product's.")
]
VolumeCbm = Annotated[
    str | None,
    typer.Option("--cbm", "--volume-cbm", metavar="N", help="The whole volume in m³, in place of the product's."),
]
