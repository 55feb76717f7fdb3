"""Finds the places and products that only one table names, where another table has nearly that name."""

import re
from collections.abc import Iterator, Mapping, Set

import polars as pl

from ....sources.tables import TABLES
from ....workspace.names import nearest, without_leading_zeros
from ..rate_sheets.places import Places
from .doubt import ZERO_REMEDY, Doubt, with_remarks

_TABLES_THAT_REFER = ("orders", "forecasts", "stock", "supplies", "facilities", "vehicles", "transfers", "zones")
"""Their names are of use only where another table has them too. The tariffs' own names have a warning elsewhere."""
_UNUSED = {"location": "no tariff or timetable names", "product": "no other table names the product"}
_LEAST_LIKENESS = {"location": 0.8, "product": 0.85}
"""Products of one family have like names, and it is usual that only the orders name one."""
_MOST_COMPARISONS = 50_000
"""Looking for a likeness is slow, so it ends after this many pairs of names."""
_NOT_A_DIGIT = re.compile(r"\D")


def lone_name_doubts(tables: Mapping[str, pl.DataFrame]) -> Iterator[Doubt]:
    """Yields the doubts about names of places, and then of products.

    Either kind is left out where `locations` or `products` lists its names, as a name off that list is rejected.
    """
    places = Places(tables)
    for domain, listing in (("location", "locations"), ("product", "products")):
        naming_tables = [name for name, rows in tables.items() if len(rows) and _columns_of(name, domain)]
        if tables[listing]["line"].count() or len(naming_tables) <= 1:
            continue
        names_by_table = {name: _names_in(name, tables[name], domain) for name in naming_tables}
        doubted: set[str] = set()
        referring_tables = [name for name in _TABLES_THAT_REFER if name in names_by_table]
        for table_name in referring_tables:
            elsewhere = set().union(*(names for name, names in names_by_table.items() if name != table_name))
            lone_names = names_by_table[table_name] - elsewhere - set(places.carriers_by_zone)
            # A name that is in doubt itself is no remedy for another.
            candidates = elsewhere - doubted
            if not lone_names or not candidates:
                continue
            by_zeros = _matches_but_for_zeros(lone_names, candidates)
            others = sorted(lone_names - by_zeros.keys())
            if domain == "location":
                others = [name for name in others if not places.entries_holding(name)]
            near_misses = _near_misses(others, candidates, _LEAST_LIKENESS[domain])
            doubted.update(by_zeros, near_misses)
            yield from _doubts(table_name, tables[table_name], domain, by_zeros, near_misses)


def _columns_of(table_name: str, domain: str) -> list[str]:
    return [column.name for column in TABLES[table_name].columns if column.domain == domain]


def _names_in(table_name: str, rows: pl.DataFrame, domain: str) -> set[str]:
    return {name for column in _columns_of(table_name, domain) for name in rows[column].drop_nulls().unique()}


def _matches_but_for_zeros(names: Set[str], candidates: Set[str]) -> dict[str, str]:
    """For each name that has one, the candidate that differs from it only in leading zeros."""
    by_digits = {without_leading_zeros(candidate): candidate for candidate in sorted(candidates)}
    matches = {name: by_digits.get(without_leading_zeros(name)) for name in names if name[:1].isdigit()}
    return {name: match for name, match in matches.items() if match}


def _near_misses(names: list[str], candidates: Set[str], least_likeness: float) -> dict[str, str]:
    """For each name that has one, the candidate that is most like it. Plant 2 is no misspelling of Plant 1."""
    candidates_by_digits: dict[str, list[str]] = {}
    for candidate in sorted(candidates):
        candidates_by_digits.setdefault(_NOT_A_DIGIT.sub("", candidate), []).append(candidate)
    matches = {}
    comparisons = 0
    for name in names:
        alike = candidates_by_digits.get(_NOT_A_DIGIT.sub("", name), [])
        comparisons += len(alike)
        if comparisons > _MOST_COMPARISONS:
            break
        match = nearest(name, alike, least_likeness) if alike else None
        if match:
            matches[name] = match
    return matches


def _doubts(
    table_name: str, rows: pl.DataFrame, domain: str, by_zeros: Mapping[str, str], near_misses: Mapping[str, str]
) -> Iterator[Doubt]:
    """Yields the doubts of each column. A near miss gives a planned order no warning, as it is less sure."""
    kinds = (("only in leading zeros", by_zeros, f" {ZERO_REMEDY}"), ("by a likely misspelling", near_misses, ""))
    for difference, matches, remedy in kinds:
        remarks = {
            name: f"{_UNUSED[domain]} '{name}'. Did you mean '{match}'?{remedy}" for name, match in matches.items()
        }
        for column in _columns_of(table_name, domain):
            yield Doubt(
                table_name=table_name,
                column_name=column,
                expected=f"No {column} differs from a name in another table {difference}.",
                rows=with_remarks(rows, column, remarks),
                warns=matches is by_zeros,
            )
