"""Makes one column of those that a file gives in several units, such as weight_kg and weight_lb."""

from collections.abc import Sequence

import polars as pl

from ..formats.sheet import NATIVE
from ..mapping.headers import Field
from ..tables.declaration import USUAL_PLACES

_LARGEST_ROUNDING = 0.01
"""As a share of the number. 1 lb rounds to 0.5 kg, but a tariff that says both means two different things."""
_FLOAT_ERROR = 1e-9


def in_one_unit(parsed_fields: Sequence[tuple[Field, pl.DataFrame]]) -> pl.DataFrame:
    """Returns each row's `text`, `fault`, `value` and `header`, from whichever of a column's fields it fills in.

    Two values agree if one is the other, converted and rounded. Then the one with fewer digits is taken, as it is the
    original: 7 lb and not 3.175 kg. Values that disagree are a fault.
    """
    (first_field, merged), *others = parsed_fields
    if not others:
        return merged
    merged = _with_precision(merged, first_field)
    for field, cells in others:
        merged = _merged(merged, _with_precision(cells, field))
    return merged.select("text", "fault", "value", "header")


def _with_precision(cells: pl.DataFrame, field: Field) -> pl.DataFrame:
    """Adds each value as a `number`, its significant `digits` as written, and how much `rounding` may have moved it."""
    factor = float(field.measure.factor)
    number = pl.col("value").cast(pl.Float64)
    as_written = (number / factor).round(USUAL_PLACES).cast(pl.String)
    places = as_written.str.extract(r"\.(\d*[1-9])").str.len_chars().fill_null(0)
    return cells.with_columns(
        number=number,
        digits=as_written.str.replace(".", "", literal=True).str.strip_chars("0").str.len_chars(),
        rounding=0.5 * factor / pl.lit(10.0).pow(places),
    )


def _merged(first: pl.DataFrame, second: pl.DataFrame) -> pl.DataFrame:
    """Returns, for each row, the cell that has a fault, or else the one to take."""
    both = first.hstack(second.select(pl.all().name.prefix("other_")))
    rounding = pl.max_horizontal("rounding", "other_rounding")
    tolerance = pl.min_horizontal(rounding, _LARGEST_ROUNDING * pl.col("number").abs()) + _FLOAT_ERROR
    disagree = (pl.col("number") - pl.col("other_number")).abs() > tolerance
    other_text = pl.col("other_text").str.strip_prefix(NATIVE)
    disagreement = pl.format("disagrees with '{}' under {}. Keep one of them.", other_text, "other_header")
    both = both.with_columns(fault=pl.coalesce("fault", pl.when(disagree).then(disagreement)))

    other_is_better = pl.col("other_fault").is_not_null() | (pl.col("other_digits") < pl.col("digits"))
    only_other_is_filled = pl.col("value").is_null() & pl.col("other_value").is_not_null()
    takes_other = pl.col("fault").is_null() & (other_is_better | only_other_is_filled)
    return both.select(pl.when(takes_other).then(f"other_{name}").otherwise(name).alias(name) for name in first.columns)
