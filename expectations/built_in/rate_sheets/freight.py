"""Finds freight rows that compete though they are not alternatives, and those that cost nothing.

The cheapest freight row wins. So a surcharge or a small container that is taken for a rival rate makes a price too low.
"""

from collections.abc import Iterator
from datetime import date

import polars as pl

from .suspicions import Suspicion, TariffRow
from .terms import TERMS, VEHICLE, with_group_of_equals

_AMOUNTS = ("rate", "minimum_charge", "base_charge")
_MOST_OTHER_COLUMNS_NAMED = 5


def freight_suspicions(freight: pl.DataFrame, unread_cells: pl.Series | None) -> Iterator[Suspicion]:
    """The suspicions that this freight can give rise to. `unread_cells` are indexed by its `row`."""
    if unread_cells is not None and unread_cells.count():
        yield Suspicion(
            expected="No freight rows differ only in price and in columns that are not read.",
            column_name="rate",
            rows=_told_apart_by_unread_columns(freight, unread_cells),
            cause=("header",),
            describe=_unread_column,
        )
    if freight["equipment"].count():
        yield Suspicion(
            expected="Freight rows that differ only in equipment have the basis trip.",
            column_name="equipment",
            rows=_told_apart_by_equipment(freight.filter(pl.col("basis") != "trip")),
            cause=("basis",),
            describe=_equipment_without_trips,
        )
    yield Suspicion(
        expected="No freight row has a price of zero.",
        column_name="rate",
        rows=freight.filter(pl.all_horizontal(pl.col(_AMOUNTS).fill_null(0) == 0)),
        describe=_free_freight,
    )


def _told_apart_by_unread_columns(freight: pl.DataFrame, unread_cells: pl.Series) -> pl.DataFrame:
    """The rivals whose prices differ, and whose cells in some unread column do too.

    Rows with different first days are no rivals, as the later supersedes the earlier. Where several columns differ,
    `header` is the one with the fewest distinct cells, which is the likeliest to hold a kind and not a reference.
    """
    price = pl.struct(pl.col(_AMOUNTS).fill_null(0), "currency")
    rivals = with_group_of_equals(freight, (*TERMS, "valid_from")).filter(price.n_unique().over("group") > 1)
    cells = rivals.select("row", "file", "line", "group").with_columns(unread=unread_cells.gather(rivals["row"]))
    cells = cells.filter(pl.col("unread").is_not_null()).explode("unread").unnest("unread")

    cell = pl.col("cell").str.to_lowercase()
    cells = cells.with_columns(distinct_cells=cell.n_unique().over("header"))
    differing = cells.filter(cell.n_unique().over("group", "header") > 1).sort("distinct_cells", maintain_order=True)
    return differing.group_by("row", maintain_order=True).agg(
        pl.col("file", "line", "header").first(),
        other_headers=pl.col("header").slice(1, _MOST_OTHER_COLUMNS_NAMED),
    )


def _unread_column(tariff: TariffRow) -> str:
    header = tariff["header"]
    others = ", ".join(f"'{other}'" for other in tariff["other_headers"])
    also = f" (they also differ in {others})" if others else ""
    return (
        f"freight rows differ only in price and in the column '{header}', which is not read{also}. So they compete, "
        f'and the cheapest wins. If it names charges, map it with charge = "{header}" under '
        f'[sources.tariffs.columns]; if containers, with equipment = "{header}"; or else to commodity or service.'
    )


def _told_apart_by_equipment(freight: pl.DataFrame) -> pl.DataFrame:
    """The rows that have a rival of another equipment on some of their days.

    A vehicle's size does not tell them apart, as only the basis trip reads it.
    """
    terms = tuple(name for name in TERMS if name not in VEHICLE)
    rows = with_group_of_equals(freight, terms).filter(pl.col("equipment").n_unique().over("group") > 1)
    rows = rows.select(
        *("row", "file", "line", "group", "basis", "equipment"),
        first_day=pl.col("valid_from").fill_null(date.min),
        last_day=pl.col("valid_to").fill_null(date.max),
    )
    rivals = rows.group_by("group", rival="equipment").agg(
        rival_first_day=pl.col("first_day").min(),
        rival_last_day=pl.col("last_day").max(),
    )
    pairs = rows.join(rivals, on="group").filter(
        pl.col("equipment").ne_missing(pl.col("rival")),
        pl.col("first_day") <= pl.col("rival_last_day"),
        pl.col("last_day") >= pl.col("rival_first_day"),
    )
    return pairs.select("row", "file", "line", "basis").unique()


def _equipment_without_trips(tariff: TariffRow) -> str:
    return (
        f"freight rows differ only in equipment, but their basis is {tariff['basis']}, so the cheapest wins whatever "
        "the shipment's size. For a rate by the container or vehicle, set basis to trip, and give pallets_per_trip, "
        "kg_per_trip or cbm_per_trip."
    )


def _free_freight(_tariff: TariffRow) -> str:
    return (
        "the freight's price is zero, so it beats every other rate. "
        "If zero stands for no offer or for a price on request, remove the row."
    )
