"""Prices a shipment in exact fractions, by trying every row and every mix of trips, with no bound and no shortcut."""

import itertools
import math
import re
from fractions import Fraction

from freightplan.models.rating.tariffs import ANY_PLACE

POUND = Fraction("0.45359237")
KG_IN = {"kg": 1, "lb": POUND, "cwt": 100 * POUND, "tonne": 1000}
OUT_OF_BAND = "out of band"
UNKNOWN = "unknown"


class NoPriceError(Exception):
    """An option meets a surcharge that cannot be worked out."""


def brute_cents(tariffs, shipment, km):
    try:
        prices = [min(_totals(tariffs, shipment, km, commodity), default=None) for commodity in shipment.commodities]
    except NoPriceError:
        return None
    return None if None in prices else max(prices)


def _totals(tariffs, shipment, km, commodity):
    """The total of every option."""
    counts = {id(row): _count(row, shipment, km) for row in tariffs}
    freight = [row for row in tariffs if row.is_freight and row.commodity in (None, commodity)]
    for width in (lambda row: row.match.destination_width, lambda row: row.match.origin_width, _is_general):
        narrowest = min(map(width, freight), default=None)
        freight = [row for row in freight if width(row) == narrowest]
    freight = [row for row in freight if counts[id(row)] not in (OUT_OF_BAND, UNKNOWN)]
    freight = [row for row in freight if not row.match.is_for_other_transit]
    surcharges = [row for row in tariffs if not row.is_freight and row.commodity in (None, commodity)]
    surcharges = [row for row in surcharges if counts[id(row)] != OUT_OF_BAND]

    options = [[(row, counts[id(row)])] for row in freight if row.basis != "trip"]
    vehicles = [(row, _share(row, shipment)) for row in freight if row.basis == "trip"]
    vehicles = [(row, share) for row, share in vehicles if share is not None]
    options += [[(row, math.ceil(1 / share))] for row, share in vehicles]
    options += _mixes([(row, share) for row, share in vehicles if row.equipment], 1)
    return [_total(option, surcharges, counts) for option in options]


def _mixes(vehicles, share_left):
    """Every list of rows and trips that carries this share, and in which the last row's last trip is needed."""
    if share_left <= 0:
        yield []
    elif vehicles:
        (row, share), *others = vehicles
        for trips in range(math.ceil(share_left / share) + 1):
            for rest in _mixes(others, share_left - trips * share):
                yield [(row, trips), *rest] if trips else rest


def _total(option, surcharges, counts):
    freight_cents = [_cents(row, count) for row, count in option]
    payers = {}
    rivals = {}
    for place, (freight, _) in enumerate(option):
        for rows in _surcharges_met(freight, surcharges):
            if any(counts[id(row)] == UNKNOWN for row in rows):
                raise NoPriceError
            level = (rows[0].charge.lower(), _rank(rows[0]), _equipment(rows[0]))
            payers.setdefault(level, []).append(place)
            rivals[level] = [row for row in rivals.get(level, rows) if row in rows]

    total = sum(freight_cents)
    for level, places in payers.items():
        pooled = {
            "trip": sum(option[place][1] for place in places),
            "percent": Fraction(sum(freight_cents[place] for place in places), 100 * 100),
        }
        total += min(_cents(row, pooled.get(row.basis, counts[id(row)])) for row in rivals[level])
    return total


def _surcharges_met(freight, surcharges):
    """For each payment that this freight row brings, the equally specific rows of which the cheapest is paid."""
    other_bases = ("wm", "cbm") if freight.basis == "trip" else ("trip",)
    rows = [row for row in surcharges if row.basis not in other_bases and _equipment(row) in ("", _equipment(freight))]
    if any(row.is_rejected for row in rows):
        raise NoPriceError
    for name in {row.charge.lower() for row in rows}:
        named = [row for row in rows if row.charge.lower() == name]
        winners = _most_specific(named)
        yield winners
        at_origin = [row for row in named if _ends(row) == (True, False) and row.basis != "percent"]
        if _ends(winners[0]) == (False, True) and at_origin:
            yield _most_specific(at_origin)


def _most_specific(rows):
    return next(list(equals) for _, equals in itertools.groupby(sorted(rows, key=_rank), _rank))


