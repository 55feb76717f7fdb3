"""Turns the day's tables and settings into the packing model's boxes, orders and settings."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from ....models import packing
from ....models.money import figure
from ....workspace.settings import Settings
from ..order_lines import OrderLine, line_weight, lines_by_order
from .rates import Lane, ParcelRates

_LINE_COLUMNS = ("order_id", "origin", "destination", "product", "quantity", "weight_kg", "unit_kg", "commodity")
"""Turning a column into Python values is slow, so only those that packing needs are read."""


def model_settings(settings: Settings) -> packing.Settings:
    """Returns the packing model's settings, taken from the workspace's settings of the same names."""
    return packing.Settings(
        method=settings.packing.method,
        time_limit_seconds=settings.packing.time_limit_seconds,
        solver=settings.solver,
    )


def read_boxes(tables: Mapping[str, pl.DataFrame]) -> tuple[packing.Box, ...]:
    """Returns the catalogue of boxes. The columns box_cost and size_cm serve only the result tables."""
    boxes = []
    for row in tables["boxes"].drop("box_cost", "size_cm").iter_rows(named=True):
        sides_cm = (row.pop("length_cm"), row.pop("width_cm"), row.pop("height_cm"))
        boxes.append(packing.Box(**row, sides_cm=sides_cm if all(sides_cm) else None))
    return tuple(boxes)


def read_orders(lines: pl.DataFrame, rates: ParcelRates) -> tuple[tuple[packing.Order, ...], dict[str, str]]:
    """Returns the orders that the model can take, and by order_id the reason why each of the others is refused."""
    orders = []
    refusals = {}
    for order_id, order_lines in lines_by_order(lines.select(_LINE_COLUMNS)).items():
        refusal = _why_refused(order_lines)
        if refusal:
            refusals[order_id] = refusal
        else:
            orders.append(_order(order_id, order_lines, rates))
    return tuple(orders), refusals


def _why_refused(order_lines: list[OrderLine]) -> str | None:
    """Returns a reason if some line's quantity is not whole, since part of a unit cannot be put in a box."""
    for line in order_lines:
        if line["quantity"] % 1:
            return f"{figure(line['quantity'])} units of {line['product']} cannot be boxed: the quantity must be whole"
    return None


def _order(order_id: str, order_lines: list[OrderLine], rates: ParcelRates) -> packing.Order:
    """Returns the model's order, with the rates of its lane. All the lines of an order share that lane."""
    lane = Lane(order_lines[0]["origin"], order_lines[0]["destination"])
    lines_by_product: dict[str, packing.Line] = {}
    for order_line in order_lines:
        line = packing.Line(
            product=order_line["product"],
            units=int(order_line["quantity"]),
            weight_kg=line_weight(order_line),
            commodity=order_line["commodity"],
        )
        earlier_line = lines_by_product.get(line.product)
        lines_by_product[line.product] = _together(earlier_line, line) if earlier_line else line
    return packing.Order(order_id=order_id, lines=tuple(lines_by_product.values()), rates=rates.on_lane(lane))


def _together(first: packing.Line, second: packing.Line) -> packing.Line:
    """Returns two lines of one product as one, since they may share a box. Its weight needs both of theirs."""
    weight_kg = None
    if first.weight_kg is not None and second.weight_kg is not None:
        weight_kg = first.weight_kg + second.weight_kg
    return replace(first, units=first.units + second.units, weight_kg=weight_kg)
