"""Declares the commands and their arguments.

Each command imports its work only when it runs, so that --help and the quick commands never load Prefect or a solver.
"""

import atexit
import gc
import io
import logging
import os
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from ..workspace.errors import FreightplanError, UsageError
from .options import (
    Folder,
    Overrides,
    Product,
    Quantity,
    QueryFormat,
    RatesDay,
    Scenario,
    VolumeCbm,
    WeightKg,
    date_option,
    to_date,
)
from .output import say, tell
from .progress import ProgressHandler

if TYPE_CHECKING:
    from ..flows.summary import RunDetails

_EXIT_FAILED = 1
_EXIT_WRONG_USAGE = 2

# Python's default is a few hundred or thousand, which the imports alone pass hundreds of times.
_NEW_OBJECTS_BETWEEN_COLLECTIONS = 200_000

app = typer.Typer(
    help="An open freight planner: cost/time frontiers, and packing, pickup and import plans, as tables for BI tools.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(flag_given: bool) -> None:
    """Prints the version and ends the program, if --version was given. Typer calls this on every run."""
    if flag_given:
        from ..workspace.version import version

        say(f"freightplan {version()}")
        raise typer.Exit


@app.callback()
def _global_options(
    show_version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Declares the options that come before any command. Their callbacks do the work."""


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path("freightplan-demo"),
) -> None:
    """Write the example workspace, plan it, and show the results."""
    from .demo import run_demo

    run_demo(folder)


@app.command()
def init(
    folder: Folder,
    example: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="metz-toluca, toluca-samples, flowers, bajio-pickups or asia-imports."),
    ] = None,
) -> None:
    """Make a workspace: commented settings and empty tables, or an example."""
    from .init import init_workspace

    init_workspace(folder, example)


@app.command()
def check(
    folder: Folder,
    docs: Annotated[
        bool, typer.Option("--docs", help="Also write Great Expectations' Data Docs to published/data_docs.")
    ] = False,
) -> None:
    """Read and validate the inputs, and list every problem. Exits with 1 if any row is rejected."""
    from .check import check_workspace

    all_rows_accepted = check_workspace(folder, docs)
    raise typer.Exit(0 if all_rows_accepted else _EXIT_FAILED)


@app.command("map")
def map_(
    folder: Folder,
    file: Annotated[str, typer.Argument(metavar="FILE", help="Its name under DIR/inputs, or its path.")],
    write: Annotated[bool, typer.Option("--write", help="Add the mapping to freightplan.toml.")] = False,
) -> None:
    """Propose a mapping for a rate sheet or an export, and show its first rows as they would be read."""
    from .map import map_file

    map_file(folder, file, write)


@app.command()
def run(
    folder: Folder,
    day: Annotated[
        datetime | None,
        date_option("--date", "By default today, and any of the last seven days that is missing or stale."),
    ] = None,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Plan one date and publish the tables."""
    from .runs import run_flow

    summary = run_flow("nightly", folder, scenario, overrides or [], plan_date=to_date(day))
    _show_and_exit(summary)


@app.command()
def backfill(
    folder: Folder,
    first: Annotated[datetime, date_option("--from", "The first date.")],
    last: Annotated[datetime, date_option("--to", "The last date.")],
    workers: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Dates to plan at once. By default, one a core.")
    ] = None,
    dask: Annotated[str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to solve on.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Plan dates that are up to date too.")] = False,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Plan every date of a range that is missing or stale, and publish the tables."""
    from .runs import run_flow

    if first > last:
        raise UsageError(f"--from {first.date()} is after --to {last.date()}.")
    parameters = {"from_date": first.date(), "to_date": last.date(), "workers": workers, "dask": dask, "force": force}
    summary = run_flow("backfill", folder, scenario, overrides or [], **parameters)
    _show_and_exit(summary)


@app.command()
def serve(
    folder: Folder,
    cron: Annotated[
        str, typer.Option(metavar="EXPR", help="When to plan, in the workspace's time zone.")
    ] = "0 2 * * *",
    border_cron: Annotated[
        str, typer.Option(metavar="EXPR", help="When to fetch border.feed_url, if it is set.")
    ] = "20 * * * *",
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Run the nightly flow on a schedule, until stopped."""
    from .runs import serve_flows

    serve_flows(folder, cron, border_cron, scenario, overrides or [])


@app.command()
def route(
    folder: Folder,
    origin: str,
    destination: str,
    day: Annotated[datetime | None, date_option("--date", "By default today.")] = None,
    product: Product = None,
    quantity: Quantity = "1",
    weight_kg: WeightKg = None,
    volume_cbm: VolumeCbm = None,
    legs: Annotated[bool, typer.Option("--legs", help="Show the legs of every point, not only the cheapest.")] = False,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Show one cost/time frontier, at once. Nothing is published."""
    from .question import Goods, Question
    from .quick import quick_route

    question = Question(folder, scenario, overrides or [], to_date(day))
    quick_route(question, origin, destination, Goods.typed(product, quantity, weight_kg, volume_cbm), legs)


@app.command()
def quote(
    folder: Folder,
    origin: str,
    destination: str,
    day: RatesDay = None,
    product: Product = None,
    quantity: Quantity = "1",
    weight_kg: WeightKg = None,
    volume_cbm: VolumeCbm = None,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Price each direct service, line by line, and say why any other has no price.

    ORIGIN and DESTINATION are locations or postcodes. Nothing is published. The exit status is 0 if some service has a
    price, 1 if none has or the inputs cannot be read, and 2 for wrong usage.
    """
    from .question import Goods, Question
    from .quote import quick_quote

    question = Question(folder, scenario, overrides or [], to_date(day))
    has_a_price = quick_quote(question, origin, destination, Goods.typed(product, quantity, weight_kg, volume_cbm))
    raise typer.Exit(0 if has_a_price else _EXIT_FAILED)


@app.command()
def pack(
    folder: Folder,
    lines: Annotated[list[str], typer.Argument(metavar="PRODUCT=QUANTITY...")],
    origin: Annotated[str | None, typer.Option(help="Chooses among the parcel tariffs.")] = None,
    destination: Annotated[str | None, typer.Option(help="Chooses among the parcel tariffs.")] = None,
    day: RatesDay = None,
    rules: Annotated[bool, typer.Option("--rules", help="Show the three rules of thumb beside the optimum.")] = False,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Show one packing slip, at once. Nothing is published."""
    from .question import Question
    from .quick import quick_pack

    question = Question(folder, scenario, overrides or [], to_date(day))
    quick_pack(question, lines, origin, destination, rules)


@app.command("design-boxes")
def design_boxes(
    folder: Folder,
    count: Annotated[int, typer.Option(min=1, max=100, metavar="K", help="The most box types.")],
    day: RatesDay = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default DIR/designed-boxes.csv.")] = None,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Find the boxes that would have packed the order history most cheaply."""
    from .design import run_design
    from .question import Question

    question = Question(folder, scenario, overrides or [], to_date(day))
    run_design(question, count, out)


@app.command()
def report(
    folder: Folder,
    day: Annotated[datetime | None, date_option("--date", "The one plan date to show. By default all.")] = None,
    scenario: Annotated[str | None, typer.Option(help="By default that of the last run.")] = None,
    xlsx: Annotated[Path | None, typer.Option(metavar="FILE", help="Also export those plans to a workbook.")] = None,
) -> None:
    """Draw published/report.html again."""
    from .report import run_report

    run_report(folder, to_date(day), scenario, xlsx)


@app.command()
def query(
    folder: Folder,
    sql: Annotated[str, typer.Argument(metavar="SQL", help="Such as: select * from order_plans")],
    output_format: Annotated[QueryFormat, typer.Option("--format")] = QueryFormat.TABLE,
) -> None:
    """Read the published tables."""
    from .query import run_query

    run_query(folder, sql, output_format)


def _show_and_exit(summary: "RunDetails") -> NoReturn:
    """Prints the summary of a run that has published. Importing this any sooner would delay the start of the run."""
    from ..flows.stopping import exit_status
    from .run_summary import show_run

    try:
        show_run(summary)
    except (OSError, SystemExit):  # Rich exits if the reader of stdout has gone. The tables are published all the same.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    raise typer.Exit(exit_status(has_published=True, has_failures=bool(summary.failures)))


def main() -> None:
    """Runs the command that was typed. A failure ends in a message and an exit status, not in a traceback."""
    _collect_garbage_seldom()
    _escape_characters_that_cannot_be_shown()
    try:
        _run_command_and_explain_errors()
    except SystemExit as ending:
        if "prefect" in sys.modules and isinstance(ending.code, int):
            from .runs import hurry_exit_if_prefect_has_failed

            hurry_exit_if_prefect_has_failed(ending.code)
        raise


def _run_command_and_explain_errors() -> None:
    debugging = bool(os.environ.get("FREIGHTPLAN_DEBUG"))
    try:
        _run_command_with_progress()
    except FreightplanError as error:
        for problem in error.problems:
            tell(f"Error: {problem}", "red")
        sys.exit(_EXIT_WRONG_USAGE if isinstance(error, UsageError) else _EXIT_FAILED)
    except Exception as error:
        if debugging:
            raise
        tell(_describe_unexpected_error(error), "red")
        sys.exit(_EXIT_FAILED)


def _collect_garbage_seldom() -> None:
    """Makes Python's garbage collector run rarely, and not at all on exit.

    The libraries make a million lasting objects as they load. Searching those costs a fifth of a short command.
    """
    gc.set_threshold(_NEW_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def _escape_characters_that_cannot_be_shown() -> None:
    """Prints an escape code for a letter that the terminal's encoding lacks, so that no name can stop a command."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _run_command_with_progress() -> None:
    """Runs the command with the project's log shown on stderr, and stops any progress bar before an error prints."""
    progress_handler = ProgressHandler()
    logger = logging.getLogger("freightplan")
    logger.addHandler(progress_handler)
    logger.setLevel(logging.DEBUG)
    logger.propagate = False  # Prefect's own handlers would print each line again.
    try:
        app()
    finally:
        progress_handler.close()


def _describe_unexpected_error(error: Exception) -> str:
    """Returns a one-line message. It blames freightplan unless the system raised the error, as for a full disk."""
    message = f"Error: {type(error).__name__}: {error}."
    if isinstance(error, OSError):
        return message
    return f"{message} This is a fault in freightplan. FREIGHTPLAN_DEBUG=1 shows where."
