"""The overbooking warning adds up all jobs and plan dates of a scenario, and counts each order once."""

import re
import uuid
from datetime import UTC, datetime, timedelta

import duckdb
import polars as pl

from freightplan import sql
from freightplan.tasks.planning.direct import current_inputs
from freightplan.warehouse.order_history import remember_lines
from freightplan.warehouse.overbooking import update_overbooking_warnings
from freightplan.warehouse.parquet import write_parquet
from freightplan.warehouse.results import replace_results
from freightplan.workspace.config import load_settings
from support.nights import publish_night
from support.workspaces import MONDAY

TUESDAY = MONDAY + timedelta(1)
ORDERS = "order_id,order_date,product,quantity,origin,destination,handling,status,closed_date"
TIMETABLES = "carrier,mode,origin,destination,transit_hours,weekdays,departure_time,capacity_units"
TARIFFS = """
    carrier,mode,origin,destination,rate,basis
    Rail,train,A,B,1,unit
    Sea,ship,C,D,1,unit
"""


def warehouse(space):
    return current_inputs(space.workspace, load_settings(space.workspace))


def store(space, day, *overrides, scenario="base"):
    """Plans a date and stores it, as the DAG does, but without Prefect."""
    run = {"started_at": datetime.now(UTC), "finished_at": datetime.now(UTC), "status": "complete"}
    run |= {"version": "test", "input_fingerprint": "test", "currency": "USD"}
    run["settings"] = load_settings(space.workspace, scenario, overrides).model_dump_json()
    tables = {**space.plan(day, *overrides, scenario=scenario), "runs": pl.DataFrame([run])}
    marks = {"plan_date": day, "scenario": pl.lit(scenario), "run_id": pl.lit(str(uuid.uuid4()))}
    with warehouse(space) as connection:
        remember_lines(connection, "USD")
        replace_results(connection, scenario, [day], {name: t.with_columns(**marks) for name, t in tables.items()})


def figures(rows):
    """Each warning's carrier and lane, day of departure, units and capacity."""
    pattern = r"the departure on (\S+) is overbooked: .* put (\S+) units on a capacity of (\S+)"
    return sorted((subject, *re.match(pattern, message).groups()) for subject, message in rows)


def overbooked_in(connection):
    update_overbooking_warnings(connection)
    query = "select subject, message from results.warnings where message like '%overbooked%'"
    return figures(connection.execute(query).fetchall())


def overbooked(space):
    with warehouse(space) as connection:
        return overbooked_in(connection)


def two_kinds(space):
    """A flow and a route share Monday's train, and the orders of two days share Friday's ship."""
    return space.tables(
        tariffs=TARIFFS,
        timetables=f"""
            {TIMETABLES}
            Rail,train,A,B,10,,08:00,10
            Sea,ship,C,D,100,Fri,08:00,10
        """,
        orders=f"""
            {ORDERS}
            flow,2026-01-05,P,10,A,B,flow,,
            route,2026-01-05,P,10,A,B,route,,
            monday,2026-01-05,P,10,C,D,route,,
            tuesday,2026-01-06,P,10,C,D,route,,
        """,
    )


TRAIN = ("Rail, A to B", "2026-01-05", "20", "10")
SHIP = ("Sea, C to D", "2026-01-09", "20", "10")


def test_jobs_and_dates_add_up_and_every_copy_follows_when_another_date_changes(space):
    def publish(day):
        assert publish_night(space, dates=[day]) == []
        with warehouse(space) as connection:
            write_parquet(connection, space.workspace)
        query = "select subject, message from {} where message like '%overbooked%'"
        in_parquet = duckdb.connect()
        in_parquet.read_parquet([str(f) for f in (space.workspace.parquet / "warnings").iterdir()]).create_view("files")
        published = figures(space.query(query.format("warnings")))
        assert figures(in_parquet.execute(query.format("files")).fetchall()) == published
        return published

    two_kinds(space)
    assert publish(TUESDAY) == []
    assert publish(MONDAY) == [TRAIN, SHIP]
    assert "2026-01-09 is overbooked" in (space.workspace.published / "report.html").read_text(encoding="utf-8")
    ship_dates = "select first_plan_date, plan_date from warnings where subject like 'Sea%'"
    assert space.query(ship_dates) == [(MONDAY, TUESDAY)]

    orders = space.workspace.inputs / "orders.csv"
    orders.write_text(orders.read_text().replace("monday,2026-01-05,P,10,C,D", "monday,2026-01-05,P,1,A,B"))
    assert publish(MONDAY) == [("Rail, A to B", "2026-01-05", "21", "10")]


def test_each_line_counts_once_by_its_last_plan_in_its_own_scenario(space):
    two_kinds(space).settings("[scenarios.dear]\nscale.rates = 2").tables(
        orders=f"""
            {ORDERS}
            open,2026-01-05,P,5,C,D,route,open,
            open,2026-01-05,shipped first,4,C,D,route,shipped,2026-01-06
            open,2026-01-05,cancelled line,1,C,D,route,cancelled,2026-01-07
            cancelled,2026-01-05,P,9,C,D,route,cancelled,2026-01-06
            moves on,2026-01-05,P,6,A,B,route,open,
            archived,2026-01-05,P,2,C,D,route,,
            stays,2026-01-05,P,6,A,B,route,,
        """,
    )
    orders = space.workspace.inputs / "orders.csv"
    store(space, MONDAY)
    store(space, TUESDAY, scenario="dear")
    assert overbooked(space) == [("Rail, A to B", "2026-01-05", "12", "10"), ("Sea, C to D", "2026-01-09", "11", "10")]

    orders.write_text(orders.read_text().replace("archived,2026-01-05,P,2,C,D,route,,\n", ""))
    orders.write_text(orders.read_text().replace("cancelled,2026-01-05,P,9,C,D,route,cancelled,2026-01-06\n", ""))
    store(space, TUESDAY)
    assert overbooked(space) == [("Sea, C to D", "2026-01-09", "11", "10")]


