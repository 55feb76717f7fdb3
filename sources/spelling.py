"""Gives each name one spelling across all tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import polars as pl

from ..workspace.names import fold
from .declaration import Table
from .formats.sheet import Place


class Spelling:
    def __init__(self) -> None:
        self._known: dict[str, dict[str, str]] = defaultdict(dict)

    def unify(self, table: Table, frame: pl.DataFrame) -> pl.DataFrame:
        """The first spelling that was seen stands for all that differ only in case, spacing or Unicode form."""
        seen = frame
        if table.name == "orders":  # By date, so that a new day's file never respells the past.
            seen = frame.select(*table.by_name).sort("order_date", nulls_last=True, maintain_order=True)
        for column in table.columns:
            if domain := column.domain or (column.kind == "mode" and "mode"):
                known, names = (
                    self._known[domain],
                    seen[column.name].drop_nulls().unique(maintain_order=True).to_list(),
                )
                changes = {name: first for name in names if (first := known.setdefault(fold(name), name)) != name}
                frame = frame.with_columns(pl.col(column.name).replace(changes)) if changes else frame
        return frame

    def add_places(self, locations: pl.DataFrame, places: Iterable[tuple[str, Place]]) -> pl.DataFrame:
        """Adds the places of feeds that `locations` lacks, with no line. Then a unique name stands for its location."""
        known, added = self._known["location"], []
        listed = dict(known)
        for file, place in places:
            if fold(place.location) not in known:
                same = listed.get(fold(place.name or ""))
                known[fold(place.location)] = same or place.location
                added += [] if same else [(*place, file)]
        feeds = pl.DataFrame(added, dict.fromkeys((*Place._fields, "file"), pl.String), orient="row")
        degrees = (pl.col(name).cast(locations.schema[name], strict=False) for name in ("latitude", "longitude"))
        locations = pl.concat([locations, feeds.with_columns(degrees)], how="diagonal")
        named = {(fold(name), place) for place, name in locations.select("location", "name").drop_nulls().iter_rows()}
        counts = Counter(name for name, _ in named)
        known |= {name: place for name, place in named if counts[name] == 1 and name not in known}
        return locations
