"""Turns the text of a table's parts into one typed frame.

Beside each column it keeps the file's text and header and the reason why a value is unusable, for validation to report.
Parts that are laid out alike are parsed together, so that a year of daily files costs little more than one large one.
"""

from collections import defaultdict

import polars as pl

from ..findings import Findings, where
from ..formats.sheet import NATIVE
from ..mapping.extracts import Extract
from ..mapping.headers import names_of
from ..tables.declaration import WHOLE_ROW, Column, Table, fault_of, header_of, text_of
from . import ambiguity
from .column_parsing import CONVENTIONS, parse_texts, setting_for
from .numbers import CURRENCY
from .units import Measure
from .words import currencies_of

_PADDING = " \t\r\n\xa0\u2007\u202f\u200b\ufeff\u3000"
_PROVENANCE = {"file": pl.String, "line": pl.Int64, "path": pl.String, "part": pl.Int64}


def typed_frame(table: Table, parts: list[Extract], currency: str, findings: Findings) -> pl.DataFrame:
    """Moments are still text here: `moments` places them in their zones."""
    alike = defaultdict(list)
    for number, part in enumerate(parts):
        alike[part.layout.fields, part.source.model_dump_json()].append((number, part))
    frames = [empty_frame(table)]
    frames += [_Batch(table, batch, findings).typed(currency) for batch in alike.values()]
    frame = pl.concat(frames, how="diagonal").sort("part", maintain_order=True)
    return frame.with_columns(
        pl.col(column.name).fill_null(_cast(pl.lit(column.default), column))
        for column in table.columns
        if column.default
    )


def empty_frame(table: Table) -> pl.DataFrame:
    schema = {column.name: pl.String if column.kind == "moment" else column.dtype for column in table.columns}
    return pl.DataFrame(schema={**schema, **_PROVENANCE})


def _cast(value: pl.Expr, column: Column) -> pl.Expr:
    if column.kind == "date":
        return value.str.head(10).str.to_date("%Y-%m-%d")
    if column.kind == "time":
        return value.str.to_time("%H:%M:%S")
    if column.kind == "flag":
        return value == "true"
    return value if column.kind == "moment" else value.cast(column.dtype)


class _Batch:
    def __init__(self, table: Table, parts: list[tuple[int, Extract]], findings: Findings) -> None:
        self.table, self.findings, self.source = table, findings, parts[0][1].source
        self.fields = {field.column: field for field in parts[0][1].layout.fields}
        about = pl.DataFrame(
            [(number, part.label, part.file, part.delimiter == ";") for number, part in parts],
            ["part", "file", "path", "semicolons"],
            orient="row",
        )
        rows_of = pl.Series([len(part.cells) for _, part in parts]).cum_sum()
        cells = pl.concat([part.cells for _, part in parts], rechunk=True)
        cells = cells.hstack(about[rows_of.search_sorted(pl.int_range(len(cells), eager=True), side="right")])
        texts = pl.col(*self.fields) if self.fields else pl.col("file")
        trimmed = texts.str.strip_chars(_PADDING).str.replace(r'^="(.*)"$', "$1")  # ="007" is how CSV keeps zeros.
        self.cells = cells.with_columns(trimmed.replace("", None)).filter(
            pl.any_horizontal(texts.is_not_null(), pl.col(fault_of(WHOLE_ROW)).is_not_null())
        )

    def typed(self, currency: str) -> pl.DataFrame:
        parsed = {name: self._parsed(self.cells[name], name, field.measure) for name, field in self.fields.items()}
        for setting in CONVENTIONS:
            self._settle(parsed, setting)
        frame = self.cells.select(*_PROVENANCE, fault_of(WHOLE_ROW))
        for name, column in parsed.items():
            frame = frame.with_columns(
                column["value"].alias(name),
                column["fault"].alias(fault_of(name)),
                column["text"].str.strip_prefix(NATIVE).alias(text_of(name)),
                pl.lit(self.fields[name].header).alias(header_of(name)),
            )
        for column in self.table.columns:
            frame = _with_clock(frame, column) if column.clock and column.name in parsed else frame
        frame = self._with_constants(frame)
        for column in self.table.columns:
            if column.kind == "money" and column.name in parsed:
                frame = _with_currency_checked(frame, self.table, column.name, currency)
        return frame.with_columns(_cast(pl.col(c.name), c) for c in self.table.columns if c.name in frame.columns)

    def _parsed(self, texts: pl.Series, name: str, measure: Measure) -> pl.DataFrame:
        known = parse_texts(texts, self.table, self.table.by_name[name], measure, self.source)
        return texts.to_frame("text").join(known, on="text", how="left", maintain_order="left")

    def _settle(self, parsed: dict[str, pl.DataFrame], setting: str) -> None:
        names = [name for name in parsed if setting_for(self.table.by_name[name]) == setting]
        masks = ambiguity.proven(
            [parsed[name] for name in names], setting, self.cells["part"], self.cells["semicolons"]
        )
        for name, possible in zip(names, masks, strict=True):
            column = ambiguity.settle(parsed[name], setting, possible)
            parsed[name] = column.select("text", "fault", "value")
            unsure = column.hstack(self.cells.select("file", "line")).filter(pl.col("other").is_not_null())
            for row in unsure.unique("file", keep="first", maintain_order=True).iter_rows(named=True):
                self.findings.errors.append(
                    f"{where(row['file'], row['line'], self.fields[name].header)}: "
                    f"{ambiguity.question(row['text'], row['value'], row['other'], setting)}, "
                    f"under [sources.{self.table.name}] or at the top of freightplan.toml."
                )

    def _with_constants(self, frame: pl.DataFrame) -> pl.DataFrame:
        for key, text in self.source.constants.items():
            name, measure = names_of(self.table)[key]
            numeric = setting_for(self.table.by_name[name]) == "decimal_mark" and text.replace(".", "", 1).isdigit()
            found = self._parsed(pl.Series([NATIVE + text if numeric else text]), name, measure).row(0, named=True)
            values = {value for field, value in found.items() if field not in ("text", "fault") and value}
            if found["fault"] or len(values) > 1:
                reason = found["fault"] or "can be read in two ways. Write it like 2026-01-31 or 1250.5."
                message = f"freightplan.toml: {key} = '{text}' in [sources.{self.table.name}.constants] {reason}"
                self.findings.errors.append(message)
            given = pl.col(name) if name in frame.columns else pl.lit(None, pl.String)
            frame = frame.with_columns(pl.coalesce(given, pl.lit(min(values, default=None), pl.String)).alias(name))
        return frame


