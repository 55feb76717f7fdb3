"""From the consolidation solver's result to the published tables."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import polars as pl

from ....models.consolidation import Plan, Problem, Result, Service
from ....models.money import figure, nearest_cent
from ....models.rating.volumes import left_out
from ..result_tables import MONEY, Rows, Tables, Warnings, solves_table, table_of, warnings_table


def result_tables(tables: Mapping[str, pl.DataFrame], problem: Problem, result: Result) -> Tables:
    about = {
        "solves": solves_table(_solves(problem, result)),
        "warnings": warnings_table("consolidation", _warnings(tables, problem, result)),
    }
    if (plan := result.plan) is None:
        return about
    starts, fixed = problem.periods, {facility.location: facility.fixed_cost for facility in problem.facilities}
    costs = ({"period_start": starts[t], "component": name, "cost": cost} for (t, name), cost in plan.costs.items())
    sites = (
        {
            "period_start": starts[t],
            "location": site,
            "pallets": round(pallets, 6),
            "fixed_cost": nearest_cent(fixed[site]),
        }
        for (site, t), pallets in sorted(plan.sites.items())
    )
    return about | {
        "consolidation_costs": table_of(costs, cost=MONEY),
        "consolidation_trips": table_of(
            _trips(problem, plan), cost=MONEY, vehicles=pl.Int64, utilisation=pl.Float64, service=pl.String
        ),
        "consolidation_flows": table_of(_flows(problem, plan), service=pl.String),
        "consolidation_stock": table_of(_stock(problem, plan), outlook=pl.String),
        "consolidation_sites": table_of(sites, fixed_cost=MONEY),
        "consolidation_savings": table_of(
            _savings(plan, result), baseline_cost=MONEY, planned_cost=MONEY, saving=MONEY, baseline_gap=pl.Float64
        ),
    }


def _solves(problem: Problem, result: Result) -> Rows:
    if result.unmet:
        yield {
            "subject": "the whole forecast",
            "method": "milp",
            "status": "infeasible",
            "reason": next(_unmet(problem, result))[1],
        }
    cost = result.plan and result.plan.cost
    own = {name: getattr(result, name) for name in ("status", "bound", "seconds", "reason")}
    yield {"subject": "imports", "method": "milp", "objective": cost, **own}


def _leg(problem: Problem, service: Service) -> dict[str, Any]:
    return {
        **{name: getattr(service, name) for name in ("origin", "destination", "carrier", "mode")},
        "service": service.name,
        "period_start": problem.periods[service.period],
        "arrival_period": problem.periods[service.period + service.lead],
    }


def _trips(problem: Problem, plan: Plan) -> Rows:
    for booking in plan.bookings:
        pallets = round(sum(booking.pallets.values()), 6)
        yield _leg(problem, booking.service) | {
            "basis": booking.tariff.basis,
            "vehicles": booking.vehicles,
            "pallets": pallets,
            "utilisation": booking.vehicles
            and pallets / booking.vehicles / float(booking.tariff.pallets_per_trip or 1),
            "cost": nearest_cent(booking.cost),
        }


def _flows(problem: Problem, plan: Plan) -> Rows:
    carried = defaultdict(float)
    for booking in plan.bookings:
        for product, pallets in booking.pallets.items():
            carried[booking.service, product] += pallets
    for (service, product), pallets in carried.items():
        yield _leg(problem, service) | {"product": product, "pallets": round(pallets, 6)}


def _stock(problem: Problem, plan: Plan) -> Rows:
    amounts = {
        "demand": "demand",
        "arrived": "arrivals",
        "expedited": "expedited",
        "unmet": "unmet",
        "closing": "closing",
    }
    for level in plan.levels:
        yield {
            **{name: getattr(level, name) for name in ("location", "product", "outlook")},
            **{f"{column}_pallets": round(float(getattr(level, name)), 6) for column, name in amounts.items()},
            "period_start": problem.periods[level.period],
            "probability": problem.futures[level.outlook],
        }


def _savings(plan: Plan, result: Result) -> Rows:
    def row(other: str, component: str, baseline: Decimal, gap: float | None = None) -> dict[str, Any]:
        planned = sum(cost for (_, own), cost in plan.costs.items() if component in (own, "all"))
        costs = {"baseline_cost": baseline, "planned_cost": planned, "saving": baseline - planned}
        return {"compared_with": other, "component": component, "baseline_gap": gap, **costs}

    yield from (row("each supplier alone", *item, result.baseline_gap) for item in (result.baseline or {}).items())
    if result.mean_plan_cost is not None:
        yield row("the mean outlook", "all", result.mean_plan_cost)


def _unmet(problem: Problem, result: Result) -> Warnings:
    for short, limit in result.unmet:
        period = f"the period from {problem.periods[short.period]}" + (f" ({short.outlook})" if short.outlook else "")
        amount = f"{figure(short.pallets)} pallets of {short.product} cannot reach {short.location} in {period}"
        yield short.product, f"{amount}: {limit}, and it has no expedite_cost"


def _warnings(tables: Mapping[str, pl.DataFrame], problem: Problem, result: Result) -> Warnings:
    yield from _unmet(problem, result)
    for stock in result.stranded:
        amount = f"{figure(stock.pallets)} pallets of {stock.product} in transit at {stock.location}"
        yield (
            stock.product,
            f"{amount} can reach no plant that needs them within the periods and limits, and are left out",
        )
    for currency in tables["import_offers"].filter(pl.col("exchange_rate").is_null())["currency"].unique().sort():
        yield currency, "its tariffs are left out of imports, as it has no exchange rate: add one to exchange_rates"
    leaving = {service.origin for service in problem.services if service.period == 0}
    for supplier in sorted({s.location for s in problem.supplies} - leaving - {f.location for f in problem.forecasts}):
        yield (
            supplier,
            f"it ships nothing in the first period: no service with a rate is in force on {problem.periods[0]}",
        )
    if any(tariff.basis == "kg" for service in problem.services for tariff in service.tariffs):
        for item in (item for item in problem.items if item.product.weight_kg is None):
            yield item.product.name, "it has no weight_kg, so its imports cannot use rates by the kg"
    places = {b.service.destination for b in result.plan.bookings} if result.plan else set()
    if message := left_out(tariff for s in problem.services if s.destination in places for tariff in s.tariffs):
        yield "imports", message
    if result.plan and result.baseline is None:
        yield "imports", "there is no baseline, as a supplier alone has no plan in the time that is left"
    elif (result.baseline_gap or 0) > 0.05:
        yield (
            "imports",
            f"the baseline's solves have a gap of {result.baseline_gap:.2%}, so the saving may be overstated",
        )
    if result.plan and len(problem.futures) > 1 and result.mean_plan_cost is None:
        yield (
            "imports",
            "shipments planned for the mean outlook would leave demand unmet, so they have no cost to compare",
        )
