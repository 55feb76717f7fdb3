"""Packs a batch of order lines, and checks the plans. The nightly job and box design both take these two steps."""

from dataclasses import dataclass

import polars as pl

from ....models import packing
from ..result_tables import failed_check
from .problem import read_orders
from .rates import ParcelRates


@dataclass(frozen=True)
class PackedBatch:
    """Some orders that have been packed, but whose plans are not yet checked."""

    problem: packing.Problem
    settings: packing.Settings
    result: packing.Result
    refusals: dict[str, str]
    """The orders that never reached the model, each with the reason."""


def pack_batch(
    lines: pl.DataFrame, boxes: tuple[packing.Box, ...], rates: ParcelRates, settings: packing.Settings
) -> PackedBatch:
    """Packs the orders of these lines in these boxes, and returns all that the checker will need."""
    orders, refusals = read_orders(lines, rates)
    problem = packing.Problem(boxes=boxes, orders=orders)
    return PackedBatch(problem, settings, packing.solve(problem, settings), refusals)


def checked_plans(batch: PackedBatch) -> dict[str, packing.Plan]:
    """Returns a plan for every order, so that none vanishes. One that is refused or fails the check has no boxes."""
    method = batch.settings.method
    plans = {
        order_id: packing.Plan(status="infeasible", method=method, reason=reason)
        for order_id, reason in batch.refusals.items()
    }
    plans |= batch.result.plans
    for order_id, fault in packing.check(batch.problem, batch.result).items():
        plans[order_id] = packing.Plan(status="failed", method=method, reason=failed_check(fault))
    return plans
