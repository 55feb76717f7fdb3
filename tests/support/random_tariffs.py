"""Draws tariffs and shipments that mix all the rules of rating.

Numbers come from short lists that are made to meet: weights lie on the ends of bands and on steps, in kg and in pounds,
loads fill vehicles exactly, and rates give half cents.
"""

from decimal import Decimal
from fractions import Fraction

from freightplan.models.rating import Cartons, Shipment, Tariff
from freightplan.models.rating.tariffs import ANY_PLACE, Match

POUND = Decimal("0.45359237")
COMMODITIES = ("chemicals", "food")
EQUIPMENTS = ("20GP", "20' gp", "40HC", "40'HC", "45 hc", "reefer")
MEASURED_BASES = ("shipment", "unit", "pallet", "kg", "lb", "cwt", "tonne", "cbm", "wm", "km", "mile")


def numbers(text):
    return [Decimal(word) for word in text.split()]


WEIGHTS = [*numbers("0 0.5 44.9 45 100 100.000001 167 500 1000 2100 3000"), 7 * POUND, 100 * POUND, 1000 * POUND]
KG_BANDS = [*numbers("0 45 100 167 1000 2100"), 100 * POUND]
DISTANCES = numbers("0 20 160.9344 300 301 420.5 1000")
RATES = numbers("0 0.005 0.125 0.335 1 1.5 2.105 12.34 18.5 80 95.005 210")
TRIP_RATES = numbers("100 180 200 200.005 300 333.335 400")


def pick(random, chance, values):
    """One of the values with this chance, or else None."""
    return random.choice(values) if random.random() < chance else None


def random_terms(random, basis, is_freight, strictness):
    """The fields of a tariff that a user's row gives. The stricter it is, the more bands and divisors it has."""
    terms = {
        "basis": basis,
        "rate": random.choice(TRIP_RATES if basis == "trip" and is_freight else RATES),
        "minimum_charge": pick(random, 0.25, numbers("10 49.995 200 650")),
        "base_charge": pick(random, 0.2, numbers("0.005 30 120.5")),
        "included": pick(random, 0.15, numbers("0.5 1 2 20")),
        "per": pick(random, 0.15, numbers("0.5 3 100")),
        "commodity": pick(random, 0.15, COMMODITIES),
        "equipment": pick(random, 0.85 if basis == "trip" and is_freight else 0.3, EQUIPMENTS),
        "min_kg_per_pallet": pick(random, 0.15, numbers("45 700")),
        "round_kg": pick(random, 0.3, [*numbers("0.5 1 100"), POUND]),
        "round_cm": pick(random, 0.2, numbers("1 2.54")),
    }
    for measure, ends in (("kg", KG_BANDS), ("pallets", numbers("1 3 4 10 21")), ("km", DISTANCES)):
        least, most = sorted(random.sample(ends, 2))
        terms[f"min_{measure}"] = pick(random, strictness, [least])
        terms[f"max_{measure}"] = pick(random, strictness, [most])
    divisors = {"volumetric_divisor": "3000 6000", "dim_factor": "139 166", "kg_per_cbm": "167 333"}
    divisor = random.choice(list(divisors))
    terms[divisor] = pick(random, 3 * strictness, numbers(divisors[divisor]))
    if basis == "trip" and is_freight:
        limits = {"pallets_per_trip": "2 3 4.5 7 10", "kg_per_trip": "500 700 1000", "cbm_per_trip": "1 2 3"}
        for limit in random.choices(list(limits), weights=[4, 1, 1], k=random.choice([1, 1, 2])):
            terms[limit] = random.choice(numbers(limits[limit]))
    return {field: value for field, value in terms.items() if value is not None}


def random_card(random):
    """The tariffs of one service, and its km."""
    strictness = random.choice([0, 0.05, 0.2])
    tariffs = _rival_vehicles(random) if random.random() < 0.35 else _any_freight(random, strictness)
    for line in range(random.choice([0, 1, 2, 4, 7])):
        basis = random.choice(["trip", "percent", "shipment", random.choice(MEASURED_BASES)])
        match = Match(
            destination_width=random.choice([0, 47, ANY_PLACE, ANY_PLACE, ANY_PLACE]),
            origin_width=random.choice([0, 0, 50, ANY_PLACE, ANY_PLACE, ANY_PLACE]),
            names_service=random.random() < 0.1,
            names_mode=random.random() < 0.1,
        )
        surcharge = Tariff(
            **random_terms(random, basis, False, strictness),
            charge=random.choice(["fuel", "THC", "thc", "thc"]),
            match=match,
            exchange_rate=_exchange_rate(random),
            is_rejected=random.random() < 0.02,
            file="surcharges.csv",
            line=line + 2,
        )
        tariffs.append(surcharge)
    random.shuffle(tariffs)
    return tuple(tariffs), pick(random, 0.9, DISTANCES)


def _any_freight(random, strictness):
    tariffs = []
    for _ in range(random.randint(1, 4)):
        basis = "trip" if random.random() < 0.25 else random.choice(MEASURED_BASES)
        match = Match(
            destination_width=pick(random, 0.1, [1, 50]) or 47,
            origin_width=pick(random, 0.08, [50]) or 0,
            is_for_other_transit=random.random() < 0.04,
        )
        terms = random_terms(random, basis, True, strictness)
        tariffs.append(Tariff(**terms, match=match, exchange_rate=_exchange_rate(random)))
    return tariffs


def _rival_vehicles(random):
    """Freight by the trip that costs about the same for each pallet, so that a mix often wins."""
    tariffs = []
    for pallets in random.sample(numbers("2 3 4.5 5 7 8"), random.randint(2, 4)):
        tariff = Tariff(
            basis="trip",
            rate=pallets * 200 + random.choice(numbers("0 20 20.005 50")),
            base_charge=pick(random, 0.15, numbers("0.005 30")) or Decimal(0),
            minimum_charge=pick(random, 0.15, numbers("650 1500")) or Decimal(0),
            included=pick(random, 0.1, numbers("0.5 1")) or Decimal(0),
            equipment=pick(random, 0.95, EQUIPMENTS),
            pallets_per_trip=pallets,
            kg_per_trip=pick(random, 0.15, numbers("500 700 1000")),
            exchange_rate=random.choice(numbers("1 1 1.013217")),
        )
        tariffs.append(tariff)
    return tariffs


def _exchange_rate(random):
    return pick(random, 0.97, numbers("1 1 1 1.1 0.05 1.083217"))


def random_shipment(random):
    sides = random.choice(["100 50 40", "80 40 30", "25.4 25.4 25.4", "30.1 20.5 10"])
    cartons = Cartons(Decimal(random.choice([1, 3, 10])), *numbers(sides))
    has_cartons = random.random() < 0.5
    loose_cm3 = random.choice(numbers("0 0 270000 600000 1000000 2000000 6000000"))
    cartons_cm3 = cartons.quantity * cartons.length_cm * cartons.width_cm * cartons.height_cm
    return Shipment(
        units=random.choice(numbers("1 2 3 7.5 40")),
        pallets=random.choice([0, 1, 3, 4, 9, 10, 11, 14, 21]),
        weight_kg=pick(random, 0.92, [*WEIGHTS, Fraction(100, 3)]),
        volume_cm3=loose_cm3 + (cartons_cm3 if has_cartons else 0),
        volume_is_partial=random.random() < 0.1,
        cartons=(cartons,) if has_cartons else (),
        commodities=random.choice([(None,), (None,), ("chemicals",), (None, "food"), COMMODITIES]),
    )
