"""The built-in suites for the result tables: keys, ranges, and totals that must add up across tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import polars as pl

from ..engine import run_column_suite
from ..validations import Expectation, Validation, expect_between
from .charge_totals import charges_beside_their_costs, legs_beside_their_charges


@dataclass(frozen=True, eq=False)
class Part:
    """Rows of another table whose costs go into a total."""

    table_name: str
    cost: pl.Expr = field(default_factory=lambda: pl.col("cost"))
    counts_if: pl.Expr = field(default_factory=lambda: pl.lit(True))


@dataclass(frozen=True, eq=False, kw_only=True)
class ResultSuite:
    """What must hold for every row of one result table."""

    key: tuple[str, ...]
    """The columns that tell the rows of one plan date apart. There are none if rows may be alike."""
    never_negative: tuple[str, ...] = ()
    rules: Mapping[str, pl.Expr] = field(default_factory=dict)
    """Conditions that must be true, each by its description."""
    total: pl.Expr | None = None
    """An amount that must equal the sum of the `parts` with the same key."""
    parts: tuple[Part, ...] = ()
    with_helper_columns: Callable[[Mapping[str, pl.DataFrame]], pl.DataFrame] | None = None
    """Gives the table's rows, in their order, with columns from other tables that the rules read."""


_is_planned = pl.col("status") == "planned"
_has_a_whole_cost = pl.col("planned_cost").is_not_null() & ~pl.col("in_part")

RESULT_SUITES = {
    "order_plans": ResultSuite(
        key=("order_id",),
        never_negative=("planned_cost",),
        rules={"Each order has a cost or a reason.": _is_planned == _has_a_whole_cost},
        total=pl.col("planned_cost"),
        parts=(
            Part("route_frontier", counts_if=pl.col("recommended")),
            Part("packing_plans"),
            Part("flow_shipments", counts_if=pl.col("point") == 1),
            Part("pickup_orders"),
        ),
    ),
    "solves": ResultSuite(
        key=("job", "subject"),
        rules={
            "Each solve has a known status.": pl.col("status").is_in(["optimal", "feasible", "infeasible", "failed"]),
            "A solve is optimal only with no gap.": (pl.col("status") != "optimal") | pl.col("gap").eq_missing(0),
            "No bound is above its plan's cost.": (pl.col("bound") <= pl.col("objective")).fill_null(True),
        },
    ),
    "route_frontier": ResultSuite(
        key=("order_id", "point"),
        never_negative=("cost", "hours"),
        total=pl.col("cost") - pl.col("spoilage_cost"),
        parts=(Part("route_legs", cost=pl.col("freight_cost") + pl.col("transfer_cost")),),
    ),
    "route_legs": ResultSuite(
        key=("order_id", "point", "leg"),
        never_negative=("wait_hours", "freight_cost", "transfer_cost"),
        rules={"Each recommended leg has lines in charges.": ~pl.col("is_recommended") | pl.col("has_charges")},
        with_helper_columns=legs_beside_their_charges,
    ),
    "charges": ResultSuite(
        key=(),
        never_negative=("count", "amount"),
        rules={
            "The lines of a recommended leg add up to its freight_cost.": (
                pl.col("leg").is_null() | pl.col("leg_amount").eq_missing(pl.col("freight_cost"))
            ),
        },
        with_helper_columns=charges_beside_their_costs,
    ),
    "packing_plans": ResultSuite(key=("order_id", "box_number"), never_negative=("units", "cost")),
    "flow_frontier": ResultSuite(
        key=("point",), never_negative=("cost", "unit_hours"), total=pl.col("cost"), parts=(Part("flow_shipments"),)
    ),
    "pickup_frontier": ResultSuite(key=("destination", "point"), never_negative=("transport_cost", "hiring_cost")),
    "pickup_stops": ResultSuite(
        key=("destination", "point", "vehicle_number", "stop_number"), never_negative=("pallets",)
    ),
    "consolidation_costs": ResultSuite(key=("period_start", "component"), never_negative=("cost",)),
    "carrier_scores": ResultSuite(key=("carrier",), never_negative=("score",)),
}


def validate_result_table(table_name: str, tables: Mapping[str, pl.DataFrame]) -> list[Validation]:
    """Runs a table's built-in suite. The tables may hold many plan dates, as one costs about as much as many."""
    suite = RESULT_SUITES[table_name]
    rows = suite.with_helper_columns(tables) if suite.with_helper_columns else tables[table_name]
    key = ["plan_date", *suite.key]
    rules = dict(suite.rules)
    if suite.key:
        rules["Each row has a key of its own."] = pl.struct(key).is_unique()
    if suite.total is not None:
        rows = _with_sum_of_parts(rows, key, suite.parts, tables)
        rules["Each row costs what its parts cost."] = suite.total.eq_missing(pl.col("sum_of_parts"))
    expectations = [expect_between(column, f"No {column} is negative.", min_value=0) for column in suite.never_negative]
    expectations += [_expect_true(description) for description in rules]
    return run_column_suite(table_name, rows.with_columns(**rules), expectations)


def _expect_true(description: str) -> Expectation:
    """Expects a rule to hold in every row. The helper column with the rule's outcome is named by its description."""
    return Expectation(
        type="expect_column_values_to_be_in_set",
        kwargs={"column": description, "value_set": [True]},
        description=description,
    )


def _with_sum_of_parts(
    rows: pl.DataFrame, key: list[str], parts: tuple[Part, ...], tables: Mapping[str, pl.DataFrame]
) -> pl.DataFrame:
    """Adds the column `sum_of_parts`, which is null for a row that has no parts."""
    costs = [
        tables[part.table_name].filter(part.counts_if).select(*key, sum_of_parts=part.cost)
        for part in parts
        if part.table_name in tables
    ]
    if not costs:
        return rows.with_columns(sum_of_parts=None)
    sums = pl.concat(costs, how="vertical_relaxed").group_by(key).sum()
    return rows.join(sums, on=key, how="left", maintain_order="left")
