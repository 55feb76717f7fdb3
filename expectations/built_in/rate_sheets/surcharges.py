"""Finds the surcharges that can never be paid, and those that weigh a shipment otherwise than its freight does."""

from collections.abc import Iterator, Mapping
from functools import partial

import polars as pl

from ....models.rating.tariffs import WEIGHT_BASES
from ....sources.findings import where
from ....workspace.names import hint
from .lanes import with_freight_met, without_term_on_lane
from .places import Places
from .skipped_freight import skipped_freight_suspicions
from .suspicions import Suspicion, TariffRow
from .terms import DIVISORS, ENDS

_HAS_A_DIVISOR = pl.any_horizontal(pl.col(DIVISORS).is_not_null())
_IS_BY_WEIGHT = pl.col("basis").is_in(WEIGHT_BASES)
_HAS_A_KG_BAND = (pl.col("min_kg") > 0) | pl.col("max_kg").is_not_null()


def surcharge_suspicions(
    surcharges: pl.DataFrame, freight: pl.DataFrame, tables: Mapping[str, pl.DataFrame], places: Places
) -> Iterator[Suspicion]:
    if surcharges.is_empty():
        return
    has_freight = with_freight_met(surcharges, freight, places)["freight_row"].is_not_null()
    unknown_terms = _with_unknown_terms(surcharges.filter(has_freight), freight, tables["timetables"], places)
    yield Suspicion(
        expected="Each surcharge's carrier has freight on its lane.",
        column_name="charge",
        rows=surcharges.filter(~has_freight),
        cause=("carrier", "origin", "destination", "mode", "service"),
        describe=partial(_no_freight, set(freight["carrier"].unique())),
    )
    yield Suspicion(
        expected="Each surcharge's equipment, mode, service and basis go with some freight of its carrier.",
        column_name="charge",
        rows=unknown_terms,
        cause=("carrier", "term", "value", "scope"),
        describe=_unknown_term,
    )
    paid = surcharges.filter(has_freight).join(unknown_terms, on="row", how="anti")
    yield from skipped_freight_suspicions(paid, freight, tables, places)
    yield Suspicion(
        expected="A surcharge by weight has a divisor if its freight has one.",
        column_name="volumetric_divisor",
        rows=_lacking_a_divisor(surcharges, freight, places),
        cause=("carrier", "charge"),
        describe=_no_divisor,
    )


def _no_freight(carriers_with_freight: set[str], surcharge: TariffRow) -> str:
    carrier = surcharge["carrier"]
    never_paid = f"so the surcharge '{surcharge['charge']}' is never paid."
    if carrier not in carriers_with_freight:
        lack = f"{carrier} has surcharges and no freight, {never_paid}{hint(carrier, carriers_with_freight)}"
    else:
        prepositions = {"origin": "from", "destination": "to", "mode": "by", "service": "on the service"}
        lane = " ".join(f"{word} {surcharge[term]}" for term, word in prepositions.items() if surcharge[term])
        lack = f"{carrier} has surcharges and no freight {lane}, {never_paid}"
    return f"{lack} Mend the names, or add the freight. If this row is the freight, blank its charge."


def _with_unknown_terms(
    surcharges: pl.DataFrame, freight: pl.DataFrame, timetables: pl.DataFrame, places: Places
) -> pl.DataFrame:
    """The surcharges with a `value` of some `term` that none of their carrier's freight or timetables has.

    A mode or a service must be on the surcharge's own lane. An equipment need not, as ports list their fees for all.
    """
    services = pl.concat(rows.select("carrier", "mode", "service", *ENDS) for rows in (freight, timetables))
    checks = {
        "equipment": (surcharges, freight),
        "mode": (surcharges, services),
        "service": (surcharges, services),
        "basis": (surcharges.filter(basis="trip"), freight),
    }
    found = []
    for term, (rows, known) in checks.items():
        unknown = rows.drop_nulls(term).join(known, on=["carrier", term], how="anti")
        found.append(unknown.with_columns(term=pl.lit(term), value=term, scope=pl.lit("")))
    for term in ("mode", "service"):
        elsewhere = without_term_on_lane(surcharges, term, services, places)
        found.append(elsewhere.with_columns(term=pl.lit(term), value=term, scope=pl.lit(" on this lane")))
    return pl.concat(found).unique("row", keep="first", maintain_order=True)


def _unknown_term(surcharge: TariffRow) -> str:
    term = surcharge["term"]
    return (
        f"no freight of {surcharge['carrier']} has the {term} '{surcharge['value']}'{surcharge['scope']}, "
        f"so the surcharge '{surcharge['charge']}' is never paid. "
        f"Give it the {term} of its freight, or blank its {term}."
    )


def _lacking_a_divisor(surcharges: pl.DataFrame, freight: pl.DataFrame, places: Places) -> pl.DataFrame:
    """The surcharges by weight with no divisor, each with the place and the divisors of freight that has one."""
    with_divisor = freight.filter(_HAS_A_DIVISOR, _IS_BY_WEIGHT | _HAS_A_KG_BAND)
    lacking = with_freight_met(surcharges.filter(_IS_BY_WEIGHT, ~_HAS_A_DIVISOR), with_divisor, places)
    divisors = with_divisor.select(*DIVISORS, freight_row="row", freight_file="file", freight_line="line")
    return lacking.drop(DIVISORS).join(divisors, on="freight_row")


def _no_divisor(surcharge: TariffRow) -> str:
    column = next(name for name in DIVISORS if surcharge[name] is not None)
    return (
        f"the surcharge '{surcharge['charge']}' has no divisor, so it is paid on the actual weight, though its "
        f"freight has one ({where(surcharge['freight_file'], surcharge['freight_line'])}). "
        f"If it is due on the chargeable weight, set its {column} to {surcharge[column].normalize():f}."
    )
