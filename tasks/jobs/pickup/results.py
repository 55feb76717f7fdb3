"""Turns the pickup solver's results into the published tables."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from decimal import Decimal
from typing import Any

import polars as pl

from ....models.frontier import metrics
from ....models.pickup import Plan, Trip
from ....models.pickup.problem import pallets_left
from ....warehouse.column_limits import LARGEST_INTEGER
from ..result_tables import MONEY, Rows, Tables, plans_table, solves_table, table_of, warnings_table
from .order_shares import order_plan_rows, order_share_rows
from .plan_warnings import plan_warnings
from .solved_plants import SolvedPlant

_PLAN_TYPES = {"transport_cost": MONEY, "hiring_cost": MONEY, "total_cost": MONEY, "utilisation": pl.Float64}
_KM_DECIMALS = 6
"""Distances are read to six decimal places, so any further digits of their sum are floating-point noise."""


def result_tables(plants: Sequence[SolvedPlant], method: str) -> Tables:
    """All of the job's tables. A plant without plans has rows only in `order_plans` and `solves`."""
    metric_rows = (row for plant in plants for row in _metric_rows(plant))
    return {
        "order_plans": plans_table(row for plant in plants for row in order_plan_rows(plant)),
        "solves": solves_table(_solve_row(plant, method) for plant in plants),
        "pickup_frontier": table_of(_by_destination(plants, _point_rows), transport_bound=MONEY, **_PLAN_TYPES),
        "pickup_stops": table_of(_by_destination(plants, _stop_rows)),
        "pickup_orders": table_of(_by_destination(plants, order_share_rows), cost=MONEY),
        "pickup_carrier_options": table_of(_by_destination(plants, _option_rows), extra_cost=MONEY, **_PLAN_TYPES),
        "frontier_metrics": table_of(metric_rows, hyperarea_ratio=pl.Float64),
        "warnings": warnings_table("pickup", plan_warnings(plants)),
    }


def _by_destination(plants: Sequence[SolvedPlant], rows_of_plant: Callable[[SolvedPlant], Rows]) -> Rows:
    """The rows of every plant that has plans, each with the plant's name as its `destination`."""
    for plant in plants:
        if plant.result.plans:
            for row in rows_of_plant(plant):
                yield {"destination": plant.problem.plant, **row}


def _solve_row(plant: SolvedPlant, method: str) -> dict[str, Any]:
    """The plant's row of `solves`. It has the least total cost or, if there is no plan, the first order's reason."""
    result = plant.result
    row = {
        "subject": plant.problem.plant,
        "method": method,
        "status": result.status,
        "bound": result.bound,
        "frontier_complete": result.complete,
        "seconds": result.seconds,
    }
    if result.plans:
        return row | {"objective": result.recommended.total_cost}
    return row | {"reason": next(iter(result.reasons.values()))}


def _plan_columns(plan: Plan) -> dict[str, Any]:
    """The columns that describe a plan, both as a point of the frontier and as a carrier's option."""
    return {
        "transport_cost": plan.transport_cost,
        "hiring_cost": plan.hiring_cost,
        "total_cost": plan.total_cost,
        "utilisation": plan.utilisation,
        "proven": plan.proven,
        "vehicles": len(plan.trips),
        "pallets_left": min(pallets_left(plan), LARGEST_INTEGER),
    }


def _point_rows(plant: SolvedPlant) -> Rows:
    """A row of `pickup_frontier` for each efficient plan, least hiring cost first."""
    recommended = plant.result.recommended
    for point, plan in enumerate(plant.result.plans, 1):
        yield {
            **_plan_columns(plan),
            "point": point,
            "recommended": plan is recommended,
            "transport_bound": plan.transport_bound,
        }


def _stop_rows(plant: SolvedPlant) -> Rows:
    """A row of `pickup_stops` for each stop of each vehicle, at every point of the frontier."""
    for point, plan in enumerate(plant.result.plans, 1):
        for vehicle_number, trip in enumerate(plan.trips, 1):
            trip_columns = _trip_columns(trip, point, vehicle_number)
            for stop_number, stop in enumerate(trip.stops, 1):
                yield {
                    **trip_columns,
                    "stop_number": stop_number,
                    "location": stop.location,
                    "pallets": sum(stop.pallets.values()),
                }


def _trip_columns(trip: Trip, point: int, vehicle_number: int) -> dict[str, Any]:
    """The columns of `pickup_stops` that are the same for all stops of one vehicle."""
    return {
        "carrier": trip.vehicle.carrier,
        "depot": trip.vehicle.depot,
        "capacity_pallets": min(trip.vehicle.capacity_pallets, LARGEST_INTEGER),  # More stands for no limit.
        "point": point,
        "vehicle_number": vehicle_number,
        "vehicle_km": round(trip.km, _KM_DECIMALS),
        "utilisation": trip.pallets / trip.vehicle.capacity_pallets,
    }


def _option_rows(plant: SolvedPlant) -> Rows:
    """The rows of `pickup_carrier_options`: the best mix of carriers, then each carrier alone against that mix.

    A carrier that collects another number of pallets has no extra cost, as the two prices are not for the same work.
    """
    result = plant.result
    mix = result.recommended
    yield _plan_columns(mix) | {
        "carrier": "best mix",
        "is_mix": True,
        "extra_cost": Decimal("0.00"),
        "proven": result.status == "optimal",  # In this table, `proven` is about the least total cost.
    }
    for carrier, plan in result.alone.items():
        is_comparable = pallets_left(plan) == pallets_left(mix)
        extra_cost = plan.total_cost - mix.total_cost if is_comparable else None
        yield _plan_columns(plan) | {"carrier": carrier, "is_mix": False, "extra_cost": extra_cost}


def _metric_rows(plant: SolvedPlant) -> Rows:
    """A row of `frontier_metrics` for each method that ran, which scores its points against those of all methods."""
    for method, scores in metrics(plant.result.found_by).items():
        yield {"job": "pickup", "subject": plant.problem.plant, "method": method, **asdict(scores)}
