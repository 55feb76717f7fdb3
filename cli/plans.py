"""Shows one order's frontier or packing plan."""

from decimal import Decimal

import polars as pl

from .output import say, show_table


def show_frontier(points: pl.DataFrame, currency: str) -> None:
    rows = (
        (
            p["point"],
            p["cost"],
            p["hours"],
            round(p["hours"] / 24, 1),
            f"{p['arrives_local']:%a %Y-%m-%d}",
            p["path"],
            p["modes"],
        )
        for p in points.iter_rows(named=True)
    )
    show_table(["point", f"cost ({currency})", "hours", "days", "arrives", "path", "modes"], rows)


def show_legs(legs: pl.DataFrame, point: int) -> None:
    say(f"\nLegs of point {point}, in local time", "bold")
    columns = {
        **{"origin": "from", "destination": "to", "carrier": "carrier", "mode": "mode"},
        **{
            "departs_local": "departs",
            "arrives_local": "arrives",
            "freight_cost": "freight",
            "transfer_cost": "transfer",
        },
    }
    show_table(list(columns.values()), legs.filter(point=point).sort("leg").select(*columns).iter_rows())


def show_packing(boxes: pl.DataFrame, currency: str, proof: str, paid: Decimal | None = None) -> None:
    """A slip, with a line to tick for each run of boxes that are packed alike."""
    alike = boxes.sort("box_number").group_by("box", "size_cm", "product", "units", "carrier", maintain_order=True)
    number = pl.col("box_number")
    runs = alike.agg(pl.col("gross_kg").first(), pl.col("cost").sum(), first=number.min(), last=number.max())
    rows = [
        (
            f"[ ] {run['first']}" + (f"-{run['last']}" if run["last"] > run["first"] else ""),
            f"{run['last'] - run['first'] + 1} × {run['box']}" + (f" ({run['size_cm']} cm)" if run["size_cm"] else ""),
            f"{run['units']:,} × {run['product']}",
            run["gross_kg"] and float(run["gross_kg"]),
            run["cost"],
            run["carrier"],
        )
        for run in runs.iter_rows(named=True)
    ]
    headers = ["box no.", "take", "put in each", "kg each", f"cost ({currency})", "carrier"][
        : 5 + bool(boxes["carrier"].count())
    ]
    show_table(headers, (row[: len(headers)] for row in rows))
    total = Decimal(boxes["cost"].sum())
    say(f"Total: {total:,} {currency} in {len(boxes):,} {'box' if len(boxes) == 1 else 'boxes'}, {proof}.")
    if paid is not None:
        say(f"Paid: {paid:,} {currency}. Saving: {paid - total:,} {currency}.")


def show_rules(rules: pl.DataFrame, boxes: pl.DataFrame, currency: str) -> None:
    total = Decimal(boxes["cost"].sum())
    rows = [
        (f"rule {rule}: {name}" + (" (does not fit)" if cost is None else ""), count, cost, cost and cost - total)
        for rule, name, count, cost in rules.sort("rule").select("rule", "name", "boxes", "cost").iter_rows()
    ]
    say()
    show_table(["packing", "boxes", f"cost ({currency})", "extra"], [("the plan", len(boxes), total, None), *rows])
