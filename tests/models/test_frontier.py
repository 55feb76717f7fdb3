"""The frontier methods against published frontiers and brute force."""

import itertools

import cvxpy as cp
import numpy as np
import pytest

from benchmarks.knapsack import read_knapsack
from freightplan.models import frontier
from support.workspaces import shared

with_each_solver = pytest.mark.parametrize("solver", ["HIGHS", "SCIP"])

SOLVES_FOR_A_PAYOFF_TABLE = 4
"""Each of two objectives takes one solve for its best value, and one to break the tie."""


def rounded(values):
    return tuple(round(float(value), 6) for value in values)


def values_of(result):
    return [rounded(point.values) for point in result.points]


def dominates(values, others):
    return values != others and all(value <= other for value, other in zip(values, others, strict=True))


def brute_force_frontier(solutions):
    distinct = {rounded(values) for values in solutions}
    return sorted(values for values in distinct if not any(dominates(other, values) for other in distinct))


def covering_model(seed, objectives, scale=1.0):
    """Returns a small model with many ties and a constant in each objective, and the values of all its solutions."""
    items = 8
    least_size = 20
    constant = 100
    chance = np.random.default_rng(seed)
    costs = chance.integers(-2, 7, (objectives, items)) * scale
    sizes = chance.integers(1, 9, items)

    taken = cp.Variable(items, boolean=True)
    model = frontier.Model([row @ taken + constant for row in costs], [sizes @ taken >= least_size])
    selections = np.array(list(itertools.product((0, 1), repeat=items)))
    return model, [costs @ selection + constant for selection in selections if sizes @ selection >= least_size]


def transport_model():
    """Returns the published model of two plants and three markets, with its variable."""
    shipped = cp.Variable((2, 3), nonneg=True)
    unit_costs = np.array([[2.5, 1.7, 1.8], [2.5, 1.8, 1.4]])
    hours = np.array([[2, 2.5, 3], [2, 2.5, 3.3]])
    within_supply = cp.sum(shipped, axis=1) <= [350, 600]
    meets_demand = cp.sum(shipped, axis=0) == [325, 300, 275]
    objectives = [cp.sum(cp.multiply(unit_costs, shipped)), cp.sum(cp.multiply(hours, shipped))]
    return frontier.Model(objectives, [within_supply, meets_demand]), shipped


def goal_programme_optimum(points, weights):
    """Returns the optimum of the goal programme as the thesis prints it, where it may choose any one of the points."""
    ideal = points.min(axis=0)
    nadir = points.max(axis=0)
    picked = cp.Variable(len(points), boolean=True)
    goal = cp.Variable(2)
    over_goal, under_goal, over_ideal, under_ideal = cp.Variable((4, 2), nonneg=True)
    constraints = [
        cp.sum(picked) == 1,
        picked @ points - over_goal + under_goal == goal,
        goal - over_ideal + under_ideal == ideal,
        goal >= ideal,
        goal <= nadir,
    ]
    deviations = over_goal + under_goal + over_ideal + under_ideal
    return cp.Problem(cp.Minimize(deviations @ weights), constraints).solve("HIGHS")


def test_the_knapsack_of_50_items_gives_its_35_published_points_in_few_solves():
    model, published = read_knapsack(shared("data/knapsack/2kp50"))
    result = frontier.augmecon2(model, frontier.Settings(time_limit_seconds=300))
    assert len(published) == 35
    assert set(values_of(result)) == published
    assert result.complete
    assert result.solves <= 35 + SOLVES_FOR_A_PAYOFF_TABLE


@with_each_solver
@pytest.mark.parametrize(("objectives", "scale"), [(2, 1), (2, 0.35), (3, 1), (4, 2)])
def test_complete_frontiers_agree_with_brute_force(objectives, scale, solver):
    methods = [frontier.augmecon2, frontier.epsilon_constraint] if objectives == 2 else [frontier.augmecon2]
    for seed in range(4):
        model, solutions = covering_model(seed, objectives, scale)
        for method in methods:
            result = method(model, frontier.Settings(solver=solver))
            assert values_of(result) == brute_force_frontier(solutions)
            assert result.complete
            assert {(point.status, point.gap) for point in result.points} == {("optimal", 0)}
            if objectives == 2:
                assert result.solves <= len(result.points) + SOLVES_FOR_A_PAYOFF_TABLE


@with_each_solver
def test_a_linear_model_gives_the_study_s_corners(solver):
    model, shipped = transport_model()
    result = frontier.corners(model, frontier.Settings(solver=solver))
    assert values_of(result) == [(1707.5, 2307.5), (1727.5, 2292.5), (1840, 2225)]
    assert result.complete
    assert result.points[2].solution[shipped][0, 2] == pytest.approx(275)


