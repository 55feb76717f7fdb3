"""A unit, basis or currency in a header counts, and a hint never suggests another unit."""

from datetime import date
from decimal import Decimal

import pytest
from reading.cells import linked, outcomes

from freightplan.sources.mapping.header_messages import header_errors, header_notes
from freightplan.sources.mapping.headers import match_headers
from freightplan.sources.tables import TABLES
from freightplan.workspace.settings import Source

ORDER = ["order_id", "order_date", "product", "quantity"]


def layout_of(table, headers, **mapping):
    source = Source.model_validate(mapping)
    layout = match_headers(TABLES[table], source, headers)
    return layout, header_errors(layout, TABLES[table], source), header_notes(layout, TABLES[table], source)


def test_a_matched_header_gives_the_basis_and_currency(space):
    expected = {
        "Rate per kg": ("kg", None, None),
        "rate_per_lb": ("lb", None, None),
        "Price (EUR)": ("shipment", None, "EUR"),
        "Rate €": ("shipment", None, "EUR"),
        "EUR/100 kg": ("kg", 100, "EUR"),
        "Preis in € je Palette": ("pallet", None, "EUR"),
        "Rate (SEK/t)": ("tonne", None, "SEK"),
        "Rate (cents/lb)": ("lb", 100, None),
        "Rate per EUR pallet": ("pallet", None, None),
    }
    for number, header in enumerate(expected):
        space.file(f"tariffs/{number}.csv", f"carrier,origin,destination,{header}\nC,X,Y,5")
    tariffs = linked(space, "tariffs")
    assert tariffs.findings.errors == []
    assert outcomes(tariffs, "basis", "per", "currency") == list(expected.values())


@pytest.mark.parametrize(
    ("header", "constants", "error"),
    [
        ("Rate per kg", 'basis = "pallet"', "says per kg, but the basis is pallet"),
        ("EUR/100 kg", "per = 10", "says per 100 kg"),
        ("Price (EUR)", 'currency = "USD"', "the constant currency is USD"),
        ("Rate per ton", "", 'basis = "tonne"'),
        ("Rate per ton", 'basis = "tonne"', None),
        ("Rate per tonne", 'basis = "kg", per = 1000', None),
        ("Rate per unit", 'basis = "kg"', None),
        ("Price per truck", 'basis = "shipment"', None),
    ],
)
def test_a_header_that_contradicts_a_constant_stops_the_run(space, header, constants, error):
    space.settings(f'[sources.tariffs]\ncolumns = {{ rate = "{header}" }}\nconstants = {{ {constants} }}')
    space.tables(tariffs=f"carrier,origin,destination,{header}\nC,X,Y,5\nC,X,Z,6")
    errors = linked(space, "tariffs").findings.errors
    assert [error in found for found in errors] == ([True] if error else [])


