"""The route job finds each order's frontier of cost and time, and recommends one of its points.

Its two steps import the model when they are called, so that a day of parcels does not wait for Numba to load.
"""

import polars as pl

from ..capacity_use import route_capacity_use
from ..job import NETWORK_TABLES, Job, JobInput
from ..result_tables import Tables, warnings_table
from .solved import SolvedRoutes


def solve(job_input: JobInput) -> SolvedRoutes:
    """Builds the day's route problem from its tables, and solves it."""
    from ....models import routing
    from ..network import day_network
    from .problem import build_problem, build_settings

    lanes = job_input.tables["lines"].select("origin", "destination").unique().rows()
    network = day_network(job_input.tables, job_input.settings, lanes)
    problem = build_problem(job_input, network)
    settings = build_settings(job_input.settings)
    return SolvedRoutes(problem, settings, routing.solve(problem, settings), network.table)


def check(job_input: JobInput, solved: SolvedRoutes) -> Tables:
    """The result tables and the warnings, without any plan that fails the independent check."""
    from ....models import routing
    from .results import result_tables, without_faulty_plans
    from .warnings import overbooked_by_routes, route_warnings

    faults = routing.check(solved.problem, solved.settings, solved.result)
    result = without_faulty_plans(solved.result, faults)
    tables = result_tables(result, solved)
    capacity_use = route_capacity_use(job_input, result)
    warnings = warnings_table("route", route_warnings(job_input.tables, solved.problem, result, tables))
    overbooked = overbooked_by_routes(capacity_use, job_input.plan_date)
    return {**tables, "capacity_use": capacity_use, "warnings": pl.concat([warnings, overbooked], how="diagonal")}


JOB = Job(
    name="route",
    handling="route",
    reads=NETWORK_TABLES,
    solve=solve,
    check=check,
)
