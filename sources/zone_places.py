"""What the zones add to the known places: names that tariffs may use, and postcodes that orders may use."""

from functools import cached_property

import polars as pl

from ..models.rating.zones import Zone, Zones
from .findings import where
from .tables.declaration import fault_of, header_of


class ZonedPostcodes:
    """The postcodes that some zone holds, whichever carrier and origin it is for."""

    def __init__(self, zones: pl.DataFrame) -> None:
        """`zones` has the sound rows of that table."""
        self._entries = zones.drop_nulls("postcode").select("country", "postcode", "postcode_to").unique()

    def holds(self, name: str) -> bool:
        """Says whether a name that is no listed location can be an end of an order, as a postcode."""
        return bool(self._index.holding(name))

    def why_unclear(self, name: str) -> str | None:
        """For a name that is not held: says so, in words that follow the name, if it fits several countries."""
        countries = sorted({membership.entry.zone for membership in self._index_of_countries.holding(name)})
        if len(countries) <= 1:
            return None
        return (
            f"fits postcodes of several countries in zones: {', '.join(countries)}. "
            "List it in locations, with its country and postcode."
        )

    @cached_property
    def _index(self) -> Zones:
        return Zones(Zone(zone="", **entry) for entry in self._entries.iter_rows(named=True))

    @cached_property
    def _index_of_countries(self) -> Zones:
        """Here each country is a zone, which holds its postcodes whatever other countries they fit."""
        entries = self._entries.drop_nulls("country").iter_rows()
        return Zones(Zone(zone=country, postcode=first, postcode_to=last) for country, first, last in entries)


def is_zone_of_its_carrier(column: str, zones: pl.DataFrame) -> pl.Expr:
    """True for the tariffs whose end in this column is a zone of their own carrier, or of all carriers."""
    zones_of_all = zones.filter(pl.col("carrier").is_null())["zone"].unique()
    carriers_and_zones = zones.select(_with_carrier("zone")).to_series().drop_nulls().unique()
    is_own_zone = _with_carrier(column).is_in(carriers_and_zones.implode())
    return (pl.col(column).is_in(zones_of_all.implode()) | is_own_zone).fill_null(False)


def _with_carrier(column: str) -> pl.Expr:
    """The carrier and the name as one text. No name holds a line break."""
    return pl.concat_str("carrier", column, separator="\n")


def without_doubtful_addresses(locations: pl.DataFrame) -> pl.DataFrame:
    """Blanks each country or postcode that is unreadable, or that two rows of one location and file disagree on.

    This is for a workspace with no zones. Nothing uses those columns there, so they must not cost it a location.
    """
    for name in ("country", "postcode"):
        is_agreed = pl.col(name).n_unique().over("path", "location") == 1
        locations = locations.with_columns(pl.when(is_agreed).then(name).alias(name)).drop(fault_of(name), strict=False)
    return locations


def zones_named_like_locations(zones: pl.DataFrame, locations: pl.DataFrame) -> list[str]:
    """Returns an error for each name that is both a zone and a location, because a tariff could mean either."""
    clashes = zones.filter(pl.col("zone").is_in(locations["location"].drop_nulls().implode()))
    return [
        f"{where(row['file'], row['line'], row.get(header_of('zone')))}: '{row['zone']}' is both a zone and a "
        "location, so a tariff that names it could mean either. Rename the zone, here and in the tariffs."
        for row in clashes.unique("zone", keep="first", maintain_order=True).iter_rows(named=True)
    ]
