"""A currency, basis, percent sign or unit in a cell is read as a person would read it."""

from decimal import Decimal

from reading.cells import linked, outcomes

from freightplan.sources.formats.sheet import NATIVE


def assert_rows(space, table, headers, start, expected, *columns):
    """Reads a row for each key of `expected`, whose value is the row's values or a part of its only fault."""
    rows = [f"{start}|{cells}".replace("{n}", str(number)) for number, cells in enumerate(expected)]
    space.file(f"{table}.txt", "\n".join([headers, *rows]))
    result = linked(space, table)
    assert result.findings.errors == []
    for (cells, wanted), found in zip(expected.items(), outcomes(result, *columns), strict=True):
        if isinstance(wanted, str):
            assert wanted in found and " & " not in found, (cells, found)
        else:
            assert found == tuple(Decimal(str(v)) if isinstance(v, float) else v for v in wanted), cells
    return result


def assert_tariffs(space, headers, expected, *columns):
    return assert_rows(space, "tariffs", f"carrier|origin|destination|{headers}", "C|X|Y", expected, *columns)


def assert_orders(space, headers, expected, *columns):
    return assert_rows(
        space, "orders", f"order_id|order_date|product|{headers}", "{n}|2026-01-05|p", expected, *columns
    )


def test_a_sign_in_a_cell_is_the_currency_of_its_row(space):
    expected = {
        "EUR 1.250,00||": (1250, "EUR"),
        "1250 USD||": (1250, None),
        "1.250,- €||": (1250, "EUR"),
        "90 euro||": (90, "EUR"),
        "450 zł||": (450, "PLN"),
        f"{NATIVE}1250.5 €||": (1250.5, "EUR"),
        "$5||": (5, None),
        "$5||MXN": (5, "MXN"),
        "5|£20|": (5, "GBP"),
        "$5|CAD 20|": (5, "CAD"),
        "€5|$ -|": (5, "EUR"),
        "RMB 5||RMB": (5, "RMB"),
        "€5|£20|": "is in GBP, but rate is in EUR",
        "€5||USD": "is not in USD",
        "$5||EUR": "is not in EUR",
        "¥5||": "Give the row's currency",
        "5 KGS||": "is not in USD",
        "€5||Euroland": "is not a currency code",
    }
    assert_tariffs(space, "rate|minimum_charge|currency", expected, "rate", "currency")


def test_a_sign_outranks_a_constant_unless_another_amount_follows_the_constant(space):
    space.settings('[sources.tariffs.constants]\ncurrency = "GBP"')
    expected = {"€5|": ("EUR",), "5|": ("GBP",), "€5|€9": ("EUR",), "€5|9": "minimum_charge has no sign"}
    assert_tariffs(space, "rate|minimum_charge", expected, "currency")


def test_a_rate_may_state_its_basis(space):
    expected = {
        "fuel|9,75 %|": (9.75, "percent", None),
        f"fuel|{NATIVE}16.25%|": (16.25, "percent", None),
        "|2,50/kg|": (2.5, "kg", None),
        "|€ 12 per 100 kg|": (12, "kg", 100),
        "|40 EUR/CBM|": (40, "cbm", None),
        "|40 per W/M|": (40, "wm", None),
        "|2/kg|pallet": "is per kg, but the basis is pallet",
        "fuel|5%|kg": "is a percentage, but the basis is kg",
        "|30/ton|": 'basis = "tonne"',
        "|2/kg or 50|": "is not a number",
    }
    assert_tariffs(space, "charge|rate|basis", expected, "rate", "basis", "per")


def test_an_accounting_dash_is_no_price_for_freight_and_zero_elsewhere(space):
    expected = {"| $ -   |": "gives no price", "|- ¥|": "gives no price", "|$ -|50": (0,), "fuel|$ -|": (0,)}
    assert_tariffs(space, "charge|rate|minimum_charge", expected, "rate")


def test_a_unit_in_a_cell_is_converted_to_that_of_its_column(space):
    expected = {
        "1|12 kg|": (1, 12, None),
        "1|12|2 m³": (1, 5.44310844, 2),
        "1|7 lb 4 oz|500 l": (1, 3.2885446825, 0.5),
        "1|1,5 t|2 m3": (1, 1500, 2),
        f"{NATIVE}3 cartons|{NATIVE}12.125 kg|": (3, 12.125, None),
        "3 pcs|250g|": (3, 0.25, None),
        "1|#N/A|-": (1, None, None),
        "1|12 tons|": "1,000 kg or of 2,000 lb",
        "1|12 cm|": "is not a number",
        "2 pallets||": "is not a number",
        "#N/A||": "spreadsheet error",
    }
    assert_orders(space, "quantity|weight_lb|volume_cbm", expected, "quantity", "weight_kg", "volume_cbm")


def test_a_duration_is_read_in_its_own_unit(space):
    expected = {
        "1|25 days": (600,),
        "1|3d": (72,),
        "1|1,5 Tage": (36,),
        "1|2 weeks": (336,),
        "1|1d 6h": (30,),
        "1|3 working days": "is not a number",
        "1|25-27 days": "is not a number",
    }
    assert_tariffs(space, "rate|transit_hours", expected, "transit_hours")


def test_an_apostrophe_that_marks_text_is_dropped(space):
    expected = {"'2|'05401": (2, "05401"), "1|'s-Hertogenbosch": (1, "'s-Hertogenbosch")}
    assert_orders(space, "quantity|destination", expected, "quantity", "destination")
