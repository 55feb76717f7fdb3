"""Sets the lines of `charges` beside the legs that they itemise, so that the suites can compare the two."""

from collections.abc import Mapping

import polars as pl

_POINT_KEY = ["plan_date", "order_id", "point"]
_LEG_KEY = ["plan_date", "order_id", "leg"]
"""This is enough for a leg of the recommended point, as an order has only one."""


def charges_beside_their_costs(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """`charges` with `leg_amount`, the sum of each leg's lines, and the `freight_cost` of that leg if there is one."""
    charges = _with_leg_numbers(tables["charges"]).with_columns(leg_amount=pl.col("amount").sum().over(_LEG_KEY))
    if "route_legs" not in tables:
        return charges.with_columns(freight_cost=None)
    costs = _legs(tables).filter("is_recommended").select(*_LEG_KEY, "freight_cost").unique(_LEG_KEY)
    return charges.join(costs, on=_LEG_KEY, how="left", maintain_order="left")


def legs_beside_their_charges(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """`route_legs` with `is_recommended`, and `has_charges` for whether its order has lines for a leg of its number."""
    legs = _legs(tables)
    if "charges" not in tables:
        return legs.with_columns(has_charges=False)
    return _marked(legs, _with_leg_numbers(tables["charges"]), _LEG_KEY, "has_charges")


def _legs(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    legs = _with_leg_numbers(tables["route_legs"])
    if "route_frontier" not in tables:
        return legs.with_columns(is_recommended=False)
    return _marked(legs, tables["route_frontier"].filter("recommended"), _POINT_KEY, "is_recommended")


def _marked(rows: pl.DataFrame, others: pl.DataFrame, key: list[str], column: str) -> pl.DataFrame:
    """The rows with a column that says whether any of the others has the same key."""
    marks = others.select(key).unique().with_columns(pl.lit(True).alias(column))
    return rows.join(marks, on=key, how="left", maintain_order="left").with_columns(pl.col(column).fill_null(False))


def _with_leg_numbers(rows: pl.DataFrame) -> pl.DataFrame:
    """The rows with a column `leg` of one type. The charges of a night of parcels have no such column."""
    leg = pl.col("leg") if "leg" in rows.columns else pl.lit(None)
    return rows.with_columns(leg=leg.cast(pl.Int64))
