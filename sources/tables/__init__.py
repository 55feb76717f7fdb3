"""The one declaration of the input tables. Reading, validation, storage and the reference page all follow from it."""

from .goods import FORECASTS, ORDERS, PRODUCTS, STOCK, SUPPLIES
from .network import (
    BORDER_WAITS,
    CROSSINGS,
    DISTANCES,
    EXCHANGE_RATES,
    FACILITIES,
    HOLIDAYS,
    LOCATIONS,
    TIMETABLES,
    TRANSFERS,
    VEHICLES,
)
from .parcels import BOXES, CARRIER_JUDGEMENTS, CARRIER_METRICS, PARCEL_DISCOUNTS
from .rates import SURCHARGES, TARIFFS, ZONES

_IN_LINKING_ORDER = (
    LOCATIONS,
    PRODUCTS,
    CROSSINGS,
    TIMETABLES,
    ZONES,
    TARIFFS,
    BOXES,
    TRANSFERS,
    HOLIDAYS,
    EXCHANGE_RATES,
    SUPPLIES,
    VEHICLES,
    DISTANCES,
    FACILITIES,
    FORECASTS,
    STOCK,
    PARCEL_DISCOUNTS,
    CARRIER_METRICS,
    CARRIER_JUDGEMENTS,
    BORDER_WAITS,
    ORDERS,
)
"""A name takes its spelling from the first table that has it. Orders are last, so that new orders never respell one."""

TABLES = {table.name: table for table in _IN_LINKING_ORDER}

SOURCE_TABLES = TABLES | {SURCHARGES.name: SURCHARGES}
"""All that a file or a [sources.<table>] section may be named for."""
