"""Turns the flow solver's result into the published tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from ....models.flow import Plan, Problem, Result, Settings
from ....models.money import figure, nearest_cent
from ..result_tables import (
    MONEY,
    PATH_SEPARATOR,
    Rows,
    Tables,
    failed_check,
    plans_table,
    solves_table,
    table_of,
    warnings_table,
)
from .warnings import flow_warnings

Row = dict[str, Any]

RECOMMENDED_POINT = 1
"""Points count from 1, cheapest first, and the cheapest is the one recommended."""
QUANTITY_DECIMALS = 6
"""Orders state their quantities to six decimal places, so any further digits are the solver's noise."""
SPLIT_SEPARATOR = " | "
"""This stands between the paths of an order that is split."""


def withheld(result: Result, fault: str) -> Result:
    """Returns the result as a failure with no plans, so that nothing is booked on a frontier that has a fault."""
    return replace(result, status="failed", plans=(), complete=False, bound=None, reason=failed_check(fault))


def result_tables(tables: Mapping[str, pl.DataFrame], problem: Problem, settings: Settings, result: Result) -> Tables:
    """Returns the job's tables. A plan that sends nothing is no point of a frontier, but its shortfalls are shown."""
    services = tables["services"].rows(named=True)
    sent_plans = result.plans if _sends_anything(result) else ()
    shipments = list(_shipment_rows(problem, services, sent_plans))
    bookings = _booking_rows(services, sent_plans)
    return {
        "order_plans": plans_table(_order_rows(problem, result, shipments)),
        "solves": solves_table([_solve_row(result)]),
        "flow_frontier": table_of(_frontier_rows(result, sent_plans), point=pl.Int64, cost=MONEY),
        "flow_shipments": table_of(shipments, cost=MONEY, crossings=pl.String),
        "flow_bookings": table_of(bookings, cost=MONEY, vehicles=pl.Int64, service=pl.String),
        "flow_shortfalls": table_of(_shortfall_rows(problem, result.plans)),
        "warnings": warnings_table("flow", flow_warnings(tables, problem, settings, result)),
    }


def _sends_anything(result: Result) -> bool:
    return any(plan.shipments for plan in result.plans)


def _solve_row(result: Result) -> Row:
    """Returns the job's one row of `solves`.

    To the solver, sending nothing can be an optimal plan. To a planner it is not, so it is published as infeasible,
    with the reason for its first shortfall.
    """
    row = {
        "subject": "flows",
        "method": result.method,
        "status": result.status,
        "frontier_complete": result.complete,
        "seconds": result.seconds,
    }
    if _sends_anything(result):
        return row | {"objective": result.plans[0].cost, "bound": result.bound}
    if result.reason:
        return row | {"reason": result.reason}
    reasons = (shortfall.reason for plan in result.plans for shortfall in plan.shortfalls)
    return row | {"status": "infeasible", "reason": next(reasons, None)}


def _frontier_rows(result: Result, plans: Sequence[Plan]) -> Rows:
    """Yields a row for each plan. A sample that is proven to be the whole frontier is not marked as a sample."""
    for point, plan in enumerate(plans, start=1):
        units_sent = sum((shipment.quantity for shipment in plan.shipments), start=0.0)
        units_unmet = sum((shortfall.quantity for shortfall in plan.shortfalls), start=0.0)
        yield {
            "point": point,
            "cost": plan.cost,
            "unit_hours": plan.unit_hours,
            "recommended": point == RECOMMENDED_POINT,
            "proven": plan.proven,
            "is_sample": result.method == "sample" and not result.complete,
            "units": round(units_sent, QUANTITY_DECIMALS),
            "unmet_units": round(units_unmet, QUANTITY_DECIMALS),
        }


