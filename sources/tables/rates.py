"""The tables of prices: tariffs, and the zones that they refer to."""

import polars as pl

from .columns import CARRIER, MOST_HOURS, SERVICE, VALIDITY, in_order, named, place
from .declaration import RATE_PLACES, Column, Rule, Table

_is_freight = pl.col("charge") == "freight"
_has_no_vehicle_size = pl.all_horizontal(pl.col("pallets_per_trip", "kg_per_trip", "cbm_per_trip").is_null())

TARIFFS = Table(
    "tariffs",
    "one charge of a carrier: freight or a surcharge",
    (
        CARRIER,
        place("origin", "The location or zone where the leg starts. Blank, for a surcharge: any", required=False),
        place("destination", "The location or zone where it ends. Blank, for a surcharge: any", required=False),
        Column("rate", "money", "The price for each count of the basis", required=True, fine_places=RATE_PLACES),
        Column("mode", "mode", "The mode that it prices. Blank: any"),
        SERVICE,
        Column(
            "basis",
            "choice",
            "What the rate counts",
            default="shipment",
            choices={
                "shipment": "shipments, flat, envío, embarque, fijo",
                "unit": "units, piece, unidad, pieza",
                "pallet": "pallets, tarima, palet, palé",
                "trip": "trips, viaje",
                "kg": "kgs, kilo, kilogram, kilogramo",
                "lb": "lbs, pound, libra",
                "cwt": "hundredweight",
                "tonne": "tonnes",
                "cbm": "m3",
                "wm": "w/m",
                "km": "kms",
                "mile": "miles",
                "percent": "pct",
            },
        ),
        Column("minimum_charge", "money", "The least that is charged", default="0"),
        Column("min_kg", "number", "The lightest shipment, in kg. Freight by weight bills a lighter one at this"),
        Column("max_kg", "number", "The heaviest shipment, in kg"),
        Column("volumetric_divisor", "number", "cm³ that count as one kg", positive=True, high=100_000),
        Column("pallets_per_trip", "number", "Pallets in one vehicle, for the trip basis", positive=True),
        Column("currency", "currency", "The currency of the price. Blank: the workspace's"),
        *VALIDITY,
        Column("transit_hours", "number", "The transit time that it prices, in hours. Blank: any", high=MOST_HOURS),
        Column("charge", "name", "freight, or the name of a surcharge", default="freight", domain="charge"),
        named("commodity", "The commodity that it is for. Blank: any", required=False),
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
    rules=(
        Rule("origin", _is_freight & pl.col("origin").is_null(), "is blank. Fill it in."),
        Rule("destination", _is_freight & pl.col("destination").is_null(), "is blank. Fill it in."),
        in_order("valid_from", "valid_to"),
        in_order("min_kg", "max_kg"),
        in_order("min_pallets", "max_pallets"),
        in_order("min_km", "max_km"),
        Rule(
            "volumetric_divisor",
            # Divisors in in³ per lb and in kg per m³ fall in this range. Those in cm³ per kg are far above it.
            pl.col("volumetric_divisor").is_between(130, 340),
            "is too small for cm³ in a kg. For in³ in a lb, multiply it by 36.127: 139 is 5022. "
            "For kg in a m³, divide 1,000,000 by it: 167 is 5988.",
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
)
