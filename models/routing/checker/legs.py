"""Tests the transfer and the times of one leg, with plain datetimes. Times are given as minutes since 1970."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from functools import cache
from typing import NamedTuple

from ..problem import Change, Crossing, Problem, Service, Settings, Transfer
from .amounts import rounded_cents


class Move(NamedTuple):
    """What a plan says about one leg. Services are given by their place in the problem."""

    previous_service: int | None
    service: int
    available_at: int  # When the cargo reached the leg's origin, or was ready there.
    departs_at: int
    arrives_at: int
    wait_minutes: int
    border_minutes: int
    transfer_cents: int


class Handling(NamedTuple):
    """What it takes to get cargo aboard a leg."""

    cents: int
    minutes: int


_NO_HANDLING = Handling(0, 0)


class LegChecker:
    """Tests moves against a problem's services and transfers. It remembers the answers that many moves share."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.is_timetabled = settings.timing == "timetable"
        self.transfers_at: dict[str, list[Transfer]] = defaultdict(list)
        for transfer in problem.transfers:
            self.transfers_at[transfer.location].append(transfer)
        self._cached_transfer = cache(self._transfer)
        self._cached_handling = cache(self._handling_by_numbers)
        self._cached_ride_fault = cache(self._ride_fault)

    def fault(self, move: Move) -> str | None:
        """What is wrong with boarding and riding the leg as the move says, or None if nothing is."""
        handling = self._cached_handling(move.previous_service, move.service)
        if handling is None:
            return "cargo is handled where it cannot be"
        if move.transfer_cents != handling.cents:
            return "a transfer is priced wrongly"
        waited = move.departs_at - move.available_at
        if waited < handling.minutes or waited != move.wait_minutes:
            return "a leg leaves before the cargo is ready"
        return self._cached_ride_fault(move.service, move.departs_at, move.border_minutes, move.arrives_at)

    def _handling_by_numbers(self, previous_service: int | None, service: int) -> Handling | None:
        services = self.problem.services
        return self.handling(None if previous_service is None else services[previous_service], services[service])

    def handling(self, previous: Service | None, service: Service) -> Handling | None:
        """The cents and minutes that it takes to board a service after the previous one, or None if cargo cannot.

        Cargo that stays aboard needs neither. A first leg has no transfer, but does have its cut-off.
        """
        change = _carriers_change(previous, service) if previous else None
        if change is None and previous and _is_same_voyage(previous, service):
            return _NO_HANDLING
        if change and change.kind == "aboard":
            return _NO_HANDLING
        if change and change.kind == "barred":
            return None
        if not service.loading or (previous and not previous.unloading):
            return None
        transfer = self._cached_transfer(service.origin, previous.mode, service.mode) if previous else _NO_HANDLING
        cutoff_minutes = service.cutoff_minutes if self.is_timetabled else 0
        if change and change.kind == "transhipment":
            return Handling(transfer.cents, transfer.minutes + min(cutoff_minutes, change.minutes))
        least_minutes = change.minutes if change else 0
        return Handling(transfer.cents, max(transfer.minutes + cutoff_minutes, least_minutes))

    def _transfer(self, location: str, from_mode: str, to_mode: str) -> Handling:
        """The transfer that applies: the one that leaves fewest modes blank, then the dearest, then the slowest."""
        candidates = []
        for transfer in self.transfers_at[location]:
            if transfer.from_mode in (None, from_mode) and transfer.to_mode in (None, to_mode):
                blank_modes = [transfer.from_mode, transfer.to_mode].count(None)
                candidates.append((-blank_modes, Handling(rounded_cents(transfer.cost), transfer.handling_minutes)))
        _, handling = max(candidates, default=(0, _NO_HANDLING))
        return handling

    def _ride_fault(self, service_number: int, departs_at: int, border_minutes: int, arrives_at: int) -> str | None:
        """What is wrong with a leg's departure, border wait or arrival, or None if its service really runs so."""
        service = self.problem.services[service_number]
        day = _day_of_departure(service, departs_at) if self.is_timetabled else self.problem.plan_date
        if day is None or not _runs_on(service, day):
            return "a leg leaves when its service does not"
        if service.crossing and self.is_timetabled:
            if not _can_be_across(service.crossing, departs_at, departs_at + border_minutes):
                return "a truck is across when it cannot be"
        elif border_minutes != _overall_border_minutes(service):
            return "a border wait is wrong"
        if arrives_at != departs_at + border_minutes + _transit_minutes(service, day):
            return "a leg's arrival is wrong"
        return None


