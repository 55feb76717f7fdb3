"""The tables of prices: tariffs, and the zones that they refer to."""

from dataclasses import replace
from itertools import combinations

import polars as pl

from ...models.rating.tariffs import FREIGHT
from .columns import CARRIER, GENERAL_GOODS, MOST_HOURS, SERVICE, VALIDITY, added_later, in_order, named, place
from .declaration import RATE_PLACES, Column, Rule, Table

DIVISORS = ("volumetric_divisor", "dim_factor", "kg_per_cbm")
"""These are three ways to say how much a volume weighs."""
RANGES = (("valid_from", "valid_to"), ("min_kg", "max_kg"), ("min_pallets", "max_pallets"), ("min_km", "max_km"))

_WORDS_FOR_FREIGHT = (
    "ocean freight, sea freight, air freight, OFR, FRT, base, base rate, base freight, basic ocean freight, linehaul, "
    "flete, flete marítimo, flete aéreo"
)
_BASES = {
    "shipment": "shipments, flat, lump sum, consignment, B/L, BOL, bill of lading, AWB, envío, embarque, fijo, "
    "Sendung, envoi, expédition, remessa",
    "unit": "units, piece, unidad, pieza, pc, pcs, Stück, Stk, unité, unidade, peça",
    "pallet": "pallets, tarima, palet, palé, pal, plt, palette, Paletten, palete, Europalette, Stellplatz",
    "trip": "trips, container, containers, cntr, truck, truckload, vehicle, viaje, contenedor, conteneur, LKW",
    "kg": "kgs, kilo, kilogram, kilogramo",
    "lb": "lbs, pound, libra",
    "cwt": "hundredweight, 100 lb, 100 lbs",
    "tonne": "tonnes, t, metric ton, metric tons, 1000 kg, tonelada, mt",
    "cbm": "m3, cubic metre, cubic meter, metro cúbico",
    "wm": "weight or measure, revenue ton, freight ton",
    "km": "kms, kilometre, kilometer, kilómetro",
    "mile": "miles, mi, milla",
    "percent": "pct, percentage, percent of freight, porcentaje",
}
"""A plain ton is not here, because it is 2,000 lb to some carriers and 1,000 kg to others."""

# Carriers use 139 to 250 in³ for a pound, and 100 to 1,000 kg for a m³. Divisors in cm³ for a kg start at 3,000.
_LIKELY_DIM_FACTORS = (25, 1000)
_LIKELY_KG_PER_CBM = (25, 2000)

_is_freight = pl.col("charge") == FREIGHT
_has_no_vehicle_size = pl.all_horizontal(pl.col(f"{load}_per_trip").is_null() for load in ("pallets", "kg", "cbm"))


def _lane_end(name: str, about: str) -> Column:
    """Returns an end of a tariff's lane. Only a file that names its charges can do without the column."""
    return Column(name, "name", f"{about}. Blank, for a surcharge: any", domain="location", required_unless="charge")


def _not_both(first: str, second: str) -> Rule:
    has_both = pl.col(first).is_not_null() & pl.col(second).is_not_null()
    return Rule(second, has_both, f"is given beside {first}. Both say how much a volume weighs, so keep one.")


def _likely(column: str, likely_range: tuple[int, int], meaning: str) -> Rule:
    reason = f"is unlikely for {meaning}. If it is cm³ in a kg, move it to volumetric_divisor."
    return Rule(column, (pl.col(column) > 0) & ~pl.col(column).is_between(*likely_range), reason)


