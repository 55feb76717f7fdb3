"""The design-boxes command: it shows the best boxes for the order history, and writes them as a `boxes` table."""

import csv
from collections import Counter
from decimal import Decimal
from pathlib import Path

from ..models.design import Design, Designed, Problem
from ..models.money import figure
from ..tasks.jobs.box_design import BoxDesign, design_boxes
from ..tasks.planning.direct import current_inputs
from ..warehouse.store import storage_errors
from .output import say, show_table, tell
from .question import Question

_REASONS_SHOWN = 10
"""Only the commonest reasons for leaving lines out are shown, so that warnings do not bury the result."""
_SMALLEST_GAP_SHOWN = Decimal("0.0001")
"""A smaller gap would print as 0.00%, and so look like a proof."""
_LIMITS_SHOWN = ("padding_cm", "max_side_cm", "max_gross_kg", "cost_per_m2", "tare_kg_per_m2")
_FORMULA_SIGNS = ("=", "+", "-", "@")
"""A spreadsheet runs a cell that starts with one of these."""


def run_design(question: Question, count: int, out: Path | None) -> None:
    """Designs up to `count` boxes, shows what they would save, and writes them to `out` or into the workspace."""
    workspace, settings, day = question.opened()
    tell(f"Designing, for up to {figure(settings.design.time_limit_seconds)} s", "dim")
    with current_inputs(workspace, settings) as connection:
        box_design = design_boxes(connection, settings, day, count)
    best = box_design.result.designs[count]

    _warn_of_lines_left_out(box_design.left_out)
    say(f"The cost of {box_design.order_count:,} orders at the rates of {day}", "bold")
    _show_costs(box_design, settings.currency)
    _show_boxes(best, settings.currency)
    _show_limits(box_design.problem)

    path = out or workspace.root / "designed-boxes.csv"
    with storage_errors():
        _write_boxes_table(path, best)
    say(f"Wrote {path}. To use it, move it to inputs/boxes.csv, and remove any other file or sheet of boxes.")


def _warn_of_lines_left_out(left_out: Counter[str]) -> None:
    """Warns of the order lines that the costs do not cover, with the commonest reason first."""
    for reason, line_count in left_out.most_common(_REASONS_SHOWN):
        lines_are = "line is" if line_count == 1 else "lines are"
        tell(f"Warning: {line_count:,} {lines_are} left out: {reason}.", "yellow")


def _show_costs(box_design: BoxDesign, currency: str) -> None:
    """Shows the cost with each number of boxes beside today's, so that a user sees what one more box is worth."""
    todays_cost = box_design.todays_cost
    rows: list[tuple[object, ...]] = []
    for count, design in box_design.result.designs.items():
        saving = None if todays_cost is None else todays_cost - design.cost
        rows.append((str(count), design.cost, saving, design.bound, _gap_text(design)))
    if todays_cost is not None:
        rows.append(("today's", todays_cost, None, None, None))
    show_table(["boxes", f"cost ({currency})", "saving", "bound", "gap"], rows)
    if todays_cost is None:
        say("Today's boxes do not pack all these orders, so there is no cost to compare with.")


def _gap_text(design: Design) -> str:
    """Returns how far the design's cost may be above the best possible, in percent, or says that it is the best."""
    if design.bound == design.cost:
        return "proven best"
    gap = (design.cost - design.bound) / design.cost
    return f"{max(gap, _SMALLEST_GAP_SHOWN):.2%}"


def _show_boxes(design: Design, currency: str) -> None:
    """Shows the size, capacity, tare and cost of each box in the design."""
    say(f"\nThe best {len(design.boxes)} boxes", "bold")
    rows = []
    for designed in design.boxes:
        box = designed.box
        size = " × ".join(figure(side) for side in designed.size_cm)
        rows.append((box.name, size, box.max_units, box.tare_kg, box.cost))
    show_table(["box (rows x columns x layers)", "cm", "units", "tare kg", f"cost ({currency})"], rows)


def _show_limits(problem: Problem) -> None:
    """Shows the settings that shaped the boxes, since some were taken from today's boxes without the user's asking."""
    limits = ", ".join(f"{name} {figure(getattr(problem, name))}" for name in _LIMITS_SHOWN)
    say(f"[design] settings: {limits}.", "dim")


def _write_boxes_table(path: Path, design: Design) -> None:
    """Writes the design as a CSV file that can replace the `boxes` input table as it is."""
    rows = [_boxes_row(designed) for designed in design.boxes]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, fieldnames=list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def _boxes_row(designed: Designed) -> dict[str, str]:
    """Returns a designed box as a row of `boxes`. It has no shipping_cost, so the parcel tariffs will price it."""
    box = designed.box
    length_cm, width_cm, height_cm = designed.size_cm
    return {
        "box": _text_cell(box.name),
        "product": _text_cell(box.product),
        "min_units": _number_cell(box.min_units),
        "max_units": _number_cell(box.max_units),
        "box_cost": _number_cell(box.cost),
        "tare_kg": _number_cell(box.tare_kg),
        "max_gross_kg": _number_cell(box.max_gross_kg or 0),
        "length_cm": _number_cell(length_cm),
        "width_cm": _number_cell(width_cm),
        "height_cm": _number_cell(height_cm),
    }


def _text_cell(name: str) -> str:
    """Returns a name in a form that a spreadsheet will not run as a formula, and that freightplan reads back."""
    if not name.startswith(_FORMULA_SIGNS):
        return name
    escaped = name.replace('"', '""')
    return f'="{escaped}"'


def _number_cell(number: Decimal | int) -> str:
    """Returns a number in plain digits, with no exponent and no trailing zeros."""
    return f"{Decimal(number).normalize():f}"
