"""Runs the rules of pricing as compiled code. Importing this loads Numba, which the rest of the engine does without.

`fractions` teaches Numba exact fractions, `tables` lays cards and shipments out as arrays of records, and `pricing`
compiles the rules over those.
"""

from .pricing import WorksheetMemory, card_price, invoices, new_worksheet, prices
from .tables import CardTable, ShipmentTable, card_table, shipment_table

__all__ = [
    "CardTable",
    "ShipmentTable",
    "WorksheetMemory",
    "card_price",
    "card_table",
    "invoices",
    "new_worksheet",
    "prices",
    "shipment_table",
]
