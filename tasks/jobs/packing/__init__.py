"""The packing job, and the holds that its plans imply."""

from .. import carriers
from ..job import Job, JobInput
from ..result_tables import Tables
from .holds import holds_table
from .problem import Packer
from .results import result_tables

_READS = ("tariffs", "parcel_rates", "earlier_parcels", "parcel_discounts", "boxes", *carriers.READS)


def _solve(job_input: JobInput) -> Tables:
    tables = job_input.tables
    plan_date = job_input.plan_date
    settings = job_input.settings
    packer = Packer(tables, settings)
    plans = packer.plans(tables["lines"])
    return result_tables(tables, plans, plan_date) | {"parcel_holds": holds_table(tables, packer, plans)}


JOB = Job(name="packing", handling="parcel", reads=_READS, solve=_solve)
