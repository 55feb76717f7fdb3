"""Finds the countries and missing postcodes that keep a location out of a zone, and so from its tariffs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from functools import partial

import polars as pl

from ....models.rating.tariffs import FREIGHT
from ....models.rating.zones import Place, Zone, Zones
from ...validations import Validation
from .places import Places
from .suspicions import Suspicion, TariffRow, validate_suspicions
from .terms import ENDS

_MOST_COUNTRIES_NAMED = 12
_COUNTRY_KEY = pl.col("country").str.to_lowercase()
_MISSED_ZONE_SCHEMA = {"location": pl.String, "carrier": pl.String, "zone": pl.String}


def validate_addresses(tariffs: pl.DataFrame, tables: Mapping[str, pl.DataFrame], places: Places) -> list[Validation]:
    """`tariffs` are the sound ones. Only the zones that they name are looked at."""
    locations = tables["locations"].with_row_index("row").filter(pl.col("rejection").is_null())
    locations = locations.drop_nulls("country")
    if locations.is_empty() or places.zone_entries.is_empty():
        return []
    ends = tariffs.unpivot(ENDS, index=["carrier", "charge"], variable_name="end", value_name="name")
    ends = ends.drop_nulls("name").unique()
    entries = tables["zones"].with_row_index("row").filter(pl.col("rejection").is_null(), pl.col("location").is_null())
    entries = entries.join(ends, left_on="zone", right_on="name", how="semi")

    validations = []
    if entries["country"].count():
        unmatched = _with_unmatched_country(entries, locations, tables["orders"], places)
        countries = Suspicion(
            expected="Each country in zones is that of some location.",
            column_name="country",
            rows=unmatched.with_columns(countries=pl.col("country").unique().implode().over("file")),
            describe=partial(_unmatched_countries, set(locations["country"])),
        )
        validations += validate_suspicions(len(tables["zones"]), [countries], "zones")
    if entries["postcode"].count():
        postcodes = Suspicion(
            expected="A location of an order has a postcode, if its carrier has zones of postcodes in its country.",
            column_name="postcode",
            rows=_lacking_a_postcode(locations, entries, ends, tables["orders"], places),
            cause=("location",),
            describe=_no_postcode,
        )
        validations += validate_suspicions(len(tables["locations"]), [postcodes], "locations")
    return validations


def _with_unmatched_country(
    entries: pl.DataFrame, locations: pl.DataFrame, orders: pl.DataFrame, places: Places
) -> pl.DataFrame:
    """The entries whose country no location has.

    A country that holds places by their postcode alone needs no location. It is still suspect if an order goes to a
    location that fits its postcodes, and has its country written otherwise.
    """
    unmatched = entries.drop_nulls("country").join(locations, on=_COUNTRY_KEY, how="anti")
    if unmatched.is_empty():
        return unmatched
    without_country = places.named - set(locations["location"])
    in_use = {entry.country for place in without_country for entry in places.entries_holding(place) if entry.postcode}

    destinations = locations.join(orders, left_on="location", right_on="destination", how="semi")
    postcodes = destinations["postcode"].drop_nulls().unique()
    ranges = unmatched.drop_nulls("postcode").select("country", "postcode", "postcode_to").unique()
    zone_for_each_country = Zones(
        (Zone(zone=country, postcode=first, postcode_to=last) for country, first, last in ranges.iter_rows()),
        (Place(location=postcode, postcode=postcode) for postcode in postcodes),
    )
    missed = {entry.zone for postcode in postcodes for entry, _ in zone_for_each_country.holding(postcode)}
    sound = [country for country in in_use - missed if country]
    return unmatched.filter(~pl.col("country").is_in(sound))


def _unmatched_countries(known: Set[str], entry: TariffRow) -> str:
    return (
        f"no location has the country {_listed(entry['countries'], ' or ')}, so none gets the rates and surcharges of "
        f"these rows. The locations have {_listed(known, ', ')}. If one of those is meant, write it alike in both."
    )


def _listed(countries: Iterable[str], separator: str) -> str:
    names = [f"'{country}'" for country in sorted(countries)]
    if len(names) > _MOST_COUNTRIES_NAMED:
        names[_MOST_COUNTRIES_NAMED:] = [f"{len(names) - _MOST_COUNTRIES_NAMED:,} more"]
    return separator.join(names)


def _lacking_a_postcode(
    locations: pl.DataFrame, entries: pl.DataFrame, ends: pl.DataFrame, orders: pl.DataFrame, places: Places
) -> pl.DataFrame:
    """The locations with no postcode, each with a `carrier` that reaches it and a `zone` that might hold it."""
    lacking = locations.filter(pl.col("postcode").is_null())
    missed = []
    postcode_zones = _postcode_zones(entries, locations, places) if len(lacking) else {}
    for end in ENDS:
        freight = _names_by_carrier(ends.filter(end=end, charge=FREIGHT))
        surcharges = _names_by_carrier(ends.filter(pl.col("charge") != FREIGHT, end=end))
        in_orders = lacking.join(orders, left_on="location", right_on=end, how="semi")
        for location, country in in_orders.select("location", _COUNTRY_KEY).iter_rows():
            zones_by_carrier = postcode_zones.get(country, {})
            for carrier, freight_names in freight.items():
                zones = zones_by_carrier.get(carrier, set()) | zones_by_carrier.get(None, set())
                if not zones:
                    continue
                holders = places.zones_holding(carrier, location)
                is_by_zone = not holders.isdisjoint(freight_names)
                if not is_by_zone and location not in freight_names:
                    continue
                at_stake = zones & surcharges.get(carrier, set())
                # No postcode's freight is narrower than freight to the location's own name.
                if is_by_zone:
                    at_stake |= zones & freight_names
                if at_stake - holders:
                    missed.append((location, carrier, min(at_stake - holders)))
    missed_zones = pl.DataFrame(sorted(missed), _MISSED_ZONE_SCHEMA, orient="row")
    return lacking.join(missed_zones.unique("location", keep="first"), on="location")


def _names_by_carrier(ends: pl.DataFrame) -> dict[str, set[str]]:
    return {carrier: set(names) for carrier, names in ends.group_by("carrier").agg("name").iter_rows()}


def _postcode_zones(
    entries: pl.DataFrame, locations: pl.DataFrame, places: Places
) -> dict[str, dict[str | None, set[str]]]:
    """The zones that have postcodes, by country and then by carrier.

    Postcodes with no country are taken to be in those of the locations that they hold, or in any if they hold none.
    """
    countries_held = defaultdict(set)
    for location, country in locations.drop_nulls("postcode").select("location", _COUNTRY_KEY).iter_rows():
        for entry in places.entries_holding(location):
            if entry.postcode:
                countries_held[entry.carrier, entry.zone].add(country)

    all_countries = set(locations.select(_COUNTRY_KEY).to_series())
    zones: dict[str, dict[str | None, set[str]]] = defaultdict(lambda: defaultdict(set))
    with_postcodes = entries.drop_nulls("postcode").select("carrier", "zone", _COUNTRY_KEY).unique()
    for carrier, zone, given_country in with_postcodes.iter_rows():
        countries = {given_country} if given_country else countries_held.get((carrier, zone), all_countries)
        for country in countries:
            zones[country][carrier].add(zone)
    return zones


def _no_postcode(location: TariffRow) -> str:
    return (
        f"the location '{location['location']}' has no postcode, so it is in no zone of postcodes, such as "
        f"'{location['zone']}'. Its price with {location['carrier']} may miss a surcharge or a narrower rate. "
        "Give its postcode."
    )