def test_departures_are_told_apart_by_what_the_timetable_says(space):
    """On each lane a flow of 20 or a pair of orders meets rows of the timetable that hold 10 each."""
    space.tables(
        tariffs="""
            carrier,origin,destination,rate,basis
            Twice,A,B,1,unit
            Named,C,D,1,unit
            Slower,E,F,1,unit
            Van,G,H,1,unit
            Ship,I,J,1,unit
            Ship,J,K,1,unit
        """,
        timetables=f"""
            {TIMETABLES},departure_date,service,voyage,timezone
            Twice,train,A,B,10,Mon,08:00,10,,,,
            Twice,train,A,B,10,,08:00,10,2026-01-05,,,
            Named,train,C,D,10,,08:00,10,,north,,
            Named,train,C,D,10,,08:00,10,,south,,
            Slower,truck,E,F,10,,,10,,,,
            Slower,truck,E,F,20,,,10,,,,
            Van,truck,G,H,10,,,10,,,,UTC-06:00
            Ship,ship,I,J,10,Fri,08:00,10,,,V1,
            Ship,ship,J,K,10,Sat,08:00,10,,,V1,
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination,handling,ready_at
            twice,2026-01-05,P,20,A,B,flow,
            named,2026-01-05,P,20,C,D,flow,
            slower,2026-01-05,P,20,E,F,flow,
            morning,2026-01-05,P,6,G,H,route,2026-01-05T15:00Z
            evening,2026-01-05,P,6,G,H,route,2026-01-06T02:00Z
            next day,2026-01-05,P,6,G,H,route,2026-01-06T15:00Z
            through,2026-01-05,P,6,I,K,route,
            second leg,2026-01-05,P,6,J,K,route,
        """,
    )
    store(space, MONDAY, "flow.points=2")
    expected = [
        ("Ship, J to K", "2026-01-10", "12", "10"),
        ("Twice, A to B", "2026-01-05", "20", "10"),
        ("Van, G to H", "2026-01-05", "12", "10"),
    ]
    assert overbooked(space) == expected
    with warehouse(space) as connection:
        as_if_stored_by_release_1(connection)
        assert overbooked_in(connection) == expected


def test_with_day_timing_every_leg_takes_the_departure_of_the_plan_date(space):
    space.tables(
        tariffs=f"{TARIFFS}\nSea,ship,B,D,1,unit",
        timetables=f"{TIMETABLES}\nRail,train,A,B,50,,08:00,\nSea,ship,B,D,10,,08:00,10",
        orders=f"{ORDERS}\nthrough,2026-01-05,P,6,A,D,route,,\nsecond leg,2026-01-05,P,6,B,D,route,,",
    )
    store(space, MONDAY, "route.timing=day")
    assert overbooked(space) == [("Sea, B to D", "2026-01-05", "12", "10")]
    store(space, MONDAY)
    assert overbooked(space) == []


def as_if_stored_by_release_1(connection):
    """Takes away what format 1 did not keep of capacities, and runs those steps of the migration on what is left."""
    connection.execute("drop table results.capacity_use; alter table results.warnings drop column first_plan_date")
    connection.execute("delete from results.warnings where subject like 'Twice%'")
    for name in ("capacity_use", "capacity_use_of_format_1", "warnings"):
        connection.execute(sql.migrations()[1][name])


def test_plans_stored_by_the_release_count_and_its_warning_stays_if_its_orders_are_gone(space):
    two_kinds(space)
    orders = space.workspace.inputs / "orders.csv"
    kept_orders = orders.read_text()
    orders.write_text(kept_orders + "gone,2026-01-07,P,6,A,B,route,,\ngone too,2026-01-07,P,6,A,B,route,,\n")
    for days in range(3):
        store(space, MONDAY + timedelta(days))
    orders.write_text(kept_orders)
    with warehouse(space) as connection:
        as_if_stored_by_release_1(connection)
        assert overbooked_in(connection) == [TRAIN, ("Rail, A to B", "2026-01-07", "12", "10"), SHIP]


def test_imports_count_on_a_dated_departure_by_their_latest_plan(space):
    timetables = f"{TIMETABLES},departure_date\nSea,ship,C,D,10,,08:00,10,2026-01-09"
    space.tables(
        tariffs="carrier,mode,origin,destination,rate,basis\nSea,ship,C,D,1,pallet",
        timetables=timetables,
        products="product,units_per_pallet\nP,2",
        supplies="location,product\nC,P",
        forecasts="location,product,period_start,pallets\nD,P,2026-01-01,4",
        orders=f"{ORDERS}\nroute,2026-01-05,P,6,C,D,route,,",
    )
    store(space, MONDAY)
    with warehouse(space) as connection:  # Tuesday reuses Monday's import plan.
        for table in ("runs", "solves", "consolidation_flows"):
            copy = f"select * replace (date '{TUESDAY}' as plan_date, 'tuesday' as run_id) from results.{table}"
            connection.execute(f"insert into results.{table} {copy}")
    assert overbooked(space) == [("Sea, C to D", "2026-01-09", "14", "10")]

    space.tables(timetables=f"{timetables}\nSea,ship,C,D,10,,08:00,10,2026-01-16")
    assert overbooked(space) == []
