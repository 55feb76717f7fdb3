"""A matrix is read in the units, numbers and months that its headers show."""

from datetime import date

import pytest
from reading.mapped_sheets import read

from freightplan.workspace.errors import FreightplanError
from support.workspaces import command

RATES = 'columns = { destination = "To" }\nconstants = { carrier = "C", origin = "A" }\n'
FORECAST = 'columns = { location = "Site", product = "SKU" }\nunpivot = { "{period_start}" = {} }'
KM_IN_100_MILES = 160.9344


def mapped(space, table, text, keys):
    space.file("sheet.csv", text).settings(f'[sources.{table}]\nfile = "sheet.csv"\n{keys}')
    return read(space, table)


@pytest.mark.parametrize("key", ['"up to {max_kg} lb" = {}', '"up to 100 lb" = { max_kg = 100 }'])
def test_pounds_in_a_key_are_not_taken_for_kg(space, key):
    with pytest.raises(FreightplanError, match="Write max_lb instead"):
        mapped(space, "tariffs", "To,up to 100 lb\nB,50\n", f"{RATES}unpivot = {{ {key} }}")


def test_the_unit_after_a_range_is_that_of_both_ends(space):
    with pytest.raises(FreightplanError, match="Write min_lb instead"):
        mapped(space, "tariffs", "To,1-99 lb\nB,50\n", RATES + 'unpivot = { "{min_kg}-{max_lb} lb" = {} }')


@pytest.mark.parametrize("key", ['"up to {max_lb} lb" = {}', '"up to 100 lb" = { max_kg = 45.359237 }'])
def test_pounds_in_a_key_may_be_named_or_converted(space, key):
    reading = mapped(space, "tariffs", "To,up to 100 lb\nB,50\n", f"{RATES}unpivot = {{ {key} }}")
    assert reading.rows("max_kg") == [(pytest.approx(45.359237),)]


@pytest.mark.parametrize(
    ("bands", "weights"),
    [
        (["500", "1.000", "2.500"], [500, 1000, 2500]),
        (["500 kg", "1,000 kg", "2,500 kg"], [500, 1000, 2500]),
        (["1", "1.500", "2"], [1, 1.5, 2]),
        (["1", "1.500", "2.500"], [1, 1.5, 2.5]),
    ],
)
def test_the_order_of_bands_tells_thousands_from_decimals(space, bands, weights):
    text = "To;" + ";".join(f"bis {band}" for band in bands) + "\nB;50.5;80.25;120\n"
    reading = mapped(space, "tariffs", text, RATES + 'unpivot = { "bis {max_kg}" = {} }')
    assert reading.rows("max_kg", "rate") == list(zip(weights, [50.5, 80.25, 120], strict=True))


@pytest.mark.parametrize(
    ("corner", "headers", "keys", "distances"),
    [
        ("Miles", "B,C", '"{destination}" = {}', [KM_IN_100_MILES, KM_IN_100_MILES]),
        ("From", "B (mi),C (km)", '"{destination} (mi)" = {}, "{destination} (km)" = {}', [KM_IN_100_MILES, 100]),
        (
            "From",
            "Miles City,Troy MI",
            '"Miles City" = { destination = "Miles City" }, "{destination}" = {}',
            [100, 100],
        ),
    ],
)
def test_distances_are_in_the_unit_that_the_matrix_states(space, corner, headers, keys, distances):
    mapping = f'columns = {{ origin = "{corner}" }}\nunpivot = {{ {keys} }}'
    reading = mapped(space, "distances", f"{corner},{headers}\nA,100,100\n", mapping)
    assert [km for (km,) in reading.rows("km")] == pytest.approx(distances)


@pytest.mark.parametrize("month", ["Feb 2026", "2026-02", "02/2026", "févr. 2026", "febrero de 2026"])
def test_a_forecast_may_have_months_and_a_total_across_the_top(space, month):
    reading = mapped(space, "forecasts", f"Site,SKU,{month},Total\nA,p,10,10\n", FORECAST)
    assert reading.rows("period_start", "pallets") == [(date(2026, 2, 1), 10)]
    assert "'Total', whose numbers are not read" in reading.notes


def test_a_month_with_two_digits_is_not_guessed(space):
    reading = mapped(space, "forecasts", "Site,SKU,Feb-26\nA,p,10\n", FORECAST)
    assert "may end in a year or in a day" in reading.frame["fault:period_start"].item()


def test_a_total_that_fill_down_completes_is_noted(space):
    text = "order_id,order_date,product,quantity\n1,2026-03-02,p,2\n,,Total Care,3\n,,Total,5\n"
    reading = mapped(space, "orders", text, 'fill_down = ["order_id", "order_date"]')
    assert "line 4 looks like a total" in reading.notes


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("Location,SKU,Jan 2026,Feb 2026,Total\nA,p,10,12,22\nB,p,1,5,6\n", "[[sources.forecasts]]"),
        (",Lyon,Paris,Lille\nLyon,0,465,690\nParis,465,0,225\n", 'origin = "column A"'),
        ("Miles,Lyon,Paris,Lille\nLyon,0,100,690\nParis,100,0,225\n", "160.9344"),
        ("Origin,Dest,MC,L5C,M5C\nA,B,95,42,36\nA,C,99,52,46\n", 'minimum_charge = "MC"'),
    ],
)
def test_map_knows_these_matrices(space, text, line):
    proposal = command("map", space.file("sheet.csv", text).root, "sheet.csv").stdout
    assert line in proposal
    assert "Convert them" not in proposal
