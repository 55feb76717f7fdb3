"""Warns a planner of what the day's flows leave out, or have not proven."""

from collections.abc import Mapping

import polars as pl

from ....models.flow import Problem, Result
from ....models.rating.volumes import left_out
from ..network_warnings import leg_name, network_warnings
from ..result_tables import Warnings


def flow_warnings(tables: Mapping[str, pl.DataFrame], problem: Problem, result: Result) -> Warnings:
    """Yields the subject and message of each warning: first those on the network, and then those on the flows."""
    yield from network_warnings(tables, problem.services, problem.transfers)
    yield from _pricing_warnings(problem, result)
    for number in result.unreachable:
        service = problem.services[number]
        subject = leg_name(service.carrier, service.origin, service.destination)
        yield subject, "its min_units is not met, as no flow of the day can take it"
    if result.status == "feasible":
        yield "flows", "the frontier is not proven, so a better plan may be missing: see solves for its gap"


def _pricing_warnings(problem: Problem, result: Result) -> Warnings:
    """Yields a warning for each way in which the plans' prices may differ from what the carriers will charge."""
    tariffs = [tariff for service in problem.services for tariff in service.tariffs]
    ignored_parts_warning = left_out(tariffs)
    if ignored_parts_warning:
        yield "flows", ignored_parts_warning

    transfer_locations = _transfer_locations(problem, result)
    if any(transfer.cost and transfer.location in transfer_locations for transfer in problem.transfers):
        yield "flows", "flows take the hours of transfers, but their costs are left out"

    if any(tariff.basis == "kg" for tariff in tariffs):
        for demand in problem.demands:
            if demand.product.weight_kg is None:
                yield demand.order_id, "it has no weight, so rates by the kg are left out: give weight_kg"


def _transfer_locations(problem: Problem, result: Result) -> set[str]:
    """Returns the locations at which any shipment of any plan changes from one service to the next."""
    locations = set()
    for plan in result.plans:
        for shipment in plan.shipments:
            later_services = shipment.services[1:]
            locations.update(problem.services[number].origin for number in later_services)
    return locations
