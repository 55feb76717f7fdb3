"""The names that a table such as `locations` lists, and why another name is refused."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from ...sources.tables.declaration import Column, Table
from ...sources.zone_places import ZonedPostcodes, is_zone_of_its_carrier
from ...workspace.names import hint

_MOST_HINTS = 200
_MOST_COMPARISONS_FOR_HINTS = 200_000
"""Finding the nearest known name is slow, so a long list of names gives hints for fewer unknown ones."""


@dataclass(frozen=True, eq=False)
class KnownNames:
    """The names that a table lists. Other tables may use no others, but for zones and their postcodes."""

    table_name: str
    sound: list[str]
    rejected: set[str]
    """Names that are listed, but in a row that is rejected."""
    zones: pl.DataFrame | None = None
    """For the locations: all rows of `zones` with their `rejection`, if there are any."""

    def may_be_zoned(self, table: Table, column: Column) -> bool:
        """Says whether zones add to what the column may hold: their names to a tariff, their postcodes to an order."""
        return self.zones is not None and table.name in ("tariffs", "orders") and column.domain == "location"

    def is_zoned(self, table: Table, names: pl.Series) -> pl.Expr:
        """True for the rows in which a column that `may_be_zoned` holds such a zone or postcode."""
        if table.name == "tariffs":
            return is_zone_of_its_carrier(names.name, self._sound_zones)
        unlisted = set(names.drop_nulls().unique()).difference(self.sound, self.rejected)
        postcodes = pl.Series(list(filter(self._postcodes.holds, unlisted)), dtype=pl.String)
        return pl.col(names.name).is_in(postcodes.implode())

    def why_unknown(self, table: Table, column: Column, names: pl.Series) -> pl.Expr:
        """The reason for each unknown name, with the nearest known one where nothing more can be said."""
        unknown_names = names.unique(maintain_order=True).to_list()
        missing = f"is not in {self.table_name}."
        candidates = self.sound
        zone_reasons: Mapping[str, str] = {}
        if self.may_be_zoned(table, column) and table.name == "tariffs":
            missing = f"is not in {self.table_name} or zones."
            candidates = [*self.sound, *self._sound_zones["zone"].unique(maintain_order=True)]
            zone_reasons = self._why_no_zone()
        elif self.may_be_zoned(table, column):
            missing = f"is not in {self.table_name}, and no zone has it as a postcode."
            zone_reasons = self._why_no_postcode(unknown_names)

        hint_count = min(_MOST_HINTS, _MOST_COMPARISONS_FOR_HINTS // max(len(candidates), 1))
        reasons = {name: missing + (hint(name, candidates) or " Add it there.") for name in unknown_names[:hint_count]}
        reasons.update(zone_reasons)
        for name in self.rejected.intersection(unknown_names):
            reasons[name] = f"has its own row in {self.table_name} rejected. Mend that row."
        return pl.col(names.name).replace_strict(reasons, default=f"{missing} Add it there.")

    def _why_no_zone(self) -> dict[str, str]:
        """The reason for each name in `zones`, should a tariff be unable to use it."""
        assert self.zones is not None
        reasons = dict.fromkeys(self._sound_zones["zone"], "is a zone of other carriers only. Add it for this one.")
        rejected_zones = self.zones.drop_nulls(["zone", "rejection"])["zone"]
        return reasons | dict.fromkeys(rejected_zones, "has its own row in zones rejected. Mend that row.")

    def _why_no_postcode(self, names: list[str]) -> dict[str, str]:
        """The reason for each of an order's ends that is a zone, or a postcode of several countries."""
        reasons = dict.fromkeys(self._sound_zones["zone"], "is a zone. Give a location or a postcode in it.")
        for name in names:
            reason = self._postcodes.why_unclear(name)
            if reason:
                reasons[name] = reason
        return reasons

    @cached_property
    def _sound_zones(self) -> pl.DataFrame:
        assert self.zones is not None
        return self.zones.filter(pl.col("rejection").is_null())

    @cached_property
    def _postcodes(self) -> ZonedPostcodes:
        return ZonedPostcodes(self._sound_zones)
