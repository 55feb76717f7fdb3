"""What each stage does in the solver's process. A stage works on a Search, and returns its findings."""

from collections.abc import Callable, Iterator
from functools import partial

from ..exact import proofs
from ..heuristic import strategies
from ..heuristic.search import Search
from ..problem import Settings
from ..progress import Progress
from .lanes import Stage, Task

_TRANSPORT_ONLY = 0.0
_MOSTLY_TRANSPORT = 0.3
_TOTAL_COST = 1.0
"""These are weights on the hiring cost. The three aim at different stretches of the frontier."""

_SEARCH_SHARE_BEFORE_PROOF = 0.5
"""A sub-fleet that is to be proven spends at most this share of its time on finding a solution to start from."""


def run_stage(task: Task, settings: Settings, seconds: float) -> Iterator[Progress]:
    """Yields the findings of the task's stage, once. It is a generator because the solver's process runs only those."""
    search = Search(task.instance, task.known, settings, seconds)
    yield _STAGE_FUNCTIONS[task.stage](search)


def _start_up(_: Search) -> Progress:
    """Finds nothing. It makes the second process start and import the solvers while the first loads the fleet."""
    return Progress()


def _load_the_fleet(search: Search) -> Progress:
    """The most pallets that the fleet can hold, which all later stages must collect, and a first solution."""
    strategies.load_the_fleet(search)
    return Progress(known=search.known, most_pallets=search.instance.target_pallets)


def _first_plans_for_low_hiring(search: Search) -> Progress:
    strategies.quick_runs(search, [_TOTAL_COST], try_cheapest_fleet=True)
    return Progress(known=search.known)


def _first_plans_for_low_transport(search: Search) -> Progress:
    strategies.quick_runs(search, [_TRANSPORT_ONLY, _MOSTLY_TRANSPORT], try_cheapest_fleet=False)
    return Progress(known=search.known)


def _improve(search: Search, hiring_weight: float) -> Progress:
    strategies.long_runs(search, hiring_weight)
    return Progress(known=search.known)


def _search_alternate_fleets(search: Search, first_position: int) -> Progress:
    """Searches every second one of the promising fleets. The other lane starts one further on, and has the rest."""
    fleet_starts = strategies.promising_fleets(search)
    strategies.run_for_each_fleet(search, fleet_starts[first_position::2])
    return Progress(known=search.known)


def _find_first_sub_fleet_plans(search: Search) -> None:
    """Does for a sub-fleet what the first stages do for the whole fleet, but only for the total cost."""
    strategies.load_the_fleet(search)
    strategies.quick_runs(search, [_TOTAL_COST], try_cheapest_fleet=True)


def _search_sub_fleet(search: Search) -> Progress:
    """The least total cost that the heuristic finds for a sub-fleet."""
    _find_first_sub_fleet_plans(search)
    if search.known:
        strategies.polish_sub_fleet(search, _TOTAL_COST)
    return Progress(known=search.known)


def _prove_sub_fleet(search: Search) -> Progress:
    """The least total cost of a sub-fleet by the exact model, which is much faster once it has a solution to beat."""
    search_seconds = search.deadline.seconds_left(_SEARCH_SHARE_BEFORE_PROOF)
    first_search = Search(search.instance, search.known, search.settings, search_seconds)
    _find_first_sub_fleet_plans(first_search)
    if search.instance.target_pallets == 0:
        return Progress(known=first_search.known)
    return proofs.prove_least_total(search.instance, first_search.known, search.settings, search.deadline)


def _prove_frontier(search: Search) -> Progress:
    return proofs.prove_frontier(search.instance, search.known, search.settings, search.deadline)


def _bound_total(search: Search) -> Progress:
    return proofs.bound_total(search.instance, search.known, search.deadline)


def _bound_transport(search: Search) -> Progress:
    return proofs.bound_transport(search.instance, search.known, search.deadline)


_STAGE_FUNCTIONS: dict[Stage, Callable[[Search], Progress]] = {
    Stage.START_UP: _start_up,
    Stage.LOAD_THE_FLEET: _load_the_fleet,
    Stage.FIRST_PLANS_FOR_LOW_HIRING: _first_plans_for_low_hiring,
    Stage.FIRST_PLANS_FOR_LOW_TRANSPORT: _first_plans_for_low_transport,
    Stage.PROVE_FRONTIER: _prove_frontier,
    Stage.PROVE_SUB_FLEET: _prove_sub_fleet,
    Stage.SEARCH_SUB_FLEET: _search_sub_fleet,
    Stage.IMPROVE_TOTAL: partial(_improve, hiring_weight=_TOTAL_COST),
    Stage.IMPROVE_TRANSPORT: partial(_improve, hiring_weight=_TRANSPORT_ONLY),
    Stage.SEARCH_EVEN_FLEETS: partial(_search_alternate_fleets, first_position=0),
    Stage.SEARCH_ODD_FLEETS: partial(_search_alternate_fleets, first_position=1),
    Stage.BOUND_TOTAL: _bound_total,
    Stage.BOUND_TRANSPORT: _bound_transport,
}
