"""Tests the lines of the recommended legs' prices against those legs."""

import polars as pl

from ..problem import Result


def wrongly_itemised(result: Result) -> pl.DataFrame:
    """The recommended legs whose lines do not add up to their freight, and the lines that belong to no such leg.

    A result may be built with no charges at all, and then it has nothing to test.
    """
    if result.charges.is_empty():
        return result.charges
    leg_key = ["order_id", "leg", "service"]
    recommended = result.points.lazy().filter("recommended").select("order_id", "point")
    legs = result.legs.lazy().join(recommended, on=["order_id", "point"], how="semi")
    totals = result.charges.lazy().group_by(leg_key).agg(pl.col("cents").sum())
    compared = legs.select(*leg_key, "freight_cents").join(totals, on=leg_key, how="full", coalesce=True)
    return compared.filter(pl.col("cents").ne_missing(pl.col("freight_cents"))).collect()
