"""Shows how a run went."""

from ..flows.summary import RunDetails
from ..tasks.planning.input_report import InputReport
from .check import show_rejected
from .output import say, show_table, tell

_MOST_REMARKS_ON_INPUTS = 10


def show_run(run: RunDetails) -> None:
    """Prints what a run did: the notes on its inputs, its totals, what needs attention, and where the results are."""
    if run.inputs:
        _show_inputs(run.inputs)
    say(run.headline(), "bold")
    show_totals(run)
    for remark in [*run.warnings, *run.remarks()]:
        write = tell if remark.startswith("Warning") else say
        write(remark, "yellow")
    for failure in run.failures:
        tell(f"Failed: {failure}", "red")
    say(f"Published {run.published} and {run.published.with_name('parquet')}")
    say(f"Report: {run.published.with_name('report.html')}")


def show_totals(run: RunDetails) -> None:
    """Prints the orders, costs and savings of each handling, and the cost of the latest import plan."""
    if len(run.totals):
        money_headers = [f"{name} ({run.currency})" for name in ("planned", "paid", "saving")]
        show_table(["handling", "orders", "unplanned", *money_headers], run.totals.iter_rows())
    elif run.planned and run.imports.is_empty():
        say("There were no orders to plan. An order is planned on its order_date, and on later dates while it is open.")
    for plan_date, status, cost, gap in run.imports.iter_rows():
        proof = "proven cheapest" if status == "optimal" else f"with a gap of {gap:.2%}"
        say(f"Imports as of {plan_date}: {cost:,} {run.currency} over all periods, {proof}.")


def _show_inputs(inputs: InputReport) -> None:
    """Prints the first notes and rejected values, and points to `check` for the rest."""
    for note in inputs.notes[:_MOST_REMARKS_ON_INPUTS]:
        tell(f"Note: {note}")
    show_rejected(inputs.rejected.head(_MOST_REMARKS_ON_INPUTS), tell)
    overridden_rows = inputs.summary["rows_overridden"].sum()
    if overridden_rows:
        tell(f"Note: later files override {overridden_rows:,} rows.")
    rejected_rows = inputs.summary["rows_rejected"].sum()
    if rejected_rows or len(inputs.notes) > _MOST_REMARKS_ON_INPUTS:
        tell(f"Rows rejected: {rejected_rows:,}. `freightplan check` lists every problem and note.", "yellow")
