"""The frontier methods against published frontiers and brute force."""

import itertools

import cvxpy as cp
import numpy as np
import pytest

from benchmarks.knapsack import read_knapsack
from freightplan.models import frontier
from support.workspaces import shared

SOLVERS = [frontier.Settings(solver=name) for name in ("HIGHS", "SCIP")]


def values(result):
    return [tuple(round(value, 6) for value in point.values) for point in result.points]


def nondominated(points):
    points = {tuple(round(float(value), 6) for value in point) for point in points}
    return sorted(p for p in points if not any(q != p and all(map(float.__le__, q, p)) for q in points))


def covering(seed, objectives, scale=1.0):
    """A small model with many ties and a constant in each objective, and all of its solutions."""
    r = np.random.default_rng(seed)
    costs, sizes, x = r.integers(-2, 7, (objectives, 8)) * scale, r.integers(1, 9, 8), cp.Variable(8, boolean=True)
    feasible = [v for v in map(np.array, itertools.product((0, 1), repeat=8)) if sizes @ v >= 20]
    return frontier.Model([row @ x + 100 for row in costs], [sizes @ x >= 20]), [costs @ v + 100 for v in feasible]


def transport():
    x = cp.Variable((2, 3), nonneg=True)
    tables = ([[2.5, 1.7, 1.8], [2.5, 1.8, 1.4]], [[2, 2.5, 3], [2, 2.5, 3.3]])
    limits = [cp.sum(x, axis=1) <= [350, 600], cp.sum(x, axis=0) == [325, 300, 275]]
    return frontier.Model([cp.sum(cp.multiply(np.array(table), x)) for table in tables], limits), x


def test_the_knapsack_of_50_items_gives_its_35_published_points_in_few_solves():
    model, published = read_knapsack(shared("data/knapsack/2kp50"))
    result = frontier.augmecon2(model, frontier.Settings(time_limit_seconds=300))
    assert (set(values(result)), len(published), result.complete) == (published, 35, True)
    assert result.solves <= 35 + 4


@pytest.mark.parametrize("settings", SOLVERS, ids=lambda settings: settings.solver)
@pytest.mark.parametrize(("objectives", "scale"), [(2, 1), (2, 0.35), (3, 1), (4, 2)])
def test_complete_frontiers_agree_with_brute_force(objectives, scale, settings):
    for seed in range(4):
        model, solutions = covering(seed, objectives, scale)
        for method in (frontier.augmecon2, frontier.epsilon_constraint)[: 1 + (objectives == 2)]:
            result = method(model, settings)
            assert (values(result), result.complete) == (nondominated(solutions), True)
            assert {(point.status, point.gap) for point in result.points} == {("optimal", 0)}
            assert objectives > 2 or result.solves <= len(result.points) + 4


@pytest.mark.parametrize("settings", SOLVERS, ids=lambda settings: settings.solver)
def test_a_linear_model_gives_the_study_s_corners_payoff_table_and_even_points(settings):
    model, x = transport()
    result = frontier.corners(model, settings)
    assert (values(result), result.complete) == ([(1707.5, 2307.5), (1727.5, 2292.5), (1840, 2225)], True)
    assert result.points[2].solution[x][0, 2] == pytest.approx(275)
    payoff = frontier.payoff_table(model, settings)
    assert (payoff.ideal, payoff.nadir) == (pytest.approx((1707.5, 2225)), pytest.approx((1840, 2307.5)))
    for sample in (frontier.evenly_spaced(model, 11, settings), frontier.augmecon2(model, settings, grid=10)):
        assert (len(sample.points), values(sample)[1], sample.complete) == (11, (1718.5, 2299.25), False)
    with pytest.raises(ValueError, match="needs a step"):
        frontier.epsilon_constraint(model)


def test_a_model_is_solved_anew_when_its_own_parameter_changes():
    x, step = cp.Variable(integer=True, bounds=[0, 3]), cp.Parameter(value=2)
    model, settings = frontier.Model([x, -step * x], []), frontier.Settings(time_limit_seconds=float("inf"))
    for step.value in (2, 1):
        assert values(frontier.epsilon_constraint(model, settings)) == [(n, -step.value * n) for n in range(4)]


def test_samples_of_an_integer_model_are_efficient_and_never_complete():
    model, solutions = covering(3, 2)
    assert len(nondominated(solutions)) > 2
    for result in (frontier.corners(model), frontier.evenly_spaced(model, 5), frontier.augmecon2(model, grid=3)):
        assert set(values(result)) <= set(nondominated(solutions))
        assert (result.status, result.complete) == ("optimal", False)


def test_wrmcgp_reaches_the_optimum_of_the_goal_programme_as_it_is_printed():
    model, solutions = covering(3, 2)
    points, found = np.array(nondominated(solutions)), np.array(values(frontier.wrmcgp(model)))
    for w in np.linspace(0, 1, 21):
        pick, y, (dp, dm, ep, em) = (
            cp.Variable(len(points), boolean=True),
            cp.Variable(2),
            cp.Variable((4, 2), nonneg=True),
        )
        goals = [pick @ points - dp + dm == y, y - ep + em == points.min(0), y >= points.min(0), y <= points.max(0)]
        least = cp.Problem(cp.Minimize((dp + dm + ep + em) @ [w, 1 - w]), [cp.sum(pick) == 1, *goals]).solve("HIGHS")
        assert ((found - points.min(0)) @ [w, 1 - w]).min() == pytest.approx(least, abs=1e-6)


@pytest.mark.parametrize("settings", SOLVERS, ids=lambda settings: settings.solver)
def test_an_infeasible_model_has_an_empty_frontier_and_an_unbounded_one_is_refused(settings):
    x = cp.Variable(2, integer=True)
    result = frontier.epsilon_constraint(frontier.Model([x[0], x[1]], [x >= 1, cp.sum(x) <= 1]), settings)
    assert (result.points, result.status, result.complete) == ((), "infeasible", True)
    with pytest.raises(ValueError, match="unbounded"):
        frontier.epsilon_constraint(frontier.Model([x[0], x[1]], [cp.sum(x) <= 1]), settings)


@pytest.mark.parametrize("solver", ["HIGHS", "SCIP"])
@pytest.mark.parametrize("method", [frontier.epsilon_constraint, frontier.corners, frontier.wrmcgp])
def test_a_time_out_marks_the_frontier_incomplete(method, solver):
    r, x = np.random.default_rng(0), cp.Variable(150, boolean=True)
    sizes = r.integers(1, 1000, (30, 150))
    gains = sizes.mean(0).round() + r.integers(0, 100, (2, 150))
    model = frontier.Model([cp.Maximize(row @ x) for row in gains], [sizes @ x <= sizes.sum(1) // 2])
    result = method(model, frontier.Settings(solver=solver, time_limit_seconds=0.5))
    assert (result.complete, result.status in ("feasible", "stopped")) == (False, True)
    assert all(point.status == "feasible" and point.gap != 0 for point in result.points)


def test_metrics_give_the_hyperarea_of_pr01_and_each_method_s_share():
    whole = np.loadtxt(shared("data/cordeau/pr01-frontier.csv"), delimiter=",", skiprows=1)[:, 1:]
    scores = frontier.metrics({"whole": whole, "part": [*whole[:3], whole[-1] + 1]})
    assert scores["whole"].hyperarea_ratio == pytest.approx(0.685, abs=5e-4)
    assert (scores["part"].points, scores["part"].absolute_dominance, scores["part"].rpos) == (4, 3 / 9, 3 / 4)
    assert frontier.metrics({"a": [(2, 2)], "b": [(1, 1)]}, maximise=True)["b"].rpos == 0
