"""The commands and their arguments. Each imports its own work, so that --help and the quick commands stay quick."""

import atexit
import gc
import io
import logging
import os
import sys
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..workspace.errors import FreightplanError, UsageError
from .output import ProgressHandler, say, tell

app = typer.Typer(
    help="An open freight planner: cost/time frontiers, and packing, pickup and import plans, as tables for BI tools.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def _date(name: str, about: str) -> Any:
    return typer.Option(name, formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=about)


Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The workspace.")]
Scenario = Annotated[str, typer.Option(help="A scenario of freightplan.toml.")]
RatesDay = Annotated[datetime | None, _date("--date", "The day whose rates apply. By default today.")]
Overrides = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A setting, such as route.timing=day.")
]


def _show_version(wanted: bool) -> None:
    if wanted:
        from ..workspace.version import version

        say(f"freightplan {version()}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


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
def check(folder: Folder) -> None:
    """Read and validate the inputs, and list every problem. Exits with 1 if any row is rejected."""
    from .check import check_workspace

    raise typer.Exit(0 if check_workspace(folder) else 1)


@app.command()
def run(
    folder: Folder,
    day: Annotated[
        datetime | None, _date("--date", "By default today, and any of the last seven days that is missing or stale.")
    ] = None,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Plan one date and publish the tables."""
    from .runs import run_flow, show_run

    raise typer.Exit(show_run(run_flow("nightly", folder, scenario, overrides or [], plan_date=day and day.date())))


@app.command()
def backfill(
    folder: Folder,
    first: Annotated[datetime, _date("--from", "The first date.")],
    last: Annotated[datetime, _date("--to", "The last date.")],
    workers: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Dates to plan at once. By default, one a core.")
    ] = None,
    dask: Annotated[str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to solve on.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Plan dates that are up to date too.")] = False,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Plan every date of a range that is missing or stale, and publish the tables."""
    from .runs import run_flow, show_run

    if first > last:
        raise UsageError(f"--from {first.date()} is after --to {last.date()}.")
    parameters = {"from_date": first.date(), "to_date": last.date(), "workers": workers, "dask": dask, "force": force}
    raise typer.Exit(show_run(run_flow("backfill", folder, scenario, overrides or [], **parameters)))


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
    day: Annotated[datetime | None, _date("--date", "By default today.")] = None,
    product: Annotated[str | None, typer.Option(help="Gives the weight, size and shelf life.")] = None,
    quantity: Annotated[str, typer.Option(metavar="N", help="Units.")] = "1",
    weight_kg: Annotated[
        str | None, typer.Option(metavar="N", help="The whole weight, in place of the product's.")
    ] = None,
    legs: Annotated[bool, typer.Option("--legs", help="Show the legs of every point, not only the cheapest.")] = False,
    scenario: Scenario = "base",
    overrides: Overrides = None,
) -> None:
    """Show one cost/time frontier, at once. Nothing is published."""
    from .quick import Question, quick_route

    quick_route(
        Question(folder, scenario, overrides or [], day and day.date()),
        origin,
        destination,
        product,
        quantity,
        weight_kg,
        legs,
    )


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
    from .quick import Question, quick_pack

    quick_pack(Question(folder, scenario, overrides or [], day and day.date()), lines, origin, destination, rules)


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
    from .quick import Question

    run_design(Question(folder, scenario, overrides or [], day and day.date()), count, out)


@app.command()
def report(
    folder: Folder,
    day: Annotated[datetime | None, _date("--date", "The one plan date to show. By default all.")] = None,
    scenario: Annotated[str | None, typer.Option(help="By default that of the last run.")] = None,
    xlsx: Annotated[Path | None, typer.Option(metavar="FILE", help="Also export those plans to a workbook.")] = None,
) -> None:
    """Draw published/report.html again."""
    from .report import run_report

    run_report(folder, day and day.date(), scenario, xlsx)


@app.command()
def query(
    folder: Folder,
    sql: Annotated[str, typer.Argument(metavar="SQL", help="Such as: select * from order_plans")],
    style: Annotated[Format, typer.Option("--format")] = Format.table,
) -> None:
    """Read the published tables."""
    from .query import run_query

    run_query(folder, sql, style)


def main() -> None:
    # The libraries make a million lasting objects as they load. Collecting among them costs a fifth of a short command.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):  # A name that the terminal cannot show must not stop the command.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    logger, handler = logging.getLogger("freightplan"), ProgressHandler()
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    logger.propagate = bool(os.environ.get("FREIGHTPLAN_DEBUG"))
    try:
        try:
            app()
        finally:
            handler.close()
    except FreightplanError as error:
        for problem in error.problems:
            tell(f"Error: {problem}", "red")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except Exception as error:
        if os.environ.get("FREIGHTPLAN_DEBUG"):
            raise
        advice = (
            "" if isinstance(error, OSError) else " This is a fault in freightplan. FREIGHTPLAN_DEBUG=1 shows where."
        )
        tell(f"Error: {type(error).__name__}: {error}.{advice}", "red")
        sys.exit(1)
