"""Pickup routing: which vehicles to hire, and which routes to drive, to bring a plant's pallets in from its suppliers.

The model is the open, multi-depot vehicle routing problem with hiring costs of Rodríguez Escoto (2020).

Sets
    stops    A visit to a supplier, whose `demand` is the pallets to collect. A supplier is one stop, unless it has
             more than the largest vehicle holds.
    kinds    The kinds of vehicle. Each has a depot, a `capacity`, a `cost_per_km`, a `hiring_cost` and a number
             `available`.
    arcs     The legs that a vehicle may drive: from its depot to a stop, between two stops, or from a stop to the
             plant. A vehicle does not return to its depot.

Variables
    used     For each arc, whether a vehicle drives it.
    load     For each arc, the pallets on board.

Objectives, both minimised
    transport    The km of the used arcs, each at its vehicle's cost per km.
    hiring       The hiring cost of each vehicle that leaves a depot.

Constraints
    Each stop is visited once, and the vehicle that arrives there leaves again.
    The load grows at each stop by its demand, and stays within the vehicle's capacity.
    No more vehicles of a kind are hired than are available.
    The routes collect `target_pallets`. That is all of them, unless the fleet is too small. Then it is the most that
    the fleet can hold, and stops may be left out.

A heuristic finds good solutions first. The exact model then tries to prove the whole frontier. If it cannot, the
heuristic gets most of the remaining time, and a linear relaxation bounds how much better any plan could be.

    problem       What `solve` takes and returns.
    solve         The steps from a problem to its result.
    stops         Cuts the suppliers' pallets into stops.
    instance      The problem as arrays, which every method works on.
    solutions     Routes and their costs, as the methods pass them to each other.
    progress      The best solutions and the bounds that are known so far.
    scheduling    Shares the time limit among the stages of the work, in two processes.
    deadline      The clock that each of those stages works against.
    heuristic     PyVRP's local search, and the choice of fleets to give it.
    exact         Set partitioning, the load-flow model and its relaxation.
    plans         Turns solutions into plans, and says what is proven of them.
    reasons       Says why an order is not collected.
    check         The independent checker.
"""

from .check import check
from .problem import Load, Plan, Problem, Result, Settings, Stop, Trip, Vehicle
from .solve import solve

__all__ = ["Load", "Plan", "Problem", "Result", "Settings", "Stop", "Trip", "Vehicle", "check", "solve"]
