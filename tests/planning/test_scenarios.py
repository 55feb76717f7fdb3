"""Scenarios change settings, close things and scale figures."""

import pytest

from freightplan.tasks.planning.direct import current_inputs
from freightplan.warehouse.day_tables import DayTables
from freightplan.warehouse.scenario import scenario_variables
from freightplan.workspace.config import load_settings
from freightplan.workspace.errors import FreightplanError
from support.workspaces import MONDAY, one_lane

# The cost and hours of the two ways. The truck's hours include the default wait at its crossing.
DIRECT = (100, 11)
BY_RAIL = (40, 40)


@pytest.fixture
def two_ways(space):
    """An order from X to Y, which can go directly by truck or through a hub by train."""
    return one_lane(space).tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours,crossing
            C,truck,X,Y,10,0701
            O'Rail,train,X,Hub,20,
            O'Rail,train,Hub,Y,20,
        """,
        tariffs="""
            carrier,origin,destination,rate,minimum_charge,transit_hours
            C,X,Y,1,100,10
            O'Rail,X,Hub,20,,20
            O'Rail,Hub,Y,20,,20
        """,
        vehicles="""
            carrier,depot,capacity_pallets,hiring_cost
            C,X,10,200
            O'Rail,Hub,10,300
        """,
    )


@pytest.mark.parametrize(
    ("changes", "frontier"),
    [
        ("", [BY_RAIL, DIRECT]),
        ("route.max_days = 1", [DIRECT]),
        ('close.locations = ["hub"]', [DIRECT]),
        ('close.crossings = ["0701"]', [BY_RAIL]),
        ('close.carriers = "o\'rail"', [DIRECT]),
        ('close.modes = ["camión"]', [BY_RAIL]),
        ("scale.rates = 1.1", [(44, 40), (110, 11)]),
        ("scale = { rates = 2, rates_by_mode = { rail = 1.5 } }", [(120, 40), (200, 11)]),
        ('scale.rates_by_carrier = { "O\'Rail" = 3 }', [DIRECT]),
        ("scale.transit_times = 1.5", [(40, 60), (100, 16)]),
        ("scale.transit_times_by_mode.train = 0.25", [(40, 10)]),
    ],
)
def test_a_scenario_changes_the_frontier(two_ways, changes, frontier):
    two_ways.settings(f"[scenarios.what-if]\n{changes}")
    assert two_ways.frontier(scenario="what-if") == frontier


def test_a_scenario_scales_hiring_costs_and_closes_depots(two_ways):
    settings = load_settings(two_ways.workspace, overrides=["scale.hiring_costs=1.25", "close.locations=Hub"])
    with current_inputs(two_ways.workspace, settings) as connection:
        day = DayTables(connection, MONDAY, scenario_variables(connection, settings))
        day.fetch(["vehicles"])
    assert day.frames["vehicles"].select("carrier", "hiring_cost").rows() == [("C", 250)]


def test_an_order_at_a_closed_location_says_so(two_ways):
    assert two_ways.reason(MONDAY, "close.locations=Y") == "Y is closed in this scenario"


def test_closing_something_unknown_is_an_error_and_not_the_base_plan(two_ways):
    with pytest.raises(FreightplanError, match=r"no location called 'Hubb'\. Did you mean 'Hub'"):
        two_ways.plan(MONDAY, "close.locations=Hubb")


@pytest.mark.parametrize(
    ("settings_text", "message"),
    [
        ('curency = "MXN"', "unknown setting 'curency'. Did you mean 'currency'"),
        ("[route]\nmax_day = 3", "Did you mean 'max_days'"),
        ("max_days = 3", r"belongs under \[route\]"),
        ('[route]\ntiming = "days"', "route.timing = 'days'"),
        ('timezone = "America/Mexico"', "Did you mean 'America/Mexico_City'"),
        ("[scenarios.s]\nclose.port = 1", r"\[scenarios.s\]: unknown setting 'close.port'"),
        ('[scenarios.s]\ncurrency = "EUR"', "all scenarios share 'currency'"),
        ("[sources.order]", "Did you mean 'orders'"),
        ('[sources.orders.columns]\norderid = "x"', "Did you mean 'order_id'"),
        ('[sources.orders]\nfile = "order.csv"', "not in inputs. Did you mean 'orders.csv'"),
        ("currency = MXN", "not valid TOML.*line 1"),
    ],
)
def test_a_mistake_in_the_settings_is_named(two_ways, settings_text, message):
    two_ways.settings(settings_text)
    with pytest.raises(FreightplanError, match=message):
        two_ways.plan()
