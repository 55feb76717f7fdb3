"""The route and pack commands. Each sends one made-up order through the nightly run's own SQL, job and checker."""

from collections import Counter
from datetime import date

import polars as pl

from ..models.money import figure
from ..tasks.jobs.result_tables import Tables
from ..tasks.planning.direct import current_inputs, day_of, plan_day
from ..warehouse.names import InputNames
from ..warehouse.store import Connection
from ..workspace.errors import FreightplanError, UsageError
from ..workspace.settings import Settings
from .output import say, tell
from .plans import show_frontier, show_legs, show_packing, show_rules
from .question import Goods, OrderLine, Question, ask_for_order, typed_number, warn_of_inputs

_WARNINGS_SHOWN = 5


def quick_route(question: Question, origin: str, destination: str, goods: Goods, all_legs: bool) -> None:
    """Prints the frontier of one order between two places, and the legs of its recommended point or of all."""
    workspace, settings, plan_date = question.opened()
    with current_inputs(workspace, settings) as connection:
        line = goods.route_line(InputNames(connection), origin, destination)
        tables = _plan_order(connection, settings, plan_date, [line])

    points = tables["route_frontier"]
    proof = "proven complete" if tables["solves"]["frontier_complete"][0] else "incomplete"
    lane = f"{line['origin']} to {line['destination']}"
    say(f"{lane}, ready {plan_date:%a %Y-%m-%d}: {len(points)}-point frontier, {proof}", "bold")
    stated_weight = "" if goods.weight_kg is None else f", {figure(goods.weight_kg)} kg"
    stated_volume = "" if goods.volume_cbm is None else f", {goods.volume_cbm} m³"
    say(f"For {goods.quantity} × {line['product'] or 'one unit, a pallet each'}{stated_weight}{stated_volume}.", "dim")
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


def _product_and_units(item: str) -> tuple[str, int]:
    """Reads PRODUCT=QUANTITY. The product's name may itself hold an equals sign."""
    product, _, quantity = item.rpartition("=")
    if not product.strip():
        raise UsageError(f"Write each line as PRODUCT=QUANTITY, such as \"tall sample=12\", not '{item}'.")
    units = typed_number(quantity, f"The quantity of {product}")
    if units % 1:
        raise UsageError(f"The quantity of {product} must be a whole number, not {units}.")
    return product, int(units)


def _plan_order(connection: Connection, settings: Settings, plan_date: date, lines: list[OrderLine]) -> Tables:
    """The result tables for an order of these lines, after any warnings. If it has no plan, the reason is raised."""
    lines_query = ask_for_order(connection, plan_date, lines)
    tables = plan_day(day_of(connection, settings, plan_date, lines_query)).tables
    warn_of_inputs(connection)
    if "warnings" in tables:
        _show_warnings(tables["warnings"])
    reason = tables["order_plans"]["reason"][0]
    if reason:
        raise FreightplanError(f"There is no plan: {reason}.")
    return tables


def _show_warnings(warnings: pl.DataFrame) -> None:
    """Prints the first few distinct messages, each with its first subject and a count of the others."""
    for alike in warnings.partition_by("message")[:_WARNINGS_SHOWN]:
        others = f" and {len(alike) - 1:,} more" if len(alike) > 1 else ""
        tell(f"Warning: {alike['subject'][0]}{others}: {alike['message'][0]}", "yellow")
