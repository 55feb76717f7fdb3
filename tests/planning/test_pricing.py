"""Tariffs, from files to cents."""

from datetime import date

import pytest

from support.workspaces import MONDAY, one_lane

ORDERS = "order_id,order_date,product,quantity,origin,destination"


@pytest.fixture
def priced(space):
    """Two lines: 7 units, 2 + 1 pallets, 45 kg, and 400,000 cm³."""

    def with_tariffs(columns, *rows):
        tariffs = " / ".join([f"carrier,origin,destination,{columns}", *(f"C,X,Y,{row}" for row in rows)])
        return space.tables(tariffs=tariffs)

    space.tables(
        products="product,weight_kg,length_cm,width_cm,height_cm,units_per_pallet / p,5,40,40,50,4 / q,10,,,,10",
        orders=f"{ORDERS},status / A,2026-01-05,p,5,X,Y,open / A,2026-01-05,q,2,X,Y,open",
        timetables="carrier,mode,service,origin,destination,transit_hours / C,truck,std,X,Y,10",
        exchange_rates="currency,date,rate / EUR,2026-01-01,1.1 / EUR,2026-01-06,2",
    )
    return with_tariffs


@pytest.mark.parametrize(
    ("columns", "rows", "cost"),
    [
        ("rate", ["12.345"], 12.35),
        ("basis,rate", ["unit,1.005"], 7.04),
        ("basis,rate", ["pallet,10"], 30),
        ("basis,rate,pallets_per_trip", ["trip,100,2"], 200),
        ("basis,rate", ["kg,0.111"], 5),
        ("basis,rate,volumetric_divisor", ["kg,3,6000"], 200),
        ("basis,rate,minimum_charge", ["kg,1,50"], 50),
        ("basis,rate,min_kg,max_kg", ["kg,3,0,99", "kg,1,100,"], 100),
        ("basis,rate,min_kg,max_kg", ["shipment,1,45.01,", "shipment,9,45,45", "shipment,2,,44.99"], 9),
        ("rate,currency", ["10.05,EUR", "99,USD"], 11.06),
        ("rate,valid_from", ["10,2025-01-01", "30,2026-01-05", "5,", "1,2026-01-06"], 30),
        ("rate,valid_from,valid_to", ["10,2025-01-01,", "3,2025-06-01,2026-01-04"], 10),
        ("basis,rate,valid_from", ["shipment,30,2026-01-01", "unit,1,2025-01-01"], 7),
        ("rate,mode,service", ["1,ship,", "2,,express", "3,truck,std", "4,,"], 3),
    ],
)
def test_a_shipment_pays_its_cheapest_tariff_in_force(priced, columns, rows, cost):
    assert priced(columns, *rows).frontier() == [(cost, 10)]


def test_each_date_has_the_rates_and_exchange_rates_of_its_own(priced):
    space = priced("rate,currency,valid_from", "10,EUR,2026-01-01", "20,EUR,2026-01-07")
    assert [space.frontier(date(2026, 1, day))[0][0] for day in (5, 6, 7)] == [11, 20, 40]


def test_a_currency_with_no_exchange_rate_is_never_taken_at_par(priced):
    tables = priced("rate,currency", "10,JPY").plan()
    assert "no rate is in force from X to Y with C" in tables["order_plans"]["reason"].item()
    assert "JPY" in tables["warnings"]["subject"]


def test_pounds_stay_exact_at_the_edge_of_a_band(space):
    space.tables(
        products="product,weight_lb / p,10",
        orders=f"{ORDERS} / A,2026-01-05,p,10,X,Y",
        tariffs="carrier,origin,destination,rate,max_lb,transit_days / C,X,Y,5,100,2",
    )
    assert space.frontier() == [(5, 48)]


def test_a_tariff_is_a_daily_service_only_where_no_timetable_row_is_its_own(space):
    space.tables(
        orders=f"{ORDERS} / A,2026-01-05,p,1,X,Y",
        tariffs="carrier,mode,origin,destination,rate,transit_hours / C,ship,X,Y,5,10",
    )
    assert space.frontier() == [(5, 10)]
    header = "carrier,mode,origin,destination,transit_hours,weekdays,valid_to"
    assert space.tables(timetables=f"{header} / C,ship,X,Y,10,wed,").frontier() == [(5, 58)]
    assert space.tables(timetables=f"{header} / C,ship,X,Y,10,wed,2025-12-31").frontier() == []
    assert space.tables(timetables=f"{header} / C,ship,X,Y,10,wodnesday,").frontier() == []
    tables = space.tables(timetables=f"{header} / C,ship,X,Y,12,wed,").plan(MONDAY)
    assert tables["warnings"]["message"].str.contains("counts as a daily service").any()


@pytest.mark.parametrize(("basis", "rate"), [("lb", "2.10"), ("CWT", "210")])
def test_a_rate_by_the_pound_is_not_taken_for_one_by_the_kg(space, basis, rate):
    one_lane(space, "A,2026-01-05,p,1,X,Y,4400", ",weight_lb")
    space.tables(tariffs=f"carrier,origin,destination,basis,rate,transit_hours / C,X,Y,{basis},{rate},1")
    assert space.frontier() == [(9240, 1)]


def test_a_divisor_in_inches_is_rejected_and_a_gap_between_bands_is_noted(space):
    rows = "C,X,Y,5,0,5, / C,X,Y,8,6,10, / C,X,Y,9,10,20, / D,X,Y,9,,,139"
    inputs = space.tables(tariffs=f"carrier,origin,destination,rate,min_kg,max_kg,volumetric_divisor / {rows}").read()
    assert "139 is 5022" in inputs.rejected["reason"].item()
    assert [note.split(". Weights")[0] for note in inputs.findings.notes] == [
        "tariffs.csv, line 3: a weight between 5 and 6 kg has no rate"
    ]
