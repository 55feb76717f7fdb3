"""The route and pack commands: one made-up order through the nightly run's own SQL, job and checker."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from ..models.money import figure
from ..tasks.days import gather_day, require_solver, solve_day
from ..tasks.inputs import current_inputs
from ..tasks.jobs.result_tables import Tables
from ..warehouse.day import DayTables, Names, scenario_variables
from ..warehouse.store import Connection, literal
from ..workspace.config import load_settings
from ..workspace.errors import FreightplanError, UsageError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from ..workspace.zones import zone
from .output import say, tell
from .plans import show_frontier, show_legs, show_packing, show_rules

_WARNINGS_SHOWN = 5


@dataclass(frozen=True)
class Question:
    folder: Path
    scenario: str
    overrides: list[str]
    day: date | None

    def opened(self) -> tuple[Workspace, Settings, date]:
        workspace = Workspace.open(self.folder)
        settings = load_settings(workspace, self.scenario, self.overrides)
        require_solver(settings)
        return workspace, settings, self.day or datetime.now(zone(settings.timezone)).date()


def _amount(text: str, what: str, zero: bool = False) -> Decimal:
    if not re.fullmatch(r"[0-9]{1,12}(\.[0-9]{1,6})?", text.strip()) or not (zero or Decimal(text)):
        raise UsageError(f"{what} must be a positive number with no separators, such as 1200, not '{text}'.")
    return Decimal(text)


def _planned(connection: Connection, settings: Settings, day: date, lines: list[dict[str, object]]) -> Tables:
    selects = []
    for line in lines:
        given = {"order_id": "the order", "order_date": day, **line}
        selects.append("select " + ", ".join(f"{literal(v)} as {name}" for name, v in given.items() if v is not None))
    connection.execute("create temp table asked as select * exclude (open_until) from staging.order_lines limit 0")
    connection.execute(";".join(f"insert into asked by name {select}" for select in selects))
    source = DayTables(connection, day, scenario_variables(connection, settings))
    tables = solve_day(gather_day(source, day, settings, lines="from asked")).tables
    if rejected := connection.execute(
        "select sum(rows_rejected) from staging.load_summary where table_name <> 'orders'"
    ).fetchall()[0][0]:
        tell(
            f"Warning: this leaves out rejected rows of the inputs ({rejected:,}). `freightplan check` lists them.",
            "yellow",
        )
    if notes := connection.execute("from staging.input_notes").fetchall():
        tell(
            f"Note: {notes[0][0]}" + (f" `freightplan check` has {len(notes) - 1:,} more." if notes[1:] else ""), "dim"
        )
    if "warnings" in tables:
        for (message,), alike in list(tables["warnings"].group_by("message", maintain_order=True))[:_WARNINGS_SHOWN]:
            tell(
                f"Warning: {alike['subject'][0]}{f' and {len(alike) - 1:,} more' if len(alike) > 1 else ''}: {message}",
                "yellow",
            )
    if reason := tables["order_plans"]["reason"][0]:
        raise FreightplanError(f"There is no plan: {reason}.")
    return tables


def quick_route(
    question: Question,
    origin: str,
    destination: str,
    product: str | None,
    quantity: str,
    weight: str | None,
    all_legs: bool,
) -> None:
    line: dict[str, object] = {"handling": "route", "quantity": _amount(quantity, "--quantity")}
    line["weight_kg"] = weight and _amount(weight, "--weight-kg", zero=True)
    workspace, settings, day = question.opened()
    with current_inputs(workspace, settings) as connection:
        names = Names(connection)
        line |= {"origin": names.find("location", origin), "destination": names.find("location", destination)}
        line["product"] = product and names.find("product", product)
        tables = _planned(connection, settings, day, [line])
    points, complete = tables["route_frontier"], tables["solves"]["frontier_complete"][0]
    proof = "proven complete" if complete else "incomplete"
    say(
        f"{line['origin']} to {line['destination']}, ready {day:%a %Y-%m-%d}: {len(points)}-point frontier, {proof}",
        "bold",
    )
    kg = f", {figure(Decimal(weight))} kg" if weight else ""
    say(
        f"For {quantity} × {line['product']}{kg}." if product else f"For {quantity} × one unit, a pallet each{kg}.",
        "dim",
    )
    show_frontier(points, settings.currency)
    for point in points["point"] if all_legs else points.filter("recommended")["point"]:
        show_legs(tables["route_legs"], point)


def quick_pack(question: Question, items: list[str], origin: str | None, destination: str | None, rules: bool) -> None:
    wanted = []
    for item in items:
        product, _, quantity = item.rpartition("=")
        if not product.strip():
            raise UsageError(f"Write each line as PRODUCT=QUANTITY, such as \"tall sample=12\", not '{item}'.")
        wanted.append((product, _amount(quantity, f"The quantity of {product}")))
    workspace, settings, day = question.opened()
    with current_inputs(workspace, settings) as connection:
        names, units = Names(connection), Counter[str]()
        for product, quantity in wanted:
            if quantity % 1:
                raise UsageError(f"The quantity of {product} must be a whole number, not {quantity}.")
            units[names.find("product", product)] += int(quantity)
        lane = {
            end: name and names.find("location", name)
            for end, name in (("origin", origin), ("destination", destination))
        }
        lines: list[dict[str, object]] = [
            {"handling": "parcel", "product": p, "quantity": q, **lane} for p, q in units.items()
        ]
        tables = _planned(connection, settings, day, lines)
    solve = tables["solves"].row(0, named=True)
    proof = "proven cheapest" if solve["status"] == "optimal" else f"within {solve['gap']:.2%} of the cheapest"
    show_packing(tables["packing_plans"], settings.currency, proof)
    if rules:
        show_rules(tables["packing_rules"], tables["packing_plans"], settings.currency)
