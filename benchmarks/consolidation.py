"""Import consolidation on the Asia-Monterrey case, beside the plain model, and with ten times its products."""

import random
import sys
import tempfile
import time
from dataclasses import replace
from datetime import date
from pathlib import Path
from shutil import copyfile, copytree

from freightplan.models import consolidation
from freightplan.tasks.jobs.consolidation.problem import build_problem

from .days import day_of
from .measure import report, timed
from .shared import shared

BEST_KNOWN = 285_773


def _read(case: Path) -> consolidation.Problem:
    with tempfile.TemporaryDirectory() as folder:
        copytree(case / "inputs", Path(folder, "inputs"), copy_function=copyfile)
        return build_problem(day_of(Path(folder), date(2026, 1, 1)).tables, "month")


def _times_ten(problem: consolidation.Problem) -> consolidation.Problem:
    """Each product becomes ten, with costs and forecasts of their own, and the facilities are ten times as large."""
    r = random.Random(1)

    def copies(rows: tuple, **changes: tuple[float, float]) -> tuple:
        return tuple(
            replace(
                row,
                product=f"{row.product}-{n}",
                **{k: round(getattr(row, k) * r.uniform(*v)) for k, v in changes.items()},
            )
            for row in rows
            for n in range(10)
        )

    items = (
        replace(
            item,
            product=consolidation.Product(name=f"{item.product.name}-{n}"),
            holding_cost=round(item.holding_cost * r.uniform(0.7, 1.3)),
        )
        for item in problem.items
        for n in range(10)
    )
    return replace(
        problem,
        items=tuple(items),
        forecasts=copies(problem.forecasts, pallets=(0.7, 1.3)),
        supplies=copies(problem.supplies),
        stock=copies(problem.stock),
        facilities=tuple(replace(f, pallets_per_period=10 * f.pallets_per_period) for f in problem.facilities),
    )


def _solve(case: Path, kind: str) -> None:
    problem = _times_ten(_read(case)) if kind == "ten" else _read(case)
    settings, started = consolidation.Settings(formulation="plain" if kind == "plain" else "tight"), time.perf_counter()
    result = consolidation.solve(problem, settings)
    assert result.plan and result.bound and not consolidation.check(problem, settings, result)
    cost, alone = result.plan.cost, sum((result.baseline or {}).values())
    above = "" if kind == "ten" else f" ({cost / BEST_KNOWN - 1:+.2%} on the best known)"
    print(f"{cost:,}{above}, gap {1 - result.bound / cost:.2%}; alone {alone:,}, gap {result.baseline_gap or 0:.2%}")
    print(time.perf_counter() - started)


def run(_: Path) -> None:
    case = shared("cases/asia-monterrey")
    labels = {"plain": "baseline: the plain model", "tight": "22 products", "ten": "220 products"}
    for kind, label in labels.items() if case else ():
        print(f"    {report(label, timed(__name__, case, kind)).output}", flush=True)


if __name__ == "__main__":
    _solve(Path(sys.argv[1]), sys.argv[2])
