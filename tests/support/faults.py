"""Ways to make the route job go wrong on one date, since no input does."""

from dataclasses import replace

from freightplan.tasks.jobs import JOBS

ROUTE = JOBS["route"]


def crash(monkeypatch, plan_date):
    """The solver runs out of memory."""

    def solve(job_input):
        if job_input.plan_date == plan_date:
            raise MemoryError("out of memory")
        return ROUTE.solve(job_input)

    monkeypatch.setitem(JOBS, "route", replace(ROUTE, solve=solve))


def lose_the_legs(monkeypatch, plan_date):
    """The chains are sound, but their legs are missing from the result tables."""

    def check(job_input, solution):
        tables = ROUTE.check(job_input, solution)
        if job_input.plan_date == plan_date:
            tables["route_legs"] = tables["route_legs"].clear()
        return tables

    monkeypatch.setitem(JOBS, "route", replace(ROUTE, check=check))
