"""The run's warnings on prices that are missing, or that may not be what the carrier invoices."""

import polars as pl


def warnings_of(tables):
    return tables["warnings"].select("subject", "message").rows()


def test_unknown_volumes_and_distances_are_warned_of_only_where_an_order_could_meet_them(space):
    space.tables(
        products="""
            product,weight_kg,length_cm,width_cm,height_cm
            boxed,10,50,50,50
            loose,10,,,
        """,
        tariffs="""
            carrier,origin,destination,transit_hours,basis,rate,charge,volumetric_divisor,max_kg,commodity
            Air,X,Y,5,kg,5,,6000,100,
            Road,X,Y,9,,500,,,,
            Road,X,Hub,9,,500,,,,
            Sea,Hub,Port,9,wm,50,,,,
            Road,Port,Z,9,,500,,,,
            Road,X,Z,9,,5000,,,,
            Road,X,W,9,,500,,,,
            Toll,X,W,9,,400,,,,
            Toll,,,,km,1,toll,,,
            Idle,P,Q,9,km,1,,,,
        """,
        orders="""
            order_id,order_date,origin,destination,product,quantity
            known,2026-01-05,X,Y,boxed,1
            none,2026-01-05,X,Y,loose,1
            too heavy,2026-01-05,X,Y,loose,11
            part,2026-01-05,X,Y,loose,1
            part,2026-01-05,X,Y,boxed,1
            sea none,2026-01-05,X,Z,loose,1
            sea part,2026-01-05,X,Z,loose,1
            sea part,2026-01-05,X,Z,boxed,1
            elsewhere,2026-01-05,X,W,loose,1
        """,
    )
    causes = [(subject, message.split(": ")[0]) for subject, message in warnings_of(space.plan())]
    air = "a freight rate (tariffs.csv, line 2)"
    sea = "a freight rate (tariffs.csv, line 5)"
    toll = "the surcharge 'toll' (tariffs.csv, line 10)"
    assert causes == [
        ("sea none", f"it has no volume, so {sea} is left out"),
        ("none", f"it has no volume, so {air} goes by weight alone, and may be too low"),
        ("sea part", f"some of its lines have no volume, so {sea} is left out"),
        ("part", f"some of its lines have no volume, so {air} counts only the others', and may be too low"),
        ("Toll, X to W", f"its distance is unknown, so {toll} cannot be worked out, and its service is not offered"),
    ]


def test_a_withheld_service_is_warned_of_though_the_order_has_another_chain(space):
    space.tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours
            Bare,truck,X,Y,10
            Zoned,truck,X,Y,10
        """,
        zones="zone,location\nNear,Y",
        tariffs="""
            carrier,origin,destination,transit_hours,basis,rate,charge,currency
            Sound,X,Y,10,,100,,
            Sound,,,,percent,10,fuel,CHF
            Foreign,X,Y,10,,50,,
            Foreign,,,,,5,documents,EUR
            Bare,,,,,5,documents,
            Zoned,X,Near,20,,500,,
            Typo,X,Y,10,,50,,
            Typo,,,,,five,documents,
        """,
        orders="order_id,order_date,origin,destination,product,quantity\nA,2026-01-05,X,Y,part,1",
    )
    tables = space.plan()
    warnings = dict(tables["warnings"].group_by("subject").agg(pl.col("message").str.join("\n")).rows())
    assert tables["order_plans"]["planned_cost"].to_list() == [110]
    assert set(warnings) == {"EUR", *(f"{carrier}, X to Y" for carrier in ("Foreign", "Bare", "Zoned", "Typo"))}
    assert "'documents' (tariffs.csv, line 5) may be due, as EUR has no exchange rate" in warnings["Foreign, X to Y"]
    assert "(tariffs.csv, line 9) may be due, as that row was rejected" in warnings["Typo, X to Y"]
    assert "it has only surcharges" in warnings["Bare, X to Y"]
    assert "blank its transit time (tariffs.csv, line 7)" in warnings["Zoned, X to Y"]


def test_a_recommended_leg_that_departs_after_a_rate_ends_goes_by_its_local_date(space):
    """Both second legs leave at 20:00 UTC on the plan date, which is the next day in Tokyo."""
    space.tables(
        locations="location,timezone\nX,UTC\nTokyo,Asia/Tokyo\nLondon,UTC\nY,UTC\nZ,UTC",
        tariffs="""
            carrier,origin,destination,transit_hours,rate,charge,valid_to
            A,X,Tokyo,20,100,,2026-01-05
            A,X,London,20,100,,
            B,Tokyo,Y,20,100,,2026-01-06
            B,London,Z,20,100,,2026-01-05
            B,,,,10,fuel,2026-01-05
            Not recommended,Tokyo,Z,1,900,,2026-01-05
        """,
        orders="""
            order_id,order_date,origin,destination,product,quantity
            late,2026-01-05,X,Y,part,1
            in time,2026-01-05,X,Z,part,1
        """,
    )
    [(order_id, message)] = warnings_of(space.plan())
    assert order_id == "late"
    assert "with B departs after its rate for fuel (tariffs.csv, line 6) ends on 2026-01-05:" in message
