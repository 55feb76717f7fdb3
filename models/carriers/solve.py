"""Weighs the criteria, compares the carriers on each criterion, and adds up the carriers' scores."""

from .judgements import compare_by_judgements
from .metrics import compare_by_metrics
from .problem import SCORE_PLACES, Comparison, Problem, Result, Settings, UnclearError
from .sensitivity import nearest_switch


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """Returns the carriers' scores, best first, or the reason why the inputs do not settle one ranking."""
    settings = settings or Settings()
    carriers = _carrier_names(problem)
    try:
        criteria = _compare_criteria(problem, settings)
        on = {criterion: _compare_carriers(problem, carriers, criterion, settings) for criterion in criteria.shares}
    except UnclearError as error:
        return Result(reason=str(error))

    scores = _scores(carriers, criteria.shares, on)
    switches = {}
    for criterion, weight in criteria.shares.items():
        switch = nearest_switch(scores, weight, on[criterion])
        if switch is not None:
            switches[criterion] = switch
    return Result(scores=scores, criteria=criteria, on=on, switches=switches)


def _carrier_names(problem: Problem) -> list[str]:
    """Returns every carrier that is judged or measured on some criterion, in order of name."""
    carriers = {metric.carrier for metric in problem.metrics}
    for judgement in problem.judgements:
        if judgement.criterion is not None:
            carriers.update((judgement.left, judgement.right))
    return sorted(carriers)


def _compare_criteria(problem: Problem, settings: Settings) -> Comparison:
    """Returns the weights of all the criteria that the inputs mention, in the order of their first mention.

    A criterion that is used for carriers but never weighed is included too, so that it causes an error.
    """
    criteria_judgements = [judgement for judgement in problem.judgements if judgement.criterion is None]
    mentions = [name for judgement in criteria_judgements for name in (judgement.left, judgement.right)]
    mentions += [judgement.criterion for judgement in problem.judgements if judgement.criterion is not None]
    mentions += [metric.criterion for metric in problem.metrics]
    if not mentions:
        raise UnclearError("there is nothing to compare")
    criteria = list(dict.fromkeys(mentions))
    return compare_by_judgements(criteria, criteria_judgements, settings, context="as criteria")


def _compare_carriers(problem: Problem, carriers: list[str], criterion: str, settings: Settings) -> Comparison:
    """Returns the carriers' shares on a criterion, from either judgements or metrics. A lone carrier needs neither."""
    judgements = [judgement for judgement in problem.judgements if judgement.criterion == criterion]
    metrics = [metric for metric in problem.metrics if metric.criterion == criterion]
    if judgements and metrics:
        raise UnclearError(f"{criterion} is both judged and measured: keep it in one of the two tables")
    if metrics:
        return compare_by_metrics(carriers, metrics)
    if judgements or len(carriers) == 1:
        return compare_by_judgements(carriers, judgements, settings, context=f"on {criterion}")
    raise UnclearError(f"no carrier is judged or measured on {criterion}: add that, or remove the criterion")


def _scores(carriers: list[str], weights: dict[str, float], on: dict[str, Comparison]) -> dict[str, float]:
    """Returns each carrier's weighted sum of shares, best first. Scores that differ only by noise keep their order."""
    scores = {
        carrier: sum(weight * on[criterion].shares[carrier] for criterion, weight in weights.items())
        for carrier in carriers
    }
    best_first = sorted(carriers, key=lambda carrier: -round(scores[carrier], SCORE_PLACES))
    return {carrier: scores[carrier] for carrier in best_first}
