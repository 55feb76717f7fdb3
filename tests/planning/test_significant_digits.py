"""A number keeps its significant digits, or else `check` says that it does not."""

from decimal import ROUND_HALF_UP, Decimal

import pytest

from support.nights import publish_night
from support.workspaces import MONDAY


def priced(space, rate, basis="shipment", exchange_rate="1", quantity=1, weight_lb=""):
    return space.tables(
        tariffs=f"""
            carrier,mode,origin,destination,basis,rate,transit_hours,currency
            Ace,truck,A,B,{basis},{rate},8,VND
        """,
        orders=f"""
            order_id,order_date,product,quantity,origin,destination,weight_lb
            o1,2026-01-05,P,{quantity},A,B,{weight_lb}
        """,
        exchange_rates=f"currency,date,rate\nVND,2026-01-01,{exchange_rate}",
    )


def cost(space, *overrides):
    return space.plan(MONDAY, *overrides)["order_plans"]["planned_cost"].item()


def test_a_small_exchange_rate_is_planned_with_and_published_whole(space):
    priced(space, "50000000", exchange_rate="0.00003846")
    assert publish_night(space) == []
    assert space.query("select planned_cost from order_plans") == [(Decimal("1923.00"),)]
    rates = space.query("select rate, exact_rate from exchange_rates")
    assert rates == [(Decimal("0.000038"), Decimal("0.00003846"))]


def test_a_tiny_rate_keeps_its_digits_under_a_scenario(space):
    priced(space, "0.00000044", basis="unit", quantity=1_000_000_000)
    assert cost(space) == Decimal("440.00")
    assert cost(space, "scale.rates=1.15") == Decimal("506.00")


@pytest.mark.parametrize(
    ("basis", "rate", "pounds", "exchange_rate"),
    [
        ("cwt", "0.31", 40_000_000, "1"),
        ("lb", "0.012345", 1000, "1"),  # Exactly half a cent.
        ("lb", "9876.54", 44_000, "0.0000384615384615385"),
    ],
)
def test_a_rate_by_the_pound_costs_what_the_carrier_would_bill(space, basis, rate, pounds, exchange_rate):
    priced(space, rate, basis, exchange_rate, weight_lb=pounds)
    billed = Decimal(rate) * pounds / (100 if basis == "cwt" else 1) * Decimal(exchange_rate)
    assert cost(space) == billed.quantize(Decimal("0.01"), ROUND_HALF_UP)


def test_small_weights_and_probabilities_keep_their_digits_and_noise_is_dropped(space):
    space.tables(
        products="product,weight_kg\nresistor,0.0000004\ncrate,1234567.0999999999",
        forecasts="location,product,period_start,pallets,outlook,probability\nA,crate,2026-01-01,1,flood,0.00000025",
    )
    assert space.clean("products", "weight_kg") == [(Decimal("0.0000004"),), (Decimal("1234567.1"),)]
    assert space.clean("forecasts", "probability") == [(Decimal("0.00000025"),)]


def test_digits_that_are_dropped_get_a_note(space):
    space.tables(products="product,length_cm\nB,33.333333333\nC,0.0000126\nD,4e-9\nE,0.12345")
    assert space.read().findings.notes == [
        "products.csv, line 3, column length_cm: '0.0000126' is rounded, like 1 more. "
        "length_cm keeps 6 decimal places, so it counts as 0.000013."
    ]