def test_a_row_that_contradicts_its_header_is_rejected(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,charge,EUR/kg,basis,currency
            C,X,Y,,2,pallet,
            C,X,Y,,2,,GBP
            C,X,Y,,£2,,
            C,X,Y,fuel,12%,,
        """
    )
    basis, column, cell, percent = outcomes(linked(space, "tariffs"), "basis")
    assert "per kg by its header" in basis
    assert "is not in GBP" in column
    assert "as its header says" in cell
    assert percent == ("percent",)


def test_each_header_of_a_matrix_has_its_own_terms_and_a_dash_makes_no_row(space):
    space.settings(
        """
        [sources.tariffs.unpivot]
        "Freight" = {}
        "FSC EUR/KG" = { charge = "fuel" }
        """
    )
    space.tables(tariffs="carrier,origin,destination,Freight,FSC EUR/KG\nC,X,Y,£90,0.5\nC,X,Z,$ -,-\nC,X,W,80,")
    found = outcomes(linked(space, "tariffs"), "basis", "currency")
    assert found == [("shipment", "GBP"), ("kg", "EUR"), ("shipment", None)]


def test_a_cost_in_another_currency_is_unread_unless_mapped_and_then_an_error(space):
    space.tables(orders=f"{','.join(ORDER)},Freight paid (EUR)\nA,2026-01-05,p,1,5")
    orders = linked(space, "orders")
    assert (outcomes(orders, "actual_cost"), orders.findings.errors) == ([(None,)], [])
    assert "must be in USD" in orders.findings.notes[0]
    space.settings('[sources.orders.columns]\nactual_cost = "Freight paid (EUR)"')
    assert "must be in USD" in linked(space, "orders").findings.errors[0]


@pytest.mark.parametrize(
    ("table", "header", "name"),
    [
        ("orders", "Weight (t)", "weight_t"),
        ("orders", "Weight (g)", "weight_g"),
        ("orders", "weight_oz", "weight_oz"),
        ("orders", "Gewicht in kg", "weight_kg"),
        ("orders", "Weight (metric tons)", "weight_t"),
        ("orders", "Volume (m³)", "volume_cbm"),
        ("orders", "Volume cu ft", "volume_cft"),
        ("products", "length_mm", "length_mm"),
        ("tariffs", "Laufzeit (Tage)", "transit_days"),
        ("tariffs", "Min charge (EUR)", "minimum_charge"),
        ("tariffs", "t_per_trip", "t_per_trip"),
        ("orders", "G. Weight", None),
        ("orders", "Weight (tons)", None),
        ("tariffs", "Max T", None),
        ("transfers", "Cost per kg", None),
    ],
)
def test_a_header_is_matched_in_its_unit(table, header, name):
    layout, _, _ = layout_of(table, [header])
    assert [field.name for field in layout.fields] == ([name] if name else [])


def test_a_later_unit_gives_way_to_a_header_that_was_always_read():
    layout, _, _ = layout_of("orders", [*ORDER, "weight_t", "weight_kg"])
    assert layout.unknown == ("weight_t",)


@pytest.mark.parametrize(
    ("name", "header", "remedy"),
    [
        ("max_kg", "Weight (lb)", 'max_lb = "Weight (lb)"'),
        ("max_kg", "grossWeightLbs", "max_lb"),
        ("max_lb", "Gewicht in t", "max_t"),
        ("max_kg", "Weight (tons)", "max_t or max_short_tons"),
        ("max_t", "Weight (short tons)", "max_short_tons"),
        ("max_kg", "Volume (m3)", "measures something else"),
        ("transit_hours", "Laufzeit (Tage)", "transit_days"),
        ("transit_hours", "Werktage", "transit_days"),
        ("max_t", "Weight (tons)", None),
        ("max_kg", "G.W.", None),
        ("max_kg", "Weight G", None),
        ("min_kg", "Weight (min)", None),
        ("transit_days", "T/T", None),
        ("transit_days", "Transit min", None),
        ("round_cm", "Step in cm", None),
    ],
)
def test_a_mapped_header_may_not_contradict_its_unit(name, header, remedy):
    _, errors, _ = layout_of("tariffs", ["carrier", "origin", "destination", "rate", header], columns={name: header})
    assert [remedy in error for error in errors] == ([True] if remedy else [])


@pytest.mark.parametrize(
    ("header", "advice"),
    [
        ("Wieght (t)", "Did you mean 'weight_t'?"),
        ("Net weight (g)", "Did you mean 'weight_g'?"),
        ("Weight (tons)", "weight_t or weight_short_tons."),
        ("Weight", "Give its unit in the name"),
    ],
)
def test_a_hint_keeps_the_unit_of_the_header(header, advice):
    _, _, (note,) = layout_of("orders", [*ORDER, header])
    assert advice in note


def test_the_mapping_offered_for_a_missing_column_keeps_the_unit_of_the_header():
    _, (error,), _ = layout_of("timetables", ["carrier", "mode", "origin", "destination", "Transit total (days)"])
    assert 'transit_days = "Transit total (days)"' in error


def test_tonnes_at_a_mapped_rate_per_kg_are_priced_by_weight(space):
    space.settings('[sources.tariffs.columns]\nrate = "Rate per kg"')
    space.tables(
        tariffs="""
            Carrier,Mode,Origin,Destination,Rate per kg,Transit hours
            Skyco,air,A,B,2.5,5
            Otherco,air,A,B, $ -   ,5
        """,
        orders="order_id,order_date,product,quantity,origin,destination,Weight (t)\nS1,2026-01-05,coil,1,A,B,12",
    )
    assert space.frontier(date(2026, 1, 5)) == [(Decimal(30_000), 5)]
