"""Reads the history of parcel orders, and sets aside the lines that a design cannot use."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

import polars as pl

from .... import sql
from ....models.design.problem import MAX_UNITS
from ....models.packing import Box
from ....models.packing.rate_card import Contents, LaneCard, box_shipment
from ....warehouse.day_tables import DayTables
from ....warehouse.scenario import scenario_variables
from ....warehouse.store import Connection
from ....workspace.errors import FreightplanError
from ....workspace.settings import Settings
from .. import packing
from ..order_lines import OrderLine
from ..packing.rates import Lane, ParcelRates, Rates
from ..result_tables import Tables

SIDE_COLUMNS = ("length_cm", "width_cm", "height_cm")


@dataclass(frozen=True)
class History:
    """The order lines that a design is made for."""

    lines: pl.DataFrame
    left_out: Counter[str]
    """How many other lines there were, by the reason why they are left out."""

    def without_products(self, reasons: Mapping[str, str]) -> "History":
        """Returns the history with these products' lines left out too. `reasons` gives each product's reason."""
        left_out = self.left_out.copy()
        for product, reason in reasons.items():
            left_out[f"{product}: {reason}"] += len(self.lines.filter(product=product))
        return History(self.lines.filter(~pl.col("product").is_in(list(reasons))), left_out)


def read_tables(connection: Connection, settings: Settings, day: date) -> Tables:
    """Returns the packing job's tables for the day, but with the whole order history in place of the day's lines."""
    day_tables = DayTables(connection, day, scenario_variables(connection, settings))
    day_tables.build("open_lines", sql.statement("jobs/box_design/history"))
    day_tables.fetch(["lines", *packing.JOB.reads])
    return day_tables.frames


def usable_history(lines: pl.DataFrame, rates: ParcelRates, day: date) -> History:
    """Returns the lines that a design can use, and counts the others. If none can be used, it raises an error."""
    lines = _one_line_for_each_product(lines)
    lanes = _LaneCheck(rates, day)
    reasons = [_why_unusable(line) or lanes.why_unpriced(line) for line in lines.iter_rows(named=True)]
    left_out = Counter(reason for reason in reasons if reason)
    is_usable = [not reason for reason in reasons]
    if not any(is_usable):
        why = "; ".join(left_out) or "there are no parcel orders"
        raise FreightplanError(f"No order can be used for a design: {why}.")
    return History(lines.filter(is_usable), left_out)


def _one_line_for_each_product(lines: pl.DataFrame) -> pl.DataFrame:
    """Adds up the lines that an order has of one product, as packing does. A part of a unit stays apart, unusable."""
    if not (lines["product_line"] > 1).any():
        return lines
    packed_together = ("order_id", "product", (pl.col("quantity") == pl.col("quantity").floor()).alias("is_whole"))
    totals = lines.with_columns(pl.col("quantity").sum().over(packed_together))
    return totals.filter(lines.select(pl.struct(packed_together).is_first_distinct()).to_series())


def _why_unusable(line: OrderLine) -> str | None:
    """Returns why no box can be designed for the line, or None if one can."""
    if line["unit_kg"] is None or not all(line[side] for side in SIDE_COLUMNS):
        return f"{line['product']} needs weight_kg, length_cm, width_cm and height_cm in products"
    if line["quantity"] % 1 or line["quantity"] > MAX_UNITS:
        return f"the quantity must be whole, and at most {MAX_UNITS:,}"
    return line["problem"] or None


class _LaneCheck:
    """Finds the lines whose lane has no rate for their product, so that they do not spoil its whole design."""

    def __init__(self, rates: ParcelRates, day: date) -> None:
        self._rates = rates
        self._day = day
        self._withheld: dict[tuple[int, str], str | None] = {}

    def why_unpriced(self, line: OrderLine) -> str | None:
        """Returns why no box could be priced for the line, or None if one might."""
        rates = self._rates.on_lane(Lane(line["origin"], line["destination"]))
        freight = (rate.tariff for rate in rates if rate.tariff.is_freight)
        if not any(row.exchange_rate is not None and row.commodity in (None, line["commodity"]) for row in freight):
            origin = line["origin"] or "a blank origin"
            destination = line["destination"] or "a blank destination"
            return f"no tariff of mode parcel is in force from {origin} to {destination} on {self._day}"
        key = (id(rates), line["product"])
        if key not in self._withheld:
            self._withheld[key] = _why_withheld(rates, line)
        return self._withheld[key]


def _why_withheld(rates: Rates, line: OrderLine) -> str | None:
    """Returns the reason if a surcharge that cannot be worked out leaves even one bare unit without a price."""
    sides_cm = (line["length_cm"], line["width_cm"], line["height_cm"])
    wrapper = Box(name="", product=line["product"], min_units=1, max_units=1, cost=Decimal(0), sides_cm=sides_cm)
    contents = Contents(Fraction(line["unit_kg"]), line["commodity"])
    bids = LaneCard(rates).bids(box_shipment(wrapper, 1, contents))
    return bids.withheld[0] if bids.withheld and bids.best is None else None
