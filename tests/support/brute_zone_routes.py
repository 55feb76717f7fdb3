"""The frontiers of a random zone network, from its rows alone: every zone is expanded, and every chain is tried."""

import math
from dataclasses import fields
from decimal import Decimal
from itertools import permutations
from typing import NamedTuple

from freightplan.models.rating import Cartons, Shipment, Tariff
from freightplan.models.rating.tariffs import ANY_PLACE, Match
from support.brute_prices import brute_cents
from support.random_zone_networks import EXCHANGE_RATES, PLAN_DATE, PRODUCTS

_PRICE_AND_DATES = ("rate", "minimum_charge", "base_charge", "currency", "valid_from", "valid_to")
_MEANS_BLANK = {"min_kg": 0, "min_km": 0}
_TARIFF_FIELDS = {field.name for field in fields(Tariff)}


class Ride(NamedTuple):
    carrier: str
    origin: str
    destination: str
    mode: str
    service: str | None
    hours: int
    on_demand: bool


class BruteNetwork:
    def __init__(self, tables):
        self.tables = tables
        self.locations = {row["location"]: row for row in tables["locations"]}
        self.transfers = {row["location"]: row for row in tables["transfers"]}
        self.km = {(row["origin"], row["destination"]): row["km"] for row in tables["distances"]}
        self.rows = _in_force([*tables["tariffs"], *tables["surcharges"]])
        self.timetabled = {
            Ride(row["carrier"], row["origin"], row["destination"], row["mode"], None, row["transit_hours"], False)
            for row in tables["timetables"]
        }
        self.hubs = {*self.transfers, *(end for ride in self.timetabled for end in (ride.origin, ride.destination))}

    def frontiers(self):
        """For each order, its efficient pairs of cents and hours, cheapest first."""
        lines_by_order = {}
        for line in self.tables["orders"]:
            lines_by_order.setdefault(line["order_id"], []).append(line)
        return {order_id: self._frontier(lines) for order_id, lines in lines_by_order.items()}

    def _frontier(self, lines):
        origin = lines[0]["origin"]
        destination = lines[0]["destination"]
        shipment = _shipment(lines)
        prices = {}
        for ride in self._rides(origin, destination):
            is_own = ride.origin in (origin, *self.hubs) and ride.destination in (destination, *self.hubs)
            prices[ride] = self._cents(ride, shipment, allows_zones=is_own or not ride.on_demand)
        priced = {ride: cents for ride, cents in prices.items() if cents is not None}
        frontier = []
        for cents, hours in sorted(self._chains(priced, [origin], destination)):
            if not frontier or hours < frontier[-1][1]:
                frontier.append((cents, hours))
        return frontier

    def _chains(self, priced, path, destination):
        """The cents and hours of every way to go on from the path's last place."""
        transfer = self.transfers.get(path[-1]) if len(path) > 1 else None
        for ride, cents in priced.items():
            if ride.origin != path[-1] or ride.destination in path:
                continue
            cents += 100 * transfer["cost"] if transfer else 0
            hours = ride.hours + (transfer["handling_hours"] if transfer else 0)
            if ride.destination == destination:
                yield cents, hours
            else:
                for later_cents, later_hours in self._chains(priced, [*path, ride.destination], destination):
                    yield cents + later_cents, hours + later_hours

    def _rides(self, order_origin, order_destination):
        """Every service that an order may take. One by zone never touches a customer but the order's own."""
        rides = set(self.timetabled)
        for origin, destination in permutations({*self.locations, order_destination}, 2):
            allows_zones = origin in (order_origin, *self.hubs) and destination in (order_destination, *self.hubs)
            for row in self.rows:
                if row.get("charge") or not row["transit_hours"]:
                    continue
                if not allows_zones and (row["origin"], row["destination"]) != (origin, destination):
                    continue
                mode = row["mode"] or "unspecified"
                ride = Ride(row["carrier"], origin, destination, mode, row["service"], row["transit_hours"], True)
                if self._match(row, ride) and not self._prices_a_timetable(row, ride):
                    rides.add(ride)
        return rides

    def _prices_a_timetable(self, row, ride):
        same_lane = [other for other in self.timetabled if other[:3] == ride[:3]]
        return any(_is_for(row, other) for other in same_lane)

    def _cents(self, ride, shipment, allows_zones):
        tariffs = []
        for row in self.rows:
            names_the_lane = (row["origin"], row["destination"]) == (ride.origin, ride.destination)
            if not (allows_zones or names_the_lane or row.get("charge")):
                continue
            match = self._match(row, ride)
            is_same_kind = (row["mode"] or "unspecified", row["service"]) == (ride.mode, ride.service)
            may_shut_out = ride.on_demand and not row.get("charge") and is_same_kind
            if match and (_is_for(row, ride) or may_shut_out):
                terms = {field: value for field, value in row.items() if field in _TARIFF_FIELDS}
                match = match._replace(is_for_other_transit=not _is_for(row, ride))
                tariffs.append(Tariff(**terms, match=match, exchange_rate=EXCHANGE_RATES[row["currency"]]))
        km = self.km.get((ride.origin, ride.destination), self.km.get((ride.destination, ride.origin)))
        return brute_cents(tariffs, shipment, km)

    def _match(self, row, ride):
        """How narrowly the row names the ride's ends, or None if it is for another carrier or other places."""
        if row["carrier"] != ride.carrier:
            return None
        widths = self._width(row["destination"], ride.destination, ride), self._width(row["origin"], ride.origin, ride)
        return None if None in widths else Match(*widths, bool(row["service"]), bool(row["mode"]))

    def _width(self, name, place, ride):
        """0 for the place's own name, 1 for a zone's entry for it, under 10 by postcode, and 10 by country."""
        if name is None:
            return ANY_PLACE
        if name == place:
            return 0
        facts = self.locations.get(place) or {"postcode": place, "country": self._only_country(place)}
        widths = []
        for entry in self.tables["zones"]:
            is_in_scope = entry.get("carrier") in (None, ride.carrier) and entry.get("origin") in (None, ride.origin)
            if entry["zone"] != name or not is_in_scope or entry.get("country") not in (None, facts["country"]):
                continue
            if "location" in entry:
                widths += [1] if entry["location"] == place else []
            elif "postcode" in entry:
                widths += [10 - len(entry["postcode"])] if _holds(entry, facts["postcode"]) else []
            else:
                widths.append(10)
        return min(widths, default=None)

    def _only_country(self, postcode):
        fitting = [entry for entry in self.tables["zones"] if "postcode" in entry and _holds(entry, postcode)]
        countries = {entry["country"] for entry in fitting if entry.get("country")}
        return countries.pop() if len(countries) == 1 else None


