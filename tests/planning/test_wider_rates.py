"""A wider rate never stands in silently: not by way of another customer, and not for a rejected row."""

import pytest

ORDERS = "order_id,order_date,handling,product,quantity,origin,destination"


def costs_of(tables):
    return dict(tables["order_plans"].select("order_id", "planned_cost").rows())


def shop_on_the_way(space):
    """Only resin has a rate of its own to the shop. Gears reach it by the zone's, which ends there."""
    return space.tables(
        products="product,commodity\ngear,\nresin,chemicals",
        zones="zone,location\nNear,Shop",
        tariffs="""
            carrier,origin,destination,basis,rate,transit_hours,commodity
            A,Plant,Near,unit,10,5,
            A,Plant,Shop,unit,20,5,chemicals
            B,Shop,Far,unit,1,5,
            C,Plant,Far,unit,500,50,
        """,
    )


@pytest.mark.parametrize("handling", ["route", "flow"])
def test_a_lanes_rate_for_one_commodity_lets_no_other_goods_through(space, handling):
    orders = [
        f"{product} to {destination},2026-01-05,{handling},{product},1,Plant,{destination}"
        for product in ("gear", "resin")
        for destination in ("Shop", "Far")
    ]
    tables = shop_on_the_way(space).tables(orders="\n".join([ORDERS, *orders])).plan()
    assert costs_of(tables) == {"gear to Shop": 10, "gear to Far": 500, "resin to Shop": 20, "resin to Far": 21}


def test_nor_does_it_let_other_imports_through(space):
    shop_on_the_way(space).tables(
        supplies="location,product\nPlant,gear\nPlant,resin",
        forecasts="""
            location,product,period_start,pallets
            Far,gear,2026-01-01,1
            Far,resin,2026-01-01,1
            Shop,gear,2026-01-01,1
        """,
    )
    space.settings("consolidation.single_outlet = false")
    assert space.plan()["consolidation_costs"]["cost"].sum() == 500 + 21 + 10


@pytest.mark.parametrize("handling", ["route", "flow"])
def test_an_order_is_warned_of_the_rejected_row_that_may_have_priced_it(space, handling):
    space.tables(
        products="product,commodity\nresin,chemicals",
        zones="""
            zone,postcode,postcode_to
            Texas,7,
            Remote,799,
            Remote,,785
        """,
        tariffs="""
            carrier,origin,destination,rate,transit_hours,commodity,charge
            Zoned,Plant,Texas,100,5,,
            Zoned,,Remote,15,,,remote area
            Lanes,Plant,Shop,200,5,,
            Lanes,Plant,Shop,tbd,5,chemicals,
            Lanes,Plant,Depot,300,5,,
        """,
        orders="\n".join(
            [ORDERS, *(f"{place},2026-01-05,{handling},resin,1,Plant,{place}" for place in ("78584", "Shop", "Depot"))]
        ),
    )
    warnings = space.plan()["warnings"].select("subject", "message").rows()
    doubts = {subject: message for subject, message in warnings if "may be wrong" in message}
    assert doubts.keys() == {"78584", "Shop"}
    assert "a row of its zones was rejected (zones.csv, line 4)" in doubts["78584"]
    assert "a freight row was rejected (tariffs.csv, line 5)" in doubts["Shop"]
