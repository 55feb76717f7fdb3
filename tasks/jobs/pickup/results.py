"""From the pickup solver's results to the published tables."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import polars as pl

from ....models.frontier.compare import metrics
from ....models.money import shares
from ....models.pickup import Plan, Problem, Result
from ..result_tables import (
    MONEY,
    PATH_SEPARATOR,
    Rows,
    Tables,
    Warnings,
    plans_table,
    solves_table,
    table_of,
    warnings_table,
)

_COSTS = dict.fromkeys(("transport_cost", "hiring_cost", "total_cost"), MONEY) | {"utilisation": pl.Float64}


def result_tables(solved: Sequence[tuple[Problem, Result]], method: str) -> Tables:
    def rows(of: Any) -> Rows:
        return (
            {"destination": problem.plant, **row}
            for problem, result in solved
            if result.plans
            for row in of(problem, result)
        )

    return {
        "order_plans": plans_table(row for pair in solved for row in _orders(*pair)),
        "solves": solves_table(_solve(problem, result, method) for problem, result in solved),
        "pickup_frontier": table_of(rows(_points), transport_bound=MONEY, **_COSTS),
        "pickup_stops": table_of(rows(_stops)),
        "pickup_orders": table_of(rows(_shares), cost=MONEY),
        "pickup_carrier_options": table_of(rows(_options), extra_cost=MONEY, **_COSTS),
        "frontier_metrics": table_of((row for pair in solved for row in _metrics(*pair)), hyperarea_ratio=pl.Float64),
        "warnings": warnings_table("pickup", _warnings(solved)),
    }


def _solve(problem: Problem, result: Result, method: str) -> dict[str, Any]:
    return {
        **{"subject": problem.plant, "method": method, "status": result.status, "bound": result.bound},
        **{"frontier_complete": result.complete, "seconds": result.seconds},
        "objective": result.recommended.total_cost if result.plans else None,
        "reason": None if result.plans else next(iter(result.reasons.values())),
    }


def _figures(plan: Plan) -> dict[str, Any]:
    return {
        **{name: getattr(plan, name) for name in (*_COSTS, "proven")},
        **{"vehicles": len(plan.trips), "pallets_left": sum(plan.left.values())},
    }


def _points(_: Problem, result: Result) -> Rows:
    for point, plan in enumerate(result.plans, 1):
        own = {"point": point, "recommended": plan is result.recommended, "transport_bound": plan.transport_bound}
        yield _figures(plan) | own


def _stops(_: Problem, result: Result) -> Rows:
    for point, plan in enumerate(result.plans, 1):
        for number, trip in enumerate(plan.trips, 1):
            vehicle = {name: getattr(trip.vehicle, name) for name in ("carrier", "depot", "capacity_pallets")}
            vehicle |= {"point": point, "vehicle_number": number, "vehicle_km": round(trip.km, 6)}
            vehicle["utilisation"] = trip.pallets / trip.vehicle.capacity_pallets
            for place, stop in enumerate(trip.stops, 1):
                yield {
                    **vehicle,
                    "stop_number": place,
                    "location": stop.location,
                    "pallets": sum(stop.pallets.values()),
                }


def _shares(problem: Problem, result: Result) -> Rows:
    """A vehicle's hire and distance are shared by pallets."""
    rows, costs = [], []
    for number, trip in enumerate(result.recommended.trips, 1):
        cost = float(trip.vehicle.hiring_cost) + trip.km * float(trip.vehicle.cost_per_km)
        path = PATH_SEPARATOR.join([trip.vehicle.depot, *(stop.location for stop in trip.stops), problem.plant])
        for order_id, pallets in (item for stop in trip.stops for item in stop.pallets.items()):
            rows.append(
                {
                    "order_id": order_id,
                    "vehicle_number": number,
                    "carrier": trip.vehicle.carrier,
                    "path": path,
                    "pallets": pallets,
                }
            )
            costs.append(cost * pallets / trip.pallets)
    return (row | {"cost": cost} for row, cost in zip(rows, shares(result.recommended.total_cost, costs), strict=True))


def _options(_: Problem, result: Result) -> Rows:
    mix = result.recommended
    yield _figures(mix) | {
        "carrier": "best mix",
        "is_mix": True,
        "extra_cost": 0 * mix.total_cost,
        "proven": result.status == "optimal",
    }
    for carrier, plan in result.alone.items():
        comparable = sum(plan.left.values()) == sum(mix.left.values())
        extra = plan.total_cost - mix.total_cost if comparable else None
        yield _figures(plan) | {"carrier": carrier, "is_mix": False, "extra_cost": extra}


def _metrics(problem: Problem, result: Result) -> Rows:
    for method, scores in metrics(result.found_by).items():
        yield {"job": "pickup", "subject": problem.plant, "method": method, **asdict(scores)}


def _orders(problem: Problem, result: Result) -> Rows:
    parts = defaultdict(list)
    for row in _shares(problem, result) if result.plans else ():
        parts[row["order_id"]].append(row)
    for load in problem.loads:
        own = parts[load.order_id]
        left = load.pallets - sum(part["pallets"] for part in own)
        amount = f"{left:,} of its {load.pallets:,} pallets are left: " if own else ""
        row: dict[str, Any] = {
            "order_id": load.order_id,
            "reason": amount + result.reasons[load.order_id] if left else None,
        }
        if own:
            row |= {
                "planned_cost": sum(part["cost"] for part in own),
                "main_carrier": max(own, key=lambda part: part["cost"])["carrier"],
            }
            row |= {
                name: " | ".join(dict.fromkeys(part[of] for part in own))
                for name, of in (("path", "path"), ("carriers", "carrier"))
            }
        yield row


def _warnings(solved: Sequence[tuple[Problem, Result]]) -> Warnings:
    hired = Counter(trip.vehicle for _, result in solved if result.plans for trip in result.recommended.trips)
    for vehicle, count in hired.items():
        alike = [other.available for other in solved[0][0].vehicles if other == vehicle]
        if None not in alike and count > (available := sum(filter(None, alike))):
            message = f"the plants together hire {count} of these vehicles, but {available} are available"
            yield f"{vehicle.carrier}, {vehicle.capacity_pallets} pallets from {vehicle.depot}", message
    for problem, result in solved:
        places = list(dict.fromkeys(load.location for load in problem.loads)) if result.plans else []
        if pair := next((pair for pair in itertools.combinations(places, 2) if pair not in problem.km), None):
            yield (
                problem.plant,
                f"some distances are unknown, such as from {pair[0]} to {pair[1]}, so no vehicle drives them",
            )
        for depot in dict.fromkeys(vehicle.depot for vehicle in problem.vehicles) if places else ():
            if not any(depot == place or (depot, place) in problem.km for place in places):
                yield depot, "no distance from this depot is known, so its vehicles are not hired"
        for carrier, plan in result.alone.items():
            if (sum(plan.left.values()), plan.total_cost) < (
                sum((mix := result.recommended).left.values()),
                mix.total_cost,
            ):
                yield (
                    problem.plant,
                    f"{carrier} alone does better than the mix, which may not split a load that fits a vehicle",
                )
        if result.status == "feasible" and result.bound is None:
            yield (
                problem.plant,
                "its pickups are not proven cheapest and have no bound, as a load may be split in other ways",
            )
        elif result.status == "feasible":
            yield problem.plant, "its pickups are not proven cheapest: solves has the gap"
