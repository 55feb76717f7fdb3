"""The one declaration of the input tables. Reading, validation, storage and the reference page all follow from it."""

import polars as pl

from .declaration import Column, Rule, Table

_c = pl.col


def _name(name: str, about: str, domain: str | None = None, required: bool = True) -> Column:
    return Column(name, "name", about, required=required, domain=domain or name)


def _place(name: str, about: str, required: bool = True) -> Column:
    return _name(name, about, "location", required)


def _in_order(low: str, high: str) -> Rule:
    return Rule(high, _c(low) > _c(high), f"is before or below {low}. Correct one of them.")


def _size(of: str) -> tuple[Column, ...]:
    return tuple(Column(f"{side}_cm", "number", f"The {side} of {of}, in cm") for side in ("length", "width", "height"))


_LOCATION, _PRODUCT = _name("location", "The location"), _name("product", "The product")
_CARRIER, _CROSSING = _name("carrier", "The carrier"), _name("crossing", "The crossing, such as a CBP port number")
_LANE_ENDS = (_place("origin", "Where the leg starts"), _place("destination", "Where the leg ends"))
_SERVICE = _name("service", "The carrier's name for the service", required=False)
_VALIDITY = (
    Column("valid_from", "date", "The first day in force"),
    Column("valid_to", "date", "The last day in force"),
)
_ZONE = Column("timezone", "zone", "An IANA time zone. Blank: the workspace's")
_LANE = Column(
    "lane",
    "choice",
    "The lane at the crossing",
    default="standard",
    choices={
        "standard": "standard lane, standard lanes, commercial standard, estándar, normal, general, regular",
        "fast": "fast lane, fast lanes, commercial fast, rápido, exprés, express",
    },
)
_PALLETS_TOTAL = Column("pallets_total", "number", "The most pallets over all periods")