def _rank(row):
    match = row.match
    names = (row.commodity, match.names_service, match.names_mode, row.equipment)
    return match.destination_width, match.origin_width, *(not name for name in names)


def _ends(row):
    return row.match.origin_width != ANY_PLACE, row.match.destination_width != ANY_PLACE


def _is_general(row):
    return row.commodity is None


def _equipment(row):
    return re.sub("[^a-z0-9]", "", (row.equipment or "").lower())


def _cents(row, count):
    exchange_rate = Fraction(row.exchange_rate or 0)
    variable = Fraction(row.rate) * max(0, count - Fraction(row.included)) / Fraction(row.per)
    if row.basis != "percent":
        variable *= exchange_rate
    amount = max(Fraction(row.minimum_charge) * exchange_rate, Fraction(row.base_charge) * exchange_rate + variable)
    return math.floor(amount * 100 + Fraction(1, 2))


def _count(row, shipment, km):
    """The count of the row's basis, OUT_OF_BAND or UNKNOWN."""
    kg = _chargeable_kg(row, shipment)
    if kg is not None and row.is_freight and row.basis in KG_IN:
        kg = max(kg, Fraction(row.min_kg or 0))
    bands = [(kg, row.min_kg, row.max_kg), (shipment.pallets, row.min_pallets, row.max_pallets)]
    bands.append((km, row.min_km, row.max_km))
    bands = [(measure, least, most) for measure, least, most in bands if least or most is not None]
    for measure, least, most in bands:
        if measure is not None and not (least or 0) <= measure <= (math.inf if most is None else most):
            return OUT_OF_BAND
    has_money = row.basis != "percent" or row.minimum_charge or row.base_charge
    if any(measure is None for measure, _, _ in bands) or (has_money and row.exchange_rate is None):
        return UNKNOWN

    counts = {"shipment": 1, "trip": 1, "percent": 1, "unit": Fraction(shipment.units), "pallet": shipment.pallets}
    if kg is not None:
        counts |= {basis: kg / unit for basis, unit in KG_IN.items()}
    if km is not None:
        counts |= {"km": Fraction(km), "mile": Fraction(km) / Fraction("1.609344")}
    if shipment.volume_cm3 and not shipment.volume_is_partial:
        counts["cbm"] = _cm3(row, shipment) / 10**6
        if shipment.weight_kg is not None:
            counts["wm"] = max(counts["cbm"], Fraction(shipment.weight_kg) / 1000)
    return counts.get(row.basis, UNKNOWN)


def _chargeable_kg(row, shipment):
    if shipment.weight_kg is None or (not shipment.volume_cm3 and (row.dim_factor or row.kg_per_cbm)):
        return None
    cm3 = _cm3(row, shipment)
    kg = max(
        Fraction(shipment.weight_kg),
        shipment.pallets * Fraction(row.min_kg_per_pallet or 0),
        cm3 / Fraction(row.volumetric_divisor) if row.volumetric_divisor else 0,
        cm3 / Fraction("2.54") ** 3 / Fraction(row.dim_factor) * POUND if row.dim_factor else 0,
        cm3 / 10**6 * Fraction(row.kg_per_cbm or 0),
    )
    return _up_to(kg, row.round_kg)


def _cm3(row, shipment):
    cm3 = Fraction(shipment.volume_cm3)
    for quantity, *sides in shipment.cartons:
        cm3 -= Fraction(quantity) * math.prod(map(Fraction, sides))
        cm3 += Fraction(quantity) * math.prod(_up_to(Fraction(side), row.round_cm) for side in sides)
    return cm3


def _up_to(value, step):
    return math.ceil(value / Fraction(step)) * Fraction(step) if step else value


def _share(row, shipment):
    """The share of the shipment that one trip carries, or None if that is unknown."""
    if (row.kg_per_trip and shipment.weight_kg is None) or (row.cbm_per_trip and not shipment.volume_cm3):
        return None
    limits = [(row.pallets_per_trip, shipment.pallets), (row.kg_per_trip, shipment.weight_kg)]
    limits.append((row.cbm_per_trip, _cm3(row, shipment) / 10**6))
    return min([Fraction(1), *(Fraction(limit) / Fraction(measure) for limit, measure in limits if limit and measure)])
