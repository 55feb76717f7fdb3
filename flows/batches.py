"""Divides a run's dates into the batches that are audited and stored together.

An audit costs about as much for many dates as for one. A batch, with the start of the next, is all that a run holds
in memory, and all that an interruption can lose, so it is kept small.
"""

import gc
import logging
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import zip_longest
from typing import NamedTuple

from ..tasks.jobs import JOBS

log = logging.getLogger(__name__)

_MOST_DATES = 32
_MOST_ORDER_LINES = 20_000


class Batch(NamedTuple):
    dates: list[date]
    dates_to_start_early: list[date]
    """The next batch, which may be solved while this one is stored.

    It is empty if one of its dates fills a batch alone, as such a date needs the memory or the cores to itself.
    """


def date_batches(line_counts: Mapping[date, Mapping[str, int]], workers: int, scenario: str) -> Iterator[Batch]:
    """The dates in order, in batches that have at least one for each worker. It logs the progress between them."""
    dates_done = 0
    batches = list(_batches(line_counts, workers))
    for dates, next_dates in zip_longest(batches, batches[1:], fillvalue=[]):
        if dates_done == 0:
            label = f"Planning {batch_label(list(line_counts))} (scenario {scenario})"
            log.info(label, extra={"progress": (0, len(line_counts))})
        else:
            _free_the_last_batch()
        are_small = all(_share_of_a_batch(line_counts[plan_date]) < 1 for plan_date in next_dates)
        yield Batch(dates, dates_to_start_early=next_dates if are_small else [])
        dates_done += len(dates)
        log.debug("Dates done", extra={"progress": (dates_done, len(line_counts))})


def _free_the_last_batch() -> None:
    """Prefect's task runs refer to each other in circles, so their tables stay in memory until a full collection."""
    gc.collect()


def batch_label(dates: list[date]) -> str:
    """Names some dates in a task run's name: the date itself, or the first and the last."""
    return str(dates[0]) if len(dates) == 1 else f"{dates[0]} to {dates[-1]}"


def _batches(line_counts: Mapping[date, Mapping[str, int]], workers: int) -> Iterator[list[date]]:
    batch: list[date] = []
    fullness = 0.0
    for plan_date, lines_by_handling in line_counts.items():
        batch.append(plan_date)
        fullness += _share_of_a_batch(lines_by_handling)
        if fullness >= 1 and len(batch) >= workers:
            yield batch
            batch = []
            fullness = 0.0
    if batch:
        yield batch


def _share_of_a_batch(lines_by_handling: Mapping[str, int]) -> float:
    """How much of a batch a date takes up. One with orders for a job that searches by the clock takes a whole one."""
    if any(job.cores and job.handling in lines_by_handling for job in JOBS.values()):
        return 1
    return max(1 / _MOST_DATES, sum(lines_by_handling.values()) / _MOST_ORDER_LINES)