_LOCATIONS = Table(
    "locations",
    "a known place",
    (
        _LOCATION,
        Column("name", "text", "A longer name. Other tables may use it where no two locations share it"),
        Column("latitude", "number", "Degrees north", low=-90, high=90),
        Column("longitude", "number", "Degrees east", low=-180, high=180),
        _ZONE,
    ),
    key=("location",),
    lists="location",
)
_PRODUCTS = Table(
    "products",
    "a known product",
    (
        _PRODUCT,
        Column("weight_kg", "number", "The weight of one unit, in kg"),
        *_size("one unit"),
        Column("units_per_pallet", "number", "Units on a full pallet", default="1", positive=True),
        Column("max_transit_hours", "number", "The shelf life from ready to arrival, in hours"),
        Column(
            "spoilage_cost_per_hour", "money", "Cost for each unit and hour over the shelf life. Blank: a hard limit"
        ),
        Column("holding_cost", "money", "Cost for each pallet and period in stock"),
        Column("expedite_cost", "money", "Cost for each pallet expedited"),
    ),
    key=("product",),
    lists="product",
)
_CROSSINGS = Table(
    "crossings",
    "the opening hours of a border crossing",
    (
        _CROSSING,
        Column("name", "text", "A longer name"),
        Column("weekdays", "weekdays", "The days on which it opens. Blank: daily"),
        Column("opens", "time", "The local opening time. Blank: midnight"),
        Column("closes", "time", "The local closing time, on the next day if not after opens. Blank: midnight"),
        _ZONE,
    ),
    key=("crossing",),
)
_TIMETABLES = Table(
    "timetables",
    "a leg that a carrier runs",
    (
        _CARRIER,
        Column("mode", "mode", "truck, train, ship, barge, air, parcel, or a word of your own", required=True),
        *_LANE_ENDS,
        Column(
            "transit_hours",
            "number",
            "Hours from departure to arrival. An arrival may replace it",
            required=True,
            high=1e6,
        ),
        _SERVICE,
        Column("weekdays", "weekdays", "The days on which it leaves. With no departure_date either: daily"),
        Column("departure_date", "date", "The one day on which it leaves", clock="departure_time"),
        Column("departure_time", "time", "The local time of departure. Blank: on demand"),
        Column("arrival_time", "time", "The local time of arrival, with one of the next three columns"),
        Column("arrival_weekday", "weekdays", "The weekday of arrival: the first one after the departure"),
        Column("arrival_date", "date", "The day of arrival", clock="arrival_time"),
        Column("arrival_day_offset", "whole", "Calendar days from departure to arrival", low=-2, high=1000),
        Column("timezone", "zone", "The zone of this row's days and times. Blank: each end's own"),
        Column("cutoff_hours", "number", "Hours before departure by which cargo must be there", default="0", high=1e6),
        *_VALIDITY,
        Column("capacity_units", "number", "The most units of one order. Blank: no limit"),
        Column("min_units", "number", "The fewest units that flows must send. Routes ignore it"),
        _name("crossing", "The border crossing at which the leg waits before its transit", required=False),
        _LANE,
        _name("voyage", "A carrier's legs of one voyage connect with no transfer or cut-off", required=False),
        Column("loading", "flag", "Whether cargo may join the voyage for this leg", default="true"),
        Column("unloading", "flag", "Whether cargo may leave the voyage after this leg", default="true"),
    ),
    rules=(_in_order("valid_from", "valid_to"), _in_order("min_units", "capacity_units")),
)
_TARIFFS = Table(
    "tariffs",
    "a price that a carrier offers",
    (
        _CARRIER,
        *_LANE_ENDS,
        Column("rate", "money", "The price for each count of the basis", required=True),
        Column("mode", "mode", "The mode that it prices. Blank: any"),
        _SERVICE,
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
            },
        ),
        Column("minimum_charge", "money", "The least that is charged", default="0"),
        Column("min_kg", "number", "The lightest shipment, in kg. A kg rate bills a lighter one at this weight"),
        Column("max_kg", "number", "The heaviest shipment, in kg"),
        Column("volumetric_divisor", "number", "cm³ that count as one kg", positive=True, high=100_000),
        Column("pallets_per_trip", "number", "Pallets in one vehicle, for the trip basis", positive=True),
        Column("currency", "currency", "The currency of the rate. Blank: the workspace's"),
        *_VALIDITY,
        Column("transit_hours", "number", "The transit time that it prices, in hours. Blank: any", high=1e6),
    ),
    rules=(
        _in_order("valid_from", "valid_to"),
        _in_order("min_kg", "max_kg"),
        Rule(
            "pallets_per_trip",
            (_c("basis") == "trip") & _c("pallets_per_trip").is_null(),
            "is blank. A trip rate needs it.",
        ),
    ),
)
_BOXES = Table(
    "boxes",
    "a box type as it takes one product",
    (
        _name("box", "The box type"),
        _PRODUCT,
        Column("min_units", "whole", "The fewest units in a box", required=True),
        Column("max_units", "whole", "The most units in a box", required=True, positive=True),
        Column("box_cost", "money", "The cost of the empty box", default="0"),
        Column("shipping_cost", "money", "The cost of sending the box. A box without one is not used"),
        Column("tare_kg", "number", "The weight of the empty box, in kg", default="0"),
        Column("max_gross_kg", "number", "The most that the packed box may weigh, in kg"),
        *_size("the box"),
        Column("available", "whole", "Boxes of this type for one order, over all products. Blank: no limit"),
    ),
    key=("box", "product"),
    rules=(_in_order("min_units", "max_units"),),
)
_ORDERS = Table(
    "orders",
    "one product on an order",
    (
        Column("order_id", "id", "The order. Case matters", required=True),
        Column("order_date", "date", "The day on which it is planned", required=True),
        _PRODUCT,
        Column("quantity", "number", "Units ordered", required=True, positive=True),
        _place("origin", "Where it starts", required=False),
        _place("destination", "Where it ends", required=False),
        Column(
            "handling",
            "choice",
            "The job that plans it. Blank: parcel if the product has boxes, else route",
            choices={
                "route": "ruta",
                "parcel": "paquete, paquetería",
                "flow": "flujo",
                "pickup": "recolección, recogida",
            },
        ),
        Column(
            "status",
            "choice",
            "An open line is planned again each day. A cancelled one with no closed_date is never planned",
            choices={
                "open": "abierto, abierta, pendiente",
                "shipped": "delivered, enviado, enviada, embarcado, entregado, entregada",
                "cancelled": "canceled, cancelado, cancelada",
            },
        ),
        Column("closed_date", "date", "The line is planned again each day before this one"),
        Column("ready_at", "moment", "When the goods are ready. With no offset: local to the origin"),
        Column("due_date", "date", "The last day on which an arrival is on time, at the destination"),
        Column("weight_kg", "number", "The weight of the whole line, in kg. Blank: from products"),
        Column("actual_cost", "money", "What was paid for the line"),
    ),
    key=("order_id", "product"),
    rules=(_in_order("order_date", "closed_date"),),
)
_TRANSFERS = Table(
    "transfers",
    "what it takes to change legs at a location",
    (
        _LOCATION,
        Column("from_mode", "mode", "The mode of arrival. Blank: any"),
        Column("to_mode", "mode", "The mode of departure. Blank: any"),
        Column("cost", "money", "The cost for each order", default="0"),
        Column("handling_hours", "number", "The time it takes, in hours", default="0", high=1e6),
    ),
    key=("location", "from_mode", "to_mode"),
)
_HOLIDAYS = Table(
    "holidays",
    "a day on which nothing departs",
    (
        Column("date", "date", "The local day", required=True),
        _name("carrier", "The carrier that does not work. Blank: any", required=False),
        _name("location", "The location that does not work. Blank: any", required=False),
    ),
)
_BORDER_WAITS = Table(
    "border_waits",
    "a reading of the wait at a crossing",
    (
        _CROSSING,
        Column("observed_at", "moment", "When it was read. With no offset: local to the crossing", required=True),
        _LANE,
        Column("wait_minutes", "number", "The wait, in minutes. A row without one is skipped", high=100_000),
        Column("status", "text", "The lane's status. Closed and pending lanes are skipped"),
    ),
    key=("crossing", "lane", "observed_at"),
)
_EXCHANGE_RATES = Table(
    "exchange_rates",
    "an exchange rate, in force until the next one",
    (
        Column("currency", "currency", "The foreign currency", required=True),
        Column("date", "date", "The first day in force", required=True),
        Column("rate", "money", "Workspace currency for one unit", required=True, positive=True),
    ),
    key=("currency", "date"),
)
_PARCEL_DISCOUNTS = Table(
    "parcel_discounts",
    "a discount for boxes sent together",
    (
        Column("min_boxes", "whole", "The fewest boxes that earn it", required=True, positive=True),
        Column("discount_percent", "number", "The discount, in percent", required=True, high=100),
    ),
    key=("min_boxes",),
)
_CARRIER_JUDGEMENTS = Table(
    "carrier_judgements",
    "a comparison of two carriers or two criteria",
    (
        _name("left", "The first of the pair", "carrier"),
        _name("right", "The second of the pair", "carrier"),
        Column("value", "ratio", "How many times better the left is, such as 3 or 1/7", required=True, positive=True),
        _name("judge", "Who judged", required=False),
        _name("criterion", "The criterion. Blank: the row compares criteria", "carrier", required=False),
    ),
)
_CARRIER_METRICS = Table(
    "carrier_metrics",
    "a measurement of a carrier",
    (
        _CARRIER,
        _name("criterion", "The criterion", "carrier"),
        Column("value", "number", "The measurement, in any one unit", required=True),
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
_SUPPLIES = Table(
    "supplies",
    "a product that a location can supply",
    (_LOCATION, _PRODUCT, Column("units_per_day", "number", "The most units in a day"), _PALLETS_TOTAL),
)
_VEHICLES = Table(
    "vehicles",
    "a type of vehicle for hire",
    (
        _CARRIER,
        _place("depot", "Where it starts"),
        Column("capacity_pallets", "number", "Pallets that it holds", required=True, positive=True),
        Column("hiring_cost", "money", "The cost of hiring one", required=True),
        Column("available", "whole", "How many there are. Blank: no limit"),
        Column("cost_per_km", "money", "The cost for each km", default="1"),
    ),
)
_DISTANCES = Table(
    "distances",
    "a road distance",
    (*_LANE_ENDS, Column("km", "number", "The distance, in km", required=True)),
    key=("origin", "destination"),
)
_FORECASTS = Table(
    "forecasts",
    "the demand for a product in a period",
    (
        _LOCATION,
        _PRODUCT,
        Column("period_start", "date", "The first day of the period", required=True),
        Column("pallets", "number", "Pallets needed", required=True),
        _name("outlook", "One of several possible futures", required=False),
        Column("probability", "number", "The probability of the outlook, from 0 to 1", high=1),
    ),
)
_FACILITIES = Table(
    "facilities",
    "a consolidation centre or port",
    (
        _LOCATION,
        Column("fixed_cost", "money", "The cost for each period in use", default="0"),
        Column("pallets_per_period", "number", "The most pallets that leave in a period"),
        _PALLETS_TOTAL,
    ),
    key=("location",),
)
_STOCK = Table(
    "stock",
    "pallets on hand or on the way",
    (
        _LOCATION,
        _PRODUCT,
        Column("pallets", "number", "Pallets in stock", required=True),
        Column("available_from", "date", "The day they are there. Blank: on hand"),
    ),
)

TABLES = {
    table.name: table
    for table in (
        *(_LOCATIONS, _PRODUCTS, _CROSSINGS, _TIMETABLES, _TARIFFS, _BOXES, _TRANSFERS, _HOLIDAYS, _EXCHANGE_RATES),
        *(_SUPPLIES, _VEHICLES, _DISTANCES, _FACILITIES, _FORECASTS, _STOCK),
        *(_PARCEL_DISCOUNTS, _CARRIER_METRICS, _CARRIER_JUDGEMENTS, _BORDER_WAITS, _ORDERS),
    )
}
"""In reading order. A name takes its spelling from the first table that has it, so new orders never respell one."""
