"""The tables of goods: products, and their orders, supplies, forecasts and stock."""

from .columns import GENERAL_GOODS, LOCATION, PALLETS_TOTAL, PRODUCT, added_later, dimensions, in_order, named, place
from .declaration import RATE_PLACES, Column, Table

PRODUCTS = Table(
    "products",
    "a known product",
    (
        PRODUCT,
        Column("weight_kg", "number", "The weight of one unit, in kg"),
        *dimensions("one unit"),
        Column("units_per_pallet", "number", "Units on a full pallet", default="1", positive=True),
        Column("max_transit_hours", "number", "The shelf life from ready to arrival, in hours"),
        Column(
            "spoilage_cost_per_hour",
            "money",
            "Cost for each unit and hour over the shelf life. Blank: a hard limit",
            fine_places=RATE_PLACES,
        ),
        Column("holding_cost", "money", "Cost for each pallet and period in stock"),
        Column("expedite_cost", "money", "Cost for each pallet expedited"),
        *added_later(
            Column(
                "commodity",
                "name",
                "The commodity, for tariffs that name one. Blank, FAK or general: general goods",
                domain="commodity",
                aliases=GENERAL_GOODS,
            )
        ),
    ),
    key=("product",),
    lists="product",
)
ORDERS = Table(
    "orders",
    "a line of an order",
    (
        Column(
            "order_id",
            "id",
            "The order. Case matters. In a file with no such column, each row is an order",
            required=True,
        ),
        Column("order_date", "date", "The day on which it is planned", required=True),
        PRODUCT,
        Column("quantity", "number", "Units ordered", required=True, positive=True),
        place("origin", "Where it starts", required=False),
        place("destination", "Where it ends", required=False),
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
        *added_later(
            Column("volume_cbm", "number", "The volume of the whole line, in m³. Blank: from products"),
            Column(
                "line_id",
                "id",
                "Tells apart the lines that an order has of one product. Its header is exactly line_id, or is mapped",
                needs_exact_header=True,
            ),
        ),
    ),
    key=("order_id", "line_id", "product"),
    rules=(in_order("order_date", "closed_date"),),
)
SUPPLIES = Table(
    "supplies",
    "a product that a location can supply",
    (LOCATION, PRODUCT, Column("units_per_day", "number", "The most units in a day"), PALLETS_TOTAL),
    key=("location", "product"),
)
FORECASTS = Table(
    "forecasts",
    "the demand for a product in a period",
    (
        LOCATION,
        PRODUCT,
        Column("period_start", "date", "The first day of the period", required=True),
        Column("pallets", "number", "Pallets needed", required=True),
        named("outlook", "One of several possible futures", required=False),
        Column("probability", "number", "The probability of the outlook, from 0 to 1", high=1, fine_places=RATE_PLACES),
    ),
    key=("location", "product", "period_start", "outlook"),
)
STOCK = Table(
    "stock",
    "pallets on hand or on the way",
    (
        LOCATION,
        PRODUCT,
        Column("pallets", "number", "Pallets in stock", required=True),
        Column("available_from", "date", "The day they are there. Blank: on hand"),
    ),
)
