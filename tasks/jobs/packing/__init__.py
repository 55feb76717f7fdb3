"""The packing job: the boxes for the day's parcel orders, and the earlier orders that could have waited for them."""

from dataclasses import dataclass

from .. import carriers
from ..job import Job, JobInput
from ..result_tables import Tables
from .batch import PackedBatch, checked_plans, pack_batch
from .holds import earlier_lines, holds_table
from .problem import model_settings, read_boxes
from .rates import ParcelRates
from .results import result_tables

READS = ("tariffs", "parcel_rates", "earlier_parcels", "parcel_discounts", "boxes", *carriers.READS)


@dataclass(frozen=True)
class Solved:
    today: PackedBatch
    earlier: PackedBatch
    """The earlier orders on today's lanes. They are packed, at today's prices, only to price holding them."""


def solve(job_input: JobInput) -> Solved:
    """Packs the day's orders, and the earlier ones that might have been held for them."""
    tables = job_input.tables
    settings = model_settings(job_input.settings)
    boxes = read_boxes(tables)
    rates = ParcelRates(tables, job_input.settings)
    return Solved(
        today=pack_batch(tables["lines"], boxes, rates, settings),
        earlier=pack_batch(earlier_lines(tables), boxes, rates, settings),
    )


def check(job_input: JobInput, solved: Solved) -> Tables:
    """Withholds each plan that fails the independent checker, and returns the result tables."""
    plans = checked_plans(solved.today)
    earlier_plans = checked_plans(solved.earlier)
    holds = holds_table(job_input.tables, plans | earlier_plans)
    return result_tables(job_input, plans) | {"parcel_holds": holds}


JOB = Job(name="packing", handling="parcel", reads=READS, solve=solve, check=check)