def _holds(entry, postcode):
    prefixes = range(int(entry["postcode"]), int(entry.get("postcode_to", entry["postcode"])) + 1)
    return any(postcode.startswith(str(prefix)) for prefix in prefixes)


def _is_for(row, ride):
    given_and_actual = (
        (row["mode"], ride.mode),
        (row["service"], ride.service),
        (row.get("transit_hours"), ride.hours),
    )
    return all(given in (None, actual) for given, actual in given_and_actual)


def _in_force(rows):
    """The rows whose dates hold the plan date, less those that a later one supersedes."""
    rivals = {}
    for row in rows:
        if (row["valid_from"] or PLAN_DATE) <= PLAN_DATE <= row.get("valid_to", PLAN_DATE):
            terms = {field: value for field, value in row.items() if value not in (None, _MEANS_BLANK.get(field))}
            if "equipment" in terms:
                terms["equipment"] = "".join(filter(str.isalnum, terms["equipment"])).lower()
            key = frozenset((field, value) for field, value in terms.items() if field not in _PRICE_AND_DATES)
            rivals.setdefault(key, []).append(row)
    in_force = []
    for versions in rivals.values():
        latest = max((row["valid_from"] for row in versions if row["valid_from"]), default=None)
        in_force += [row for row in versions if row["valid_from"] == latest]
    return in_force


def _shipment(lines):
    goods = [(Decimal(line["quantity"]), PRODUCTS[line["product"]]) for line in lines]
    weights = [units * product["weight_kg"] for units, product in goods if "weight_kg" in product]
    cartons = [
        Cartons(units, *(Decimal(product[side]) for side in ("length_cm", "width_cm", "height_cm")))
        for units, product in goods
        if "length_cm" in product
    ]
    return Shipment(
        units=sum(units for units, _ in goods),
        pallets=sum(math.ceil(units / product["units_per_pallet"]) for units, product in goods),
        weight_kg=sum(weights) if len(weights) == len(goods) else None,
        volume_cm3=Decimal(sum(map(math.prod, cartons))),
        volume_is_partial=len(cartons) < len(goods),
        cartons=tuple(cartons),
        commodities=tuple({product.get("commodity") for _, product in goods}),
    )