def with_fault(frame: pl.DataFrame, column: str, reason: pl.Expr) -> pl.DataFrame:
    """Records a reason, where it is not null, unless the value already has one."""
    name = fault_of(column)
    return frame.with_columns(
        (pl.coalesce(name, reason) if name in frame.columns else reason.cast(pl.String)).alias(name)
    )


def _with_clock(frame: pl.DataFrame, column: Column) -> pl.DataFrame:
    """A date that carries a time of day gives it to the column for that time."""
    assert column.clock
    stamp = pl.col(column.name)
    timed = (stamp.str.slice(11, 5) != "00:00").any().over("part")
    clock = pl.when(timed).then(stamp.str.slice(11, 5) + ":00")
    given = pl.col(column.clock) if column.clock in frame.columns else pl.lit(None, pl.String)
    reason = (
        pl.when(stamp.str.len_bytes() > 19)
        .then(pl.lit("has an offset from UTC. Write the local time alone, or put the offset in the timezone column."))
        .when((clock != given) & (clock != "00:00:00"))
        .then(pl.lit(f"has another time of day than {column.clock}. Keep one."))
    )
    return with_fault(frame, column.name, reason).with_columns(pl.coalesce(given, clock).alias(column.clock))


def _with_currency_checked(frame: pl.DataFrame, table: Table, name: str, workspace: str) -> pl.DataFrame:
    """A sign beside an amount must be that of the currency in which the amount will be taken."""
    own_currency = table.name == "tariffs" and "currency" in frame.columns
    currency = pl.col("currency").fill_null(workspace) if own_currency else pl.lit(workspace)
    signs = frame.select(pl.col(text_of(name)).str.extract_all(CURRENCY).list.last()).to_series()
    fitting = [f"{sign} {code}" for sign in signs.drop_nulls().unique() for code in currencies_of(sign.strip())]
    remedy = "Give the row's currency in the currency column." if table.name == "tariffs" else "Convert it."
    foreign = pl.col(name).is_not_null() & ~pl.concat_str(pl.lit(signs), currency, separator=" ").is_in(fitting)
    return with_fault(frame, name, pl.when(foreign).then(pl.format(f"is not in {{}}. {remedy}", currency)))
