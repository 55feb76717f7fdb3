"""The consolidation job plans imports from forecasts.

Its model loads CVXPY, so the steps import the model only when there is something to plan.
"""

from ....workspace.errors import FreightplanError
from ..job import Job, JobInput
from ..result_tables import Tables, failed_check
from .outcomes import NotSolved, SolvedImports, nothing_to_plan, refused


def solve(job_input: JobInput) -> SolvedImports | NotSolved:
    """Builds the problem and solves it, unless there are no forecasts to plan or they cannot be used."""
    tables = job_input.tables
    if tables["forecasts"].is_empty():
        return nothing_to_plan(tables)

    from ....models import consolidation
    from .problem import build_problem, model_settings

    try:
        problem = build_problem(tables, job_input.settings)
    except FreightplanError as error:
        return refused(str(error))
    settings = model_settings(job_input.settings)
    return SolvedImports(problem, settings, consolidation.solve(problem, settings))


def check(job_input: JobInput, solved: SolvedImports | NotSolved) -> Tables:
    """Returns the result tables. A plan that fails the independent check is withheld, and its solve has failed."""
    if isinstance(solved, NotSolved):
        return solved.tables

    from ....models import consolidation
    from .results import result_tables

    result = solved.result
    if faults := consolidation.check(solved.problem, solved.settings, result):
        result = consolidation.Result(status="failed", reason=failed_check(faults[0]))
    return result_tables(job_input.tables, solved.problem, solved.settings, result)


JOB = Job(
    name="consolidation",
    reads=(
        "periods",
        "forecast_span",
        "forecasts",
        "import_products",
        "import_supplies",
        "import_stock",
        "facilities",
        "import_tariffs",
        "import_offers",
        "zones",
        "import_places",
        "import_distances",
        "import_zone_services",
        "import_timetable_lanes",
        "import_holidays",
        "rejected_rates",
    ),
    solve=solve,
    check=check,
    runs_with_inputs=("forecasts",),
    cores=2,  # One process raises the bound while another improves the plan.
    cached_by_settings=("consolidation", "solver", "detour_factor"),
)
