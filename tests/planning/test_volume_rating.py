"""Zones and surcharges in flows and imports, from files to tables."""

from datetime import date

from support.workspaces import MONDAY


def zoned_workspace(space):
    """A rate between countries, with a fuel percent, a toll by the km, documents, and security by weight."""
    return space.tables(
        locations="""
            location,country
            Lyon,FR
            Bonn,DE
        """,
        zones="""
            zone,country
            France,FR
            Germany,DE
        """,
        distances="origin,destination,km\nLyon,Bonn,700",
        products="""
            product,weight_kg,commodity
            resin,1000,chemicals
            foam,,
        """,
        supplies="location,product\nLyon,resin\nLyon,foam",
        tariffs="""
            carrier,origin,destination,charge,basis,rate,transit_hours,pallets_per_trip,kg_per_trip,commodity
            Road,France,Germany,,trip,1000,20,30,8000,chemicals
            Road,France,Germany,,pallet,1,20,,,
            Road,,,fuel,percent,10,,,,
            Road,,,toll,km,0.1,,,,
            Road,,,documents,shipment,25,,,,
            Road,,,security,tonne,2,,,,
        """,
        forecasts="""
            location,product,period_start,pallets
            Bonn,resin,2026-01-01,10
            Bonn,foam,2026-01-01,1
        """,
    )


def test_flows_and_imports_pay_zone_rates_with_their_surcharges_or_say_why_not(space):
    tables = (
        zoned_workspace(space)
        .tables(
            orders="""
            order_id,order_date,product,quantity,destination,handling
            A,2026-01-05,resin,10,Bonn,flow
            B,2026-01-05,foam,1,Bonn,flow
        """
        )
        .plan()
    )

    cost = 2 * 1100 + 70 + 25 + 20
    assert tables["flow_bookings"].select("carrier", "vehicles", "cost").rows() == [("Road", 2, cost)]
    assert tables["consolidation_trips"].select("vehicles", "utilisation", "cost").rows() == [(2, 0.625, cost)]
    cause = "'security' (tariffs.csv, line 7) cannot be worked out without a weight"
    assert cause in tables["flow_shortfalls"]["reason"].item()
    assert cause in tables["solves"].filter(subject="the whole forecast")["reason"].item()
    warned_jobs = {job for job, message in tables["warnings"].select("job", "message").rows() if "for foam" in message}
    assert warned_jobs == {"flow", "consolidation"}


def test_the_day_s_orders_do_not_make_cached_imports_stale_but_a_last_holiday_does(space):
    zoned_workspace(space).tables(
        orders="order_id,order_date,product,quantity,origin,destination\nA,2026-01-05,resin,1,Bonn,Lyon",
        holidays="date\n2026-01-31",
    )
    days = [MONDAY, date(2026, 1, 30), date(2026, 1, 31)]
    with_orders, without_orders, on_holiday = (space.day(day).job_fingerprint("consolidation") for day in days)
    assert with_orders == without_orders != on_holiday
