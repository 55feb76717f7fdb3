"""Boxes priced by zone, with surcharges, from files. MONDAY is 2026-01-05."""

from decimal import Decimal

import polars as pl

from freightplan.tasks.jobs import packing
from freightplan.tasks.jobs.box_design.history import usable_history
from freightplan.tasks.jobs.packing.rates import Lane, ParcelRates
from support.nights import stored_night
from support.workspaces import MONDAY

ORDERS = """
    order_id,order_date,product,quantity,origin,destination
    near,2026-01-05,P,2,Plant,78045
    next door,2026-01-05,P,2,Plant,78046
    far,2026-01-05,P,1,Plant,10001
    glass,2026-01-05,G,1,Plant,78045
    own rate,2026-01-05,P,1,Plant,78099
    no origin,2026-01-05,P,1,,78045
    no destination,2026-01-05,P,1,Plant,
    no zone,2026-01-05,P,1,Plant,99999
    by road,2026-01-05,P,1,Plant,Lab
    no distance,2026-01-05,P,1,Plant,Works
    rejected fee,2026-01-05,P,1,Plant,Shop
"""


def with_zone_chart(space):
    """A box for one unit of 2 kg, which costs 1, and a carrier that prices it by zone."""
    return space.tables(
        products="""
            product,weight_kg,commodity,length_cm,width_cm,height_cm
            P,2,,5,5,5
            G,2,glass,5,5,5
        """,
        boxes="""
            box,product,min_units,max_units,box_cost,length_cm,width_cm,height_cm
            B,P,1,1,1,10,10,10
            B,G,1,1,1,10,10,10
        """,
        zones="""
            zone,postcode,postcode_to,carrier,origin
            Near,780,,C,Plant
            Far,100,104,C,Plant
        """,
        distances="""
            origin,destination,km
            Lab,Plant,50
        """,
        tariffs="""
            carrier,mode,origin,destination,charge,basis,rate,commodity,transit_days
            C,parcel,Plant,Near,,kg,5,,1
            C,parcel,Plant,Far,,kg,10,,3
            C,parcel,Plant,Near,,kg,15,glass,1
            C,parcel,Plant,78099,,kg,20,,2
            C,,,,fuel,percent,10,,
            C,parcel,,Far,remote,shipment,4,,
            C,truck,,,tail lift,shipment,70,,
            C,,Plant,Near,,shipment,1,,
            C,parcel,Plant,10001,,pallet,1,,
            D,parcel,Plant,Lab,,shipment,6,,
            D,parcel,Plant,Works,,shipment,6,,
            D,parcel,,,toll,km,0.1,,
            E,parcel,Plant,Shop,,shipment,6,,
            E,parcel,,,signature,shipment,ask us,,
        """,
        orders=ORDERS,
    )


def by_order(tables, column):
    return dict(tables["order_plans"].select("order_id", column).iter_rows())


def test_boxes_are_priced_by_zone_and_their_charges_lead_to_the_tariffs(space):
    tables = with_zone_chart(space).plan()

    assert by_order(tables, "planned_cost") == {
        "near": 2 * (1 + 10 + 1),
        "next door": 2 * (1 + 10 + 1),
        "far": 1 + 20 + 2 + 4,
        "glass": 1 + 30 + 3,
        "own rate": 1 + 40 + 4,
        "no origin": 1 + 10 + 1,
        "no destination": None,
        "no zone": None,
        "by road": 1 + 6 + 5,
        "no distance": None,
        "rejected fee": None,
    }
    assert [by_order(tables, "hours")[order] for order in ("near", "own rate", "far")] == [24, 48, 72]
    assert by_order(tables, "destination")["no destination"] is None
    assert "'toll' (tariffs.csv, line 13) cannot be worked out" in by_order(tables, "reason")["no distance"]
    assert "'signature' (tariffs.csv, line 15) was rejected" in by_order(tables, "reason")["rejected fee"]
    assert tables["warnings"].filter(job="packing")["subject"].to_list() == ["no distance", "rejected fee"]

    charges = tables["charges"]
    far = charges.filter(order_id="far").select("carrier", "charge", "count", "amount", "line").rows()
    assert far == [("C", "freight", 2, 20, 3), ("C", "fuel", Decimal("0.2"), 2, 6), ("C", "remote", 1, 4, 7)]
    sums = charges.group_by("order_id", "box_number").agg(cost=pl.col("amount").sum() + 1)
    assert sorted(sums.rows()) == sorted(tables["packing_plans"].select(sums.columns).rows())
    assert stored_night(space)[1] == []


def test_a_scenario_scales_and_closes_parcel_rates(space):
    tables = with_zone_chart(space).plan(MONDAY, "scale.rates=2", "scale.transit_times=1.5", "close.carriers=D")
    assert by_order(tables, "planned_cost")["far"] == 1 + 40 + 4 + 8
    assert by_order(tables, "hours")["far"] == 108
    assert by_order(tables, "planned_cost")["by road"] is None


def test_the_postcodes_of_a_zone_share_a_card_and_a_design_leaves_out_a_withheld_lane(space):
    job_input = with_zone_chart(space).day().job_input(packing.JOB.name)
    rates = ParcelRates(job_input.tables, job_input.settings, MONDAY)
    assert rates.on_lane(Lane("Plant", "78045")) is rates.on_lane(Lane("Plant", "78046"))

    history = usable_history(job_input.tables["lines"], rates, MONDAY)
    assert len(history.lines) == 7
    assert sum("'toll'" in reason for reason in history.left_out) == 1


def test_a_surcharge_makes_no_lane_and_an_untimed_rate_promises_no_arrival(space):
    with_zone_chart(space).tables(
        tariffs="""
            carrier,mode,origin,destination,charge,rate,transit_days
            C,parcel,Plant,Lab,,9,3
            C,parcel,Plant,Lab,,5,
            C,parcel,,,fee,2,
            C,parcel,Plant,Works,remote,4,
        """,
        orders="""
            order_id,order_date,product,quantity
            A,2026-01-05,P,1
        """,
    )
    order_plans = space.plan()["order_plans"]
    assert order_plans.select("destination", "planned_cost", "hours").rows() == [("Lab", 1 + 5 + 2, None)]


def test_a_hold_saves_on_freight_and_percentages_at_the_rates_of_its_own_night(space):
    """On Friday the near lane took in an order, so it does not wait. The far lane had no price then, so it does."""
    with_zone_chart(space).tables(
        parcel_discounts="""
            min_boxes,discount_percent
            2,10
        """,
        tariffs="""
            carrier,mode,origin,destination,charge,basis,rate,valid_from
            C,parcel,Plant,Near,,shipment,100,
            C,parcel,Plant,Far,,shipment,100,
            C,,,,fuel,percent,20,
            C,,,,fee,shipment,50,
            C,,,Far,toll,km,1,
            C,,,10001,toll,shipment,3,2026-01-04
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            near 1,2026-01-01,P,1,Plant,78045
            near 2,2026-01-02,P,1,Plant,78045
            near 3,2026-01-05,P,1,Plant,78045
            far 1,2026-01-01,P,1,Plant,10001
            far 2,2026-01-02,P,1,Plant,10001
            far 3,2026-01-05,P,1,Plant,10001
        """,
    )
    assert space.plan()["parcel_holds"].select("order_id", "saving").rows() == [("far 2", 24)]
