"""Exact prices, time limits, and a checker that can fail."""

import random
import time
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal as D

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from freightplan.models import routing
from freightplan.models.routing import room
from freightplan.models.routing.pricing import MAX_CENTS, build_rates, load_of, prices_of
from freightplan.models.solving import process
from support.brute_routes import charge, random_problem

READY = datetime(2026, 1, 5, tzinfo=UTC)


def service(origin, destination, cost, minutes, tariff=None):
    tariffs = (tariff or routing.Tariff(rate=D(cost)),)
    return routing.Service(
        carrier="C", mode="m", origin=origin, destination=destination, transit_minutes=minutes, tariffs=tariffs
    )


def order(destination="B", **more):
    return routing.Order(order_id="O", origin="0", destination=destination, ready_at=READY, **more)


def price(tariff, load):
    return prices_of(build_rates([service("0", "B", 0, 0, tariff)]), np.array(load_of(load)))[0]


def decimals(most):
    return st.builds(lambda n, places: round(D(n) / 10**6, places), st.integers(0, most * 10**6), st.integers(0, 6))


@settings(max_examples=400, derandomize=True, deadline=None)
@given(
    decimals(10**4), decimals(30_000), decimals(10**5), decimals(10**8), st.sampled_from([None, D(6000), D("4999.5")])
)
def test_a_price_is_that_of_exact_fractions(rate, exchange, weight, volume, divisor):
    tariff = routing.Tariff(rate=rate, basis="kg", exchange_rate=exchange, volumetric_divisor=divisor)
    load = order(weight_kg=weight, volume_cm3=volume)
    assert price(tariff, load) == (charge(tariff, load) if charge(tariff, load) <= MAX_CENTS else -1)


def test_halves_of_a_cent_round_up_and_a_hair_less_rounds_down():
    r = random.Random(0)
    for _ in range(500):
        weight = D(r.randrange(1, 10**9, 2)) / 1000 * 5
        for kg in (weight, weight - D("1e-10")):
            tariff, load = routing.Tariff(rate=D(r.randrange(1, 99, 2)), basis="kg"), order(weight_kg=kg)
            assert price(tariff, load) == charge(tariff, load)


def ladder(rungs):
    """Each of its 2 ** rungs chains is efficient."""
    legs = [(str(n), str(n + 1), *pair) for n in range(rungs) for pair in ((2**n, 0), (0, 2**n))]
    return routing.Problem(
        plan_date=date(2026, 1, 5), services=tuple(service(*leg) for leg in legs), orders=(order(str(rungs)),)
    )


@pytest.fixture
def small_budget(monkeypatch):
    monkeypatch.setattr(room, "FIRST_BUDGET", 2)


def test_a_search_that_outgrows_its_first_budget_still_ends_complete(small_budget):
    result = routing.solve(ladder(12))
    assert (len(result.points), result.orders["complete"].item()) == (2**12, True)


@pytest.mark.parametrize(("method", "seconds"), [("search", 1e-9), ("milp", 1)])
def test_a_frontier_that_is_cut_short_is_never_called_complete(small_budget, method, seconds):
    problem, chosen = ladder(16), routing.Settings(method=method, time_limit_seconds=seconds)
    result = routing.solve(problem, chosen)
    assert result.orders.select("status", "complete").row(0) in [("feasible", False), ("failed", False)]
    assert len(result.points) < 2**16
    assert routing.check(problem, chosen, result) == {}


def test_a_solver_that_overruns_is_killed_and_what_it_found_is_kept(monkeypatch):
    monkeypatch.setattr(process, "GRACE_SECONDS", 0.5)
    assert list(process.stream("builtins:map", (time.sleep, [0, 0, 600]), 0.5)) == [None, None]
    assert list(process.stream("builtins:range", (2,), 60)) == [0, 1]
    with pytest.raises(process.SolverError, match="ValueError"):
        list(process.stream("builtins:map", (int, "x"), 60))


@pytest.mark.parametrize(
    ("table", "change"),
    [
        ("legs", pl.col("freight_cents") + 1),
        ("legs", pl.col("transfer_cents") + 1),
        ("legs", pl.col("border_minutes") + 1),
        ("legs", pl.col("departs_at") - timedelta(minutes=1)),
        ("legs", pl.col("arrives_at") - timedelta(minutes=1)),
        ("legs", pl.col("service") // 2 - 1),
        ("points", pl.col("cost_cents") - 1),
        ("points", pl.col("minutes") + 1),
        ("points", ~pl.col("recommended")),
        ("orders", pl.lit("no reason").alias("reason")),
    ],
)
def test_the_checker_finds_every_tampered_plan(table, change):
    chosen, caught = routing.Settings(), 0
    for seed in range(8):
        problem = random_problem(seed)
        result = routing.solve(problem, chosen)
        tampered = replace(result, **{table: getattr(result, table).with_columns(change)})
        assert set(routing.check(problem, chosen, tampered)) == set(result.points["order_id"])
        caught += result.points["order_id"].n_unique()
    assert caught > 5
