"""What the tables other than the tariffs say about places and zones."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

import polars as pl

from ....models.rating.zones import Place, Zone, Zones
from ....sources.tables import TABLES

_ZONE_COLUMNS = ("zone", "location", "country", "postcode", "postcode_to", "carrier", "origin")


class Places:
    """The workspace's places and zones. Each part is worked out only if a check asks for it."""

    def __init__(self, tables: Mapping[str, pl.DataFrame]) -> None:
        self._tables = tables
        self.zone_entries = tables["zones"].filter(pl.col("rejection").is_null())
        self._holders: dict[str, list[Zone]] = {}

    @cached_property
    def named(self) -> set[str]:
        """The places that any table names, but for the tariffs and the zones. A rejected row counts too."""
        names: set[str] = set()
        for table in TABLES.values():
            rows = self._tables[table.name]
            if table.name in ("tariffs", "zones") or rows.is_empty():
                continue
            for column in table.columns:
                if column.domain == "location":
                    names.update(rows[column.name].drop_nulls().unique())
        return names

    @cached_property
    def zones(self) -> Zones:
        entries = self.zone_entries.select(_ZONE_COLUMNS).unique(maintain_order=True)
        listed = self._tables["locations"].select("location", "country", "postcode").drop_nulls("location")
        return Zones(
            (Zone(**entry) for entry in entries.iter_rows(named=True)),
            (Place(**place) for place in listed.iter_rows(named=True)),
        )

    @cached_property
    def carriers_by_zone(self) -> dict[str, set[str | None]]:
        """The carriers whose tariffs may name each zone. None stands for all."""
        carriers = defaultdict(set)
        for zone, carrier in self.zone_entries.select("zone", "carrier").unique().iter_rows():
            carriers[zone].add(carrier)
        return dict(carriers)

    def is_zone(self, carrier: str, name: str) -> bool:
        return not self.carriers_by_zone.get(name, set()).isdisjoint((carrier, None))

    def entries_holding(self, location: str) -> list[Zone]:
        """The entries of the zones that hold the location, for any carrier and from any origin."""
        if self.zone_entries.is_empty():
            return []
        if location not in self._holders:
            self._holders[location] = [entry for entry, _ in self.zones.holding(location)]
        return self._holders[location]

    def zones_holding(self, carrier: str, location: str) -> set[str]:
        return {entry.zone for entry in self.entries_holding(location) if entry.carrier in (carrier, None)}
