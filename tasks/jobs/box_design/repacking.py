"""Packs the order history as the nightly job would, to check a design and to price today's boxes."""

from decimal import Decimal

import polars as pl

from ....models import design, packing
from ....workspace.errors import FreightplanError
from ..packing.batch import checked_plans, pack_batch
from ..packing.rates import ParcelRates
from ..result_tables import failed_check


def repacked_cost(
    lines: pl.DataFrame, boxes: tuple[packing.Box, ...], rates: ParcelRates, settings: packing.Settings
) -> Decimal | None:
    """Returns what the lines cost in these boxes. If any order cannot be packed, there is no fair total, so None."""
    total = Decimal(0)
    for plan in checked_plans(pack_batch(lines, boxes, rates, settings)).values():
        if plan.cost is None:
            return None
        total += plan.cost
    return total


def check_design(best: design.Design, lines: pl.DataFrame, rates: ParcelRates, settings: packing.Settings) -> None:
    """Raises an error unless the packing job, given the designed boxes, arrives at the cost that the design claims."""
    boxes = tuple(designed.box for designed in best.boxes)
    cost = repacked_cost(lines, boxes, rates, settings)
    if cost != best.cost:
        fault = f"it packs for {cost}, not {best.cost}"
        raise FreightplanError(f"The design: {failed_check(fault)}.")
