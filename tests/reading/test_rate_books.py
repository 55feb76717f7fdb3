"""Tariffs, surcharges and zones are read as carriers write them, or rejected with the reason."""

from decimal import Decimal

import pytest
from reading.workbooks import workbook

from freightplan.tasks.planning.direct import current_inputs
from freightplan.warehouse.names import InputNames
from freightplan.workspace.config import load_settings
from freightplan.workspace.errors import FreightplanError

POUND = Decimal("0.45359237")


def outcomes(inputs, table, *columns):
    """Each row's values, or else the reason for its rejection."""
    return [
        rejection or tuple(values) for *values, rejection in inputs.tables[table].select(*columns, "rejection").rows()
    ]


def assert_outcomes(found, expected):
    """An expected text is a part of the reason for a rejection."""
    for outcome, wanted in zip(found, expected, strict=True):
        assert wanted in outcome if isinstance(wanted, str) else outcome == wanted, (outcome, wanted)


def test_a_column_in_two_units_takes_the_one_that_is_filled_in_or_the_original(space):
    cases = {
        "2,": (2,),
        ",0.125": (POUND / 8,),
        ",": (None,),
        "3.175,7": (7 * POUND,),
        "10,22.05": (10,),
        "0,0": (0,),
        "5,7": "column weight_kg: '5' disagrees with '7' under weight_lb",
        "0.5,1": "disagrees",
        "1000,2200": "disagrees",
        "5,heavy": "column weight_lb: 'heavy' is not a number",
        ",-1": "column weight_lb: '-1' is out of range",
    }
    rows = [f"p{number},{cells}" for number, cells in enumerate(cases)]
    space.tables(products="\n".join(["product,weight_kg,weight_lb", *rows]))
    assert_outcomes(outcomes(space.read(), "products", "weight_kg"), cases.values())


