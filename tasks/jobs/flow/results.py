"""From the flow solver's result to the published tables."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import polars as pl

from ....models.flow import Plan, Problem, Result
from ....models.money import figure, nearest_cent
from ....models.rating.volumes import left_out
from ..network_warnings import leg_name, network_warnings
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


def result_tables(tables: Mapping[str, pl.DataFrame], problem: Problem, result: Result) -> Tables:
    services, served = tables["services"].rows(named=True), any(plan.shipments for plan in result.plans)
    shortfalls = [row for point in enumerate(result.plans, 1) for row in _shortfalls(problem, *point)]
    points = list(enumerate(result.plans if served else (), 1))
    shipments = [row for point in points for row in _shipments(problem, services, *point)]
    solve = {
        **{
            "subject": "flows",
            "method": result.method,
            "status": result.status if served or result.reason else "infeasible",
        },
        **{"objective": result.plans[0].cost if served else None, "bound": result.bound if served else None},
        **{"frontier_complete": result.complete, "seconds": result.seconds},
        "reason": None if served else result.reason or next((row["reason"] for row in shortfalls), None),
    }
    return {
        "order_plans": plans_table(_orders(problem, result, shipments)),
        "solves": solves_table([solve]),
        "flow_frontier": table_of((_point(result, *point) for point in points), point=pl.Int64, cost=MONEY),
        "flow_shipments": table_of(shipments, cost=MONEY, crossings=pl.String),
        "flow_bookings": table_of(
            (row for point in points for row in _bookings(services, *point)),
            cost=MONEY,
            vehicles=pl.Int64,
            service=pl.String,
        ),
        "flow_shortfalls": table_of(shortfalls),
        "warnings": warnings_table("flow", _warnings(tables, problem, result)),
    }


def _point(result: Result, point: int, plan: Plan) -> dict[str, Any]:
    return {
        **{"point": point, "cost": plan.cost, "unit_hours": plan.unit_hours, "recommended": point == 1},
        **{"proven": plan.proven, "is_sample": result.method == "sample" and not result.complete},
        "units": round(sum((shipment.quantity for shipment in plan.shipments), 0.0), 6),
        "unmet_units": round(sum((shortfall.quantity for shortfall in plan.shortfalls), 0.0), 6),
    }


def _shipments(problem: Problem, services: list[dict[str, Any]], point: int, plan: Plan) -> Rows:
    for shipment in plan.shipments:
        demand, legs = problem.demands[shipment.demand], [services[number] for number in shipment.services]
        yield {
            **{"point": point, "order_id": demand.order_id, "product": demand.product.name},
            "path": PATH_SEPARATOR.join([shipment.origin, *(leg["destination"] for leg in legs)]),
            "carriers": PATH_SEPARATOR.join(leg["carrier"] for leg in legs),
            **{"quantity": round(shipment.quantity, 6), "hours": shipment.minutes / 60, "cost": shipment.cost},
            **{"origin": shipment.origin, "destination": demand.destination},
            "crossings": PATH_SEPARATOR.join(f"{leg['crossing']} ({leg['lane']})" for leg in legs if leg["crossing"])
            or None,
        }


def _bookings(services: list[dict[str, Any]], point: int, plan: Plan) -> Rows:
    for booking in plan.bookings:
        yield {
            **{
                name: services[booking.service][name]
                for name in ("origin", "destination", "carrier", "mode", "service")
            },
            **{"point": point, "basis": booking.tariff.basis, "quantity": round(sum(booking.units.values()), 6)},
            **{"vehicles": booking.vehicles, "cost": nearest_cent(booking.cost)},
        }


def _shortfalls(problem: Problem, point: int, plan: Plan) -> Rows:
    for short in plan.shortfalls:
        demand = problem.demands[short.demand]
        about = {"point": point, "order_id": demand.order_id, "product": demand.product.name}
        yield {**about, "quantity": round(short.quantity, 6), "reason": short.reason}


def _orders(problem: Problem, result: Result, shipments: list[dict[str, Any]]) -> Rows:
    """By the recommended point."""
    sent, left = defaultdict(list), defaultdict(list)
    for row in (row for row in shipments if row["point"] == 1):
        sent[row["order_id"]].append(row)
    for short in result.plans[0].shortfalls if result.plans else ():
        demand = problem.demands[short.demand]
        amount = f"{figure(short.quantity)} of {figure(demand.quantity)} units of {demand.product.name}"
        left[demand.order_id].append(f"{amount} cannot be sent: {short.reason}")
    for order_id in dict.fromkeys(demand.order_id for demand in problem.demands):
        row = {"order_id": order_id, "reason": result.reason or ". ".join(left[order_id]) or None}
        if parts := sent[order_id]:
            row |= {name: " | ".join(dict.fromkeys(part[name] for part in parts)) for name in ("path", "carriers")}
            row |= {"planned_cost": sum(part["cost"] for part in parts), "hours": max(part["hours"] for part in parts)}
        yield row


def _warnings(tables: Mapping[str, pl.DataFrame], problem: Problem, result: Result) -> Warnings:
    yield from network_warnings(tables, problem.services, problem.transfers)
    tariffs = [tariff for service in problem.services for tariff in service.tariffs]
    if message := left_out(tariffs):
        yield "flows", message
    changes = {problem.services[s].origin for plan in result.plans for x in plan.shipments for s in x.services[1:]}
    if any(transfer.cost and transfer.location in changes for transfer in problem.transfers):
        yield "flows", "flows take the hours of transfers, but their costs are left out"
    if any(tariff.basis == "kg" for tariff in tariffs):
        for demand in (demand for demand in problem.demands if demand.product.weight_kg is None):
            yield demand.order_id, "it has no weight, so rates by the kg are left out: give weight_kg"
    for s in (problem.services[number] for number in result.unreachable):
        yield (
            leg_name(s.carrier, s.origin, s.destination),
            "its min_units is not met, as no flow of the day can take it",
        )
    if result.status == "feasible":
        yield "flows", "the frontier is not proven, so a better plan may be missing: see solves for its gap"
