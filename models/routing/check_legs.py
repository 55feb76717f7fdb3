"""The checker's test of one leg, with plain datetimes."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from .problem import Crossing, Problem, Service, Settings


def cents(amount: Decimal) -> int:
    return int((Decimal(amount) * 100).to_integral_value(ROUND_HALF_UP))


class LegChecker:
    """Times are minutes since 1970, and services are given by their place in the problem."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.timetabled = problem, settings.timing == "timetable"
        self.transfers = defaultdict(list)
        for transfer in problem.transfers:
            self.transfers[transfer.location].append(transfer)
        self.transfer, self.ride = cache(self._transfer), cache(self._ride)

    def fault(
        self,
        previous: int | None,
        number: int,
        now: int,
        departs: int,
        arrives: int,
        waited: int,
        border: int,
        paid: int,
    ) -> str | None:
        before, service = None if previous is None else self.problem.services[previous], self.problem.services[number]
        if (handling := self.handling(before, service)) is None:
            return "cargo is handled where it cannot be"
        cost, minutes = handling
        if paid != cost:
            return "a transfer is priced wrongly"
        if departs < now + minutes or waited != departs - now:
            return "a leg leaves before the cargo is ready"
        return self.ride(number, departs, border, arrives)

    def handling(self, before: Service | None, service: Service) -> tuple[int, int] | None:
        """The cents and minutes that it takes to board, or None if cargo cannot."""
        if (
            before
            and service.voyage is not None
            and (before.carrier, before.voyage) == (service.carrier, service.voyage)
        ):
            return 0, 0
        if not service.loading or (before and not before.unloading):
            return None
        cost, minutes = self.transfer(service.origin, before.mode, service.mode) if before else (0, 0)
        return cost, minutes + (service.cutoff_minutes if self.timetabled else 0)

    def _transfer(self, location: str, from_mode: str, to_mode: str) -> tuple[int, int]:
        rows = [
            (-[row.from_mode, row.to_mode].count(None), cents(row.cost), row.handling_minutes)
            for row in self.transfers[location]
            if row.from_mode in (None, from_mode) and row.to_mode in (None, to_mode)
        ]
        return max(rows)[1:] if rows else (0, 0)

    def _ride(self, number: int, departs: int, border: int, arrives: int) -> str | None:
        service = self.problem.services[number]
        day = _day_of(service, departs) if self.timetabled else self.problem.plan_date
        if day is None or day_minutes(service, day) is None:
            return "a leg leaves when its service does not"
        if service.crossing and self.timetabled:
            if not _can_cross(service.crossing, departs, departs + border):
                return "a truck is across when it cannot be"
        elif border != (service.crossing.overall_minutes if service.crossing else 0):
            return "a border wait is wrong"
        return None if arrives == departs + border + _transit(service, day) else "a leg's arrival is wrong"


def day_minutes(service: Service, day: date) -> int | None:
    """A leg's minutes with day timing, or None if it does not run."""
    runs = day.weekday() in service.weekdays and day not in service.holidays
    if not (runs and service.valid_from <= day <= service.valid_to and service.origin != service.destination):
        return None
    return _transit(service, day) + (service.crossing.overall_minutes if service.crossing else 0)


def _day_of(service: Service, departs: int) -> date | None:
    """The day whose departure this is. A time that the clocks skip late in the evening falls on the next day."""
    day = datetime.fromtimestamp(departs * 60, service.timezone).date()
    if (clock := service.departure_time) is None:
        return day
    days = (day, day - timedelta(1))
    return next((d for d in days if datetime.combine(d, clock, service.timezone).timestamp() == departs * 60), None)


def _transit(service: Service, day: date) -> int:
    if not (arrival := service.arrival) or service.departure_time is None:
        return service.transit_minutes
    lands = datetime.combine(day + timedelta(arrival.day_offset), arrival.clock, arrival.timezone)
    return int(lands.timestamp() - datetime.combine(day, service.departure_time, service.timezone).timestamp()) // 60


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
