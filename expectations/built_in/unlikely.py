"""Warns of inputs that are well formed but unlikely. Nothing here rejects a row or changes a plan."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import polars as pl

from ...models.money import figure
from ...sources.findings import where
from ..engine import run_column_suite
from ..row_warnings import listed_warnings
from ..validations import Expectation, Validation

_MOST_TIMES_THE_MEDIAN = 10
_MOST_DAYS_WITHOUT_BORDER_READINGS = 2
_COMPARABLE_RATES = ("origin", "destination", "basis", "currency", "charge", "equipment", "per")

_LAST_DAYS_SCHEMA = {"table_name": pl.String, "file": pl.String, "last_day": pl.Date}
_DAYS_SINCE = "days since the last day"

_LIKELY_RATE = Expectation(
    type="expect_column_values_to_be_between",
    kwargs={
        "column": "rate over the lane's median",
        "min_value": 1 / _MOST_TIMES_THE_MEDIAN,
        "max_value": _MOST_TIMES_THE_MEDIAN,
    },
    column_name="rate",
    severity="warning",
    description="Each rate is between a tenth of and ten times the median of its lane and basis.",
)
_NOT_LAPSED = Expectation(
    type="expect_column_values_to_be_between",
    kwargs={"column": _DAYS_SINCE, "max_value": 0},
    column_name="valid_to",
    severity="warning",
    description="No file has wholly lapsed.",
)
_RECENT_READINGS = Expectation(
    type="expect_column_values_to_be_between",
    kwargs={"column": _DAYS_SINCE, "max_value": _MOST_DAYS_WITHOUT_BORDER_READINGS},
    column_name="observed_at",
    severity="warning",
    description="The last border reading is at most two days old.",
)
_FRESHNESS = {"timetables": _NOT_LAPSED, "tariffs": _NOT_LAPSED, "border_waits": _RECENT_READINGS}


def validate_rates(tariffs: pl.DataFrame, workspace_currency: str) -> Validation:
    """Warns of each rate that is far from the others of its lane, as a slip of the decimal mark or the unit would be.

    Only rates of one charge, basis, equipment, `per` and currency are compared, and a percent has no currency. A rate
    of zero is left out: it is a waived surcharge, a flat price, or free freight, which has a warning of its own.
    """
    tariffs = tariffs.with_columns(
        currency=pl.when(pl.col("basis") != "percent").then(pl.col("currency").fill_null(workspace_currency)),
        per=pl.col("per").fill_null(1),
        rate=pl.when(pl.col("rate") > 0).then(pl.col("rate").cast(pl.Float64)),
    )
    tariffs = tariffs.with_columns(median=pl.col("rate").median().over(_COMPARABLE_RATES))
    # Rounding keeps a rate of exactly ten times the median from passing the limit by a floating-point error.
    ratio = pl.when(pl.col("median") > 0).then(pl.col("rate") / pl.col("median")).round(9)
    tariffs = tariffs.with_columns(ratio.alias(_LIKELY_RATE.kwargs["column"]))
    (validation,) = run_column_suite("tariffs", tariffs, [_LIKELY_RATE])
    return replace(validation, warnings=listed_warnings(tariffs, validation, _unlikely_rate))


def _unlikely_rate(tariff: Mapping) -> str:
    comparison = "over ten times" if tariff["rate"] > tariff["median"] else "under a tenth of"
    return (
        f"{where(tariff['file'], tariff['line'], 'rate')}: {figure(tariff['rate'])} is {comparison} the median of its "
        f"lane and basis, {figure(tariff['median'])}. Check its decimal mark, basis and currency."
    )


def last_days(sound_rows: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """The last day of each timetable and tariff file, null if it has no end, and the day of the last border reading.

    This is all that `validate_freshness` needs, so it can run each night without the files being read again.
    """
    row_ends = {"timetables": pl.min_horizontal("valid_to", "departure_date"), "tariffs": pl.col("valid_to")}
    frames = [pl.DataFrame(schema=_LAST_DAYS_SCHEMA)]
    for table_name, row_end in row_ends.items():
        file_end = pl.when(row_end.is_not_null().all()).then(row_end.max())
        files = sound_rows[table_name].group_by("file", maintain_order=True).agg(last_day=file_end)
        frames.append(files.with_columns(table_name=pl.lit(table_name)))
    last_reading = sound_rows["border_waits"].top_k(1, by="observed_at")
    frames.append(
        last_reading.select("file", table_name=pl.lit("border_waits"), last_day=pl.col("observed_local").dt.date())
    )
    return pl.concat(frames, how="diagonal_relaxed")


def validate_freshness(last_days: pl.DataFrame, as_of: date) -> list[Validation]:
    """Warns of timetable and tariff files that had wholly lapsed by a date, and of border readings that had stopped."""
    last_days = last_days.with_columns((as_of - pl.col("last_day")).dt.total_days().alias(_DAYS_SINCE))
    validations = []
    for table_name, expectation in _FRESHNESS.items():
        files = last_days.filter(table_name=table_name)
        if files.is_empty():
            continue
        (validation,) = run_column_suite(table_name, files, [expectation])
        describe = _stopped_readings if expectation is _RECENT_READINGS else _lapsed_file
        validations.append(replace(validation, warnings=listed_warnings(files, validation, describe)))
    return validations


def _lapsed_file(file: Mapping) -> str:
    return (
        f"{file['file']} has wholly lapsed: none of its {file['table_name']} is valid after {file['last_day']}. "
        "Add its successor, unless it is kept only for backfills."
    )


def _stopped_readings(file: Mapping) -> str:
    return (
        f"The border readings stopped on {file['last_day']}, in {file['file']}, so the waits rest on old ones. "
        "Add newer readings, or check border.feed_url."
    )
