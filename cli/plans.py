"""Prints one order's frontier or packing plan."""

from decimal import Decimal
from typing import Any

import polars as pl

from .output import say, show_table

_HOURS_IN_A_DAY = 24
_LEG_HEADERS = {
    "origin": "from",
    "destination": "to",
    "carrier": "carrier",
    "mode": "mode",
    "departs_local": "departs",
    "arrives_local": "arrives",
    "freight_cost": "freight",
    "transfer_cost": "transfer",
}


def show_frontier(points: pl.DataFrame, currency: str) -> None:
    """Prints rows of route_frontier as a table, with each point's time in both hours and days."""
    rows = []
    for point in points.iter_rows(named=True):
        days = round(point["hours"] / _HOURS_IN_A_DAY, 1)
        arrival_day = f"{point['arrives_local']:%a %Y-%m-%d}"
        rows.append((point["point"], point["cost"], point["hours"], days, arrival_day, point["path"], point["modes"]))
    show_table(["point", f"cost ({currency})", "hours", "days", "arrives", "path", "modes"], rows)


def show_legs(legs: pl.DataFrame, point: int) -> None:
    """Prints the rows of route_legs that belong to one point of the frontier, in the order of travel."""
    say(f"\nLegs of point {point}, in local time", "bold")
    shown_legs = legs.filter(point=point).sort("leg").select(*_LEG_HEADERS).rename(_LEG_HEADERS)
    show_table(shown_legs.columns, shown_legs.iter_rows())


def show_packing(boxes: pl.DataFrame, currency: str, proof: str, paid: Decimal | None = None) -> None:
    """Prints an order's rows of packing_plans as a slip, then their total, and the saving if the price paid is known.

    `proof` ends the sentence about the total. It says whether the plan is proven cheapest.
    """
    _show_slip(boxes, currency)
    total = _total_cost(boxes)
    noun = "box" if len(boxes) == 1 else "boxes"
    say(f"Total: {total:,} {currency} in {len(boxes):,} {noun}, {proof}.")
    if paid is not None:
        say(f"Paid: {paid:,} {currency}. Saving: {paid - total:,} {currency}.")


def show_rules(rules: pl.DataFrame, boxes: pl.DataFrame, currency: str) -> None:
    """Prints the plan's boxes and cost, and under them those of each rule of thumb, with how much more it costs."""
    plan_cost = _total_cost(boxes)
    rows: list[tuple[object, ...]] = [("the plan", len(boxes), plan_cost, None)]
    for rule in rules.sort("rule").iter_rows(named=True):
        label = f"rule {rule['rule']}: {rule['name']}"
        if rule["cost"] is None:
            rows.append((f"{label} (does not fit)", rule["boxes"], None, None))
        else:
            rows.append((label, rule["boxes"], rule["cost"], rule["cost"] - plan_cost))
    say()
    show_table(["packing", "boxes", f"cost ({currency})", "extra"], rows)


def _total_cost(boxes: pl.DataFrame) -> Decimal:
    return Decimal(boxes["cost"].sum())


def _show_slip(boxes: pl.DataFrame, currency: str) -> None:
    """Prints a line to tick for each group of boxes that are packed alike. Carriers show only if some box has one."""
    headers = ["box no.", "take", "put in each", "kg each", f"cost ({currency})"]
    has_carriers = boxes["carrier"].is_not_null().any()
    if has_carriers:
        headers.append("carrier")
    rows = []
    for group in _group_alike_boxes(boxes).iter_rows(named=True):
        cells = _slip_cells(group)
        if has_carriers:
            cells.append(group["carrier"])
        rows.append(cells)
    show_table(headers, rows)


def _group_alike_boxes(boxes: pl.DataFrame) -> pl.DataFrame:
    """Returns a row for each group of identical boxes. A plan numbers those in a row, so a group is a range."""
    groups = boxes.sort("box_number").group_by("box", "size_cm", "product", "units", "carrier", maintain_order=True)
    return groups.agg(
        gross_kg=pl.col("gross_kg").first(),
        cost=pl.col("cost").sum(),
        first_box=pl.col("box_number").min(),
        last_box=pl.col("box_number").max(),
    )


def _slip_cells(group: dict[str, Any]) -> list[object]:
    """Returns what a packer reads for a group of boxes: their numbers, type, contents, weight each, and total cost."""
    box_count = group["last_box"] - group["first_box"] + 1
    numbers = f"{group['first_box']}-{group['last_box']}" if box_count > 1 else group["first_box"]
    size = f" ({group['size_cm']} cm)" if group["size_cm"] else ""
    gross_kg = None if group["gross_kg"] is None else float(group["gross_kg"])  # A float prints with no trailing zeros.
    return [
        f"[ ] {numbers}",
        f"{box_count} × {group['box']}{size}",
        f"{group['units']:,} × {group['product']}",
        gross_kg,
        group["cost"],
    ]
