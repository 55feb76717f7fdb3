"""Tariffs, from files to cents."""

from datetime import date

import pytest

from support.workspaces import MONDAY


@pytest.fixture
def shipment(space):
    """An open order on a 10-hour truck, with no tariff yet. It has 7 units, 2 + 1 pallets, 45 kg and 400,000 cm³."""
    return space.tables(
        products="""
            product,weight_kg,length_cm,width_cm,height_cm,units_per_pallet
            p,5,40,40,50,4
            q,10,,,,10
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination,status
            A,2026-01-05,p,5,X,Y,open
            A,2026-01-05,q,2,X,Y,open
        """,
        timetables="""
            carrier,mode,service,origin,destination,transit_hours
            C,truck,std,X,Y,10
        """,
        exchange_rates="""
            currency,date,rate
            EUR,2026-01-01,1.1
            EUR,2026-01-06,2
        """,
    )


@pytest.mark.parametrize(
    ("tariffs", "cost"),
    [
        pytest.param(
            """
            carrier,origin,destination,rate
            C,X,Y,12.345
            """,
            12.35,
            id="half a cent rounds up",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate
            C,X,Y,unit,1.005
            """,
            7.04,
            id="by the unit",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate
            C,X,Y,pallet,10
            """,
            30,
            id="pallets are rounded up for each line",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate,pallets_per_trip
            C,X,Y,trip,100,2
            """,
            200,
            id="trips are rounded up",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate
            C,X,Y,kg,0.111
            """,
            5,
            id="by the kg",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate,volumetric_divisor
            C,X,Y,kg,3,6000
            """,
            200,
            id="by volumetric weight",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate,minimum_charge
            C,X,Y,kg,1,50
            """,
            50,
            id="a minimum charge",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate,min_kg,max_kg
            C,X,Y,kg,3,0,99
            C,X,Y,kg,1,100,
            """,
            100,
            id="billed as a heavier band where that is cheaper",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate,min_kg,max_kg
            C,X,Y,shipment,1,45.01,
            C,X,Y,shipment,9,45,45
            C,X,Y,shipment,2,,44.99
            """,
            9,
            id="a band includes both its ends",
        ),
        pytest.param(
            """
            carrier,origin,destination,rate,currency
            C,X,Y,10.05,EUR
            C,X,Y,99,USD
            """,
            11.06,
            id="currencies are compared after conversion",
        ),
        pytest.param(
            """
            carrier,origin,destination,rate,valid_from
            C,X,Y,10,2025-01-01
            C,X,Y,30,2026-01-05
            C,X,Y,5,
            C,X,Y,1,2026-01-06
            """,
            30,
            id="the latest rate in force supersedes cheaper ones",
        ),
        pytest.param(
            """
            carrier,origin,destination,rate,valid_from,valid_to
            C,X,Y,10,2025-01-01,
            C,X,Y,3,2025-06-01,2026-01-04
            """,
            10,
            id="a lapsed rate supersedes nothing",
        ),
        pytest.param(
            """
            carrier,origin,destination,basis,rate,valid_from
            C,X,Y,shipment,30,2026-01-01
            C,X,Y,unit,1,2025-01-01
            """,
            7,
            id="a rate on another basis is not superseded",
        ),
        pytest.param(
            """
            carrier,origin,destination,rate,mode,service
            C,X,Y,1,ship,
            C,X,Y,2,,express
            C,X,Y,3,truck,std
            C,X,Y,4,,
            """,
            3,
            id="mode and service must match where given",
        ),
    ],
)
def test_a_shipment_pays_its_cheapest_tariff_in_force(shipment, tariffs, cost):
    shipment.tables(tariffs=tariffs)
    assert shipment.frontier() == [(cost, 10)]


def test_each_date_has_the_rates_and_exchange_rates_of_its_own(shipment):
    shipment.tables(
        tariffs="""
            carrier,origin,destination,rate,currency,valid_from
            C,X,Y,10,EUR,2026-01-01
            C,X,Y,20,EUR,2026-01-07
        """
    )
    assert shipment.frontier(date(2026, 1, 5)) == [(11, 10)]
    assert shipment.frontier(date(2026, 1, 6)) == [(20, 10)]
    assert shipment.frontier(date(2026, 1, 7)) == [(40, 10)]


def test_a_currency_with_no_exchange_rate_is_never_taken_at_par(shipment):
    shipment.tables(
        tariffs="""
            carrier,origin,destination,rate,currency
            C,X,Y,10,JPY
        """
    )

    results = shipment.plan()

    assert "no rate is in force from X to Y with C" in results["order_plans"]["reason"].item()
    assert "JPY" in results["warnings"]["subject"]


def test_pounds_stay_exact_at_the_edge_of_a_band(space):
    space.tables(
        products="""
            product,weight_lb
            p,10
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,p,10,X,Y
        """,
        tariffs="""
            carrier,origin,destination,rate,max_lb,transit_days
            C,X,Y,5,100,2
        """,
    )
    assert space.frontier() == [(5, 48)]


def test_a_tariff_is_a_daily_service_only_where_no_timetable_row_is_its_own(space):
    space.tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,p,1,X,Y
        """,
        tariffs="""
            carrier,mode,origin,destination,rate,transit_hours
            C,ship,X,Y,5,10
        """,
    )
    assert space.frontier() == [(5, 10)]

    def write_timetable(transit_hours=10, weekdays="wed", valid_to=""):
        space.tables(
            timetables=f"""
                carrier,mode,origin,destination,transit_hours,weekdays,valid_to
                C,ship,X,Y,{transit_hours},{weekdays},{valid_to}
            """
        )

    # With a timetable row, Monday's order waits for Wednesday's ship.
    write_timetable()
    assert space.frontier() == [(5, 48 + 10)]

    # A row that has lapsed, or is rejected, does not turn the tariff back into a daily service.
    write_timetable(valid_to="2025-12-31")
    assert space.frontier() == []
    write_timetable(weekdays="wodnesday")
    assert space.frontier() == []

    # A row with another transit time belongs to another service.
    write_timetable(transit_hours=12)
    warnings = space.plan(MONDAY)["warnings"]["message"]
    assert warnings.str.contains("counts as a daily service").any()


@pytest.mark.parametrize(("basis", "rate"), [("lb", "2.10"), ("CWT", "210")])
def test_a_rate_by_the_pound_is_not_taken_for_one_by_the_kg(space, basis, rate):
    space.tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination,weight_lb
            A,2026-01-05,p,1,X,Y,4400
        """,
        tariffs=f"""
            carrier,origin,destination,basis,rate,transit_hours
            C,X,Y,{basis},{rate},1
        """,
    )
    assert space.frontier() == [(9240, 1)]


def test_a_divisor_in_inches_is_rejected_and_a_gap_between_bands_is_noted(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,rate,min_kg,max_kg,volumetric_divisor
            C,X,Y,5,0,5,
            C,X,Y,8,6,10,
            C,X,Y,9,10,20,
            D,X,Y,9,,,139
        """
    )

    inputs = space.read()

    assert "move it to dim_factor" in inputs.rejected["reason"].item()
    first_sentences = [note.split(". Weights")[0] for note in inputs.findings.notes]
    assert first_sentences == ["tariffs.csv, line 3: a weight between 5 and 6 kg has no rate"]


def test_a_percent_with_no_name_withholds_the_price_that_it_would_add_to(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,rate,basis,transit_hours
            C,X,Y,100,,10
            C,X,Y,18,percent,
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,part,1,X,Y
        """,
    )
    assert "(tariffs.csv, line 3) was rejected" in space.reason()
