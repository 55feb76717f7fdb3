"""Finds the surcharges that pass over freight on their lane, because that freight leaves its mode or service blank."""

from collections.abc import Iterator, Mapping

import polars as pl

from ....models.rating.book import UNSPECIFIED_MODE
from ....sources.findings import where
from .lanes import with_freight_met, without_term_on_lane
from .places import Places
from .suspicions import Suspicion, TariffRow
from .terms import ENDS

_PARCEL = "parcel"


def skipped_freight_suspicions(
    surcharges: pl.DataFrame, freight: pl.DataFrame, tables: Mapping[str, pl.DataFrame], places: Places
) -> Iterator[Suspicion]:
    """`surcharges` are those that some service pays, as the others have a warning already."""
    with_mode = surcharges.filter(pl.col("mode") != UNSPECIFIED_MODE)
    if len(with_mode):
        timed = freight.filter(pl.col("mode").is_null(), pl.col("transit_hours").is_not_null())
        on_demand = timed.join(tables["timetables"], on=["carrier", *ENDS, "transit_hours"], how="anti")
        yield Suspicion(
            expected="No surcharge for one mode has freight with no mode on its lane.",
            column_name="mode",
            rows=_beside(with_mode, on_demand, places),
            cause=("carrier", "mode"),
            describe=_no_mode,
        )

    with_service = surcharges.drop_nulls("service").filter(pl.col("mode").fill_null(_PARCEL) == _PARCEL)
    has_rated_boxes = tables["boxes"]["shipping_cost"].has_nulls()
    if len(with_service) and has_rated_boxes:
        for_boxes = freight.filter(~pl.col("basis").is_in(["pallet", "trip"]), mode=_PARCEL)
        parcel_timetables = tables["timetables"].filter(mode=_PARCEL)
        timetabled = with_service.join(parcel_timetables, on=["carrier", "service"], how="semi")
        yield Suspicion(
            expected="The service of each parcel surcharge is named by its freight, and not only by a timetable.",
            column_name="service",
            rows=_beside(without_term_on_lane(timetabled, "service", for_boxes, places), for_boxes, places),
            cause=("carrier", "service"),
            describe=_only_in_a_timetable,
        )


def _beside(surcharges: pl.DataFrame, freight: pl.DataFrame, places: Places) -> pl.DataFrame:
    """The surcharges that have some of this freight on their lane, each with the file and line of one such row."""
    sources = freight.select(freight_row="row", freight_file="file", freight_line="line")
    return with_freight_met(surcharges, freight, places).join(sources, on="freight_row")


def _no_mode(surcharge: TariffRow) -> str:
    return (
        f"the surcharge '{surcharge['charge']}' is for the mode '{surcharge['mode']}', so it is not paid on freight "
        f"with no mode ({where(surcharge['freight_file'], surcharge['freight_line'])}). Give that freight its mode."
    )


def _only_in_a_timetable(surcharge: TariffRow) -> str:
    return (
        f"only a timetable names the service '{surcharge['service']}', and parcel boxes are priced without timetables, "
        f"so no box pays the surcharge '{surcharge['charge']}'. Name the service in its freight "
        f"({where(surcharge['freight_file'], surcharge['freight_line'])}), or blank the surcharge's service."
    )
