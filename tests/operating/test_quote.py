"""The quote command: its prices are the run's, and every other service of the lane has its reason."""

import re
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

from freightplan.cli.question import ask_for_order
from freightplan.tasks.planning.direct import current_inputs
from freightplan.tasks.quotes.lane_quotes import quote_lane
from freightplan.workspace.config import load_settings
from support.workspaces import MONDAY, Space, command


@pytest.fixture(scope="module")
def lane(tmp_path_factory):
    """Each carrier from X to Y is named for what becomes of it."""
    return Space(tmp_path_factory.mktemp("quote") / "it's a lane").tables(
        tariffs="""
            carrier,origin,destination,rate,transit_hours,valid_from,valid_to,charge,basis,currency,minimum_charge
            Dear,X,Y,100,,,,,pallet,EUR,
            Dear,,,10,,,,fuel,percent,,
            [red]Cheap,X,Y,1,30,,,,pallet,,50
            Lapsed,X,Y,1,,,2025-12-31,,,,
            Early,X,North,1,5,2026-02-01,,,,,
            Timeless,X,Y,1,,,,,,,
            Zoned,X,North,1,5,,,,,,
            Zoned,X,Town,70,9,,,,,,
            Small,X,Y,1,,,,,,,
            Ended,X,Y,1,,,,,,,
            Resting,X,Y,1,,,,,,,
            Typo,X,Y,oops,5,,,,,,
            Mistimed,X,Y,1,5,,,,,,
            Heavy,X,Y,9,5,,,,kg,,
            Elsewhere,X,Chart,1,5,,2025-12-31,,,,
            Postal,X,Texas,12,24,,,,,,
        """,
        timetables="""
            carrier,mode,origin,destination,transit_hours,capacity_units,valid_to,weekdays
            Dear,truck,X,Y,10,2,,Mon
            Dear,truck,X,Y,10,3,,Tue
            Lapsed,truck,X,Y,10,,,
            Unpriced,truck,X,Y,10,,,
            Small,truck,X,Y,10,2,,
            Ended,truck,X,Y,10,,2025-06-30,
            Resting,truck,X,Y,10,,2026-01-06,Tue
            Mistimed,truck,X,Y,5,,,Someday
        """,
        zones="""
            zone,location,postcode,origin
            North,,1,
            Town,Y,,
            Chart,Y,,Z
            Texas,,78,
        """,
        locations="location,postcode\nX,\nY,123\nZ,",
        holidays="date,carrier\n2026-01-06,Resting",
        exchange_rates="currency,date,rate\nEUR,2026-01-01,1.1",
        orders="order_id,order_date,product,quantity,origin,destination\nA,2026-01-05,part,3,X,Y",
    )


def quotes_of(space, *overrides, day=MONDAY):
    settings = load_settings(space.workspace, "base", overrides)
    line = {"handling": "route", "origin": "X", "destination": "Y", "quantity": 3}
    with current_inputs(space.workspace, settings) as connection:
        return quote_lane(connection, settings, day, ask_for_order(connection, day, [line]))


def prices(quotes):
    return [(service.quote.cost, service.transit_minutes / 60) for service in quotes.priced]


def reasons(quotes):
    by_carrier = {service.name.carrier: service.quote.reason for service in quotes.unpriced}
    assert len(by_carrier) == len(quotes.unpriced)
    return by_carrier


def test_each_service_without_a_price_has_its_reason(lane):
    expected = {
        "Early": "(tariffs.csv, line 6) is not in force until 2026-02-01",
        "Ended": "(timetables.csv, line 7) ended on 2025-06-30",
        "Heavy": "without a weight",
        "Lapsed": "(tariffs.csv, line 5) lapsed after 2025-12-31",
        "Mistimed": "timetable row (timetables.csv, line 9) was rejected",
        "Resting": "no departure within 120 days",
        "Small": "3 units exceed its capacity of 2",
        "Timeless": "(tariffs.csv, line 7) has no transit time, and fits no timetable row",
        "Typo": "(tariffs.csv, line 13) was rejected",
        "Unpriced": "no rate is in force",
        "Zoned": "shut out by a narrower one with another transit time (tariffs.csv, line 9)",
    }
    quotes = quotes_of(lane)
    assert prices(quotes) == [(50, 30), (70, 9), (363, 10)]
    assert reasons(quotes).keys() == expected.keys()
    for carrier, reason in reasons(quotes).items():
        assert expected[carrier] in reason


