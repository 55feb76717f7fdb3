"""The packing job, and the holds that its plans imply."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ....workspace.settings import Settings
from .. import carriers
from ..job import Job, Tables
from .holds import holds_table
from .problem import Packer
from .results import result_tables

_READS = ("tariffs", "parcel_rates", "earlier_parcels", "parcel_discounts", "boxes", *carriers.READS)


def _solve(tables: Mapping[str, pl.DataFrame], plan_date: date, settings: Settings) -> Tables:
    packer = Packer(tables, settings)
    plans = packer.plans(tables["lines"])
    return result_tables(tables, plans, plan_date) | {"parcel_holds": holds_table(tables, packer, plans)}


JOB = Job("packing", "parcel", _READS, _solve)
