"""Import consolidation on the Asia-Monterrey case, beside the plain model, and with ten times its products."""

import sys
import tempfile
import time
from dataclasses import replace
from datetime import date
from pathlib import Path
from random import Random
from shutil import copyfile, copytree

from freightplan.models import consolidation
from freightplan.tasks.jobs.consolidation.problem import build_problem

from .days import day_of
from .measure import report, timed
from .shared import shared

BEST_KNOWN = 285_773
"""The cost of the best plan known for the case with its own 22 products."""
PLAN_DATE = date(2026, 1, 1)
COPIES = 10
SPREAD = (0.7, 1.3)
"""A copy's holding cost and forecasts lie between these multiples of the original's, so that no two are alike."""

VARIANTS = {
    "baseline: the plain model": ("plain", 1),
    "22 products": ("tight", 1),
    "220 products": ("tight", COPIES),
}
"""By its label, each run's formulation and its number of copies of each product."""


def _read_problem(case_folder: Path) -> consolidation.Problem:
    """Returns the case's problem. It reads a copy of the inputs, because the case's own folder may be read-only."""
    with tempfile.TemporaryDirectory() as workspace:
        copytree(case_folder / "inputs", Path(workspace, "inputs"), copy_function=copyfile)
        return build_problem(day_of(Path(workspace), PLAN_DATE).tables, "month")


def _with_more_products(problem: consolidation.Problem, copies: int) -> consolidation.Problem:
    """Returns the problem with copies of each product, and with facilities that many times as large."""
    random = Random(1)

    def varied(amount: float) -> int:
        return round(amount * random.uniform(*SPREAD))

    def copy_names(product: str) -> list[str]:
        return [f"{product}-{number}" for number in range(copies)]

    def copied(rows: tuple) -> tuple:
        return tuple(replace(row, product=name) for row in rows for name in copy_names(row.product))

    items = tuple(
        replace(item, product=consolidation.Product(name=name), holding_cost=varied(item.holding_cost))
        for item in problem.items
        for name in copy_names(item.product.name)
    )
    forecasts = tuple(replace(forecast, pallets=varied(forecast.pallets)) for forecast in copied(problem.forecasts))
    facilities = tuple(
        replace(facility, pallets_per_period=copies * facility.pallets_per_period) for facility in problem.facilities
    )
    return replace(
        problem,
        items=items,
        forecasts=forecasts,
        supplies=copied(problem.supplies),
        stock=copied(problem.stock),
        facilities=facilities,
    )


def _solve_and_print(case_folder: Path, formulation: str, copies: int) -> None:
    """Solves and checks one variant. It prints the costs and gaps, and then the seconds, which `timed` reads."""
    problem = _read_problem(case_folder)
    if copies > 1:
        problem = _with_more_products(problem, copies)
    settings = consolidation.Settings(formulation=formulation)

    started = time.perf_counter()
    result = consolidation.solve(problem, settings)
    assert result.plan and result.bound
    assert not consolidation.check(problem, settings, result)

    cost = result.plan.cost
    summary = f"{cost:,}"
    if copies == 1:
        summary += f" ({cost / BEST_KNOWN - 1:+.2%} on the best known)"
    baseline_cost = sum((result.baseline or {}).values())
    print(f"{summary}, gap {1 - result.bound / cost:.2%}; alone {baseline_cost:,}, gap {result.baseline_gap or 0:.2%}")
    print(time.perf_counter() - started)


def run(_: Path) -> None:
    """Measures each variant in a process of its own, if the case is beside the checkout."""
    case_folder = shared("cases/asia-monterrey")
    if not case_folder:
        return
    for label, (formulation, copies) in VARIANTS.items():
        measurement = report(label, timed(__name__, case_folder, formulation, copies))
        print(f"    {measurement.output}", flush=True)


if __name__ == "__main__":
    folder_argument, formulation_argument, copies_argument = sys.argv[1:]
    _solve_and_print(Path(folder_argument), formulation_argument, int(copies_argument))
