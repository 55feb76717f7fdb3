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


def show_packing(
    boxes: pl.DataFrame, rules: pl.DataFrame, currency: str, proof: str, paid: Decimal | None = None
) -> None:
    alike = boxes.sort("box_number").group_by("box", "product", "units", maintain_order=True)
    rows = alike.agg(
        pl.len(), pl.col("gross_kg").first().cast(pl.Float64), each=pl.col("cost").first(), cost=pl.col("cost").sum()
    )
    headers = ["boxes", "box", "product", "units each", "kg each", "cost each", f"cost ({currency})"]
    show_table(headers, rows.select("len", "box", "product", "units", "gross_kg", "each", "cost").iter_rows())
    total = Decimal(boxes["cost"].sum())
    say(f"Total: {total:,} {currency} in {len(boxes):,} {'box' if len(boxes) == 1 else 'boxes'}, {proof}.")
    if paid is not None:
        say(f"Paid: {paid:,} {currency}. Saving: {paid - total:,} {currency}.")
    costs = (
        f"{name} {'does not fit' if cost is None else f'{cost:,}'}"
        for name, cost in rules.sort("rule").select("name", "cost").iter_rows()
    )
    say(f"Rules of thumb: {'; '.join(costs)}.", "dim")
