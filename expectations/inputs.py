"""Validates the input tables with suites that are generated from their declaration."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import polars as pl

from ..sources.findings import Findings, where
from ..sources.formats.sheet import BROKEN
from ..sources.keys import KEY
from ..sources.read import LinkedTable
from ..sources.tables import TABLES
from ..sources.tables.declaration import NUMERIC, WHOLE_ROW, Column, Table, fault_of, header_of, text_of
from ..workspace.names import hint
from .engine import Expect, unexpected_rows

MOST_REJECTED_SHARE, ALWAYS_TOLERATED = 0.1, 5
_MOST_HINTS = 200
_REJECTED = {
    **{"table_name": pl.String, "file": pl.String, "line": pl.Int64, "column_name": pl.String},
    **{"value": pl.String, "reason": pl.String, "row_key": pl.String},
}


_WELL_TYPED = Expect("any fault", "BeNull")
"""Each value has its column's type, and fits the rest of its row. One serves all columns, as each costs 20 ms."""


@dataclass(frozen=True)
class Validated:
    tables: dict[str, pl.DataFrame]
    """Every row, with file, line, and `rejection`, which is null for a sound one."""
    rejected: pl.DataFrame
    summary: pl.DataFrame
    findings: Findings


@dataclass(frozen=True)
class _Check:
    column: str
    expect: Expect
    reason: Callable[[pl.DataFrame], pl.Expr]
    """Given the rows that fail, what to say after each one's value."""


def validate_inputs(linked: dict[str, LinkedTable], findings: Findings) -> Validated:
    tables, rejected, summary = {}, [], []
    incomplete = {name for name, table in linked.items() if table.incomplete}
    overrides = {name: table.overrides for name, table in linked.items()}
    for name, table in TABLES.items():
        frame = linked.pop(name).frame.with_row_index("row")
        frame = frame.with_columns(
            pl.coalesce(f"^{fault_of('')}.*$", pl.lit(None, pl.String)).alias(_WELL_TYPED.column)
        )
        lists = {TABLES[n].lists: (n, t) for n, t in tables.items() if n not in incomplete and t["line"].count()}
        checks = list(_checks(table, frame, lists)) if frame["line"].count() else []
        suite = list(dict.fromkeys(check.expect for check in checks))
        failing = dict(zip(suite, unexpected_rows(name, frame, suite), strict=True))
        faults = pl.concat(
            [pl.DataFrame(schema={"row": pl.UInt32, "column": pl.String, **_REJECTED})]
            + [_faults(table, frame[rows], check) for check in checks if (rows := failing[check.expect])]
        )
        faults = faults.unique(["row", "column"], keep="first", maintain_order=True).sort("row", maintain_order=True)
        place = pl.format("{}, line {}", "file", "line") + (", column " + pl.col("column_name")).fill_null("")
        first = faults.unique("row", keep="first").select("row", rejection=place + ": " + pl.col("reason"))
        kept = [*table.by_name, *({"observed_local"} & set(frame.columns)), "file", "line", "rejection"]
        tables[name] = frame.join(first, on="row", how="left", maintain_order="left").select(kept)
        rejected.append(faults.select(*_REJECTED))
        summary.append((name, len(frame), len(first), overrides[name], len(suite), sum(map(bool, failing.values()))))
        if len(first) > max(ALWAYS_TOLERATED, MOST_REJECTED_SHARE * len(frame)):
            example = faults.row(0, named=True)
            findings.errors.append(
                f"{name}: {len(first):,} of {len(frame):,} rows are rejected, which is more than "
                f"{MOST_REJECTED_SHARE:.0%}. `freightplan check` lists them. The first is "
                f"{where(example['file'], example['line'], example['column_name'])}: {example['reason']}"
            )
    columns = ("table_name", "rows_read", "rows_rejected", "rows_overridden", "expectations", "expectations_failed")
    return Validated(tables, pl.concat(rejected), pl.DataFrame(summary, columns, orient="row"), findings)


def _checks(table: Table, frame: pl.DataFrame, lists: dict[str | None, tuple[str, pl.DataFrame]]) -> Iterator[_Check]:
    """Of several faults in one value, the first is reported."""
    for name in (WHOLE_ROW, *table.by_name):
        if fault_of(name) in frame.columns:
            yield _Check(name, _WELL_TYPED, lambda _, name=name: pl.col(fault_of(name)))
    for column in table.columns:
        if column.required:
            yield _Check(column.name, Expect(column.name, "NotBeNull"), lambda _: pl.lit("is blank. Fill it in."))
        if frame[column.name].count() and column.kind in NUMERIC:
            yield _in_range(column)
        if frame[column.name].count() and column.domain and column.domain in lists:
            yield _known(column, *lists[column.domain])
    if table.key:
        yield _Check(table.key[0], Expect(KEY, "BeUnique"), lambda _: _conflict(table))


def _in_range(column: Column) -> _Check:
    low = f"above {column.low:g}" if column.positive else f"at least {column.low:g}"
    reason = f"is out of range. It must be {low}" + (f" and at most {column.high:,.0f}." if column.high else ".")
    limits = {"min_value": column.low, "max_value": column.high, "strict_min": column.positive}
    return _Check(column.name, Expect(column.name, "BeBetween", limits), lambda _: pl.lit(reason))


def _known(column: Column, list_name: str, listed: pl.DataFrame) -> _Check:
    names = listed[column.domain or ""]
    sound, bad = names.filter(listed["rejection"].is_null()).to_list(), set(names.drop_nulls())

    def reason(rows: pl.DataFrame) -> pl.Expr:
        unknown = rows[column.name].unique(maintain_order=True).to_list()
        hinted = unknown[: _MOST_HINTS * 1000 // max(len(sound), 1000)]
        reasons = {name: f"is not in {list_name}.{hint(name, sound) or ' Add it there.'}" for name in hinted}
        reasons |= {name: f"has its own row in {list_name} rejected. Mend that row." for name in unknown if name in bad}
        return pl.col(column.name).replace_strict(reasons, default=f"is not in {list_name}. Add it there.")

    return _Check(column.name, Expect(column.name, "BeInSet", {"value_set": sound or [""]}), reason)


def _conflict(table: Table) -> pl.Expr:
    line = pl.col("line")
    other = pl.when(line == line.first().over(KEY)).then(line.last().over(KEY)).otherwise(line.first().over(KEY))
    return pl.format(
        f"conflicts with line {{}}, which has the same {' and '.join(table.key)}. Keep one of them.", other
    )


def _faults(table: Table, rows: pl.DataFrame, check: _Check) -> pl.DataFrame:
    def given(name: str) -> pl.Expr:
        return pl.col(name) if name in rows.columns else pl.lit(None, pl.String)

    text, whole_row, reason = given(text_of(check.column)), check.column == WHOLE_ROW, check.reason(rows)
    value = pl.when(~text.str.starts_with(BROKEN)).then(text.str.head(200))
    subject = pl.lit("the row") if whole_row else pl.coalesce(pl.format("'{}'", value), pl.lit(check.column))
    key = table.key or [column.name for column in table.columns if column.required and column.kind == "name"]
    return rows.filter(pl.col("line").is_not_null(), reason.is_not_null()).select(
        "row",
        column=pl.lit(check.column),
        table_name=pl.lit(table.name),
        file="file",
        line="line",
        column_name=pl.lit(None, pl.String) if whole_row else given(header_of(check.column)).fill_null(check.column),
        value=value,
        reason=subject + " " + reason,
        row_key=pl.concat_str(key or [pl.lit(None, pl.String)], separator=" | ", ignore_nulls=True),
    )
