"""Reads a workspace's inputs into typed frames that are ready for validation, in three steps.

1. `match_files` decides which files and sheets feed which table.
2. `read_table` turns one table's files into a typed frame. It needs no other table, so tables can be read side by side.
3. `link_table` settles what depends on other tables, and applies the table's rules and key.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

import polars as pl

from .band_gaps import band_gaps
from .feeds.changes import without_users_changes
from .feeds.dcsa_sailings import with_sailings_joined
from .feeds.locations import with_feed_locations
from .feeds.shared_ids import SharedIds
from .findings import Findings
from .formats.sheet import FeedPlaces
from .keys import apply_key
from .mapping.file_matching import FileMatches, match_files
from .mapping.reopening import sheets_of
from .mapping.table_extraction import TableExtraction
from .orders.file_rules import with_added_rows_marked, with_rows_named
from .orders.line_keys import apply_line_key
from .tables import TABLES
from .tables.declaration import Table
from .values.doubtful_postcodes import doubtful_postcodes
from .values.faults import has_fault, with_fault
from .values.file_evidence import FileEvidence
from .values.postcodes import with_postcode_ranges
from .values.spelling import (
    Spellings,
    domains_of,
    inherited_spellings,
    with_one_spelling,
)
from .values.timestamps import TimeZones, with_observation_instants, with_ready_instants
from .values.transit_times import with_transit_times
from .values.type_conversion import empty_frame, typed_frame
from .values.unlikely_readings import unlikely_readings
from .zone_places import without_doubtful_addresses, zones_named_like_locations

__all__ = [
    "FileMatches",
    "LinkedTable",
    "TypedTable",
    "empty_table",
    "link_table",
    "match_files",
    "read_table",
    "reads_needed",
    "tables_referred_to",
]


@dataclass(frozen=True, eq=False)
class TypedTable:
    """One table as its own files give it. Names are spelt as they came, and moments are still text."""

    name: str
    frame: pl.DataFrame
    findings: Findings = field(default_factory=Findings)
    incomplete: bool = False
    """Whether a file of this table could not be read."""
    places: dict[str, FeedPlaces] = field(default_factory=dict)
    """The places that each of the table's timetable feeds describes, by the label of the feed."""
    timezone: str = "UTC"
    """The workspace's zone, for the local times of places that have none."""
    workspace_has_zones: bool = False


@dataclass(frozen=True, eq=False)
class LinkedTable:
    """One table, ready for validation. Beside each value, the frame has its text, its header and any fault."""

    name: str
    frame: pl.DataFrame
    findings: Findings
    """The findings of the table's read, and then of its linking."""
    incomplete: bool
    """Whether a file of this table could not be read."""
    overrides: int
    """How many rows a later file replaced."""
    repeats: int
    """How many rows were dropped because their own file has them already."""
    spellings: Spellings
    """The spellings that this table and earlier ones have settled, for later tables to follow."""
    shared_ids: SharedIds = field(default_factory=SharedIds)
    """For the locations: the ids that feeds give to more than one place, which later tables must tell apart."""


def read_table(matches: FileMatches, name: str) -> TypedTable:
    """Returns one table, typed, and empty if nothing feeds it. Threads may read different tables at the same time."""
    extraction = TableExtraction(matches.by_table.get(name, []))
    evidence = FileEvidence(partial(sheets_of, matches.by_table.get(name, [])))
    frame = typed_frame(TABLES[name], extraction.extracts, matches.currency, evidence, extraction.findings)
    if name == "orders":
        frame = with_added_rows_marked(with_rows_named(frame, extraction.extracts), extraction.extracts)
    incomplete = extraction.incomplete or name in matches.incomplete_tables
    has_zones = "zones" in matches.by_table
    return TypedTable(name, frame, extraction.findings, incomplete, extraction.places, matches.timezone, has_zones)


def reads_needed(name: str) -> list[str]:
    """Returns the typed tables that `link_table` needs for this one. Timetable feeds add places to the locations."""
    if name == "locations":
        return ["locations", "timetables"]
    return [name]


def tables_referred_to(name: str) -> list[str]:
    """Returns the linked tables that `link_table` needs for this one: the earlier ones that share a domain of names.

    They include the tables in which it looks up time zones, since it looks them up by a location's or crossing's name.
    """
    names = list(TABLES)
    earlier_names = names[: names.index(name)]
    domains = domains_of(TABLES[name])
    return [earlier for earlier in earlier_names if domains & domains_of(TABLES[earlier])]


