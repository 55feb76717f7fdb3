"""Finds the days on which a surcharge has lapsed with no successor while its freight goes on.

The lapses are found once, when the files are read. Each night then only compares them with its date.
"""

from datetime import date

import polars as pl

from ....models.rating.tariffs import FREIGHT
from ...validations import Validation
from .suspicions import Suspicion, TariffRow, validate_suspicions
from .terms import ENDS, PURPOSE, with_group_of_equals

_LAPSES_SCHEMA = pl.Schema(
    {
        "file": pl.String,
        "line": pl.Int64,
        "carrier": pl.String,
        "charge": pl.String,
        "valid_to": pl.Date,
        "last_day_without": pl.Date,
    }
)
_SHARED_ENDS = (("origin", "destination"), ("origin",), ("destination",), ())
_ONE_DAY = pl.duration(days=1)


def surcharge_lapses(tariffs: pl.DataFrame) -> pl.DataFrame:
    """A row for each of these sound tariffs that is a surcharge and leaves a gap, with the gap's last day.

    A successor is for the same shipments. Or else it is new, as where a carrier splits a surcharge by equipment.
    """
    surcharges = tariffs.filter(pl.col("charge") != FREIGHT)
    if not surcharges["valid_to"].count():
        return _LAPSES_SCHEMA.to_frame()
    surcharges = with_group_of_equals(surcharges.with_row_index("row"), PURPOSE).with_columns(
        pl.col("valid_from").fill_null(date.min),
        pl.col("valid_to").fill_null(date.max),
    )
    lapses = _ended_by_new_surcharges(_gaps_within_groups(surcharges), surcharges)
    lapses = _ended_with_the_freight(lapses, tariffs.filter(charge=FREIGHT))
    return lapses.filter(pl.col("last_day_without") > pl.col("valid_to")).sort("row").select(*_LAPSES_SCHEMA)


def _gaps_within_groups(surcharges: pl.DataFrame) -> pl.DataFrame:
    """For each end of a run of days that a group's rows cover, the row that ends it and the day before the next run."""
    rows = surcharges.sort("valid_from", "valid_to").with_columns(
        covered_to=pl.col("valid_to").cum_max().over("group"),
        last_day_without=(pl.col("valid_from").shift(-1).over("group") - _ONE_DAY).fill_null(date.max),
    )
    gaps = rows.filter(pl.col("last_day_without") > pl.col("covered_to"))
    gaps = gaps.select("group", "last_day_without", valid_to="covered_to")
    return surcharges.join(gaps, on=["group", "valid_to"])


def _ended_by_new_surcharges(lapses: pl.DataFrame, surcharges: pl.DataFrame) -> pl.DataFrame:
    """Ends each lapse where a new surcharge of its name starts, on a lane that holds its own or lies within it."""
    new = surcharges.group_by("group").agg(
        pl.col("carrier", "charge", *ENDS).first(),
        first_day=pl.col("valid_from").min(),
    )
    lapses = lapses.sort("valid_to")
    for shared in _SHARED_ENDS:
        keys = ["carrier", "charge", *shared]
        has_no_other_end = pl.all_horizontal(True, *(pl.col(end).is_null() for end in ENDS if end not in shared))
        for lapse_fits, successor_fits in ((has_no_other_end, pl.lit(True)), (pl.lit(True), has_no_other_end)):
            starts = new.filter(successor_fits).select(*keys, "first_day").sort("first_day")
            lapses = lapses.join_asof(
                starts,
                left_on="valid_to",
                right_on="first_day",
                by=keys,
                strategy="forward",
                allow_exact_matches=False,
                check_sortedness=False,
            )
            day_before = pl.when(lapse_fits).then(pl.col("first_day") - _ONE_DAY)
            lapses = lapses.with_columns(last_day_without=pl.min_horizontal("last_day_without", day_before))
            lapses = lapses.drop("first_day")
    return lapses


def _ended_with_the_freight(lapses: pl.DataFrame, freight: pl.DataFrame) -> pl.DataFrame:
    """Ends each lapse with the freight of its lane, or else of its carrier. After that no price can lack it."""
    last_day = pl.col("valid_to").fill_null(date.max).max()
    lanes = freight.group_by("carrier", *ENDS).agg(last_day_of_lane=last_day)
    carriers = freight.group_by("carrier").agg(last_day_of_carrier=last_day)
    lapses = lapses.join(carriers, on="carrier").join(lanes, on=["carrier", *ENDS], how="left")
    last_day_of_freight = pl.coalesce("last_day_of_lane", "last_day_of_carrier")
    return lapses.with_columns(last_day_without=pl.min_horizontal("last_day_without", last_day_of_freight))


def validate_lapses(lapses: pl.DataFrame, first_date: date, last_date: date) -> list[Validation]:
    """Warns of the lapses that leave a surcharge out of any day from the first date to the last."""
    if lapses.is_empty():
        return []
    is_felt = (pl.col("valid_to") < last_date) & (pl.col("last_day_without") >= first_date)
    suspicion = Suspicion(
        expected="No surcharge has lapsed with no successor.",
        column_name="valid_to",
        rows=lapses.with_row_index("row").filter(is_felt),
        cause=("carrier", "charge", "valid_to"),
        describe=_lapsed,
    )
    return validate_suspicions(len(lapses), [suspicion])


def _lapsed(surcharge: TariffRow) -> str:
    return (
        f"the surcharge '{surcharge['charge']}' of {surcharge['carrier']} lapsed after {surcharge['valid_to']} with "
        "no successor, so prices leave it out. Add its successor, with a rate of 0 if it is no longer due."
    )
