"""The route and pack commands. Each sends one made-up order through the nightly run's own SQL, job and checker."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import polars as pl

from ..models.money import figure
from ..tasks.jobs.result_tables import Tables
from ..tasks.planning.direct import current_inputs, day_of, plan_day
from ..tasks.planning.job_steps import require_solver
from ..warehouse.names import InputNames
from ..warehouse.store import Connection, literal
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError, UsageError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from ..workspace.zones import zone
from .output import say, tell
from .plans import show_frontier, show_legs, show_packing, show_rules

_WARNINGS_SHOWN = 5
_PLAIN_NUMBER = re.compile(r"[0-9]{1,12}(\.[0-9]{1,6})?")

OrderLine = dict[str, object]
"""Some columns of the table `orders`. Those that are None or absent are blank."""


@dataclass(frozen=True)
class Question:
    """The arguments that all quick commands share."""

    folder: Path
    scenario: str
    overrides: list[str]
    day: date | None

    def opened(self) -> tuple[Workspace, Settings, date]:
        """The workspace, its settings in the scenario, and the date asked about, which by default is today there."""
        workspace = Workspace.open(self.folder)
        settings = load_settings(workspace, self.scenario, self.overrides)
        require_solver(settings)
        return workspace, settings, self.day or datetime.now(zone(settings.timezone)).date()


def quick_route(
    question: Question,
    origin: str,
    destination: str,
    product: str | None,
    quantity: str,
    weight: str | None,
    all_legs: bool,
) -> None:
    """Prints the frontier of one order between two places, and the legs of its recommended point or of all."""
    units = _number(quantity, "--quantity")
    weight_kg = _number(weight, "--weight-kg", may_be_zero=True) if weight else None
    workspace, settings, plan_date = question.opened()
    with current_inputs(workspace, settings) as connection:
        names = InputNames(connection)
        origin = names.find("location", origin)
        destination = names.find("location", destination)
        product = names.find("product", product) if product else None
        line: OrderLine = {"handling": "route", "origin": origin, "destination": destination, "product": product}
        tables = _plan_order(connection, settings, plan_date, [{**line, "quantity": units, "weight_kg": weight_kg}])

    points = tables["route_frontier"]
    proof = "proven complete" if tables["solves"]["frontier_complete"][0] else "incomplete"
    say(f"{origin} to {destination}, ready {plan_date:%a %Y-%m-%d}: {len(points)}-point frontier, {proof}", "bold")
    stated_weight = "" if weight_kg is None else f", {figure(weight_kg)} kg"
    say(f"For {quantity} × {product or 'one unit, a pallet each'}{stated_weight}.", "dim")
    show_frontier(points, settings.currency)
    shown_points = points if all_legs else points.filter("recommended")
    for point in shown_points["point"]:
        show_legs(tables["route_legs"], point)


def quick_pack(question: Question, items: list[str], origin: str | None, destination: str | None, rules: bool) -> None:
    """Prints the cheapest boxes for one order of PRODUCT=QUANTITY items, and on request the rules of thumb."""
    wanted = [_product_and_units(item) for item in items]
    workspace, settings, plan_date = question.opened()
    with current_inputs(workspace, settings) as connection:
        names = InputNames(connection)
        units_by_product = Counter[str]()
        for product, units in wanted:
            units_by_product[names.find("product", product)] += units
        parcel: OrderLine = {
            "handling": "parcel",
            "origin": names.find("location", origin) if origin else None,
            "destination": names.find("location", destination) if destination else None,
        }
        lines = [{**parcel, "product": product, "quantity": units} for product, units in units_by_product.items()]
        tables = _plan_order(connection, settings, plan_date, lines)

    solve = tables["solves"].row(0, named=True)
    proof = "proven cheapest" if solve["status"] == "optimal" else f"within {solve['gap']:.2%} of the cheapest"
    show_packing(tables["packing_plans"], settings.currency, proof)
    if rules:
        show_rules(tables["packing_rules"], tables["packing_plans"], settings.currency)


def _number(text: str, what: str, may_be_zero: bool = False) -> Decimal:
    """Reads a number that was typed. Separators are refused, because 1,200 could be read in two ways."""
    if not _PLAIN_NUMBER.fullmatch(text.strip()) or (Decimal(text) == 0 and not may_be_zero):
        raise UsageError(f"{what} must be a positive number with no separators, such as 1200, not '{text}'.")
    return Decimal(text)


def _product_and_units(item: str) -> tuple[str, int]:
    """Reads PRODUCT=QUANTITY. The product's name may itself hold an equals sign."""
    product, _, quantity = item.rpartition("=")
    if not product.strip():
        raise UsageError(f"Write each line as PRODUCT=QUANTITY, such as \"tall sample=12\", not '{item}'.")
    units = _number(quantity, f"The quantity of {product}")
    if units % 1:
        raise UsageError(f"The quantity of {product} must be a whole number, not {units}.")
    return product, int(units)


def _plan_order(connection: Connection, settings: Settings, plan_date: date, lines: list[OrderLine]) -> Tables:
    """The result tables for an order of these lines, after any warnings. If it has no plan, the reason is raised."""
    connection.execute("create temp table asked as select * exclude (open_until) from staging.order_lines limit 0")
    for line in lines:
        values = {"order_id": "the order", "order_date": plan_date, **line}
        columns = [f"{literal(value)} as {name}" for name, value in values.items() if value is not None]
        connection.execute(f"insert into asked by name select {', '.join(columns)}")
    tables = plan_day(day_of(connection, settings, plan_date, lines_query="from asked")).tables
    _warn_of_inputs(connection)
    if "warnings" in tables:
        _show_warnings(tables["warnings"])
    reason = tables["order_plans"]["reason"][0]
    if reason:
        raise FreightplanError(f"There is no plan: {reason}.")
    return tables


def _warn_of_inputs(connection: Connection) -> None:
    """Says if rates or services were rejected or left unread, since a cheaper plan may have been among them."""
    query = "select sum(rows_rejected) from staging.load_summary where table_name <> 'orders'"
    [(rejected_rows,)] = connection.execute(query).fetchall()
    if rejected_rows:
        message = f"this leaves out rejected rows of the inputs ({rejected_rows:,}). `freightplan check` lists them."
        tell(f"Warning: {message}", "yellow")
    notes = [note for (note,) in connection.execute("from staging.input_notes").fetchall()]
    if notes:
        others = f" `freightplan check` has {len(notes) - 1:,} more." if len(notes) > 1 else ""
        tell(f"Note: {notes[0]}{others}", "dim")


def _show_warnings(warnings: pl.DataFrame) -> None:
    """Prints the first few distinct messages, each with its first subject and a count of the others."""
    for alike in warnings.partition_by("message")[:_WARNINGS_SHOWN]:
        others = f" and {len(alike) - 1:,} more" if len(alike) > 1 else ""
        tell(f"Warning: {alike['subject'][0]}{others}: {alike['message'][0]}", "yellow")
