"""Shares a problem's time between raising the bound and improving the plan, in rounds of two processes."""

import time
from concurrent.futures import ThreadPoolExecutor

from ..problem import Problem
from .attempt import Attempt, best_of
from .in_parts import solve_in_parts
from .runner import SHORTEST_SOLVE_SECONDS, Runner
from .whole_model import solve_whole

_QUICK_PROOF_SECONDS = 1.5
_QUICK_PROOF_SHARE = 0.1
"""A small problem is proven within the lesser of these two, and so never starts a second process."""
_FIRST_ROUND_SHARE = 0.3
"""The first round is the longest, because the bound gains nearly all that it will gain there."""
_LATER_ROUNDS = 6
"""The rest of the time is split evenly. After each round, both processes go on from the better of their plans."""
_NEAR_A_PROOF = 0.01
"""Within this relative gap, a proof is worth more than a second search for plans."""
_SHORTEST_ROUND_SECONDS = 0.3
"""With less time left than this, a round would end before its models were built."""


def best_attempt(runner: Runner, problem: Problem, share: float) -> Attempt:
    """Returns the best plan and bound that are found within that share of the runner's time."""
    seconds = runner.share_of_time_left(share)
    if runner.settings.formulation == "plain":
        return best_of(runner.run(solve_whole, problem, seconds))

    deadline = time.monotonic() + seconds
    quick_seconds = min(_QUICK_PROOF_SECONDS, runner.share_of_time_left(share * _QUICK_PROOF_SHARE))
    best = best_of(runner.run(solve_whole, problem, quick_seconds))
    for round_number in range(1 + _LATER_ROUNDS):
        seconds_left = deadline - time.monotonic()
        is_out_of_time = best.plan is not None and seconds_left < _SHORTEST_ROUND_SECONDS
        if best.proven or is_out_of_time:
            break
        round_seconds = max(SHORTEST_SOLVE_SECONDS, seconds_left * _share_of_round(round_number, best))
        best = _run_round(runner, problem, round_number, round_seconds, best)
    return best


def _share_of_round(round_number: int, best: Attempt) -> float:
    """Returns the share of the time left that a round gets.

    A later round that solves the whole model gets all of it, because such a solve cannot be taken up again.
    """
    if round_number == 0:
        return _FIRST_ROUND_SHARE
    if _is_whole_model_worth_solving(best):
        return 1
    rounds_left = 1 + _LATER_ROUNDS - round_number
    return 1 / rounds_left


def _is_whole_model_worth_solving(best: Attempt) -> bool:
    """Returns whether there is no plan yet or a proof is near. Otherwise the bound hardly rises with more time."""
    return best.plan is None or best.bound > (1 - _NEAR_A_PROOF) * float(best.plan.cost)


def _run_round(runner: Runner, problem: Problem, round_number: int, seconds: float, best: Attempt) -> Attempt:
    """Returns the best attempt so far, after two processes have searched side by side for these seconds.

    One process always searches in parts. The other solves the whole model in the first round and while that is worth
    it, and otherwise searches in parts too, with a seed of its own.
    """
    is_first_round = round_number == 0
    start = None if is_first_round else best.choices
    seed = 2 * round_number
    with ThreadPoolExecutor(1) as thread:
        search_in_parts = thread.submit(runner.run, solve_in_parts, problem, seconds, seed, start)
        if is_first_round or _is_whole_model_worth_solving(best):
            other_attempts = runner.run(solve_whole, problem, seconds)
        else:
            other_attempts = runner.run(solve_in_parts, problem, seconds, seed + 1, start)
        return best_of([best, *other_attempts, *search_in_parts.result()])
