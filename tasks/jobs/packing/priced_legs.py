"""Lists the lanes on which the day's boxes are priced by a carrier's tariffs."""

from collections.abc import Iterator, Mapping

import polars as pl

from ....models import packing
from ..rejected_rates import PricedLeg


def priced_legs(lines: pl.DataFrame, plans: Mapping[str, packing.Plan]) -> Iterator[PricedLeg]:
    """Yields each order's lane with the carrier of each of its runs of rated boxes."""
    lanes = lines.select("order_id", "origin", "destination").unique(maintain_order=True)
    for order_id, origin, destination in lanes.iter_rows():
        for run in plans[order_id].boxes if order_id in plans else ():
            if run.carrier:
                yield order_id, run.carrier, origin, destination
