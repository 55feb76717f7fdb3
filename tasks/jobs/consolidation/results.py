"""From the consolidation solver's result to the published tables."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import polars as pl

from ....models.consolidation import Booking, Plan, Problem, Result, Service, Settings
from ....models.money import nearest_cent
from ....models.rating.volumes import Product
from ....models.rating.volumes.amounts import share_of_vehicle
from ....models.rating.volumes.products import total_measures
from ..result_tables import MONEY, Rows, Tables, solves_table, table_of, warnings_table
from .warnings import all_warnings, unmet_message

_PALLET_DECIMALS = 6
"""Inputs are read to six decimal places, and further digits are the solver's noise."""


def result_tables(tables: Mapping[str, pl.DataFrame], problem: Problem, settings: Settings, result: Result) -> Tables:
    """Returns the job's solves and warnings, and the tables of its plan if it has one."""
    outcome = {
        "solves": solves_table(_solve_rows(problem, result)),
        "warnings": warnings_table("consolidation", all_warnings(tables, problem, settings, result)),
    }
    if result.plan is None:
        return outcome
    return outcome | _plan_tables(problem, result.plan, result)


def _plan_tables(problem: Problem, plan: Plan, result: Result) -> Tables:
    """Returns the six `consolidation_` tables. A column that is money, or may be all null, has its type given."""
    return {
        "consolidation_costs": table_of(_cost_rows(problem, plan), cost=MONEY),
        "consolidation_trips": table_of(
            _trip_rows(problem, plan), cost=MONEY, vehicles=pl.Int64, utilisation=pl.Float64, service=pl.String
        ),
        "consolidation_flows": table_of(_flow_rows(problem, plan), service=pl.String),
        "consolidation_stock": table_of(_stock_rows(problem, plan), outlook=pl.String),
        "consolidation_sites": table_of(_site_rows(problem, plan), fixed_cost=MONEY),
        "consolidation_savings": table_of(
            _saving_rows(plan, result), baseline_cost=MONEY, planned_cost=MONEY, saving=MONEY, baseline_gap=pl.Float64
        ),
    }


def _solve_rows(problem: Problem, result: Result) -> Rows:
    """Yields the solve's row. If demand is unmet, an infeasible row comes first, so the plan cannot pass for whole."""
    if result.unmet:
        forecast, limit = result.unmet[0]
        yield {
            "subject": "the whole forecast",
            "method": "milp",
            "status": "infeasible",
            "reason": unmet_message(problem, forecast, limit),
        }
    yield {
        "subject": "imports",
        "method": "milp",
        "status": result.status,
        "objective": result.plan.cost if result.plan else None,
        "bound": result.bound,
        "seconds": result.seconds,
        "reason": result.reason,
    }


def _cost_rows(problem: Problem, plan: Plan) -> Rows:
    """Yields a row for each component of the cost in each period."""
    for (period, component), cost in plan.costs.items():
        yield {"period_start": problem.periods[period], "component": component, "cost": cost}


def _trip_rows(problem: Problem, plan: Plan) -> Rows:
    """Yields a row for each booking, with all of its products together."""
    products = {item.product.name: item.product for item in problem.items}
    for booking in plan.bookings:
        pallets = _rounded(sum(booking.pallets.values()))
        yield {
            **_service_columns(problem, booking.service),
            "basis": booking.tariff.basis,
            "vehicles": booking.vehicles,
            "pallets": pallets,
            "utilisation": _utilisation(booking, pallets, products),
            "cost": nearest_cent(booking.cost),
        }


def _utilisation(booking: Booking, pallets: float, products: Mapping[str, Product]) -> float | None:
    """Returns the share of the vehicles that is filled, by their tightest limit, or None if there are no vehicles."""
    if not booking.vehicles:
        return None
    tariff = booking.tariff
    if tariff.pallets_per_trip and not tariff.kg_per_trip and not tariff.cbm_per_trip:
        return pallets / booking.vehicles / float(tariff.pallets_per_trip)
    units = {products[name]: count * float(products[name].units_per_pallet) for name, count in booking.pallets.items()}
    return _rounded(share_of_vehicle(tariff).of(total_measures(units)) / booking.vehicles)


def _flow_rows(problem: Problem, plan: Plan) -> Rows:
    """Yields a row for each product on each service, added up over the tariffs that it is booked under."""
    carried: dict[tuple[Service, str], float] = defaultdict(float)
    for booking in plan.bookings:
        for product, pallets in booking.pallets.items():
            carried[booking.service, product] += pallets
    for (service, product), pallets in carried.items():
        yield {**_service_columns(problem, service), "product": product, "pallets": _rounded(pallets)}


def _service_columns(problem: Problem, service: Service) -> dict[str, Any]:
    """Returns the columns that name a service, with its periods of leaving and arrival as their first days."""
    return {
        "origin": service.origin,
        "destination": service.destination,
        "carrier": service.carrier,
        "mode": service.mode,
        "service": service.name,
        "period_start": problem.periods[service.period],
        "arrival_period": problem.periods[service.period + service.lead],
    }


def _stock_rows(problem: Problem, plan: Plan) -> Rows:
    """Yields the stock balance of each product at each plant, in each period of each outlook."""
    for level in plan.levels:
        yield {
            "location": level.location,
            "product": level.product,
            "outlook": level.outlook,
            "demand_pallets": _rounded(level.demand),
            "arrived_pallets": _rounded(level.arrivals),
            "expedited_pallets": _rounded(level.expedited),
            "unmet_pallets": _rounded(level.unmet),
            "closing_pallets": _rounded(level.closing),
            "period_start": problem.periods[level.period],
            "probability": problem.probability_by_outlook[level.outlook],
        }


def _site_rows(problem: Problem, plan: Plan) -> Rows:
    """Yields a row for each facility in each period in which it is used."""
    fixed_cost_of = {facility.location: facility.fixed_cost for facility in problem.facilities}
    for (location, period), pallets in sorted(plan.sites.items()):
        yield {
            "period_start": problem.periods[period],
            "location": location,
            "pallets": _rounded(pallets),
            "fixed_cost": nearest_cent(fixed_cost_of[location]),
        }


def _saving_rows(plan: Plan, result: Result) -> Rows:
    """Yields the saving against each supplier alone, by component, and the whole saving against the mean outlook."""
    planned_costs: dict[str, Decimal] = defaultdict(Decimal)
    for (_, component), cost in plan.costs.items():
        planned_costs[component] += cost

    for component, baseline_cost in (result.baseline or {}).items():
        yield _saving_row(
            "each supplier alone", component, baseline_cost, planned_costs[component], result.baseline_gap
        )
    if result.mean_plan_cost is not None:
        yield _saving_row("the mean outlook", "all", result.mean_plan_cost, plan.cost, baseline_gap=None)


def _saving_row(
    compared_with: str, component: str, baseline_cost: Decimal, planned_cost: Decimal, baseline_gap: float | None
) -> dict[str, Any]:
    return {
        "compared_with": compared_with,
        "component": component,
        "baseline_gap": baseline_gap,
        "baseline_cost": baseline_cost,
        "planned_cost": planned_cost,
        "saving": baseline_cost - planned_cost,
    }


def _rounded(pallets: float) -> float:
    return round(float(pallets), _PALLET_DECIMALS)
