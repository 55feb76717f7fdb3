"""The packing job: the boxes for the day's parcel orders, and the earlier orders that could have waited for them."""

from dataclasses import dataclass

import polars as pl

from .. import carriers
from ..job import Job, JobInput
from ..result_tables import Tables
from .batch import PackedBatch, checked_plans, pack_batch
from .holds import holds_table
from .problem import model_settings, read_boxes
from .rates import ParcelRates
from .results import result_tables

READS = (
    "zones",
    "places",
    "leg_distances",
    "earlier_parcels",
    "parcel_rates",
    "rejected_rates",
    "parcel_holidays",
    "parcel_discounts",
    "boxes",
    *carriers.READS,
)


@dataclass(frozen=True)
class Solved:
    today: PackedBatch
    holds: pl.DataFrame
    """The rows of `parcel_holds`. Their packings are already checked, as each decides how far back to look."""


def solve(job_input: JobInput) -> Solved:
    """Packs the day's orders, and finds the earlier ones that might have been held for them."""
    tables = job_input.tables
    settings = model_settings(job_input.settings)
    boxes = read_boxes(tables)
    rates = ParcelRates(tables, job_input.settings, job_input.plan_date)
    return Solved(
        today=pack_batch(tables["lines"], boxes, rates, settings),
        holds=holds_table(job_input),
    )


def check(job_input: JobInput, solved: Solved) -> Tables:
    """Withholds each plan that fails the independent checker, and returns the result tables."""
    plans = checked_plans(solved.today)
    return result_tables(job_input, solved.today.problem, plans) | {"parcel_holds": solved.holds}


JOB = Job(name="packing", handling="parcel", reads=READS, solve=solve, check=check)
