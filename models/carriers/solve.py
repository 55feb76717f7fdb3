"""Scores the carriers, and finds how far each weight must move before the winner changes."""

from .compare import UnclearError, judged, measured
from .problem import Comparison, Problem, Result, Settings, Switch


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    try:
        criteria, on = _comparisons(problem, (settings or Settings()).method)
    except UnclearError as error:
        return Result(reason=str(error))
    carriers = next(iter(on.values())).shares
    scores = {name: sum(weight * on[c].shares[name] for c, weight in criteria.shares.items()) for name in carriers}
    scores = dict(sorted(scores.items(), key=lambda item: -round(item[1], 9)))
    switches = {c: switch for c, weight in criteria.shares.items() if (switch := _switch(scores, weight, on[c]))}
    return Result(scores=scores, criteria=criteria, on=on, switches=switches)


def _comparisons(problem: Problem, method: str) -> tuple[Comparison, dict[str, Comparison]]:
    of_criteria = [j for j in problem.judgements if j.criterion is None]
    of_carriers = [j for j in problem.judgements if j.criterion is not None]
    names = [
        *(name for j in of_criteria for name in (j.left, j.right)),
        *(x.criterion or "" for x in (*of_carriers, *problem.metrics)),
    ]
    carriers = sorted(
        {*(name for j in of_carriers for name in (j.left, j.right)), *(m.carrier for m in problem.metrics)}
    )
    if not names:
        raise UnclearError("there is nothing to compare")
    criteria, on = judged(list(dict.fromkeys(names)), of_criteria, method, " as criteria"), {}
    for criterion in criteria.shares:
        own = [judgement for judgement in of_carriers if judgement.criterion == criterion]
        metrics = [metric for metric in problem.metrics if metric.criterion == criterion]
        if own and metrics:
            raise UnclearError(f"{criterion} is both judged and measured: keep it in one of the two tables")
        if not (own or metrics or len(carriers) == 1):
            raise UnclearError(f"no carrier is judged or measured on {criterion}: add that, or remove the criterion")
        on[criterion] = measured(carriers, metrics) if metrics else judged(carriers, own, method, f" on {criterion}")
    return criteria, on


def _switch(scores: dict[str, float], weight: float, on: Comparison) -> Switch | None:
    """Each score is linear in the criterion's weight."""
    (winner, best), *rivals = scores.items()
    switches = []
    for rival, score in rivals if weight < 1 - 1e-12 else ():
        here = on.shares[winner] - on.shares[rival]
        elsewhere = (best - score - weight * here) / (1 - weight)
        if min(here, elsewhere) < -1e-12:
            switches.append(Switch(weight=elsewhere / (elsewhere - here), carrier=rival))
    return min(switches, key=lambda switch: abs(switch.weight - weight), default=None)
