"""The route checker passes right prices and charges, and names exactly the orders whose own are wrong."""

from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal

import polars as pl
import pytest

from freightplan.models import routing
from freightplan.models.rating import Cartons, Tariff

READY = datetime(2026, 3, 2, tzinfo=UTC)
SETTINGS = routing.Settings()
MISPRICED = "a leg is not priced by its cheapest tariff"
MISCHARGED = "a leg's charges do not add up to its freight"
TARIFFS = (Tariff(rate=Decimal(100)), Tariff(charge="fuel", basis="percent", rate=Decimal(10)))
BOX = Cartons(Decimal(1), Decimal(99), Decimal(100), Decimal(100))


def service(origin, destination, tariffs=TARIFFS, **more):
    ends = {"origin": origin, "destination": destination}
    return routing.Service(carrier="C", mode="truck", transit_minutes=60, tariffs=tariffs, **ends, **more)


def order(order_id, origin="X", destination="Y", **more):
    sizes = {"weight_kg": Decimal(10), "volume_cm3": Decimal(990_000), **more}
    return routing.Order(order_id=order_id, origin=origin, destination=destination, ready_at=READY, **sizes)


def solved(services, orders):
    problem = routing.Problem(plan_date=READY.date(), services=tuple(services), orders=tuple(orders))
    result = routing.solve(problem, SETTINGS)
    assert result.points["order_id"].n_unique() == len(orders)
    assert routing.check(problem, SETTINGS, result) == {}
    return problem, result


@pytest.mark.parametrize(
    ("terms", "difference"),
    [
        ({"basis": "unit"}, {"units": Decimal(2)}),
        ({"basis": "pallet"}, {"pallets": 2}),
        ({"basis": "kg"}, {"weight_kg": Decimal(11)}),
        ({"basis": "kg"}, {"weight_kg": None}),
        ({"basis": "cbm"}, {"volume_cm3": Decimal(10**6)}),
        ({"basis": "cbm"}, {"volume_is_partial": True}),
        ({"basis": "cbm", "round_cm": Decimal(10)}, {"cartons": (BOX,)}),
        ({"commodity": "food"}, {"commodities": ("food",)}),
    ],
)
def test_an_order_cannot_pass_on_the_price_of_one_that_differs_in_a_measure(terms, difference):
    tariffs = (*TARIFFS, Tariff(charge="extra", rate=Decimal(5), **terms))
    problem, result = solved([service("X", "Y", tariffs)], [order("A"), order("B"), order("C")])
    changed = replace(problem, orders=(order("A"), order("B", **difference), order("C", **difference)))
    assert routing.check(changed, SETTINGS, result) == {"B": MISPRICED, "C": MISPRICED}


def test_services_that_share_their_tariffs_are_each_priced_by_their_own_distance():
    tariffs = (Tariff(basis="km", rate=Decimal(2)),)
    services = [service("X", end, tariffs, km=Decimal(100)) for end in "YZ"]
    problem, result = solved(services, [order("A"), order("B", destination="Z")])
    changed = replace(problem, services=(services[0], replace(services[1], km=Decimal(101))))
    assert routing.check(changed, SETTINGS, result) == {"B": MISPRICED}


@pytest.fixture(scope="module")
def two_legs():
    """Order A takes both legs, and B and C take one each."""
    orders = [order("A", "X", "Z", units=Decimal(3)), order("B", "X", "Y"), order("C", "Y", "Z")]
    return solved([service("X", "Y"), service("Y", "Z")], orders)


@pytest.mark.parametrize(
    ("number", "limit", "fault"),
    [
        (0, {"own_destination_only": True}, "a leg is only for another place's orders"),
        (1, {"own_origin_only": True}, "a leg is only for another place's orders"),
        (0, {"capacity_units": Decimal("2.999999")}, "a leg is over capacity"),
        (0, {"own_origin_only": True, "capacity_units": Decimal(3)}, None),
        (1, {"own_destination_only": True}, None),
    ],
)
def test_a_leg_must_be_open_to_its_order(two_legs, number, limit, fault):
    problem, result = two_legs
    services = list(problem.services)
    services[number] = replace(services[number], **limit)
    assert routing.check(replace(problem, services=tuple(services)), SETTINGS, result) == (
        {"A": fault} if fault else {}
    )


IS_LAST_LEG_OF_A = (pl.col("order_id") == "A") & (pl.col("service") == 1)


@pytest.mark.parametrize(
    "tampered",
    [
        lambda lines: lines.with_columns(pl.col("cents") + IS_LAST_LEG_OF_A.cast(pl.Int64)),
        lambda lines: lines.filter(~(IS_LAST_LEG_OF_A & (pl.col("tariff") == 1))),
        lambda lines: lines.filter(~IS_LAST_LEG_OF_A),
        lambda lines: pl.concat([lines, lines.filter(IS_LAST_LEG_OF_A).with_columns(pl.col("leg") + 1)]),
    ],
    ids=["a cent more", "a line left out", "a leg left out", "lines of no leg"],
)
def test_each_recommended_legs_charges_must_add_up_to_its_freight(two_legs, tampered):
    problem, result = two_legs
    assert routing.check(problem, SETTINGS, replace(result, charges=tampered(result.charges))) == {"A": MISCHARGED}


def test_a_result_that_was_built_with_no_charges_passes(two_legs):
    problem, result = two_legs
    without_charges = routing.Result(orders=result.orders, points=result.points, legs=result.legs)
    assert routing.check(problem, SETTINGS, without_charges) == {}
