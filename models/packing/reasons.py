"""Explains why an order cannot be packed, in words that tell the user what to change."""

from collections.abc import Collection, Sequence

from . import dynamic
from .options import Catalogue, LineOptions, possible_fills
from .problem import Box, Line
from .rate_card import LaneCard, box_shipment, contents_of
from .rules_of_thumb import box_types

_MOST_REASONS_GIVEN = 3
"""A lane may have many services, each with a reason of its own."""


def why_unpackable(
    lines: Sequence[Line], line_options: Sequence[LineOptions], catalogue: Catalogue, rate_card: LaneCard
) -> str:
    """Returns the reason of the first line that cannot be packed even by itself.

    If no line is known to fail by itself, the likely cause is that the lines compete for scarce boxes.
    """
    for line, options in zip(lines, line_options, strict=True):
        if _is_proven_unpackable(options):
            withheld = catalogue.withheld_rates(line, rate_card)
            if withheld:
                return f"{line.product} cannot be packed in boxes that have a price: {_listed(withheld)}"
            return _why_line_is_unpackable(line, options, catalogue.by_product[line.product].values(), rate_card)
    products = " and ".join(line.product for line in lines)
    return f"too few boxes are available, or none fit, for {products} together"


def _is_proven_unpackable(line: LineOptions) -> bool:
    """Whether the line has no packing by itself. For a line too large for the dynamic programme, that is not known."""
    if not line.options:
        return True
    return dynamic.can_solve(line) and dynamic.cheapest_packing(line) is None


def _why_line_is_unpackable(line: Line, line_options: LineOptions, boxes: Collection[Box], rate_card: LaneCard) -> str:
    """Returns the most basic cause that applies to a line with no packing. `boxes` are those that take its product."""
    if not boxes:
        return f"no box takes {line.product}: add one to boxes"
    if line.weight_kg is None and any(box.max_gross_kg is not None for box in boxes):
        return f"the boxes for {line.product} have a weight limit: give weight_kg for the product or the order"
    if line_options.options:
        return _why_no_mix_holds(line.product, line_options)
    if any(box.rated for box in boxes):
        return _why_no_box_has_a_price(line, boxes, rate_card)
    return f"{line.product} is too heavy for every box's max_gross_kg"


def _why_no_box_has_a_price(line: Line, boxes: Collection[Box], rate_card: LaneCard) -> str:
    """Gives the remedy, and then why each service of the lane has no price for the least that can be packed."""
    remedy = (
        f"no box of {line.product} has a price: give the order an origin and destination that have a parcel "
        "tariff for its weight, or give the box a shipping_cost"
    )
    contents = contents_of(line)
    least_filled = []
    for box in boxes:
        fills = possible_fills(box, contents.unit_kg)
        if box.rated and fills:
            least_filled.append(box_shipment(box, fills[0], contents))
    if not least_filled:
        return remedy
    smallest = min(least_filled, key=lambda shipment: (shipment.units, shipment.volume_cm3))
    reasons = rate_card.why_no_price(smallest)
    return f"{remedy} ({_listed(reasons)})" if reasons else remedy


def _listed(reasons: Sequence[str]) -> str:
    return "; ".join(reasons[:_MOST_REASONS_GIVEN])


def _why_no_mix_holds(product: str, line: LineOptions) -> str:
    """Tells a shortage of boxes from sizes that never add up, by packing the line again with unlimited boxes."""
    unlimited_options = tuple(option._replace(available=None) for option in line.options)
    if dynamic.cheapest_packing(LineOptions(unlimited_options, line.units)) is not None:
        return f"too few boxes are available for {line.units:,} units of {product}"
    smallest_first = reversed(box_types(line.options))
    distinct_ranges = dict.fromkeys(f"{box.min_units} to {box.max_units}" for box in smallest_first)
    return f"no mix of boxes holds exactly {line.units:,} units of {product}: they take {', '.join(distinct_ranges)}"
