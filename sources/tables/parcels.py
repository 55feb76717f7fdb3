"""The tables for parcels: boxes, discounts, and the comparison of parcel carriers."""

from .columns import CARRIER, PRODUCT, dimensions, in_order, named
from .declaration import RATE_PLACES, Column, Table

BOXES = Table(
    "boxes",
    "a box type as it takes one product",
    (
        named("box", "The box type"),
        PRODUCT,
        Column("min_units", "whole", "The fewest units in a box", required=True),
        Column("max_units", "whole", "The most units in a box", required=True, positive=True),
        Column("box_cost", "money", "The cost of the empty box", default="0"),
        Column("shipping_cost", "money", "The cost of sending the box. Blank: by the tariffs of mode parcel"),
        Column("tare_kg", "number", "The weight of the empty box, in kg", default="0"),
        Column("max_gross_kg", "number", "The most that the packed box may weigh, in kg"),
        *dimensions("the box"),
        Column("available", "whole", "Boxes of this type for one order, over all products. Blank: no limit"),
    ),
    key=("box", "product"),
    rules=(in_order("min_units", "max_units"),),
)
PARCEL_DISCOUNTS = Table(
    "parcel_discounts",
    "a discount for boxes sent together",
    (
        Column("min_boxes", "whole", "The fewest boxes that earn it", required=True, positive=True),
        Column("discount_percent", "number", "The discount, in percent", required=True, high=100),
    ),
    key=("min_boxes",),
)
CARRIER_JUDGEMENTS = Table(
    "carrier_judgements",
    "a comparison of two carriers or two criteria",
    (
        named("left", "The first of the pair", "carrier"),
        named("right", "The second of the pair", "carrier"),
        Column("value", "ratio", "How many times better the left is, such as 3 or 1/7", required=True, positive=True),
        named("judge", "Who judged", required=False),
        named("criterion", "The criterion. Blank: the row compares criteria", "carrier", required=False),
    ),
)
CARRIER_METRICS = Table(
    "carrier_metrics",
    "a measurement of a carrier",
    (
        CARRIER,
        named("criterion", "The criterion", "carrier"),
        Column("value", "number", "The measurement, in any one unit", required=True, fine_places=RATE_PLACES),
        Column(
            "better",
            "choice",
            "Which way is better",
            required=True,
            choices={"lower": "low, less, menor", "higher": "high, more, mayor"},
        ),
    ),
    key=("carrier", "criterion"),
)
