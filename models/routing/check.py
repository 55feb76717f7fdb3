"""Re-prices every plan and tests that it can be travelled. It shares no code with the solver, on purpose."""

from collections import defaultdict
from datetime import UTC, datetime, timedelta
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal, localcontext
from functools import cache
from itertools import pairwise
from typing import Any

import polars as pl

from .problem import Crossing, Order, Problem, Result, Service, Settings, Tariff

Leg = tuple[int, int, int, int, int, int]  # service, departs, arrives, wait, border, transfer cents


class _FaultError(Exception):
    pass


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise _FaultError(fault)


def check(problem: Problem, settings: Settings, result: Result) -> dict[str, str]:
    """What is wrong with the plan of each order whose plan is wrong."""
    as_minutes = pl.col(pl.Datetime).dt.epoch("s") // 60
    legs, points = defaultdict(list), defaultdict(list)
    columns = ("service", "departs_at", "arrives_at", "wait_minutes", "border_minutes", "transfer_cents")
    for row in result.legs.with_columns(as_minutes).select("order_id", "point", "freight_cents", *columns).iter_rows():
        legs[row[:2]].append(row[2:])
    for point in result.points.with_columns(as_minutes).iter_rows(named=True):
        points[point["order_id"]].append(point)
    explained = set(result.orders.filter(pl.col("reason").is_not_null())["order_id"])

    checker, faults = _Checker(problem, settings), {}
    with localcontext(prec=80):
        for order in problem.orders:
            try:
                _require(bool(points[order.order_id]) != (order.order_id in explained), "it needs a plan or a reason")
                checker.frontier(order, points[order.order_id], legs)
            except _FaultError as fault:
                faults[order.order_id] = str(fault)
    return faults


