"""Gives each name one spelling across all tables: the first that was seen stands for all that fold to the same."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

import polars as pl

from ...models.rating.cards import equipment_key
from ...models.rating.tariffs import FREIGHT
from ...workspace.names import fold
from ..formats.sheet import Place
from ..tables.declaration import Column, Table

Spellings = dict[str, dict[str, str]]
"""For each domain of names, such as 'carrier', the spelling to use for each folded name."""


_PUNCTUATION_OUTSIDE_NUMBERS = re.compile(r"(?<!\d)[-_./'’]|[-_./'’](?!\d)")


def _charge_key(name: str) -> str:
    """Returns the key under which 'B/L fee' and 'bl_fee' are one charge, while 'over 1.5 m' and 'over 15 m' are two."""
    return _PUNCTUATION_OUTSIDE_NUMBERS.sub("", fold(name))


_KEYS_BY_DOMAIN = {"equipment": equipment_key, "charge": _charge_key}
"""Names of these domains are compared more loosely than by `fold`."""


def domain_of(column: Column) -> str | None:
    """Returns the domain in which a column's values share spellings. Modes have one, as users may coin new ones."""
    if column.kind == "mode":
        return "mode"
    return column.domain


def domains_of(table: Table) -> set[str]:
    return set(filter(None, map(domain_of, table.columns)))


def inherited_spellings(table: Table, earlier: Iterable[Spellings]) -> Spellings:
    """Returns a new copy of the spellings that earlier tables have settled in this table's domains."""
    spellings: Spellings = {domain: {} for domain in domains_of(table)}
    for settled in earlier:
        for domain, known in spellings.items():
            known.update(settled.get(domain, {}))
    return spellings


def with_one_spelling(table: Table, frame: pl.DataFrame, spellings: Spellings) -> pl.DataFrame:
    """Returns the frame with each name in its settled spelling. Names that are new are added to `spellings`."""
    rows_in_order_seen = frame
    if table.name == "orders":  # Orders count by date, so that a new day's file never respells the past.
        rows_in_order_seen = frame.select(*table.by_name).sort("order_date", nulls_last=True, maintain_order=True)
    if table.name == "tariffs":  # Freight comes first, so that a new file of surcharges never respells it.
        rows_in_order_seen = frame.select(*table.by_name).sort(pl.col("charge") != FREIGHT, maintain_order=True)

    for column in table.columns:
        domain = domain_of(column)
        if domain is None:
            continue
        names = rows_in_order_seen[column.name].drop_nulls().unique(maintain_order=True)
        corrections = _settle_spellings(names.to_list(), spellings[domain], _KEYS_BY_DOMAIN.get(domain, fold))
        if corrections:
            frame = frame.with_columns(pl.col(column.name).replace(corrections))
    return frame


def _settle_spellings(names: list[str], known: dict[str, str], key_of: Callable[[str], str]) -> dict[str, str]:
    """Adds the new names to `known`, and returns the settled spelling of each name that is written otherwise."""
    corrections = {}
    for name in names:
        settled = known.setdefault(key_of(name), name)
        if settled != name:
            corrections[name] = settled
    return corrections


def with_feed_places(
    locations: pl.DataFrame, places: Iterable[tuple[str, Place]], known: dict[str, str]
) -> pl.DataFrame:
    """Returns the locations, followed by the feeds' places that they lack. Those rows have a file but no line.

    A place whose name is one of the user's locations is that location: its code becomes another spelling in `known`.
    """
    users_locations = dict(known)
    new_rows = []
    for feed_label, place in places:
        code = fold(place.location)
        if code in known:
            continue
        same_location = users_locations.get(fold(place.name or ""))
        if same_location:
            known[code] = same_location
        else:
            known[code] = place.location
            new_rows.append((*place, feed_label))

    schema = dict.fromkeys((*Place._fields, "file"), pl.String)
    degrees = [pl.col(name).cast(locations.schema[name], strict=False) for name in ("latitude", "longitude")]
    feed_locations = pl.DataFrame(new_rows, schema, orient="row").with_columns(degrees)
    return pl.concat([locations, feed_locations], how="diagonal")


def add_long_names(locations: pl.DataFrame, known: dict[str, str]) -> None:
    """Lets a location's longer name stand for it, unless that name is shared or is already a location's code."""
    locations_by_name: dict[str, set[str]] = defaultdict(set)
    for location, name in locations.select("location", "name").drop_nulls().iter_rows():
        locations_by_name[fold(name)].add(location)
    for name, named_locations in locations_by_name.items():
        if len(named_locations) == 1:
            known.setdefault(name, named_locations.pop())
