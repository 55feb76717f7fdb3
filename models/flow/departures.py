"""Finds the services that a demand is too late for, by the calendars and cut-offs that routes use.

Flows count no waiting. So a demand may take a service if it can still make the plan date's departure, or if another
leaves within a day of when it could first board.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, time

import numpy as np
from numpy.typing import NDArray

from ..routing.network.calendars import (
    FIRST_MINUTE,
    LAST_MINUTE,
    MINUTES_IN_A_DAY,
    calendar_of,
    minute_of,
    windows_between,
)
from ..routing.problem import Service
from .problem import Problem


def missed_services(problem: Problem, services: Iterable[int]) -> dict[datetime | None, frozenset[int]]:
    """Returns, for each ready_at of the demands, which of these services of the plan date can no longer be booked."""
    ready_times = list({demand.ready_at for demand in problem.demands if demand.ready_at})
    missed: dict[datetime | None, frozenset[int]] = dict.fromkeys([None, *ready_times], frozenset())
    if not ready_times:
        return missed

    services_by_calendar = defaultdict(list)
    for number in services:
        service = problem.services[number]
        services_by_calendar[calendar_of(service), _cutoff_minutes(service)].append(number)

    ready_minutes = np.array([minute_of(ready_at) for ready_at in ready_times], np.int64)
    for numbers in services_by_calendar.values():
        is_missed = _is_missed(problem.services[numbers[0]], problem.plan_date, ready_minutes)
        for position in np.flatnonzero(is_missed).tolist():
            missed[ready_times[position]] |= frozenset(numbers)
    return missed


def misses_plan_date(service: Service, plan_date: date, ready_at: datetime) -> bool:
    """Returns whether goods that are ready at this time are too late for the service's departure of the plan date."""
    return minute_of(ready_at) + _cutoff_minutes(service) > _last_departure(service, plan_date)


def _last_departure(service: Service, day: date) -> int:
    """Returns the minute of the day's departure. A service with no departure time leaves until the day's last."""
    return minute_of(datetime.combine(day, service.departure_time or time(23, 59), service.timezone))


def _cutoff_minutes(service: Service) -> int:
    """Returns the service's cut-off. A leg that takes only cargo which is already aboard has none."""
    return service.cutoff_minutes if service.loading else 0


def _is_missed(service: Service, plan_date: date, ready_minutes: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Returns, for goods that are ready at each of these minutes, whether they are too late for the service."""
    boards_at = ready_minutes + _cutoff_minutes(service)
    is_missed = boards_at > _last_departure(service, plan_date)
    # Goods that miss the plan date's departure may still take the service, if it leaves again within a day.
    waits_until = boards_at + MINUTES_IN_A_DAY
    late_days = np.unique(boards_at[is_missed] // MINUTES_IN_A_DAY)
    for day in late_days.tolist():
        for window in windows_between(service, day * MINUTES_IN_A_DAY, (day + 2) * MINUTES_IN_A_DAY):
            is_missed &= (window[LAST_MINUTE] < boards_at) | (window[FIRST_MINUTE] > waits_until)
    return is_missed
