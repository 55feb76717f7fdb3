"""Tells the user what to know before booking the pickup plans."""

import itertools
from collections import Counter
from collections.abc import Sequence

from ....models.pickup import Problem
from ....models.pickup.problem import pallets_left
from ..result_tables import Warnings
from .solved_plants import SolvedPlant


def plan_warnings(plants: Sequence[SolvedPlant]) -> Warnings:
    """The warnings about the plants that have plans. The orders of any other plant already have their reasons."""
    planned_plants = [plant for plant in plants if plant.result.plans]
    yield from _overbooked_vehicles(planned_plants)
    for plant in planned_plants:
        yield from _unknown_distances(plant.problem)
        yield from _unreachable_depots(plant.problem)
        yield from _carriers_that_beat_the_mix(plant)
        yield from _missing_proof(plant)


def _overbooked_vehicles(plants: Sequence[SolvedPlant]) -> Warnings:
    """Warns of each vehicle that the recommended plans together hire too often. Each plant saw the whole fleet."""
    hired = Counter(trip.vehicle for plant in plants for trip in plant.result.recommended.trips)
    for vehicle, count in hired.items():
        if vehicle.available is None:
            continue
        identical_offers = plants[0].problem.vehicles.count(vehicle)
        available = vehicle.available * identical_offers
        if count > available:
            subject = f"{vehicle.carrier}, {vehicle.capacity_pallets} pallets from {vehicle.depot}"
            yield subject, f"the plants together hire {count} of these vehicles, but {available} are available"


def _suppliers(problem: Problem) -> list[str]:
    return list(dict.fromkeys(load.location for load in problem.loads))


def _unknown_distances(problem: Problem) -> Warnings:
    """Warns once if some two suppliers have no distance, since a cheaper plan might drive between them."""
    for origin, destination in itertools.combinations(_suppliers(problem), 2):
        if (origin, destination) not in problem.km:
            message = f"some distances are unknown, such as from {origin} to {destination}, so no vehicle drives them"
            yield problem.plant, message
            return


def _unreachable_depots(problem: Problem) -> Warnings:
    """Warns of each depot that has no distance to any supplier, as the solver passes over its vehicles."""
    suppliers = _suppliers(problem)
    for depot in dict.fromkeys(vehicle.depot for vehicle in problem.vehicles):
        reaches_a_supplier = depot in suppliers or any((depot, supplier) in problem.km for supplier in suppliers)
        if not reaches_a_supplier:
            yield depot, "no distance from this depot is known, so its vehicles are not hired"


def _carriers_that_beat_the_mix(plant: SolvedPlant) -> Warnings:
    """Warns of each carrier that alone does better than the mix, which is the plan that may use all carriers.

    That would look like a fault. But no plan is allowed to split a supplier's load that fits one of its vehicles. So a
    carrier with only small vehicles can split a load that the mix has to collect whole, with a large one.
    """
    mix = plant.result.recommended
    for carrier, plan in plant.result.alone.items():
        if (pallets_left(plan), plan.total_cost) < (pallets_left(mix), mix.total_cost):
            message = f"{carrier} alone does better than the mix, which may not split a load that fits a vehicle"
            yield plant.problem.plant, message


def _missing_proof(plant: SolvedPlant) -> Warnings:
    """Warns if the recommended plan is not proven cheapest, and says whether a bound shows how close it is."""
    if plant.result.status != "feasible":
        return
    if plant.result.bound is None:
        message = "its pickups are not proven cheapest and have no bound, as a load may be split in other ways"
    else:
        message = "its pickups are not proven cheapest: solves has the gap"
    yield plant.problem.plant, message
