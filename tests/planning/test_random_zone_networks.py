"""Whole workspaces that mix all the rules of rating are planned as brute force plans them, by both methods."""

from collections import Counter

import polars as pl

from freightplan.models.routing import groups
from support.brute_zone_routes import BruteNetwork
from support.random_zone_networks import PLAN_DATE, random_networks, write_networks


def written(space, seed, count):
    """Writes so many random networks, and returns each order's frontier by brute force."""
    networks = random_networks(seed, count)
    write_networks(space, networks)
    return {order: frontier for network in networks for order, frontier in BruteNetwork(network).frontiers().items()}


def assert_planned_as(tables, expected):
    """The frontiers are the expected ones, the other orders have a reason, and each leg's charges add up."""
    frontiers = {order_id: [] for order_id in tables["order_plans"]["order_id"]}
    for order_id, cost, hours in tables["route_frontier"].sort("point").select("order_id", "cost", "hours").rows():
        frontiers[order_id].append((cost * 100, hours))
    assert frontiers == expected
    assert set(reasons(tables)) == {order_id for order_id, frontier in expected.items() if not frontier}

    charged = Counter()
    for order_id, leg, amount in tables["charges"].select("order_id", "leg", "amount").rows():
        charged[order_id, leg] += amount
    recommended = tables["route_frontier"].filter("recommended").select("order_id", "point")
    legs = tables["route_legs"].join(recommended, on=["order_id", "point"]).select("order_id", "leg", "freight_cost")
    assert dict(charged) == {(order_id, leg): cost for order_id, leg, cost in legs.rows()}


def reasons(tables):
    return dict(tables["order_plans"].select("order_id", "reason").drop_nulls().rows())


def test_the_search_equals_brute_force_however_the_orders_are_grouped(space, monkeypatch):
    expected = written(space, seed=0, count=7)
    in_one_network = space.plan(PLAN_DATE)
    assert_planned_as(in_one_network, expected)

    monkeypatch.setattr(groups, "PRIVATE_SERVICES_IN_ONE_NETWORK", 1)
    in_many_networks = space.plan(PLAN_DATE)
    assert_planned_as(in_many_networks, expected)
    assert reasons(in_many_networks) == reasons(in_one_network)

    assert reasons(in_one_network), "some orders should have no chain"
    assert not in_one_network["route_legs"].filter(pl.col("leg") > 1, pl.col("point") > 1).is_empty()


def test_the_milp_equals_brute_force(space, monkeypatch):
    expected = written(space, seed=2, count=2)
    monkeypatch.setattr(groups, "PRIVATE_SERVICES_IN_ONE_NETWORK", 1)
    assert_planned_as(space.plan(PLAN_DATE, "route.method=milp"), expected)
