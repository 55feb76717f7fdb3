"""Finds what `check` warns of that may make a quoted price too low."""

from collections.abc import Collection, Iterator
from datetime import date

from ...sources.findings import where
from ...warehouse.store import Connection, literal

_MOST_LAPSES_NAMED = 5


def sheet_warnings(connection: Connection, plan_date: date, carriers: Collection[str]) -> Iterator[str]:
    """Names the surcharges of these carriers that have lapsed by the date, and points to any other doubtful tariffs."""
    query = f"""
        select carrier, charge, arg_max(file, valid_to), arg_max(line, valid_to), max(valid_to)
        from staging.surcharge_lapses
        where valid_to < date {literal(plan_date)} and date {literal(plan_date)} <= last_day_without
        group by carrier, charge
        order by carrier, charge
    """
    lapses = [lapse for lapse in connection.execute(query).fetchall() if lapse[0] in carriers]
    for carrier, charge, file, line, valid_to in lapses[:_MOST_LAPSES_NAMED]:
        surcharge = f"the surcharge '{charge}' of {carrier} ({where(file, line)})"
        yield f"{surcharge} lapsed after {valid_to} with no successor, so prices leave it out."

    query = """
        select count(*)
        from staging.file_validations
        where table_name in ('tariffs', 'zones', 'locations') and warning <> ''
    """
    [(doubts,)] = connection.execute(query).fetchall()
    if doubts and carriers:
        yield "some tariffs may not be read as their carrier means them. `freightplan check` says which."
