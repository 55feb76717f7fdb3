"""What a planner should know about the day's boxes, parcel tariffs and packings."""

from collections.abc import Mapping, Sequence

import polars as pl

from ....models import packing
from ....models.rating.cards import measures_needed
from ....models.rating.reasons import source_of
from ....models.rating.rules.records import SOME_VOLUME, THE_DISTANCE, THE_WEIGHT, THE_WHOLE_VOLUME
from ..job import JobInput
from ..rejected_rates import rejected_rate_warnings
from ..result_tables import Warnings
from .priced_legs import priced_legs

_NAME_AND_REMEDY = {
    THE_WEIGHT: ("a weight", "give weight_kg for the order or its products"),
    SOME_VOLUME | THE_WHOLE_VOLUME: ("a volume", "give each box its length, width and height"),
    THE_DISTANCE: ("a distance", "add the lane to distances, or give both its ends a latitude and a longitude"),
}
"""For each measure that may be unknown."""
_MOST_RATIO_OF_LIKE_WEIGHTS = 1.02
"""The weights of lines are rounded, so those of their units may differ a little."""


def packing_warnings(job_input: JobInput, problem: packing.Problem, plans: Mapping[str, packing.Plan]) -> Warnings:
    """Yields the gaps in the inputs that keep a box or a tariff from being used, or that may make a price too low."""
    tariffs = job_input.tables["parcel_rates"].filter(rates_date=job_input.plan_date)
    rated_boxes = [box for box in problem.boxes if box.rated]
    yield from _box_warnings(rated_boxes, tariffs)
    yield from _missing_exchange_rates(tariffs)
    yield from _unknown_measures(rated_boxes, problem.orders)
    yield from _unlike_unit_weights(job_input.tables["lines"])
    yield from rejected_rate_warnings(job_input.tables["rejected_rates"], priced_legs(job_input.tables["lines"], plans))
    yield from _plan_warnings(plans)


def _box_warnings(rated_boxes: Sequence[packing.Box], tariffs: pl.DataFrame) -> Warnings:
    has_divisor = tariffs["volumetric_divisor"].is_not_null().any()
    for box in rated_boxes:
        if tariffs.is_empty():
            yield box.name, "this box has no shipping_cost and no parcel tariff, so it is not used"
        if has_divisor and not box.sides_cm:
            remedy = "give its length, width and height"
            yield box.name, f"this box has no size, so it is priced by its weight alone: {remedy}"


def _missing_exchange_rates(tariffs: pl.DataFrame) -> Warnings:
    """Warns of each currency whose freight is left out. A surcharge in such a currency shows as a withheld rate."""
    unconverted = tariffs.filter(pl.col("exchange_rate").is_null(), charge="freight")
    for currency in unconverted["currency"].unique().sort():
        yield currency, "its parcel tariffs are left out, as it has no exchange rate: add one to exchange_rates"


def _unknown_measures(rated_boxes: Sequence[packing.Box], orders: Sequence[packing.Order]) -> Warnings:
    """Warns of each order whose lane has freight that needs a weight, a volume or a distance that is unknown."""
    rated_products = {box.product for box in rated_boxes}
    products_in_unsized_boxes = {box.product for box in rated_boxes if not box.sides_cm}
    known_messages: dict[tuple[int, str | None, bool, bool], list[str]] = {}
    for order in orders:
        for line in order.lines:
            if line.product not in rated_products:
                continue
            lacks = (line.weight_kg is None, line.product in products_in_unsized_boxes)
            key = (id(order.rates), line.commodity, *lacks)
            if key not in known_messages:
                known_messages[key] = _freight_left_out(order.rates, line.commodity, *lacks)
            for message in known_messages[key]:
                yield order.order_id, message


def _freight_left_out(
    rates: Sequence[packing.Rate], commodity: str | None, lacks_weight: bool, lacks_volume: bool
) -> list[str]:
    """Returns a message for each unknown measure, which names the first row of freight that needs it."""
    messages: dict[int, str] = {}
    for rate in rates:
        tariff = rate.tariff
        if not tariff.is_freight or tariff.match.is_for_other_transit or tariff.commodity not in (None, commodity):
            continue
        unknown = (lacks_weight, lacks_volume, rate.km is None)
        for is_unknown, (measure, (name, remedy)) in zip(unknown, _NAME_AND_REMEDY.items(), strict=True):
            if is_unknown and measure & measures_needed(tariff):
                fault = f"a parcel rate of {rate.carrier}{source_of(tariff)} does not apply without {name}"
                messages.setdefault(measure, f"{fault}: {remedy}")
    return list(messages.values())


def _unlike_unit_weights(lines: pl.DataFrame) -> Warnings:
    """Warns of each order whose lines give one product different weights, as they are packed at their mean weight."""
    if not (lines["product_line"] > 1).any():
        return
    own_unit_kg = pl.col("weight_kg").cast(pl.Float64) / pl.col("quantity").cast(pl.Float64)
    unit_kg = pl.coalesce(own_unit_kg, pl.col("unit_kg").cast(pl.Float64))
    is_unlike = unit_kg.max() > unit_kg.min() * _MOST_RATIO_OF_LIKE_WEIGHTS
    products = lines.group_by("order_id", "product", maintain_order=True).agg(is_unlike=is_unlike)
    for order_id, product, _ in products.filter("is_unlike").iter_rows():
        fault = f"its lines of {product} differ in the weight of a unit, and are packed at the mean"
        yield order_id, f"{fault}, so a box may be heavier than planned: give each kind a product of its own"


def _plan_warnings(plans: Mapping[str, packing.Plan]) -> Warnings:
    """Warns of each order that a withheld rate might have served, or whose solver ran out of time before a proof."""
    for order_id, plan in plans.items():
        for reason in plan.withheld:
            yield order_id, reason
        if plan.status == "feasible":
            yield order_id, "its packing is not proven cheapest: raise packing.time_limit_seconds"
