"""Turns a solver's totals for each option into a plan that says what goes in each box."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..money import from_cents
from .options import Catalogue, LineOptions, LinePacking, Option, Options, OptionUse
from .problem import Line, Packed, Plan
from .rate_card import LaneCard, contents_of
from .rules_of_thumb import rule_costs


class _Fill(NamedTuple):
    """Some boxes that each hold the same number of units."""

    units: int
    boxes: int


def optimal_plan(
    lines: Sequence[Line],
    line_options: Sequence[LineOptions],
    packings: Sequence[LinePacking],
    catalogue: Catalogue,
    rate_card: LaneCard,
    method: str,
) -> Plan:
    """Returns the plan that these packings describe, as proven cheapest, with the rules of thumb to compare."""
    boxes: list[Packed] = []
    for line, (options, _), packing in zip(lines, line_options, packings, strict=True):
        boxes.extend(_packed_boxes(line, options, packing, catalogue, rate_card))
    cost = sum((box.cost * box.count for box in boxes), Decimal(0))
    rules = rule_costs(line_options)
    return Plan(status="optimal", method=method, boxes=tuple(boxes), cost=cost, bound=cost, rules=rules)


def _packed_boxes(
    line: Line, options: Options, packing: LinePacking, catalogue: Catalogue, rate_card: LaneCard
) -> Iterator[Packed]:
    """Yields the boxes of one line, with one item for each run of boxes that are packed alike."""
    for option, use in zip(options, packing, strict=True):
        if use.boxes == 0:
            continue
        box = catalogue.by_product[line.product][option.box]
        for fill in _spread_units(option, use):
            yield Packed(
                box=option.box,
                product=line.product,
                units=fill.units,
                count=fill.boxes,
                gross_kg=_gross_kg(line, fill.units, box.tare_kg),
                cost=from_cents(option.cents),
                carrier=option.carrier,
                transit_minutes=option.transit_minutes,
                charges=rate_card.charges(box, fill.units, contents_of(line)) if box.rated else (),
            )


def _spread_units(option: Option, use: OptionUse) -> list[_Fill]:
    """Spreads an option's units over its boxes: as many full boxes as can be, one part full, and the rest at minimum.

    Every spread costs the same. This one has at most three different fills, which keeps a packing slip short.
    """
    room_above_minimum = option.max_units - option.min_units
    if room_above_minimum == 0:
        return [_Fill(option.max_units, use.boxes)]
    units_above_minimum = use.units - use.boxes * option.min_units
    full_boxes, extra_units = divmod(units_above_minimum, room_above_minimum)
    part_full_boxes = 1 if extra_units else 0
    fills = [
        _Fill(option.max_units, full_boxes),
        _Fill(option.min_units + extra_units, part_full_boxes),
        _Fill(option.min_units, use.boxes - full_boxes - part_full_boxes),
    ]
    return [fill for fill in fills if fill.boxes > 0]


def _gross_kg(line: Line, units: int, tare_kg: Decimal) -> Decimal | None:
    """Returns the weight of a box with so many of the line's units in it, or None if their weight is unknown."""
    if line.weight_kg is None:
        return None
    return tare_kg + Decimal(line.weight_kg) * units / line.units
