"""The design-boxes command."""

import csv
from decimal import Decimal
from pathlib import Path

from ..models.design import Design
from ..models.money import figure
from ..tasks.box_design import BoxDesign, design_boxes
from ..tasks.inputs import current_inputs
from ..warehouse.store import storage_errors
from .output import say, show_table, tell
from .quick import Question

_NOTES_SHOWN = 10


def run_design(question: Question, count: int, out: Path | None) -> None:
    workspace, settings, day = question.opened()
    tell(f"Designing, for up to {figure(settings.design.time_limit_seconds)} s", "dim")
    with current_inputs(workspace, settings) as connection:
        found = design_boxes(connection, settings, day, count)
    for reason, lines in found.left_out.most_common(_NOTES_SHOWN):
        tell(f"Warning: {lines:,} {'line is' if lines == 1 else 'lines are'} left out: {reason}.", "yellow")
    say(f"The cost of {found.orders:,} orders at the rates of {day}", "bold")
    _show_costs(found, settings.currency)
    best, limits = found.result.designs[count], found.problem
    say(f"\nThe best {len(best.boxes)} boxes", "bold")
    rows = (
        (d.box.name, " × ".join(map(figure, d.size_cm)), d.box.max_units, d.box.tare_kg, d.box.cost) for d in best.boxes
    )
    show_table(["box (rows x columns x layers)", "cm", "units", "tare kg", f"cost ({settings.currency})"], rows)
    used = ("padding_cm", "max_side_cm", "max_gross_kg", "cost_per_m2", "tare_kg_per_m2")
    say(f"[design] settings: {', '.join(f'{name} {figure(getattr(limits, name))}' for name in used)}.", "dim")
    with storage_errors():
        _write(out := out or workspace.root / "designed-boxes.csv", best)
    say(f"Wrote {out}. To use it, move it to inputs/boxes.csv, and remove any other file or sheet of boxes.")


def _show_costs(found: BoxDesign, currency: str) -> None:
    today, rows = found.today, list[tuple[object, ...]]()
    for count, own in found.result.designs.items():
        gap = (
            "proven best"
            if own.bound == own.cost
            else f"{max((own.cost - own.bound) / own.cost, Decimal('0.0001')):.2%}"
        )
        rows.append((str(count), own.cost, None if today is None else today - own.cost, own.bound, gap))
    rows += [] if today is None else [("today's", today, None, None, None)]
    show_table(["boxes", f"cost ({currency})", "saving", "bound", "gap"], rows)
    if today is None:
        say("Today's boxes do not pack all these orders, so there is no cost to compare with.")


def _as_text(name: str) -> str:
    """In this form a spreadsheet does not run the name, and freightplan reads it back."""
    return '="{}"'.format(name.replace('"', '""')) if name.startswith(("=", "+", "-", "@")) else name


def _write(path: Path, best: Design) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(
            [
                "box",
                "product",
                "min_units",
                "max_units",
                "box_cost",
                "tare_kg",
                "max_gross_kg",
                "length_cm",
                "width_cm",
                "height_cm",
            ]
        )
        for designed in best.boxes:
            box = designed.box
            numbers = (box.min_units, box.max_units, box.cost, box.tare_kg, box.max_gross_kg or 0, *designed.size_cm)
            writer.writerow(
                [_as_text(box.name), _as_text(box.product), *(f"{Decimal(n).normalize():f}" for n in numbers)]
            )
