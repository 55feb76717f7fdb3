"""Warns a planner of what the day's flows leave out, or have not proven."""

from collections.abc import Iterator, Mapping

import polars as pl

from ....models.flow import Problem, Result, Settings
from ....models.flow.departures import misses_plan_date
from ....models.rating.volumes.caveats import left_out
from ..network_warnings import leg_name, network_warnings
from ..rejected_rates import PricedLeg, rejected_rate_warnings
from ..result_tables import Warnings
from ..volume_warnings import UnusableRates


def flow_warnings(tables: Mapping[str, pl.DataFrame], problem: Problem, settings: Settings, result: Result) -> Warnings:
    """Yields the subject and message of each warning: first those on the network, and then those on the flows."""
    yield from network_warnings(tables, problem.services, problem.transfers)
    simplification = left_out((service.tariffs for service in problem.services), settings.exact_rates)
    if simplification:
        yield "flows", simplification
    yield from _pricing_warnings(problem, settings, result)
    yield from rejected_rate_warnings(tables["rejected_rates"], _legs_of_orders(problem, result))
    yield from _later_departures(problem, result)
    for number in result.unreachable:
        service = problem.services[number]
        subject = leg_name(service.carrier, service.origin, service.destination)
        yield subject, "its min_units is not met, as no flow of the day can take it"
    if result.status == "feasible":
        yield "flows", "the frontier is not proven, so a better plan may be missing: see solves for its gap"


def _pricing_warnings(problem: Problem, settings: Settings, result: Result) -> Warnings:
    """Yields a warning for each way in which the plans' prices may differ from what the carriers will charge."""
    transfer_locations = _transfer_locations(problem, result)
    if any(transfer.cost and transfer.location in transfer_locations for transfer in problem.transfers):
        yield "flows", "flows take the hours of transfers, but their costs are left out"

    unusable = UnusableRates(problem.services, (demand.product for demand in problem.demands), settings.exact_rates)
    yield from unusable.by_service()
    unmeasured = unusable.by_product()
    for demand in problem.demands:
        rates_by_weight, effects_of_no_volume = unmeasured[demand.product]
        for rates in rates_by_weight:
            yield demand.order_id, f"it has no weight, so {rates} are left out: give weight_kg"
        for effect in effects_of_no_volume:
            yield demand.order_id, f"it has no volume, so {effect}: give volume_cbm, or its product's three sides"


def _legs_of_orders(problem: Problem, result: Result) -> Iterator[PricedLeg]:
    """Yields each leg that an order takes in any plan."""
    for plan in result.plans:
        for shipment in plan.shipments:
            order_id = problem.demands[shipment.demand].order_id
            for number in shipment.services:
                service = problem.services[number]
                yield order_id, service.carrier, service.origin, service.destination


def _later_departures(problem: Problem, result: Result) -> Warnings:
    """Warns of each order that the recommended plan puts on a service whose departure of the plan date it misses."""
    late_legs: dict[str, str] = {}
    for shipment in result.plans[0].shipments if result.plans else ():
        demand = problem.demands[shipment.demand]
        for service in (problem.services[number] for number in shipment.services):
            if demand.ready_at and misses_plan_date(service, problem.plan_date, demand.ready_at):
                late_legs.setdefault(demand.order_id, leg_name(service.carrier, service.origin, service.destination))
    for order_id, leg in late_legs.items():
        fault = f"it is ready too late for the plan date's departure of {leg}"
        yield order_id, f"{fault}, so it takes a later one: its hours leave out the wait"


def _transfer_locations(problem: Problem, result: Result) -> set[str]:
    """Returns the locations at which any shipment of any plan changes from one service to the next."""
    locations = set()
    for plan in result.plans:
        for shipment in plan.shipments:
            later_services = shipment.services[1:]
            locations.update(problem.services[number].origin for number in later_services)
    return locations
