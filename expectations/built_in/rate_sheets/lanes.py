"""Finds the freight that a surcharge may be paid on, without expanding any zone to its places."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import polars as pl

from .places import Places
from .terms import ENDS

_LANE = ("carrier", "mode", "service", *ENDS)


def with_freight_met(surcharges: pl.DataFrame, freight: pl.DataFrame, places: Places) -> pl.DataFrame:
    """Adds `freight_row`: the row of some freight that can be on one leg with the surcharge, or else null."""
    freight_lanes = freight.group_by(_LANE, maintain_order=True).agg(freight_row=pl.col("row").first())
    lanes = surcharges.select(_LANE).unique().join(freight_lanes, on=_LANE, how="left", nulls_equal=True)
    unmet = lanes.filter(pl.col("freight_row").is_null()).drop("freight_row")

    lanes_by_carrier = freight_lanes.join(unmet, on="carrier", how="semi", maintain_order="left")
    indexes = {
        carrier: _CarrierFreight(rows, places)
        for (carrier,), rows in lanes_by_carrier.partition_by("carrier", as_dict=True).items()
    }
    rows_met = [
        indexes[carrier].row_meeting(*lane) if carrier in indexes else None for carrier, *lane in unmet.iter_rows()
    ]
    searched = unmet.with_columns(freight_row=pl.Series(rows_met, dtype=pl.UInt32))
    lanes = pl.concat([lanes.drop_nulls("freight_row"), searched])
    return surcharges.join(lanes, on=_LANE, how="left", nulls_equal=True, maintain_order="left")


def without_term_on_lane(surcharges: pl.DataFrame, term: str, offers: pl.DataFrame, places: Places) -> pl.DataFrame:
    """The surcharges that name a mode or a service, as `term` says, which none of the offers on their lane names."""
    other_term = "service" if term == "mode" else "mode"
    any_other = pl.lit(None, pl.String).alias(other_term)
    naming = surcharges.drop_nulls(term)
    lanes = offers.select(_LANE).drop_nulls(["carrier", term, *ENDS]).with_columns(any_other).with_row_index("row")
    return naming.filter(with_freight_met(naming.with_columns(any_other), lanes, places)["freight_row"].is_null())


class _CarrierFreight:
    """One carrier's lanes of freight. Any two zones are taken to overlap, as a remote area does with a price zone."""

    def __init__(self, lanes: pl.DataFrame, places: Places) -> None:
        self._carrier: str = lanes["carrier"][0]
        self._places = places
        self._rows: dict[tuple[str | None, str | None], dict[str, dict[str, int]]] = {}
        """By mode and service, then by origin, and then by destination."""
        for _, mode, service, origin, destination, row in lanes.iter_rows():
            self._rows.setdefault((mode, service), {}).setdefault(origin, {})[destination] = row

        names: set[str] = {*lanes["origin"], *lanes["destination"]}
        self._zones = {name for name in names if places.is_zone(self._carrier, name)}
        self._locations_by_zone: dict[str, set[str]] = defaultdict(set)
        for location in names - self._zones:
            for zone in places.zones_holding(self._carrier, location):
                self._locations_by_zone[zone].add(location)

    def row_meeting(
        self, mode: str | None, service: str | None, origin: str | None, destination: str | None
    ) -> int | None:
        """A freight row that fits these terms of a surcharge. A blank on either side fits anything."""
        for (freight_mode, freight_service), rows_by_origin in self._rows.items():
            if _conflict(mode, freight_mode) or _conflict(service, freight_service):
                continue
            for freight_origin in self._names_meeting(origin, rows_by_origin):
                rows = rows_by_origin[freight_origin]
                for freight_destination in self._names_meeting(destination, rows):
                    return rows[freight_destination]
        return None

    def _names_meeting(self, name: str | None, freight_ends: Mapping[str, object]) -> Iterator[str]:
        """Those of the freight's ends that overlap this end of a surcharge. Its own name is likeliest, so is first."""
        if name is None:
            yield from freight_ends
            return
        if name in freight_ends:
            yield name
        if self._places.is_zone(self._carrier, name):
            locations = self._locations_by_zone[name]
            yield from (end for end in freight_ends if end in self._zones or end in locations)
        else:
            yield from sorted(freight_ends.keys() & self._places.zones_holding(self._carrier, name))


def _conflict(first: str | None, second: str | None) -> bool:
    return first is not None and second is not None and first != second
