"""Flows and imports keep to the same tariff limits and departures as routes, from files to tables."""

from dataclasses import replace
from datetime import UTC, date, datetime

import polars as pl
import pytest

from freightplan.models import flow
from freightplan.tasks.jobs.consolidation.services import import_services
from support.brute_flows import flow_problem, leg, product
from support.workspaces import MONDAY

TARIFF_HEADER = "carrier,mode,origin,destination,transit_hours,rate,basis,pallets_per_trip,min_kg,max_kg,minimum_charge"
ACE = "Ace,truck,A,B,10,1000,trip,26,,,"


def steel(space, *tariff_rows):
    """39 tonnes on 26 pallets go from A to B as a flow, as a route, and as a month's imports."""
    return space.tables(
        tariffs="\n".join([TARIFF_HEADER, *tariff_rows]),
        orders="""
            order_id,order_date,product,quantity,origin,destination,handling
            as-flow,2026-01-05,Steel,26,A,B,flow
            as-route,2026-01-05,Steel,26,A,B,route
        """,
        products="product,weight_kg,units_per_pallet\nSteel,1500,1",
        forecasts="location,product,period_start,pallets\nB,Steel,2026-01-01,26",
        supplies="location,product\nA,Steel",
    )


@pytest.mark.parametrize(
    ("rows", "cost"),
    [
        (["Van,truck,A,B,10,50,shipment,,,100,"], 1000),
        (["Van,truck,A,B,10,600,trip,26,,24000,"], 1000),
        (["Van,truck,A,B,10,1,pallet,,40000,,"], 1000),
        (["Van,truck,A,B,10,1,pallet,,,,700"], 700),
        (["Van,truck,A,B,10,0.1,kg,,,40000,", "Van,truck,A,B,10,0.02,kg,,40000,,"], 800),
    ],
    ids=["flat max_kg", "trip max_kg", "min_kg", "minimum charge", "weight break"],
)
def test_with_exact_rates_flows_and_imports_pay_what_a_route_pays(space, rows, cost):
    exact = ["flow.exact_rates=true", "consolidation.exact_rates=true"]
    tables = steel(space, ACE, *rows).plan(MONDAY, "flow.points=2", *exact)
    assert tables["order_plans"]["planned_cost"].to_list() == [cost, cost]
    assert tables["consolidation_costs"]["cost"].sum() == cost
    assert set(tables["solves"]["status"]) == {"optimal"}


@pytest.mark.parametrize(
    ("rows", "cost", "warns"),
    [
        (["Van,truck,A,B,10,50,shipment,,,100,"], 1000, False),
        (["Van,truck,A,B,10,50,shipment,,40000,,"], 1000, True),
        (["Van,truck,A,B,10,50,shipment,,,39000,", "Van,truck,A,B,10,80,shipment,,39000,50000,"], 80, True),
        (["Van,truck,A,B,10,0.02,kg,,,100,900", "Van,truck,A,B,10,0.01,kg,,100,,"], 780, True),
    ],
    ids=["flat max_kg", "flat min_kg", "heaviest flat band", "lightest band and no minimum"],
)
def test_by_default_flows_and_imports_take_one_band_and_keep_the_limits_of_a_fixed_price(space, rows, cost, warns):
    tables = steel(space, ACE, *rows).plan(MONDAY, "flow.points=2")
    assert tables["flow_frontier"]["cost"][0] == tables["consolidation_costs"]["cost"].sum() == cost
    messages = tables["warnings"]["message"] if "warnings" in tables else []
    assert any("taken as linear rates" in message for message in messages) == warns


def test_a_trips_max_kg_limits_each_vehicle(space):
    tables = steel(space, "Van,truck,A,B,10,600,trip,26,,24000,").plan(MONDAY, "flow.points=2")
    assert tables["flow_bookings"].select("vehicles", "cost").rows() == [(2, 1200)]
    assert tables["consolidation_trips"].select("vehicles", "cost").rows() == [(2, 1200)]


def test_what_is_over_max_kg_is_left_with_that_reason(space):
    tables = steel(space, "Van,truck,A,B,10,50,shipment,,,15000,").plan(MONDAY, "flow.points=2")
    assert tables["flow_shortfalls"].select("quantity", "reason").rows() == [
        (16, "the rates from A to B with Van apply only up to 15,000 kg (max_kg)")
    ]
    [reason] = tables["solves"].filter(job="consolidation", status="infeasible")["reason"]
    assert reason.startswith("16 pallets of Steel cannot reach B")
    assert "the rates from A to B apply only up to 15,000 kg (max_kg)" in reason


def test_goods_with_no_weight_take_no_rate_with_a_band(space):
    steel(space, ACE, "Van,truck,A,B,10,50,shipment,,,100,").tables(products="product\nSteel")
    tables = space.plan(MONDAY, "flow.points=2")
    assert tables["order_plans"]["carriers"].to_list() == ["Ace", "Ace"]
    assert tables["consolidation_trips"]["carrier"].to_list() == ["Ace"]
    warned = tables["warnings"].filter(pl.col("message").str.contains("rates with a weight band"))
    assert set(warned["subject"]) == {"as-flow", "Steel"}


