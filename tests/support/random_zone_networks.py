"""Draws small networks with zones, postcodes, hubs and customers, as the rows of a workspace's tables.

Each network has names, postcodes and countries of its own, so that many can share one workspace and never meet.
"""

import csv
import io
from collections import defaultdict
from datetime import date
from decimal import Decimal
from random import Random

from support.random_tariffs import MEASURED_BASES, numbers, pick, random_terms

PLAN_DATE = date(2026, 3, 2)
EXCHANGE_RATES = {None: Decimal(1), "EUR": Decimal("1.1"), "GBP": None}
COUNTRIES = [("US", "CA"), ("MX", "BR"), ("DE", "FR"), ("ES", "PT"), ("JP", "KR"), ("IT", "NL"), ("PL", "SE")]
"""A pair for each network of a workspace."""
PRODUCTS = {
    "gear": {"weight_kg": Decimal(25), "units_per_pallet": 4},
    "foam": {"weight_kg": Decimal("4.5"), "units_per_pallet": 2, "length_cm": 100, "width_cm": 50, "height_cm": 40},
    "resin": {"weight_kg": Decimal(50), "units_per_pallet": 10, "commodity": "chemicals"},
    "jam": {
        "weight_kg": 10,
        "units_per_pallet": 5,
        "length_cm": 30,
        "width_cm": 25,
        "height_cm": 20,
        "commodity": "food",
    },
    "mystery": {"units_per_pallet": 1},
}
_DATES = [date(2026, 2, 1), PLAN_DATE, date(2026, 3, 3)]


def random_networks(seed, count):
    """For each network, its tables by name."""
    return [_Network(Random(f"{seed} {number}"), number).tables for number in range(count)]


def write_networks(space, networks):
    tables = defaultdict(list)
    tables["products"] = [{"product": product, **facts} for product, facts in PRODUCTS.items()]
    tables["exchange_rates"] = [{"currency": "EUR", "date": PLAN_DATE, "rate": EXCHANGE_RATES["EUR"]}]
    for network in networks:
        for name, rows in network.items():
            tables[name] += rows
    for name, rows in tables.items():
        if rows:
            text = io.StringIO()
            writer = csv.DictWriter(text, list(dict.fromkeys(column for row in rows for column in row)))
            writer.writeheader()
            writer.writerows(rows)
            space.file(f"{name}.csv", text.getvalue().encode())