def day_minutes(service: Service, day: date) -> int | None:
    """A leg's minutes with day timing, border included, or None if the service does not run on that day."""
    if not _runs_on(service, day):
        return None
    return _transit_minutes(service, day) + _overall_border_minutes(service)


def _carriers_change(previous: Service, service: Service) -> Change | None:
    """The first of the previous leg's rules that is about this service, if any is."""
    if previous.interchange is None or service.interchange is None:
        return None
    labels = service.interchange.labels
    return next((change for change in previous.interchange.changes if change.to in labels), None)


def _is_same_voyage(previous: Service, service: Service) -> bool:
    return service.voyage is not None and service.voyage == previous.voyage and service.carrier == previous.carrier


def _runs_on(service: Service, day: date) -> bool:
    """Whether the service can be used on this local day. One that leads back to its own origin never can."""
    is_working_day = day.weekday() in service.weekdays and day not in service.holidays
    is_valid = service.valid_from <= day <= service.valid_to
    return is_working_day and is_valid and service.origin != service.destination


def _overall_border_minutes(service: Service) -> int:
    return service.crossing.overall_minutes if service.crossing else 0


def _day_of_departure(service: Service, departs_at: int) -> date | None:
    """The local day whose departure this is, or None if the service never leaves at this time.

    The day before is tried too, because a time that the clocks skip late in the evening falls on the next day.
    """
    local_day = datetime.fromtimestamp(departs_at * 60, service.timezone).date()
    if service.departure_time is None:
        return local_day
    for day in (local_day, local_day - timedelta(days=1)):
        if datetime.combine(day, service.departure_time, service.timezone).timestamp() == departs_at * 60:
            return day
    return None


def _transit_minutes(service: Service, day: date) -> int:
    """The minutes in transit when leaving on this day. A timetabled arrival makes that vary when the clocks change."""
    arrival = service.arrival
    if arrival is None or service.departure_time is None:
        return service.transit_minutes
    departs = datetime.combine(day, service.departure_time, service.timezone)
    arrives = datetime.combine(day + timedelta(arrival.day_offset), arrival.clock, arrival.timezone)
    return int(arrives.timestamp() - departs.timestamp()) // 60


def _can_be_across(crossing: Crossing, at_border: int, across: int) -> bool:
    """Whether a truck that is at the border at one minute can be across at exactly the other.

    A plan does not say when the truck joined the queue. So each wait that the crossing ever has is tried: the truck
    must have been able to join that long before, at an hour that has this very wait.
    """
    for wait in set(crossing.hourly_minutes):
        if across - wait < at_border:
            continue
        joins = datetime.fromtimestamp((across - wait) * 60, crossing.timezone)
        if _is_open(crossing, joins) and crossing.hourly_minutes[joins.weekday() * 24 + joins.hour] == wait:
            return True
    return False


def _is_open(crossing: Crossing, local: datetime) -> bool:
    """Whether the crossing is open at this local time. Hours that pass midnight belong to the day that they start."""
    opens_today = local.weekday() in crossing.weekdays
    if crossing.opens < crossing.closes:
        return opens_today and crossing.opens <= local.time() < crossing.closes
    opened_yesterday = (local.weekday() - 1) % 7 in crossing.weekdays
    return (opens_today and local.time() >= crossing.opens) or (opened_yesterday and local.time() < crossing.closes)
