"""Two lines that an order has of one product both count, once, in every job and total."""

from datetime import timedelta

from freightplan.tasks.jobs.box_design import design_boxes
from freightplan.tasks.planning.direct import current_inputs
from freightplan.workspace.config import load_settings
from support.publishing import plan_and_publish
from support.workspaces import MONDAY

TUESDAY = MONDAY + timedelta(1)


def test_every_job_plans_both_lines(space):
    space.tables(
        products="""
            product,weight_kg,units_per_pallet,length_cm,width_cm,height_cm
            bolt,1,10,10,10,10
        """,
        tariffs="""
            carrier,mode,origin,destination,rate,basis,transit_hours
            Road,truck,A,B,100,pallet,5
            Rail,train,C,D,2,unit,
            Post,parcel,A,E,7,shipment,24
        """,
        timetables="carrier,mode,origin,destination,transit_hours,capacity_units\nRail,train,C,D,9,50",
        boxes="box,product,min_units,max_units\nS,bolt,1,4",
        vehicles="carrier,depot,capacity_pallets,hiring_cost\nVan,B,9,5",
        distances="origin,destination,km\nA,B,10",
        orders="""
            order_id,line_id,order_date,product,quantity,origin,destination,handling,weight_kg
            route,1,2026-01-05,bolt,4,A,B,route,
            route,2,2026-01-05,bolt,4,A,B,route,
            flow,1,2026-01-05,bolt,4,C,D,flow,
            flow,2,2026-01-05,bolt,5,C,D,flow,50
            parcel,1,2026-01-05,bolt,2,A,E,parcel,
            parcel,2,2026-01-05,bolt,2,A,E,parcel,6
            pickup,1,2026-01-05,bolt,4,A,B,pickup,
            pickup,2,2026-01-05,bolt,4,A,B,pickup,
        """,
    )
    tables = space.plan()
    costs = dict(tables["order_plans"].select("order_id", "planned_cost").iter_rows())
    assert (costs["route"], costs["flow"], costs["parcel"]) == (200, 18, 7)
    assert tables["pickup_orders"]["pallets"].sum() == 2
    assert tables["packing_plans"].select("units", "gross_kg").rows() == [(4, 8)]
    assert tables["capacity_use"].select("line_id", "units").rows() == [("1", 4), ("2", 5)]
    assert "packed at the mean" in tables["warnings"].filter(subject="parcel")["message"].item()

    settings = load_settings(space.workspace)
    with current_inputs(space.workspace, settings) as connection:
        design = design_boxes(connection, settings, MONDAY, count=1)
    assert design.todays_cost == 7
    assert [dict(counts) for counts in design.problem.goods[0].lines.values()] == [{4: 1}]


def test_totals_follow_each_line_through_later_files(space):
    header = "order_id,line_id,order_date,product,quantity,origin,destination,status,closed_date,actual_cost"
    space.tables(
        tariffs="carrier,mode,origin,destination,rate,basis\nRail,train,A,B,1,unit",
        timetables="""
            carrier,mode,origin,destination,transit_hours,weekdays,departure_time,capacity_units
            Rail,train,A,B,9,Fri,08:00,10000
        """,
        boxes="box,product,min_units,max_units,shipping_cost\nS,cup,1,1,5",
        orders=f"""
            {header}
            paid,1,2026-01-05,bolt,1,A,B,,,
            paid,2,2026-01-05,bolt,1,A,B,,,
            half,1,2026-01-05,bolt,10,A,B,,,
            half,2,2026-01-05,bolt,20,A,B,,,
            gone,1,2026-01-05,bolt,100,A,B,,,
            gone,2,2026-01-05,bolt,200,A,B,,,
            closes,1,2026-01-05,bolt,1000,A,B,,,
            closes,2,2026-01-05,bolt,2000,A,B,open,,
            gains,,2026-01-05,bolt,10000,A,B,open,,
            cups,1,2026-01-05,cup,1,A,B,cancelled,,
            cups,2,2026-01-05,cup,3,A,B,,,
        """,
    )
    plan_and_publish(space, MONDAY)
    space.file(
        "orders_later.csv",
        f"""
            {header}
            paid,01,2026-01-05,bolt,1,A,B,,,3
            paid,02,2026-01-05,bolt,1,A,B,,,4
            half,1,2026-01-05,bolt,10,A,B,cancelled,,
            gone,,2026-01-05,bolt,300,A,B,cancelled,,
            gains,7,2026-01-05,bolt,10000,A,B,open,,
        """,
    )
    plan_and_publish(space, MONDAY + timedelta(1), TUESDAY)

    caveats = "select order_id, plan_date, is_cancelled, cancelled_lines, lines_left_out, actual_cost from plan_caveats"
    assert space.query(f"{caveats} order by all") == [
        ("closes", TUESDAY, False, 0, 1, None),
        ("gone", MONDAY, True, 2, 0, None),
        ("half", MONDAY, False, 1, 0, None),
        ("paid", MONDAY, False, 0, 0, 7),
    ]
    changes = "select order_id, change from plan_changes where change <> 'closed'"
    assert space.query(changes) == [("closes", "lines changed")]
    assert space.query("select boxes_used from box_stock") == [(3,)]
    [(overbooked,)] = space.query("select message from warnings where first_plan_date is not null")
    assert "put 13,022 units" in overbooked
