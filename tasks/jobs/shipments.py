"""Measures an order's lines as the one shipment that they make."""

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext

from ...models.money import EXACT_DIGITS
from ...models.rating import Cartons, Shipment
from ...models.rating.cards import CM3_IN_A_M3
from .order_lines import OrderLine, line_weight


def shipment_of(lines: Sequence[OrderLine]) -> Shipment:
    """The lines together. They do not share pallets, so each rounds its own up."""
    with localcontext(prec=EXACT_DIGITS):
        volumes = [line_volume_cm3(line) for line in lines]
        return Shipment(
            units=sum((line["quantity"] for line in lines), Decimal(0)),
            pallets=sum(math.ceil(line["quantity"] / line["units_per_pallet"]) for line in lines),
            weight_kg=_weight_kg(lines),
            volume_cm3=sum(volumes, Decimal(0)),
            volume_is_partial=any(volumes) and not all(volumes),
            cartons=tuple(filter(None, map(_cartons, lines))),
            commodities=tuple(dict.fromkeys(line["commodity"] for line in lines)),
        )


def line_volume_cm3(line: OrderLine) -> Decimal:
    """The line's own volume, or else that of its units. It is zero if neither is known, and a zero is not known."""
    if line["volume_cbm"]:
        return line["volume_cbm"] * CM3_IN_A_M3
    cartons = _cartons(line)
    if cartons is None:
        return Decimal(0)
    return cartons.quantity * cartons.length_cm * cartons.width_cm * cartons.height_cm


def _cartons(line: OrderLine) -> Cartons | None:
    """The line's units with their sides, if its volume comes from those."""
    if line["volume_cbm"] or not (line["length_cm"] and line["width_cm"] and line["height_cm"]):
        return None
    return Cartons(line["quantity"], line["length_cm"], line["width_cm"], line["height_cm"])


def _weight_kg(lines: Sequence[OrderLine]) -> Decimal | None:
    """The lines' weight, or None if that of any is unknown: a part of the weight would be priced too low."""
    total = Decimal(0)
    for line in lines:
        weight = line_weight(line)
        if weight is None:
            return None
        total += weight
    return total