class _Network:
    def __init__(self, random, number):
        self.random = random
        self.countries = COUNTRIES[number]
        self.stem = str(number + 1)
        self.carriers = [f"Alder {self.stem}", f"Birch {self.stem}"]
        self.plants = [f"Plant {self.stem}{letter}" for letter in "ab"]
        self.hubs = [f"Hub {self.stem}{letter}" for letter in "ab"]
        self.customers = [f"Shop {self.stem}{letter}" for letter in "abcd"]
        self.places = [*self.plants, *self.hubs, *self.customers]
        self.zones = [f"Zone {self.stem}{letter}" for letter in "abcd"]
        self.tables = defaultdict(list)
        self._add_places()
        self._add_zones()
        self._add_freight()
        self._add_surcharges()
        self._add_orders()

    def _postcode(self):
        return self.stem + "".join(self.random.choices("012", k=3))

    def _add_places(self):
        random = self.random
        for place in self.places:
            country = random.choice([self.countries[0], *self.countries])
            self.tables["locations"].append({"location": place, "country": country, "postcode": self._postcode()})
            for other in self.places:
                if other != place and random.random() < 0.6:
                    km = random.choice(numbers("20 300 301 420.5 1000"))
                    self.tables["distances"].append({"origin": place, "destination": other, "km": km})
        for hub in self.hubs:
            transfer = {"location": hub, "cost": random.choice([0, 5]), "handling_hours": random.choice([0, 2])}
            self.tables["transfers"].append(transfer)

    def _add_zones(self):
        """The first zone holds every postcode of the network, and the others a few places in various ways."""
        random = self.random
        self.tables["zones"].append({"zone": self.zones[0], "postcode": self.stem})
        for zone in self.zones[1:]:
            for entry_number in range(random.randint(1, 3)):
                first, last = sorted([self._postcode()[:3], self._postcode()[:3]])
                entry = random.choice(
                    [
                        {"location": random.choice(self.places)},
                        {"country": random.choice(self.countries)},
                        {"postcode": first[:2], "country": pick(random, 0.5, self.countries)},
                        {"postcode": first, "postcode_to": last},
                    ]
                )
                carrier = pick(random, 0.4, self.carriers) if entry_number else None
                origin = pick(random, 0.15, [*self.plants, *self.hubs])
                self.tables["zones"].append({"zone": zone, **entry, "carrier": carrier, "origin": origin})

    def _add_freight(self):
        random = self.random
        for _ in range(random.randint(5, 12)):
            lane = {
                "carrier": random.choice(self.carriers),
                "origin": random.choice([*self.plants, *self.hubs, self.customers[0], *self.zones, self.zones[0]]),
                "destination": random.choice([*self.hubs, self.customers[0], *self.zones, self.zones[0]]),
                "mode": pick(random, 0.9, ["truck", "truck", "air"]),
                "service": pick(random, 0.2, ["express"]),
            }
            by_trip = random.random() < 0.3
            transit_hours = pick(random, 0.9, [5, 10, 24, 48])
            for _ in range(random.randint(1, 3)):
                basis = "trip" if by_trip else random.choice(["shipment", "pallet", random.choice(MEASURED_BASES)])
                self._add_tariff("tariffs", {**lane, "transit_hours": transit_hours}, basis)
            if random.random() < 0.3:
                # This slower rival is often narrower, and then it shuts out the rows above.
                destination = random.choice([*self.customers, *self.zones[1:]])
                self._add_tariff("tariffs", {**lane, "destination": destination, "transit_hours": 72}, "shipment")
        for _ in range(random.randint(0, 3)):
            origin, destination = random.sample([*self.hubs, self.plants[0]], 2)
            service = {"carrier": random.choice(self.carriers), "origin": origin, "destination": destination}
            self.tables["timetables"].append({**service, "mode": "truck", "transit_hours": random.choice([3, 10, 24])})

    def _add_surcharges(self):
        random = self.random
        for _ in range(random.randint(0, 8)):
            scope = {
                "carrier": random.choice(self.carriers),
                "charge": random.choice(["fuel", "handling"]),
                "origin": pick(random, 0.4, [*self.plants, *self.hubs, *self.zones]),
                "destination": pick(random, 0.4, [*self.hubs, *self.customers, *self.zones]),
                "mode": pick(random, 0.2, ["truck", "air"]),
                "service": pick(random, 0.1, ["express"]),
            }
            basis = random.choice(["trip", "percent", "shipment", random.choice(MEASURED_BASES)])
            self._add_tariff("surcharges", scope, basis)

    def _add_tariff(self, table, scope, basis):
        """Adds a row, and now and then one that differs from it only in its price and dates."""
        random = self.random
        terms = random_terms(random, basis, table == "tariffs", strictness=0.05)
        currency = pick(random, 0.15, ["EUR", "EUR", "EUR", "GBP"])
        row = {**scope, **terms, "currency": currency, "valid_from": pick(random, 0.15, _DATES)}
        self.tables[table].append(row)
        if random.random() < 0.2:
            valid_from, valid_to = sorted(random.choices(_DATES, k=2))
            self.tables[table].append({**row, "rate": row["rate"] + 7, "valid_from": valid_from, "valid_to": valid_to})

    def _add_orders(self):
        random = self.random
        for number in range(8):
            origin = random.choice([*self.plants, *self.plants, self.hubs[0], self.customers[0]])
            destinations = [*self.customers, self.hubs[1], self._postcode()]
            order = {
                "order_id": f"order {self.stem}-{number}",
                "order_date": PLAN_DATE,
                "origin": origin,
                "destination": random.choice([place for place in destinations if place != origin]),
            }
            for product in random.sample(list(PRODUCTS), random.choice([1, 1, 2])):
                self.tables["orders"].append({**order, "product": product, "quantity": random.choice([1, 4, 10, 20])})