def test_a_scenario_scales_and_closes_as_in_a_run(lane):
    overrides = ("scale.rates=1.015", "scale.transit_times=2", 'close.carriers=["Zoned", "Small"]')
    quotes = quotes_of(lane, *overrides)
    assert prices(quotes) == [(Decimal("50.75"), 60), (Decimal("368.45"), 20)]
    assert lane.frontier(MONDAY, *overrides) == [(50.75, 60), (368.45, 24 + 20)]  # Monday's truck is too small.
    closed = [service.name.carrier for service in quotes.unpriced if "closed" in service.quote.reason]
    assert closed == ["Small", "Zoned", "Zoned"]


def test_a_closed_end_closes_every_service(lane):
    quotes = quotes_of(lane, 'close.locations=["Y"]')
    assert quotes.priced == []
    assert {service.quote.reason for service in quotes.unpriced} == {"it is closed in this scenario"}


def test_day_timing_takes_only_the_services_of_that_day(lane):
    on_wednesday = quotes_of(lane, "route.timing=day", day=date(2026, 1, 7))
    assert reasons(on_wednesday)["Dear"] == "it does not run on 2026-01-07"


def test_the_lines_are_printed_with_their_sources_and_users_text_stays_text(lane):
    done = command("quote", lane.root, "x", "y", "--date", MONDAY, "--quantity", 3)
    assert done.returncode == 0
    lines = [re.sub(" +", " ", line).strip() for line in done.stdout.splitlines()]
    assert lines[0] == "X to Y, Mon 2026-01-05: 3 of 14 services priced"
    assert lines[3] == "[red]Cheap, 30 hours: 50.00 USD"
    assert "freight 3 pallets 1.00 USD, minimum 50.00 50.00 tariffs.csv:4" in lines
    assert "freight 3 pallets 100.00 EUR at 1.1 330.00 tariffs.csv:2" in lines
    assert "fuel on 330.00 10% 33.00 tariffs.csv:3" in lines
    assert "give --kg" in done.stderr
    assert "rejected rows" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["X", "Y", "--kg", "2.5"], 0, "Heavy, 5 hours: 22.50 USD"),
        (["X", "78045"], 0, "Postal, 24 hours: 12.00 USD"),
        (["X", "Y", "--set", 'close.locations=["Y"]'], 1, "It is closed in this scenario."),
        (["Y", "X"], 1, "No timetable or tariff runs straight from Y to X"),
        (["X", "X"], 1, "starts at its destination"),
        (["X", "Y", "--cbm", "1,2"], 2, "--cbm (--volume-cbm) must be a positive number"),
    ],
)
def test_the_exit_status_says_whether_there_is_a_price(lane, arguments, status, words):
    done = command("quote", lane.root, *arguments, "--date", MONDAY)
    assert done.returncode == status
    assert words in done.stdout + done.stderr


def test_a_quote_on_unchanged_files_loads_no_heavy_library(lane):
    quotes_of(lane)
    program = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import freightplan.cli.main as m; m.main()"
    )
    arguments = ["quote", lane.root, "X", "Y", "--date", str(MONDAY)]
    done = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, text=True, check=True)
    modules = set(done.stdout.splitlines()[-1].split())
    assert "duckdb" in modules
    assert not modules & {"prefect", "numba", "cvxpy", "great_expectations"}


def test_a_quote_warns_of_a_lapsed_surcharge_and_of_doubtful_tariffs(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,rate,transit_hours,charge,valid_to,Kind
            A,X,Y,100,10,,,ocean
            A,X,Y,20,10,,,security
            A,,,5,,fuel,2025-12-31,
            B,X,Z,100,10,,,
            B,,,5,,toll,2025-12-31,
        """
    )
    warnings = " ".join(command("quote", space.root, "X", "Y", "--date", MONDAY).stderr.split())
    assert "the surcharge 'fuel' of A (tariffs.csv, line 4) lapsed after 2025-12-31" in warnings
    assert "toll" not in warnings
    assert "some tariffs may not be read as their carrier means them" in warnings
