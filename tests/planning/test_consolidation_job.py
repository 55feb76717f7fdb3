"""Imports and suggested sites, from files to tables."""

from datetime import date

import numpy as np
import pytest
from scipy.optimize import minimize

from freightplan.models.geography import great_circle_km
from freightplan.models.sites import Places
from freightplan.workspace.errors import FreightplanError
from support.workspaces import MONDAY, shared


def facility_location_tables(instance_text):
    """An OR-Library instance as one period of imports, from a free supplier through facilities to customers."""
    numbers = iter(instance_text.split())
    sites = range(int(next(numbers)))
    customers = range(int(next(numbers)))
    facilities = ["location,pallets_per_period,fixed_cost"]
    forecasts = ["location,product,period_start,pallets"]
    tariffs = ["carrier,origin,destination,basis,rate,transit_hours"]
    for site in sites:
        capacity = next(numbers)
        fixed_cost = float(next(numbers))
        facilities.append(f"F{site},{capacity},{fixed_cost}")
        tariffs.append(f"C,S,F{site},pallet,0,0")
    for customer in customers:
        demand = float(next(numbers))
        forecasts.append(f"M{customer},P,2026-01-01,{demand}")
        for site in sites:
            cost_of_whole_demand = float(next(numbers))
            tariffs.append(f"C,F{site},M{customer},pallet,{cost_of_whole_demand / demand:.6f},0")
    supplies = ["location,product", "S,P"]
    lines_by_table = {"facilities": facilities, "forecasts": forecasts, "tariffs": tariffs, "supplies": supplies}
    return {table: "\n".join(lines) for table, lines in lines_by_table.items()}


@pytest.mark.parametrize("name", [f"cap{number}" for number in (41, 42, 43, 44, 61, 62, 63, 64, 101, 131)])
def test_a_facility_location_instance_reaches_its_published_optimum(space, name):
    folder = shared("data/orlib-cap")
    optima = dict(line.split()[:2] for line in (folder / "optima.tsv").read_text().splitlines())
    space.tables(**facility_location_tables((folder / f"{name}.txt").read_text()))

    solves = space.plan(MONDAY, "consolidation.single_outlet=false")["solves"]
    assert solves["status"][0] == "optimal"
    assert float(solves["objective"][0]) == pytest.approx(float(optima[name]), abs=0.05)


def one_supplier(space):
    """A plant needs 5 pallets in January and 5 in February, and the rate rises from 10 to 12 on 3 January."""
    return space.tables(
        forecasts="""
            location,product,period_start,pallets
            M,P,2026-01-01,5
            M,P,2026-02-01,5
        """,
        supplies="""
            location,product
            S,P
        """,
        products="""
            product,holding_cost
            P,3
        """,
        tariffs="""
            carrier,origin,destination,basis,rate,transit_hours,valid_from
            C,S,M,pallet,10,24,
            C,S,M,pallet,12,24,2026-01-03
        """,
    )