def _shipment_rows(problem: Problem, services: Sequence[Row], plans: Sequence[Plan]) -> Rows:
    """Yields a row for each shipment of each plan, with its path spelled out from the rows of `services`."""
    for point, plan in enumerate(plans, start=1):
        for shipment in plan.shipments:
            demand = problem.demands[shipment.demand]
            legs = [services[number] for number in shipment.services]
            locations = [shipment.origin, *(leg["destination"] for leg in legs)]
            crossings = [f"{leg['crossing']} ({leg['lane']})" for leg in legs if leg["crossing"]]
            yield {
                "point": point,
                "order_id": demand.order_id,
                "product": demand.product.name,
                "path": PATH_SEPARATOR.join(locations),
                "carriers": PATH_SEPARATOR.join(leg["carrier"] for leg in legs),
                "quantity": round(shipment.quantity, QUANTITY_DECIMALS),
                "hours": shipment.minutes / 60,
                "cost": shipment.cost,
                "origin": shipment.origin,
                "destination": demand.destination,
                "crossings": PATH_SEPARATOR.join(crossings) if crossings else None,
            }


def _booking_rows(services: Sequence[Row], plans: Sequence[Plan]) -> Rows:
    """Yields a row for each service and tariff that each plan uses, with the units of all products added up."""
    for point, plan in enumerate(plans, start=1):
        for booking in plan.bookings:
            service = services[booking.service]
            yield {
                "origin": service["origin"],
                "destination": service["destination"],
                "carrier": service["carrier"],
                "mode": service["mode"],
                "service": service["service"],
                "point": point,
                "basis": booking.tariff.basis,
                "quantity": round(sum(booking.units.values()), QUANTITY_DECIMALS),
                "vehicles": booking.vehicles,
                "cost": nearest_cent(booking.cost),
            }


def _shortfall_rows(problem: Problem, plans: Sequence[Plan]) -> Rows:
    for point, plan in enumerate(plans, start=1):
        for shortfall in plan.shortfalls:
            demand = problem.demands[shortfall.demand]
            yield {
                "point": point,
                "order_id": demand.order_id,
                "product": demand.product.name,
                "quantity": round(shortfall.quantity, QUANTITY_DECIMALS),
                "reason": shortfall.reason,
            }


def _order_rows(problem: Problem, result: Result, shipment_rows: Sequence[Row]) -> Rows:
    """Yields each order's row of `order_plans`, by the recommended plan. One sent in part has a cost and a reason."""
    shipments_by_order: dict[str, list[Row]] = defaultdict(list)
    for shipment in shipment_rows:
        if shipment["point"] == RECOMMENDED_POINT:
            shipments_by_order[shipment["order_id"]].append(shipment)
    shortfall_reasons = _shortfall_reasons(problem, result.plans[0]) if result.plans else {}

    for order_id in dict.fromkeys(demand.order_id for demand in problem.demands):
        row = {"order_id": order_id, "reason": result.reason or shortfall_reasons.get(order_id)}
        if order_id in shipments_by_order:
            row |= _order_totals(shipments_by_order[order_id])
        yield row


def _shortfall_reasons(problem: Problem, plan: Plan) -> dict[str, str]:
    """Returns, for each order that the plan leaves short, a sentence on each of its lines that is short."""
    sentences: dict[str, list[str]] = defaultdict(list)
    for shortfall in plan.shortfalls:
        demand = problem.demands[shortfall.demand]
        amount = f"{figure(shortfall.quantity)} of {figure(demand.quantity)} units of {demand.product.name}"
        sentences[demand.order_id].append(f"{amount} cannot be sent: {shortfall.reason}")
    return {order_id: ". ".join(order_sentences) for order_id, order_sentences in sentences.items()}


def _order_totals(shipments: Sequence[Row]) -> Row:
    """Returns the columns that sum up one order's shipments. The order takes as long as its slowest part."""
    distinct_paths = dict.fromkeys(shipment["path"] for shipment in shipments)
    distinct_carriers = dict.fromkeys(shipment["carriers"] for shipment in shipments)
    return {
        "path": SPLIT_SEPARATOR.join(distinct_paths),
        "carriers": SPLIT_SEPARATOR.join(distinct_carriers),
        "planned_cost": sum(shipment["cost"] for shipment in shipments),
        "hours": max(shipment["hours"] for shipment in shipments),
    }
