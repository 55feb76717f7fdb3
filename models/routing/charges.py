"""Lists the lines that make up the price of each recommended leg."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ..rating.compiled import invoices
from .pricing import Rates
from .problem import CHARGES_SCHEMA


def charges_of(
    rates: Rates, order_ids: pl.Series, shipment_numbers: Sequence[int], points: pl.DataFrame, legs: pl.DataFrame
) -> pl.DataFrame:
    """The table `Result.charges`. `rates` has all the problem's services, and `shipment_numbers` go with the orders."""
    shipments = pl.DataFrame({"order_id": order_ids, "shipment": pl.Series(shipment_numbers, dtype=pl.Int64)})
    recommended = points.filter("recommended").select("order_id", "point")
    legs = legs.select("order_id", "point", "leg", "service")
    legs = legs.join(recommended, on=["order_id", "point"], how="semi", maintain_order="left")
    legs = legs.join(shipments, on="order_id", maintain_order="left")

    card_numbers = rates.services["card"][legs["service"].to_numpy()]
    lines = invoices(rates.cards, card_numbers, rates.shipments, np.array(legs["shipment"]))
    charges = legs[lines.invoice].with_columns(tariff=lines.tariff, count=lines.quantity, cents=lines.cents)
    return charges.select(*CHARGES_SCHEMA).cast(CHARGES_SCHEMA)