TARIFFS = Table(
    "tariffs",
    "one charge of a carrier: freight or a surcharge",
    (
        CARRIER,
        _lane_end("origin", "The location or zone where the leg starts"),
        _lane_end("destination", "The location or zone where it ends"),
        Column(
            "rate",
            "money",
            "The price for each count of the basis",
            required=True,
            fine_places=RATE_PLACES,
            may_be_percent=True,
        ),
        Column("mode", "mode", "The mode that it prices. Blank: any"),
        SERVICE,
        Column("basis", "choice", "What the rate counts", default="shipment", choices=_BASES),
        Column("minimum_charge", "money", "The least that is charged", default="0"),
        Column("min_kg", "number", "The lightest shipment, in kg. Freight by weight bills a lighter one at this"),
        Column("max_kg", "number", "The heaviest shipment, in kg"),
        Column("volumetric_divisor", "number", "cm³ that count as one kg", positive=True, high=100_000),
        Column("pallets_per_trip", "number", "Pallets in one vehicle, for the trip basis", positive=True),
        Column("currency", "currency", "The currency of the price. Blank: the workspace's"),
        *VALIDITY,
        Column("transit_hours", "number", "The transit time that it prices, in hours. Blank: any", high=MOST_HOURS),
        *added_later(
            Column(
                "charge",
                "name",
                "freight, or the name of a surcharge",
                default=FREIGHT,
                domain="charge",
                aliases={FREIGHT: _WORDS_FOR_FREIGHT},
            ),
            Column(
                "commodity",
                "name",
                "The commodity that it is for. Blank, FAK or general: any",
                domain="commodity",
                aliases=GENERAL_GOODS,
            ),
            named("equipment", "The type of vehicle or container, such as 40HC", required=False),
            Column("kg_per_trip", "number", "The weight that one vehicle takes, in kg", positive=True),
            Column("cbm_per_trip", "number", "The volume that one vehicle takes, in m³", positive=True),
            Column("base_charge", "money", "A fixed amount, to which the rate adds"),
            Column("included", "number", "The count that the base charge covers"),
            Column("per", "number", "The count that the rate is for. Blank: 1", positive=True),
            Column("round_kg", "number", "The chargeable weight is rounded up to a multiple of this", positive=True),
            Column("round_cm", "number", "Each side of a unit is rounded up to a multiple of this", positive=True),
            Column("min_kg_per_pallet", "number", "The least chargeable weight of a pallet, in kg"),
            Column("dim_factor", "number", "in³ that count as one pound", positive=True),
            Column("kg_per_cbm", "number", "kg that one m³ counts as", positive=True),
            Column("min_pallets", "number", "The fewest pallets"),
            Column("max_pallets", "number", "The most pallets"),
            Column("min_km", "number", "The shortest leg, in km"),
            Column("max_km", "number", "The longest leg, in km"),
        ),
    ),
    rules=(
        Rule("origin", _is_freight & pl.col("origin").is_null(), "is blank. Fill it in."),
        Rule("destination", _is_freight & pl.col("destination").is_null(), "is blank. Fill it in."),
        *(in_order(low, high) for low, high in RANGES),
        *(_not_both(first, second) for first, second in combinations(DIVISORS, 2)),
        _likely("dim_factor", _LIKELY_DIM_FACTORS, "in³ in a lb, such as 139"),
        _likely("kg_per_cbm", _LIKELY_KG_PER_CBM, "kg in a m³, such as 167"),
        Rule(
            "volumetric_divisor",
            # Divisors in in³ per lb and in kg per m³ fall in this range. Those in cm³ per kg are far above it.
            pl.col("volumetric_divisor").is_between(130, 340),
            "is too small for cm³ in a kg. If it is in³ in a lb, such as 139, move it to dim_factor. "
            "If it is kg in a m³, such as 167, move it to kg_per_cbm.",
        ),
        Rule(
            "pallets_per_trip",
            _is_freight & (pl.col("basis") == "trip") & _has_no_vehicle_size,
            "is blank. A trip rate needs it, or kg_per_trip or cbm_per_trip.",
        ),
        Rule(
            "basis",
            _is_freight & (pl.col("basis") == "percent"),
            "is percent, which only a surcharge can be. Name the surcharge in the column charge.",
        ),
    ),
)


def _as_in_surcharges(column: Column) -> Column:
    """Returns a column of the tariffs as a file of surcharges has it: the charge needs a name, and the lane none."""
    if column.name == "charge":
        column = replace(column, required=True, default=None)
    return replace(column, required_unless=None, is_later=False)


SURCHARGES = Table(
    "surcharges",
    "a charge that adds to the freight",
    tuple(map(_as_in_surcharges, TARIFFS.columns)),
    is_later=True,
    part_of=TARIFFS.name,
)

_has_location = pl.col("location").is_not_null()
_has_country_or_postcode = pl.coalesce("country", "postcode", "postcode_to").is_not_null()

ZONES = Table(
    "zones",
    "a location, a country or a range of postcodes that belongs to a zone",
    (
        place("zone", "The zone, as tariffs name it"),
        place("location", "A location in the zone", required=False),
        named("country", "A country in the zone, or the country of the postcode", required=False),
        Column("postcode", "text", "A prefix of postcodes in the zone, or a range such as 004-005"),
        Column("postcode_to", "text", "The last prefix of a range"),
        named("carrier", "The row holds for this carrier's tariffs only. Blank: any", required=False),
        place("origin", "The row holds only for legs that start here. Blank: any", required=False),
    ),
    rules=(
        Rule(
            "zone",
            ~_has_location & ~_has_country_or_postcode,
            "gets no place from this row. Give a location, a country or a postcode.",
        ),
        Rule(
            "location",
            _has_location & _has_country_or_postcode,
            "is given beside a country or a postcode. Keep one, or give each a row of its own.",
        ),
        Rule(
            "postcode",
            pl.col("postcode").is_null() & pl.col("postcode_to").is_not_null(),
            "is blank, though postcode_to ends a range. Fill in where it starts.",
        ),
    ),
    needs_one_of=("postcode", "country", "location"),
    is_later=True,
)