@with_each_solver
def test_a_linear_model_gives_the_study_s_payoff_table(solver):
    model, _ = transport_model()
    payoff = frontier.payoff_table(model, frontier.Settings(solver=solver))
    assert payoff.ideal == pytest.approx((1707.5, 2225))
    assert payoff.nadir == pytest.approx((1840, 2307.5))


@with_each_solver
def test_a_linear_model_gives_the_study_s_eleven_even_points(solver):
    model, _ = transport_model()
    settings = frontier.Settings(solver=solver)
    for sample in (frontier.evenly_spaced(model, 11, settings), frontier.augmecon2(model, settings, grid=10)):
        assert len(sample.points) == 11
        assert values_of(sample)[1] == (1718.5, 2299.25)
        assert not sample.complete


def test_a_linear_model_has_no_step_and_so_no_complete_list_of_points():
    model, _ = transport_model()
    with pytest.raises(ValueError, match="needs a step"):
        frontier.epsilon_constraint(model)


def test_a_model_is_solved_anew_when_its_own_parameter_changes():
    count = cp.Variable(integer=True, bounds=[0, 3])
    gain = cp.Parameter(value=2)
    model = frontier.Model([count, -gain * count], [])
    for gain_value in (2, 1):
        gain.value = gain_value
        result = frontier.epsilon_constraint(model, frontier.Settings(time_limit_seconds=float("inf")))
        assert values_of(result) == [(number, -gain_value * number) for number in range(4)]


def test_samples_of_an_integer_model_are_efficient_and_never_complete():
    model, solutions = covering_model(seed=3, objectives=2)
    efficient = set(brute_force_frontier(solutions))
    assert len(efficient) > 2
    for sample in (frontier.corners(model), frontier.evenly_spaced(model, 5), frontier.augmecon2(model, grid=3)):
        assert set(values_of(sample)) <= efficient
        assert (sample.status, sample.complete) == ("optimal", False)


def test_wrmcgp_reaches_the_optimum_of_the_goal_programme_as_it_is_printed():
    model, solutions = covering_model(seed=3, objectives=2)
    efficient = np.array(brute_force_frontier(solutions))
    found_above_ideal = np.array(values_of(frontier.wrmcgp(model))) - efficient.min(axis=0)
    for first_weight in np.linspace(0, 1, 21):
        weights = [first_weight, 1 - first_weight]
        best_found = (found_above_ideal @ weights).min()
        assert best_found == pytest.approx(goal_programme_optimum(efficient, weights), abs=1e-6)


@with_each_solver
def test_an_infeasible_model_has_an_empty_frontier(solver):
    counts = cp.Variable(2, integer=True)
    model = frontier.Model([counts[0], counts[1]], [counts >= 1, cp.sum(counts) <= 1])
    result = frontier.epsilon_constraint(model, frontier.Settings(solver=solver))
    assert (result.points, result.status, result.complete) == ((), "infeasible", True)


@with_each_solver
def test_an_unbounded_model_is_refused(solver):
    counts = cp.Variable(2, integer=True)
    model = frontier.Model([counts[0], counts[1]], [cp.sum(counts) <= 1])
    with pytest.raises(ValueError, match="unbounded"):
        frontier.epsilon_constraint(model, frontier.Settings(solver=solver))


@with_each_solver
@pytest.mark.parametrize("method", [frontier.epsilon_constraint, frontier.corners, frontier.wrmcgp])
def test_a_time_out_marks_the_frontier_incomplete(method, solver):
    """A knapsack with 30 dimensions, whose gains follow its sizes, is far too hard for half a second."""
    chance = np.random.default_rng(0)
    sizes = chance.integers(1, 1000, (30, 150))
    gains = sizes.mean(axis=0).round() + chance.integers(0, 100, (2, 150))
    taken = cp.Variable(150, boolean=True)
    model = frontier.Model([cp.Maximize(row @ taken) for row in gains], [sizes @ taken <= sizes.sum(axis=1) // 2])

    result = method(model, frontier.Settings(solver=solver, time_limit_seconds=0.5))

    assert not result.complete
    assert result.status in ("feasible", "stopped")
    assert all(point.status == "feasible" and point.gap != 0 for point in result.points)


def test_metrics_give_the_hyperarea_of_pr01_and_each_method_s_share():
    whole_frontier = np.loadtxt(shared("data/cordeau/pr01-frontier.csv"), delimiter=",", skiprows=1)[:, 1:]
    dominated_point = whole_frontier[-1] + 1

    scores = frontier.metrics({"whole": whole_frontier, "part": [*whole_frontier[:3], dominated_point]})

    assert scores["whole"].hyperarea_ratio == pytest.approx(0.685, abs=5e-4)
    assert scores["part"].points == 4
    assert scores["part"].absolute_dominance == 3 / 9
    assert scores["part"].rpos == 3 / 4


def test_metrics_prefer_high_values_where_the_objectives_are_maximised():
    scores = frontier.metrics({"high": [(2, 2)], "low": [(1, 1)]}, maximise=True)
    assert scores["low"].rpos == 0
