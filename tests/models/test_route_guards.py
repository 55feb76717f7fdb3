"""Exact prices, time limits, and a checker that can fail."""

import random
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from freightplan.models import routing
from freightplan.models.rating.rules.records import MAX_CENTS
from freightplan.models.routing.pricing import NO_RATE, build_rates, prices_of
from freightplan.models.routing.queries import Query
from freightplan.models.routing.search import search_memory
from freightplan.models.solving import process
from support.brute_routes import charge
from support.random_routes import random_problem

READY = datetime(2026, 1, 5, tzinfo=UTC)


def service(origin, destination, tariff, minutes=0):
    return routing.Service(
        carrier="C", mode="m", origin=origin, destination=destination, transit_minutes=minutes, tariffs=(tariff,)
    )


def order_to(destination, **sizes):
    return routing.Order(order_id="O", origin="0", destination=destination, ready_at=READY, **sizes)


def solver_price(tariff, order):
    """The cents that the solver's pricer charges for the order under this tariff."""
    rates, (shipment,) = build_rates([service(order.origin, order.destination, tariff)], [order])
    (price,) = prices_of(rates, np.array(Query(origin=0, destination=1, ready=0, deadline=0, shipment=shipment)))
    return price


def decimals(most):
    """Decimals from zero to `most`, with up to six places."""

    def rounded(millionths, places):
        return round(Decimal(millionths) / 10**6, places)

    return st.builds(rounded, st.integers(0, most * 10**6), st.integers(0, 6))


@hypothesis_settings(max_examples=400, derandomize=True, deadline=None)
@given(
    rate=decimals(10**4),
    exchange_rate=decimals(30_000),
    weight=decimals(10**5),
    volume=decimals(10**8),
    divisor=st.sampled_from([None, Decimal(6000), Decimal("4999.5")]),
)
def test_a_price_is_that_of_exact_fractions(rate, exchange_rate, weight, volume, divisor):
    tariff = routing.Tariff(rate=rate, basis="kg", exchange_rate=exchange_rate, volumetric_divisor=divisor)
    order = order_to("B", weight_kg=weight, volume_cm3=volume)
    exact_cents = charge(tariff, order)
    assert solver_price(tariff, order) == (exact_cents if exact_cents <= MAX_CENTS else NO_RATE)


def test_halves_of_a_cent_round_up_and_a_hair_less_rounds_down():
    """An odd rate times an odd multiple of five grams always ends in half a cent."""
    rng = random.Random(0)
    for _ in range(500):
        weight_on_a_half = Decimal(rng.randrange(1, 10**9, 2)) / 1000 * 5
        for weight in (weight_on_a_half, weight_on_a_half - Decimal("1e-10")):
            tariff = routing.Tariff(rate=Decimal(rng.randrange(1, 99, 2)), basis="kg")
            order = order_to("B", weight_kg=weight)
            assert solver_price(tariff, order) == charge(tariff, order)


def ladder(rungs):
    """A problem with 2 ** rungs chains, all efficient: rung n either costs 2 ** n or takes 2 ** n minutes."""
    services = []
    for rung in range(rungs):
        ends = (str(rung), str(rung + 1))
        services.append(service(*ends, routing.Tariff(rate=Decimal(2**rung)), minutes=0))
        services.append(service(*ends, routing.Tariff(rate=Decimal(0)), minutes=2**rung))
    return routing.Problem(plan_date=READY.date(), services=tuple(services), orders=(order_to(str(rungs)),))


@pytest.fixture
def small_budget(monkeypatch):
    monkeypatch.setattr(search_memory, "FIRST_BUDGET", 2)


def test_a_search_that_outgrows_its_first_budget_still_ends_complete(small_budget):
    result = routing.solve(ladder(12))
    assert len(result.points) == 2**12
    assert result.orders["complete"].item() is True


@pytest.mark.parametrize(("method", "seconds"), [("search", 1e-9), ("milp", 1)])
def test_a_frontier_that_is_cut_short_is_never_called_complete(small_budget, method, seconds):
    problem = ladder(16)
    settings = routing.Settings(method=method, time_limit_seconds=seconds)
    result = routing.solve(problem, settings)
    assert result.orders.select("status", "complete").row(0) in [("feasible", False), ("failed", False)]
    assert len(result.points) < 2**16
    assert routing.check(problem, settings, result) == {}


def test_a_solver_that_overruns_is_killed_and_what_it_found_is_kept(monkeypatch):
    monkeypatch.setattr(process, "GRACE_SECONDS", 3)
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
    settings = routing.Settings()
    plans_caught = 0
    for seed in range(8):
        problem = random_problem(seed)
        result = routing.solve(problem, settings)
        tampered = replace(result, **{table: getattr(result, table).with_columns(change)})
        planned_orders = set(result.points["order_id"])
        assert set(routing.check(problem, settings, tampered)) == planned_orders
        plans_caught += len(planned_orders)
    assert plans_caught > 5