def sea_or_air(space, valid_to="", **timetable):
    """The plant needs 10 pallets in February. The ship costs 100, and must leave in January. Air costs 2000."""
    return space.tables(
        forecasts="location,product,period_start,pallets\nPlant,P,2026-02-01,10",
        supplies="location,product\nSupplier,P",
        tariffs=f"""
            carrier,mode,origin,destination,rate,basis,transit_days,valid_to
            Sea,ship,Supplier,Plant,10,pallet,,{valid_to}
            Air,air,Supplier,Plant,200,pallet,2,
        """,
        timetables=f"""
            carrier,mode,origin,destination,transit_days,{",".join(timetable)}
            Sea,ship,Supplier,Plant,30,{",".join(timetable.values())}
        """,
    )


def test_imports_do_not_book_a_ship_that_has_sailed(space):
    sea_or_air(space, departure_date="2026-01-03")
    for day, booking in [(3, ("Sea", 10, 100)), (20, ("Air", 10, 2000))]:
        trips = space.plan(date(2026, 1, day))["consolidation_trips"]
        assert trips.select("carrier", "pallets", "cost").rows() == [booking]


def offers_the_ship(space, day_of_january, *overrides):
    day = space.day(date(2026, 1, day_of_january), *overrides)
    return any((service.carrier, service.period) == ("Sea", 0) for service in import_services(day.tables, day.settings))


@pytest.mark.parametrize(
    ("terms", "last_day"),
    [
        ({"weekdays": "mon"}, 26),
        ({"weekdays": "wed"}, 21),  # The 28th is a holiday.
        ({"departure_date": "2026-01-22", "departure_time": "06:00", "cutoff_hours": "54"}, 20),
        ({"departure_date": "2026-01-22", "departure_time": "06:00", "cutoff_hours": "55"}, 19),
        ({"departure_date": "2026-01-22", "departure_time": "05:15", "timezone": "UTC+05:30"}, 21),
        ({"valid_from": "2026-01-15", "weekdays": "fri"}, 30),
        ({"weekdays": "fri", "valid_to": "2026-01-10"}, 10),  # The rate ends.
    ],
)
def test_imports_offer_a_service_until_its_last_departure_of_the_period_closes(space, terms, last_day):
    sea_or_air(space, **terms).tables(holidays="date,carrier\n2026-01-28,Sea\n2026-01-26,Air")
    assert offers_the_ship(space, last_day)
    assert not offers_the_ship(space, last_day + 1)


def test_imports_are_ready_when_orders_are(space):
    sea_or_air(space, departure_date="2026-01-22", departure_time="06:00")
    assert offers_the_ship(space, 22, "route.ready_time=06:00")
    assert not offers_the_ship(space, 22, "route.ready_time=06:01")


def test_imports_are_solved_again_just_when_a_departure_closes(space):
    sea_or_air(space, departure_date="2026-01-03")
    first, sailing_day, day_after, later = (
        space.day(date(2026, 1, day)).job_fingerprint("consolidation") for day in (1, 3, 4, 31)
    )
    assert first == sailing_day != day_after == later


def train_or_truck(space, timetable, ready_at, truck="Truck,truck,A,B,90,unit,5"):
    return space.tables(
        tariffs=f"carrier,mode,origin,destination,rate,basis,transit_hours\nRail,train,A,B,10,unit,\n{truck}",
        timetables=f"""
            carrier,mode,origin,destination,transit_hours,departure_date,weekdays,departure_time,cutoff_hours
            Rail,train,A,B,5,{timetable}
        """,
        orders=f"""
            order_id,order_date,product,quantity,origin,destination,handling,ready_at
            early,2026-01-05,P,1,A,B,flow,
            late,2026-01-05,P,1,A,B,flow,{ready_at}
        """,
    )


@pytest.mark.parametrize(
    ("timetable", "ready_at", "carriers"),
    [
        ("2026-01-05,,12:00,2", "2026-01-05 10:00", ["Rail", "Rail"]),
        ("2026-01-05,,12:00,2", "2026-01-05 10:01", ["Rail", "Truck"]),
        ("2026-01-05,,12:00,24", "", ["Truck", "Truck"]),
        (",mon,,", "2026-01-07 08:00", ["Rail", "Truck"]),
    ],
)
def test_a_flow_takes_no_departure_that_it_is_too_late_for(space, timetable, ready_at, carriers):
    assert train_or_truck(space, timetable, ready_at).plan()["order_plans"]["carriers"].to_list() == carriers


def test_a_flow_that_misses_a_daily_departure_takes_the_next_with_a_warning(space):
    tables = train_or_truck(space, ",,12:00,2", "2026-01-05 11:00").plan()
    assert tables["order_plans"]["carriers"].to_list() == ["Rail", "Rail"]
    [(subject, message)] = tables["warnings"].select("subject", "message").rows()
    assert subject == "late"
    assert "takes a later one" in message


def test_a_flow_that_misses_the_only_departure_says_so(space):
    train_or_truck(space, "2026-01-05,,12:00,2", "2026-01-05 11:00", truck="")
    assert "ready too late for the departure from A to B with Rail" in space.plan()["order_plans"]["reason"][1]


def test_the_flow_checker_finds_a_missed_departure():
    problem = flow_problem([leg("A", "B", 1, 1, valid_to=MONDAY)], (product(), 1, "A", "B"))
    result = flow.solve(problem)
    late_demand = replace(problem.demands[0], ready_at=datetime(2026, 1, 6, tzinfo=UTC))
    assert flow.check(replace(problem, demands=(late_demand,)), flow.Settings(), result) == [
        "point 1: 0 takes a departure that it is too late for"
    ]