class _Checker:
    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.settings = problem, settings
        self.transfers = defaultdict(list)
        for transfer in problem.transfers:
            self.transfers[transfer.location].append(transfer)
        self.chain = cache(self._chain)

    def frontier(self, order: Order, points: list[dict[str, Any]], legs: dict[Any, list[Any]]) -> None:
        ready, prices = -int(-order.ready_at.timestamp() // 60), {}
        for point in points:
            chain = legs[order.order_id, point["point"]]
            arrives, cents = self.chain(order.origin, order.destination, ready, tuple(leg[1:] for leg in chain))
            for freight, service, *_ in chain:
                if service not in prices:
                    prices[service] = _price(self.problem.services[service], order)
                _require(freight == prices[service], "a leg is not priced by its cheapest tariff, or is over capacity")
                cents += freight
            minutes, spoilage = arrives - ready, Decimal(0)
            _require(minutes <= round(self.settings.max_days * 1440), "a chain takes longer than max_days")
            for life in order.shelf_lives:
                _require(minutes <= life.minutes or life.cost_per_hour is not None, "a chain outlasts the shelf life")
                spoilage += max(minutes - life.minutes, 0) * (life.cost_per_hour or 0)
            _require(point["cost_cents"] == cents + _cents(spoilage / 60), "a point's cost is not the sum of its parts")
            _require((point["minutes"], point["arrives_at"]) == (minutes, arrives), "a point's time is not its chain's")
            on_time = order.late_at and arrives * 60 < order.late_at.timestamp()
            _require(point["on_time"] == on_time, "on_time is wrong")
        for a, b in pairwise(points):
            _require(a["cost_cents"] < b["cost_cents"] and a["minutes"] > b["minutes"], "a point is dominated")
        best = [point for point in points if point["on_time"] is not False][:1] or points[-1:]
        _require([point for point in points if point["recommended"]] == best, "the wrong point is recommended")

    def _chain(self, place: str, destination: str, now: int, legs: tuple[Leg, ...]) -> tuple[int, int]:
        """The arrival and the transfer cents of a chain that can be travelled."""
        before, total = None, 0
        for number, departs, arrives, waited, border, paid in legs:
            service = self.problem.services[number]
            _require(service.origin == place != service.destination, "the legs do not join")
            cents = minutes = 0
            if not (before and service.voyage and (before.carrier, before.voyage) == (service.carrier, service.voyage)):
                _require(service.loading and (not before or before.unloading), "cargo is handled where it cannot be")
                cents, minutes = self._transfer(before, service) if before else (0, 0)
                minutes += service.cutoff_minutes if self.settings.timing == "timetable" else 0
            _require(not (before and before.unloading and place == destination), "a chain goes on past its end")
            _require(paid == cents, "a transfer is priced wrongly")
            _require(departs >= now + minutes and waited == departs - now, "a leg leaves before the cargo is ready")
            _require(arrives == departs + border + self._transit(service, departs, border), "a leg's arrival is wrong")
            before, place, now, total = service, service.destination, arrives, total + cents
        _require(before and before.unloading and place == destination, "a chain does not reach the destination")
        return now, total

    def _transfer(self, before: Service, after: Service) -> tuple[int, int]:
        rows = [
            (-[row.from_mode, row.to_mode].count(None), _cents(row.cost), row.handling_minutes)
            for row in self.transfers[after.origin]
            if row.from_mode in (None, before.mode) and row.to_mode in (None, after.mode)
        ]
        return max(rows)[1:] if rows else (0, 0)

    def _transit(self, service: Service, departs: int, border: int) -> int:
        timetabled, moment = self.settings.timing == "timetable", datetime.fromtimestamp(departs * 60, UTC)
        day = moment.astimezone(service.timezone).date() if timetabled else self.problem.plan_date
        if service.departure_time is not None:
            # A clock time that a change skips late in the evening falls on the next day.
            days = {
                datetime.combine(d, service.departure_time, service.timezone).timestamp(): d
                for d in (day - timedelta(1), day)
            }
            _require(not timetabled or departs * 60 in days, "a leg does not leave at its departure time")
            day = days[departs * 60] if timetabled else day
        runs = day.weekday() in service.weekdays and service.valid_from <= day <= service.valid_to
        _require(runs and day not in service.holidays, "a leg leaves on a day when its service does not run")
        if service.crossing and timetabled:
            _require(_can_cross(service.crossing, departs, departs + border), "a border wait is wrong")
        else:
            _require(border == (service.crossing.overall_minutes if service.crossing else 0), "a border wait is wrong")
        if not service.arrival or service.departure_time is None:
            return service.transit_minutes
        lands = datetime.combine(
            day + timedelta(service.arrival.day_offset), service.arrival.clock, service.arrival.timezone
        )
        return (
            int(lands.timestamp() - datetime.combine(day, service.departure_time, service.timezone).timestamp()) // 60
        )


def _can_cross(crossing: Crossing, arrives: int, across: int) -> bool:
    for wait in set(crossing.hourly_minutes):
        joins = datetime.fromtimestamp((across - wait) * 60, crossing.timezone)
        if crossing.opens < crossing.closes:
            is_open = joins.weekday() in crossing.weekdays and crossing.opens <= joins.time() < crossing.closes
        else:
            since_today = joins.weekday() in crossing.weekdays and joins.time() >= crossing.opens
            is_open = since_today or ((joins.weekday() - 1) % 7 in crossing.weekdays and joins.time() < crossing.closes)
        if is_open and across - wait >= arrives and crossing.hourly_minutes[joins.weekday() * 24 + joins.hour] == wait:
            return True
    return False


def _cents(amount: Decimal) -> int:
    return int((Decimal(amount) * 100).to_integral_value(ROUND_HALF_UP))


def _price(service: Service, order: Order) -> int | None:
    if service.capacity_units is not None and order.units > service.capacity_units:
        return None
    return min((cents for tariff in service.tariffs if (cents := _charge(tariff, order)) is not None), default=None)


def _charge(tariff: Tariff, order: Order) -> int | None:
    divisor = tariff.volumetric_divisor or 1  # Weights are kept multiplied by this, so that the one division is last.
    billed = Decimal(0)
    if tariff.basis == "kg" or tariff.min_kg or tariff.max_kg is not None:
        if order.weight_kg is None:
            return None
        chargeable = max(order.weight_kg * divisor, order.volume_cm3 if tariff.volumetric_divisor else 0)
        billed = max(chargeable, (tariff.min_kg or 0) * divisor)
        too_heavy = tariff.max_kg is not None and chargeable > tariff.max_kg * divisor
        if too_heavy or (billed > chargeable and tariff.basis != "kg"):
            return None
    if tariff.basis == "trip":
        count = (Decimal(order.pallets) / (tariff.pallets_per_trip or 1)).to_integral_value(ROUND_CEILING) * divisor
    elif tariff.basis == "kg":
        count = billed
    else:
        count = {"shipment": 1, "unit": order.units, "pallet": order.pallets}[tariff.basis] * divisor
    return _cents(Decimal(max(tariff.rate * count, tariff.minimum_charge * divisor) * tariff.exchange_rate) / divisor)