def test_every_unit_form_is_exact(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,rate,min_lb_per_pallet,Lbs per trip,round_in,max_miles,round_lb
            C,X,Y,1,1650.5,44000.25,0.5,10.55,0.0625
        """,
        distances="origin,destination,miles\nX,Y,10.55",
    )
    tables = space.read().tables
    km = Decimal("10.55") * Decimal("1.609344")
    assert tables["distances"]["km"].item() == km
    assert tables["tariffs"].select("min_kg_per_pallet", "kg_per_trip", "round_cm", "max_km", "round_kg").rows() == [
        (Decimal("1650.5") * POUND, Decimal("44000.25") * POUND, Decimal("1.27"), km, POUND / 16)
    ]


def test_the_trades_words_get_one_meaning_and_one_spelling(space):
    space.tables(
        products="product,commodity\np,General\nq,Chemicals",
        tariffs="""
            carrier,origin,destination,rate,charge,basis,commodity,equipment,pallets_per_trip
            C,X,Y,1,Ocean Freight,per container,FAK,40HC,21
            C,X,Y,1,OFR,W/M,chemicals,,
            C,X,Y,1,Line-haul,m³,,,
            C,X,Y,1,B/L fee,per B/L,,,
            C,X,Y,1,bl_fee,%,,40' hc,
            C,X,Y,18.5%,over 1.5 m,,,,
            C,X,Y,1,over 15 m,metric ton,,,
            C,X,Y,1,,ton,,,
            C,X,Y,1,,?,,,
            C,X,Y,5%,fuel,kg,,,
        """,
    )
    inputs = space.read()
    assert inputs.tables["products"]["commodity"].to_list() == [None, "Chemicals"]
    assert_outcomes(
        outcomes(inputs, "tariffs", "charge", "basis", "commodity", "equipment", "rate"),
        [
            ("freight", "trip", None, "40HC", 1),
            ("freight", "wm", "Chemicals", None, 1),
            ("freight", "cbm", None, None, 1),
            ("B/L fee", "shipment", None, None, 1),
            ("B/L fee", "percent", None, "40HC", 1),
            ("over 1.5 m", "percent", None, None, Decimal("18.5")),
            ("over 15 m", "tonne", None, None, 1),
            "'ton' is not one of",
            "'?' is not one of",
            "'5%' is a percentage, but the basis is kg",
        ],
    )


def test_a_row_has_one_likely_divisor(space):
    cases = {
        "5000,139,": "'139' is given beside volumetric_divisor",
        ",139,167": "'167' is given beside dim_factor",
        ",5000,": "move it to volumetric_divisor",
        ",,6000": "move it to volumetric_divisor",
        "167,,": "move it to kg_per_cbm",
        ",,1000": (1000,),
    }
    header = "carrier,origin,destination,rate,volumetric_divisor,dim_factor,kg_per_cbm"
    inputs = space.tables(tariffs="\n".join([header, *(f"C,X,Y,1,{cells}" for cells in cases)])).read()
    assert_outcomes(outcomes(inputs, "tariffs", "kg_per_cbm"), cases.values())
    assert set(inputs.rejected["row_key"]) == {"C | X | Y"}


def test_surcharges_come_from_files_folders_sheets_and_mappings_and_each_needs_a_name(space):
    space.file("a.xlsx", workbook({"Surcharges": [["carrier", "charge", "rate"], ["C", "fuel", (0.185, "0.0%")]]}))
    space.file("b.csv", "Fee\n7\n")
    space.file("surcharges/march.csv", "carrier,Surcharge,rate\nC,toll,2\nC,,3\nC,FRT,4\n")
    space.file("tariffs-extra.csv", "carrier,charge,rate\nC,seal,5\n")
    space.settings("""
        [sources.surcharges]
        file = "b.csv"
        columns = { rate = "Fee" }
        constants = { carrier = "C", charge = "documents" }
    """)
    inputs = space.read()
    assert inputs.findings.errors == []
    assert_outcomes(
        outcomes(inputs, "tariffs", "charge", "rate"),
        [("fuel", Decimal("18.5")), ("documents", 7), ("toll", 2), "needs a name", "'FRT' means freight", ("seal", 5)],
    )


@pytest.mark.parametrize("header", ["carrier,destination,rate,service", "carrier,destination,rate,charge"])
def test_freight_with_no_origin_column_is_one_error(space, header):
    inputs = space.tables(tariffs=header + "\nC,Y,1,base" * 9).read()
    (error,) = inputs.findings.errors
    assert "the column 'origin' is missing" in error
    assert inputs.rejected.is_empty()


def test_a_postcode_is_a_prefix_or_a_range(space):
    ranges = {
        "004-005": ("004", "005"),
        "004 – 005": ("004", "005"),
        "004 to 005": ("004", "005"),
        "SW1-SW9": ("SW1", "SW9"),
        "00-001 - 00-999": ("00-001", "00-999"),
        "780*": ("780", None),
        "00–950": ("00-950", None),
    }
    postcodes = ["00501", "00-950", "78045-1234", "100-0001", "M5V-2T6", "M5V 2T6", "LV-1050"]
    cases = {f",,{cell},": value for cell, value in ranges.items()}
    cases |= {f",,{cell},": (cell, None) for cell in postcodes}
    cases |= {
        ",,004,005": ("004", "005"),
        ",,4-12,": "differ in length",
        ",,4,005": "column postcode_to: '005' gives a range whose ends differ in length",
        ",,789-770,": "ends before it starts",
        ',,"100, 101",': "is not a postcode",
        ",,100-,": "is not a postcode",
        ",,,005": "Fill in where it starts",
        ",,,": "Give a location, a country or a postcode",
        "X,US,,": "beside a country or a postcode",
        "X,,100,": "beside a country or a postcode",
    }
    space.tables(zones="\n".join(["zone,location,country,postcode,postcode_to", *(f"Z,{cells}" for cells in cases)]))
    assert_outcomes(outcomes(space.read(), "zones", "postcode", "postcode_to"), cases.values())


ZONED_PLACES = {
    "locations": "location\nPlant\nTown",
    "zones": """
        zone,carrier,country,postcode
        Near,C,US,004-005
        Far,,US,750
        Far,,FR,750
        North,,CA,
    """,
}


def test_a_tariff_may_name_its_carriers_zones_and_an_order_their_postcodes(space):
    ends = ["route,00501", "flow,00401", "parcel,005", "route,99999", "route,75001", "route,North"]
    orders = [f"{number},2026-01-05,p,1,Plant,{end}" for number, end in enumerate(ends)]
    inputs = space.tables(
        **ZONED_PLACES,
        orders="\n".join(["order_id,order_date,product,quantity,origin,handling,destination", *orders]),
        tariffs="""
            carrier,origin,destination,rate
            C,Plant,near,1
            D,Far,Town,1
            D,Plant,Near,1
            C,Plant,Nort,1
            C,Plant,00501,1
        """,
        distances="origin,destination,km\nPlant,Far,1",
    ).read()
    assert_outcomes(
        outcomes(inputs, "tariffs", "destination"),
        [("Near",), ("Town",), "a zone of other carriers", "Did you mean 'North'?", "is not in locations or zones"],
    )
    assert_outcomes(
        outcomes(inputs, "orders", "destination"),
        [("00501",), ("00401",), ("005",), "no zone has it", "several countries in zones: FR, US", "is a zone"],
    )
    assert_outcomes(outcomes(inputs, "distances", "km"), ["is not in locations"])


def test_a_command_takes_a_postcode_and_no_zone(space):
    space.tables(**ZONED_PLACES, tariffs="carrier,origin,destination,rate\nC,Plant,Near,1")
    with current_inputs(space.workspace, load_settings(space.workspace)) as connection:
        names = InputNames(connection)
        assert names.find("location", "00501") == "00501"
        for name, reason in {"Near": "is a zone", "75001": "several countries", "99999": "no location"}.items():
            with pytest.raises(FreightplanError, match=reason):
                names.find("location", name)


def test_a_name_that_is_a_location_and_a_zone_is_an_error(space):
    space.tables(locations="location\nTown", zones="zone,country\ntown,US")
    assert "zones.csv, line 2, column zone: 'Town' is both a zone and a location" in space.errors()
