"""Proves which selection of boxes is best for one product, by taking or leaving each candidate from the smallest up."""

import time
from typing import NamedTuple

from .history_cost import HistoryCost, Selection, cheaper


class _Node(NamedTuple):
    """A partial selection. Each candidate before `next_candidate` has been either taken or left for good."""

    taken: tuple[int, ...]
    next_candidate: int


def branch_and_bound(history: HistoryCost, best: Selection, count: int, stop_at: float) -> tuple[Selection, bool]:
    """Returns the cheapest selection of at most `count` boxes that it finds, and whether that is proven the best.

    The search starts from the known selection `best`, and goes depth first. It proves nothing if the time runs out.
    """
    open_nodes = [_Node(taken=(), next_candidate=0)]
    while open_nodes and best.cents > history.floor_cents:
        if time.monotonic() > stop_at:
            return best, False
        node = open_nodes.pop()
        if not _may_cost_less(history, node, best.cents):
            continue
        if len(node.taken) == count - 1:  # All the choices for the last box are priced at once.
            best = cheaper(best, history.with_best_addition(node.taken, node.next_candidate))
            continue
        with_candidate = (*node.taken, node.next_candidate)
        open_nodes.append(_Node(node.taken, node.next_candidate + 1))
        open_nodes.append(_Node(with_candidate, node.next_candidate + 1))
        best = cheaper(best, history.priced(with_candidate))
    return best, True


def _may_cost_less(history: HistoryCost, node: _Node, best_cents: int) -> bool:
    """Whether adding boxes to a partial selection could bring its cost below `best_cents`.

    More boxes never cost more. So the cost with every undecided candidate allowed is a lower bound for the node.
    """
    if node.next_candidate == history.candidate_count:
        return False
    with_all_undecided = history.allowing(node.taken, history.tables_from[node.next_candidate])
    return history.total_cents(with_all_undecided) < best_cents