def link_table(name: str, typed: Mapping[str, TypedTable], linked: Mapping[str, LinkedTable]) -> LinkedTable:
    """Returns a table with one spelling for each name, its times placed in their zones, and its rules and key applied.

    `typed` holds the tables of `reads_needed`, and `linked` those of `tables_referred_to`. A table that is absent
    counts as empty. No argument is changed.
    """
    table = TABLES[name]
    typed_table = typed.get(name) or TypedTable(name, empty_frame(table))
    earlier_spellings = [linked[earlier].spellings for earlier in tables_referred_to(name) if earlier in linked]
    spellings = inherited_spellings(table, earlier_spellings)

    findings = typed_table.findings.copy()
    shared_ids = linked["locations"].shared_ids if "locations" in linked else SharedIds()

    frame = shared_ids.told_apart(table, typed_table.frame)
    frame = with_one_spelling(table, frame, spellings)
    if name == "locations" and not typed_table.workspace_has_zones:
        frame = without_doubtful_addresses(frame)
    if name == "locations":
        frame, shared_ids = with_feed_locations(frame, _feed_places(typed), spellings["location"], findings.notes)
    if name == "timetables":
        frame = with_sailings_joined(without_users_changes(frame, list(typed_table.places)))
    if name == "zones":
        frame = with_postcode_ranges(frame)
        findings.notes += doubtful_postcodes(frame)
    if name == "zones" and "locations" in linked:
        findings.errors += zones_named_like_locations(frame, linked["locations"].frame)
    frame = _with_times_placed(name, frame, linked, typed_table.timezone)
    frame = _with_rules_checked(table, frame)
    frame, overrides, repeats = apply_line_key(frame) if name == "orders" else apply_key(table, frame)

    findings.notes += unlikely_readings(name, frame)
    if name == "tariffs":
        findings.notes += band_gaps(frame)
    return LinkedTable(name, frame, findings, typed_table.incomplete, overrides, repeats, spellings, shared_ids)


def empty_table(name: str) -> LinkedTable:
    """Returns a table that no file feeds: it has all of its columns, and no rows."""
    return link_table(name, typed={}, linked={})


def _feed_places(typed: Mapping[str, TypedTable]) -> dict[str, FeedPlaces]:
    if "timetables" not in typed:
        return {}
    return typed["timetables"].places


def _with_times_placed(
    name: str, frame: pl.DataFrame, linked: Mapping[str, LinkedTable], default_zone: str
) -> pl.DataFrame:
    """Returns the frame with its local times worked out in the zones of their locations or crossings."""
    if name == "timetables":
        return with_transit_times(frame, _time_zones(linked, "locations", default_zone))
    if name == "orders":
        return with_ready_instants(frame, _time_zones(linked, "locations", default_zone))
    if name == "border_waits":
        return with_observation_instants(frame, _time_zones(linked, "crossings", default_zone))
    return frame


def _time_zones(linked: Mapping[str, LinkedTable], name: str, default_zone: str) -> TimeZones:
    """Returns the time zones that the table of locations, or that of crossings, gives."""
    if name not in linked:
        return TimeZones({}, default_zone)
    (key,) = TABLES[name].key
    names_and_zones = linked[name].frame.select(key, "timezone").drop_nulls()
    is_a_whole_list = linked[name].frame["line"].count() > 0 and not linked[name].incomplete
    listed_names = linked[name].frame[key].drop_nulls().to_list() if is_a_whole_list else None
    return TimeZones(dict(names_and_zones.iter_rows()), default_zone, listed_names)


def _with_rules_checked(table: Table, frame: pl.DataFrame) -> pl.DataFrame:
    """Records a fault in each row that breaks a rule over several columns, such as min_kg above max_kg.

    A rule says nothing where one of its values could not be read, as that is the row's true fault.
    """
    broken_rules = frame.select(
        (rule.broken & ~has_fault(frame, rule.broken.meta.root_names())).alias(str(number))
        for number, rule in enumerate(table.rules)
    )
    for rule, is_broken in zip(table.rules, broken_rules, strict=True):
        frame = with_fault(frame, rule.column, pl.when(is_broken).then(pl.lit(rule.reason)))
    return frame
