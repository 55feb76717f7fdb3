"""Imports and suggested sites, from files to tables."""

from datetime import date

import numpy as np
import pytest
from scipy.optimize import minimize

from freightplan.models.geography import great_circle_km
from freightplan.models.sites import Places
from freightplan.workspace.errors import FreightplanError
from support.workspaces import MONDAY, shared

FORECASTS = "location,product,period_start,pallets"
TARIFFS = "carrier,origin,destination,basis,rate,transit_hours"


@pytest.mark.parametrize("name", [f"cap{n}" for n in (41, 42, 43, 44, 61, 62, 63, 64, 101, 131)])
def test_a_facility_location_instance_reaches_its_published_optimum(space, name):
    folder = shared("data/orlib-cap")
    numbers = iter((folder / f"{name}.txt").read_text().split())
    sites, customers = range(int(next(numbers))), range(int(next(numbers)))
    facilities = [f"F{n},{next(numbers)},{float(next(numbers))}" for n in sites]
    forecasts, tariffs = [], [f"C,S,F{n},pallet,0,0" for n in sites]
    for customer in customers:
        demand = float(next(numbers))
        forecasts.append(f"M{customer},P,2026-01-01,{demand}")
        tariffs += [f"C,F{n},M{customer},pallet,{float(next(numbers)) / demand:.6f},0" for n in sites]
    space.tables(
        facilities=" / ".join(["location,pallets_per_period,fixed_cost", *facilities]),
        forecasts=" / ".join([FORECASTS, *forecasts]),
        tariffs=" / ".join([TARIFFS, *tariffs]),
        supplies="location,product / S,P",
    )
    optima = dict(line.split()[:2] for line in (folder / "optima.tsv").read_text().splitlines())
    status, cost = (
        space.plan(MONDAY, "consolidation.single_outlet=false")["solves"].select("status", "objective").row(0)
    )
    assert (status, float(cost)) == ("optimal", pytest.approx(float(optima[name]), abs=0.05))


def one_supplier(space, forecasts="M,P,2026-01-01,5 / M,P,2026-02-01,5", more=""):
    return space.tables(
        forecasts=f"{FORECASTS}{more} / {forecasts}",
        supplies="location,product / S,P",
        products="product,holding_cost / P,3",
        tariffs=f"{TARIFFS},valid_from / C,S,M,pallet,10,24, / C,S,M,pallet,12,24,2026-01-03",
    )


def test_it_is_solved_again_only_when_its_inputs_or_its_first_period_change(live):
    orders = " / ".join(f"O{day},2026-01-0{day},P,1,S,M" for day in range(2, 7))
    one_supplier(live).tables(orders=f"order_id,order_date,product,quantity,origin,destination / {orders}")
    live.backfill(date(2026, 1, 1), date(2026, 2, 10))
    solves = (
        "select objective, count(*), count_if(not reused) from solves where reused is not null group by 1 order by 1"
    )
    assert live.query(solves) == [(60, 1, 1), (50 + 60, 6, 1)]
    live.nightly(date(2026, 1, 20))
    assert live.query(solves) == [(60, 1, 1), (110, 7, 1)]
    assert live.query("select sum(cost) from consolidation_costs where plan_date = '2026-01-20'") == [(110,)]
    live.tables(products="product,holding_cost / P,1").nightly(date(2026, 1, 21))
    assert live.query(solves)[1] == (100 + 5, 1, 1)


def test_weeks_start_on_the_forecasts_weekday_and_lead_times_are_rounded(space):
    one_supplier(space, "M,P,2026-01-11,5 / M,P,2026-01-18,5").tables(tariffs=f"{TARIFFS} / C,S,M,pallet,10,84")
    flows = space.plan(MONDAY, "consolidation.period=week")["consolidation_flows"]
    assert flows.select("period_start", "arrival_period").rows() == [
        (date(2026, 1, d), date(2026, 1, d + 7)) for d in (4, 11)
    ]


def test_a_forecast_that_cannot_be_met_is_named_and_the_rest_is_planned(space):
    tables = one_supplier(space).tables(tariffs=f"{TARIFFS} / C,S,M,pallet,10,700").plan()
    assert tables["solves"].select("status", "objective").rows() == [("infeasible", None), ("optimal", 50)]
    assert tables["warnings"]["message"][0].startswith(
        "5 pallets of P cannot reach M in the period from 2026-01-01: the lead time"
    )
    assert tables["consolidation_stock"]["unmet_pallets"].to_list() == [5, 0]


@pytest.mark.parametrize(
    ("chances", "message"), [(("0.5", ""), "'b' has no probability"), (("0.5", "0.3"), "add up to 0.8")]
)
def test_probabilities_are_never_guessed(space, chances, message):
    one_supplier(space, "M,P,2026-01-01,5,a,{} / M,P,2026-01-01,9,b,{}".format(*chances), ",outlook,probability")
    with pytest.raises(FreightplanError, match=message):
        space.plan()


def test_sites_rest_on_earlier_orders_and_straddle_the_date_line(space):
    space.tables(
        locations="location,latitude,longitude / W,0,179 / E,0,-179 / Mid,0.1,179.6 / Far,50,0 / M,,",
        orders="order_id,order_date,product,quantity,origin,destination / 1,2026-01-01,P,3,W,M / 2,2026-01-02,P,1,E,M"
        " / 3,2026-01-05,P,99,Far,M",
    )
    sites = space.plan()["site_suggestions"].select("method", "longitude", "nearest_location").rows()
    assert sites == [("centre of gravity", pytest.approx(179.5, abs=1e-3), "Mid"), ("weber", 179, "W")]


def test_the_weber_point_is_as_good_as_a_general_minimiser_s():
    r = np.random.default_rng(0)
    for spread in (0.5, 5, 40) * 5:
        places, weights = r.uniform(-spread, spread, (6, 2)).tolist(), r.uniform(1, 9, 6).tolist()

        def total(site, places=places, weights=weights):
            return sum(weight * great_circle_km(place, site) for place, weight in zip(places, weights, strict=True))

        best = min(minimize(total, start, method="Nelder-Mead", tol=1e-10).fun for start in places)
        assert total(Places(places).weber_point(weights)) <= best * (1 + 1e-7)
