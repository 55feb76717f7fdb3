"""Says why a service has no price for a shipment, and what would give it one."""

from collections.abc import Sequence

from ..money import figure
from .rules import records
from .rules.mixes import MOST_EQUIPMENTS, MOST_MIXES
from .rules.one_row import chargeable_kg, missing_measures, obstacle_to, sizes_for
from .rules.options import is_in_the_running, narrowest_rank
from .rules.records import Card, Cargo, Row, Tally
from .tariffs import Tariff

_NAME_AND_REMEDY = {
    records.THE_WEIGHT: ("a weight", "give weight_kg for the order or its products"),
    records.THE_WHOLE_VOLUME: (
        "a volume",
        "give volume_cbm for each line, or the length, width and height of its product",
    ),
    records.SOME_VOLUME: ("a volume", "give volume_cbm for the order, or the length, width and height of its products"),
    records.THE_DISTANCE: ("a distance", "add the leg to distances, or give both its ends a latitude and a longitude"),
}
"""For each measure that may be unknown."""


def why_no_price(code: int, card: Card, tariffs: Sequence[Tariff], cargo: Cargo, tally: Tally, leg: str) -> str:
    """The reason for a price's negative code. `tariffs` are those of the card's rows, and `leg` names the service."""
    on_leg = f" {leg}" if leg else ""
    if code == records.TOO_MANY_MIXES:
        limits = f"{MOST_EQUIPMENTS} equipments or {MOST_MIXES:,} mixes of trips"
        return f"its price{on_leg} is past the limit of {limits}: split the order, or check its units"
    if code == records.SURCHARGE_UNKNOWN:
        tariff = tariffs[len(card.freight) + tally.unknown_surcharge]
        return _unknown_surcharge(tariff, card.surcharges[tally.unknown_surcharge], card, cargo, on_leg)
    return _no_freight_rate(card, tariffs, cargo, cargo.commodities[tally.commodity], on_leg)


def source_of(tariff: Tariff) -> str:
    """The tariff's file and line in brackets, after a space, or "" if it came from no file."""
    return f" ({tariff.file}, line {tariff.line})" if tariff.file else ""


def _unknown_surcharge(tariff: Tariff, row: Row, card: Card, cargo: Cargo, on_leg: str) -> str:
    surcharge = f"there is no price{on_leg}, as the surcharge '{tariff.charge}'{source_of(tariff)}"
    if row.fault == records.REJECTED:
        return f"{surcharge} was rejected: mend that row"
    missing = missing_measures(row, sizes_for(row, cargo), card)
    if missing:
        measure, remedy = _first_missing(missing)
        return f"{surcharge} cannot be worked out without {measure}: {remedy}"
    return f"{surcharge} has no exchange rate: add one for its currency to exchange_rates"


def _no_freight_rate(card: Card, tariffs: Sequence[Tariff], cargo: Cargo, commodity: str, on_leg: str) -> str:
    """Why no freight row is an option: there is none for the commodity, all are shut out, or none applies."""
    if not card.freight:
        return f"no rate is in force{on_leg}: add a tariff for the freight"
    rank = narrowest_rank(card, commodity)
    narrowest = [place for place, row in enumerate(card.freight) if row.rank == rank]
    if not narrowest:
        return f"no rate{on_leg} is for {commodity or 'general goods'}: its tariffs all name other commodities"
    rows = [row for row in card.freight if is_in_the_running(row, rank, commodity)]
    if not rows:
        narrower = source_of(tariffs[narrowest[0]])
        return f"the rate{on_leg} is shut out by a narrower one with another transit time{narrower}"

    reason = _none_applies(rows, card, cargo, on_leg)
    if rows[0].commodity:
        return f"{reason}, among the rates for {commodity}"
    return reason


def _none_applies(rows: Sequence[Row], card: Card, cargo: Cargo, on_leg: str) -> str:
    """Why none of these rows applies. What the user can supply is named before the bands that the shipment misses."""
    rows_by_obstacle: dict[int, list[Row]] = {}
    for row in rows:
        rows_by_obstacle.setdefault(obstacle_to(row, sizes_for(row, cargo), card), []).append(row)

    if records.UNKNOWN_MEASURE in rows_by_obstacle:
        row = rows_by_obstacle[records.UNKNOWN_MEASURE][0]
        measure, remedy = _first_missing(missing_measures(row, sizes_for(row, cargo), card))
        return f"no rate{on_leg} applies without {measure}: {remedy}"
    if records.NO_EXCHANGE_RATE in rows_by_obstacle:
        return f"no rate is in force{on_leg}: add the exchange rate of its currency"
    if records.NO_OBSTACLE in rows_by_obstacle:
        return f"no rate{on_leg} comes to less than {records.MAX_CENTS // 100:,}: check the rate and the order's units"

    sizes = []
    if records.OUTSIDE_KG in rows_by_obstacle:
        sizes.append(_weight_in_words(rows_by_obstacle[records.OUTSIDE_KG], cargo))
    if records.OUTSIDE_PALLETS in rows_by_obstacle:
        pallets = cargo.sizes[0].pallets
        sizes.append("1 pallet" if pallets == 1 else f"{figure(float(pallets))} pallets")
    if records.OUTSIDE_KM in rows_by_obstacle:
        sizes.append(f"{figure(float(card.km))} km")
    return f"no rate for {' and '.join(sizes)}{on_leg}"


def _weight_in_words(rows: Sequence[Row], cargo: Cargo) -> str:
    """The real weight, with the least that any of these rows charges it as, if that is more."""
    measured = cargo.sizes[0]
    lightest = min(rows, key=lambda row: chargeable_kg(row, sizes_for(row, cargo)))
    charged_kg = chargeable_kg(lightest, sizes_for(lightest, cargo))
    weight = f"{figure(float(measured.kg))} kg"
    if charged_kg == measured.kg:
        return weight
    is_bulky = measured.cm3 * lightest.kg_per_cm3 > measured.kg
    return f"{weight} ({figure(float(charged_kg))} kg {'by volume' if is_bulky else 'chargeable'})"


def _first_missing(missing: int) -> tuple[str, str]:
    return next(words for measure, words in _NAME_AND_REMEDY.items() if missing & measure)