def test_it_is_solved_again_only_when_its_inputs_its_rates_or_its_first_period_change(live):
    one_supplier(live).tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination
            O2,2026-01-02,P,1,S,M
            O3,2026-01-03,P,1,S,M
            O4,2026-01-04,P,1,S,M
            O5,2026-01-05,P,1,S,M
            O6,2026-01-06,P,1,S,M
        """
    )
    dates_and_solves_by_cost = """
        select objective, count(*) as dates, count_if(not reused) as solves
        from solves
        where reused is not null
        group by objective
        order by objective
    """
    live.backfill(date(2026, 1, 1), date(2026, 2, 10))
    assert live.query(dates_and_solves_by_cost) == [(60, 1, 1), (50 + 60, 2, 1), (60 + 60, 4, 1)]

    live.nightly(date(2026, 1, 20))
    assert live.query(dates_and_solves_by_cost) == [(60, 1, 1), (110, 2, 1), (120, 5, 1)]
    assert live.query("select sum(cost) from consolidation_costs where plan_date = '2026-01-20'") == [(120,)]

    live.tables(
        products="""
            product,holding_cost
            P,1
        """
    )
    live.nightly(date(2026, 1, 21))
    assert live.query(dates_and_solves_by_cost)[-1] == (120, 6, 2)


def test_weeks_start_on_the_forecasts_weekday_and_lead_times_are_rounded(space):
    one_supplier(space).tables(
        forecasts="""
            location,product,period_start,pallets
            M,P,2026-01-11,5
            M,P,2026-01-18,5
        """,
        tariffs="""
            carrier,origin,destination,basis,rate,transit_hours
            C,S,M,pallet,10,84
        """,
    )
    flows = space.plan(MONDAY, "consolidation.period=week")["consolidation_flows"]
    assert flows.select("period_start", "arrival_period").rows() == [
        (date(2026, 1, 4), date(2026, 1, 11)),
        (date(2026, 1, 11), date(2026, 1, 18)),
    ]


def test_a_forecast_that_cannot_be_met_is_named_and_the_rest_is_planned(space):
    one_supplier(space).tables(
        tariffs="""
            carrier,origin,destination,basis,rate,transit_hours
            C,S,M,pallet,10,700
        """
    )
    tables = space.plan()
    assert tables["solves"].select("status", "objective").rows() == [("infeasible", None), ("optimal", 50)]
    warning = tables["warnings"]["message"][0]
    assert warning.startswith("5 pallets of P cannot reach M in the period from 2026-01-01: the lead time")
    assert tables["consolidation_stock"]["unmet_pallets"].to_list() == [5, 0]


@pytest.mark.parametrize(("probability", "message"), [("", "'b' has no probability"), ("0.3", "add up to 0.8")])
def test_probabilities_are_never_guessed(space, probability, message):
    one_supplier(space).tables(
        forecasts=f"""
            location,product,period_start,pallets,outlook,probability
            M,P,2026-01-01,5,a,0.5
            M,P,2026-01-01,9,b,{probability}
        """
    )
    with pytest.raises(FreightplanError, match=message):
        space.plan()


def test_forecasts_that_have_all_passed_give_a_warning_and_no_plan(space):
    tables = one_supplier(space).plan(date(2026, 3, 2))
    assert tables["warnings"]["message"].to_list() == [
        "they are all for periods that have passed, so no imports are planned"
    ]
    assert "consolidation_costs" not in tables


def test_sites_rest_on_earlier_orders_and_straddle_the_date_line(space):
    space.tables(
        locations="""
            location,latitude,longitude
            W,0,179
            E,0,-179
            Mid,0.1,179.6
            Far,50,0
            M,,
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination
            1,2026-01-01,P,3,W,M
            2,2026-01-02,P,1,E,M
            3,2026-01-05,P,99,Far,M
        """,
    )
    sites = space.plan()["site_suggestions"].select("method", "longitude", "nearest_location").rows()
    assert sites == [("centre of gravity", pytest.approx(179.5, abs=1e-3), "Mid"), ("weber", 179, "W")]


def weighted_km(site, places, weights):
    return sum(weight * great_circle_km(place, site) for place, weight in zip(places, weights, strict=True))


def test_the_weber_point_is_as_good_as_that_of_a_general_minimiser():
    random = np.random.default_rng(0)
    for spread_degrees in (0.5, 5, 40) * 5:
        places = random.uniform(-spread_degrees, spread_degrees, (6, 2)).tolist()
        weights = random.uniform(1, 9, 6).tolist()
        minima = [minimize(weighted_km, start, (places, weights), method="Nelder-Mead", tol=1e-10) for start in places]
        least_km = min(minimum.fun for minimum in minima)

        weber_point = Places(places).weber_point(weights)
        assert weighted_km(weber_point, places, weights) <= least_km * (1 + 1e-7)
