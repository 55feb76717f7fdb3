"""Which surcharges a freight row brings with it, and what an option comes to with them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..rating.tariffs import ANY_PLACE, Tariff
from .row_prices import Miss, row_cents

CENTS_IN_A_HUNDRED = 10_000
"""A percent counts the freight in hundreds of the currency."""


class Level(NamedTuple):
    """A surcharge's name, and how specific a row of it is. Of two levels of one name, the lesser is more specific."""

    name: str
    destination_width: int
    origin_width: int
    for_any_commodity: bool
    for_any_service: bool
    for_any_mode: bool
    for_any_equipment: bool
    equipment: str


class Surcharge(NamedTuple):
    """A surcharge's row that no band rules out, with what `row_count` says of it."""

    level: Level
    row: Tariff
    quantity: Decimal | Miss


Levels = dict[Level, list[Surcharge]]
"""The levels that are paid, each with its rival rows. The cheapest of those gives the level's one line."""


class FreightLine(NamedTuple):
    """What one freight row charges in an option, and the surcharges that come with it."""

    cents: int
    trips: int
    levels: Levels


def equipment_of(row: Tariff) -> str:
    """Returns the letters and digits of the row's equipment in lower case, which are none if it names none."""
    return "".join(filter(str.isalnum, row.equipment)).casefold() if row.equipment else ""


def level_of(row: Tariff) -> Level:
    equipment = equipment_of(row)
    return Level(
        name=row.charge.casefold(),
        destination_width=row.match.destination_width,
        origin_width=row.match.origin_width,
        for_any_commodity=row.commodity is None,
        for_any_service=not row.match.names_service,
        for_any_mode=not row.match.names_mode,
        for_any_equipment=not equipment,
        equipment=equipment,
    )


def levels_paid(freight: Tariff, surcharges: Iterable[Surcharge]) -> Levels | None:
    """Returns the surcharges that come with this freight row, or None if one of them cannot be worked out."""
    equipment = equipment_of(freight)
    bases_not_paid = ("wm", "cbm") if freight.basis == "trip" else ("trip",)
    rows_by_name: dict[str, list[Surcharge]] = defaultdict(list)
    for surcharge in surcharges:
        if surcharge.level.equipment in ("", equipment) and surcharge.row.basis not in bases_not_paid:
            if surcharge.row.is_rejected:
                return None
            rows_by_name[surcharge.level.name].append(surcharge)

    levels: Levels = {}
    for rows in rows_by_name.values():
        winner, rivals = _most_specific(rows)
        levels[winner] = rivals
        if winner.destination_width != ANY_PLACE and winner.origin_width == ANY_PLACE:
            rows_at_origin = [surcharge for surcharge in rows if _is_also_paid_at_origin(surcharge)]
            if rows_at_origin:
                winner_at_origin, rivals = _most_specific(rows_at_origin)
                levels[winner_at_origin] = rivals

    for rivals in levels.values():
        if any(surcharge.quantity is Miss.UNKNOWN for surcharge in rivals):
            return None
    return levels


def shared_levels(levels_of_each_row: Iterable[Levels]) -> Levels:
    """Returns the levels that a mix of freight rows pays, each once.

    One row may pay a level as its second payment, at the origin, where percents are left out. They are then left out
    for the whole mix, so the shorter list of rivals is kept.
    """
    shared: Levels = {}
    for levels in levels_of_each_row:
        for level, rivals in levels.items():
            shared[level] = min(shared.get(level, rivals), rivals, key=len)
    return shared


def option_cents(lines: Sequence[FreightLine]) -> int:
    """Returns the total of this freight and its surcharges. The lines that share a level pool their counts for it."""
    total = sum(line.cents for line in lines)
    for level, rivals in shared_levels(line.levels for line in lines).items():
        trips = 0
        freight_cents = 0
        for line in lines:
            if level in line.levels:
                trips += line.trips
                freight_cents += line.cents
        total += min(_surcharge_cents(surcharge, trips, freight_cents) for surcharge in rivals)
    return total


def _most_specific(rows: list[Surcharge]) -> tuple[Level, list[Surcharge]]:
    """Returns the most specific level among these rows of one name, and its rows."""
    if len(rows) == 1:
        return rows[0].level, rows
    level = min(surcharge.level for surcharge in rows)
    return level, [surcharge for surcharge in rows if surcharge.level == level]


def _is_also_paid_at_origin(surcharge: Surcharge) -> bool:
    names_only_origin = surcharge.level.origin_width != ANY_PLACE and surcharge.level.destination_width == ANY_PLACE
    return names_only_origin and surcharge.row.basis != "percent"


def _surcharge_cents(surcharge: Surcharge, trips: int, freight_cents: int) -> int:
    if surcharge.row.basis == "trip":
        return row_cents(surcharge.row, trips)
    if surcharge.row.basis == "percent":
        return row_cents(surcharge.row, Decimal(freight_cents) / CENTS_IN_A_HUNDRED)
    assert isinstance(surcharge.quantity, Decimal), "levels_paid lets no unknown surcharge through"
    return row_cents(surcharge.row, surcharge.quantity)
