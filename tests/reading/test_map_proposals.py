"""`map` finds the table, the header row and the matrix, and leaves what it cannot know to be filled in."""

import csv
import io
import tomllib
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

from freightplan.sources.mapping.input_files import input_files
from freightplan.sources.proposals.file_proposal import propose
from freightplan.sources.proposals.matrix_headers import PriceHeader, matrix_header
from freightplan.sources.proposals.preview import preview
from freightplan.sources.proposals.toml_text import proposal_text
from freightplan.workspace.settings import Settings
from support.workspaces import csv_lines, shared

FILL_IN = '"FILL IN"'
DEFAULTS = Settings.model_validate({})


def proposed(inputs, file):
    return propose(file, input_files(inputs), DEFAULTS)


def only_draft(space, text, file="sheet.csv"):
    space.file(file, csv_lines(text))
    (draft,) = proposed(space.workspace.inputs, file).drafts
    return draft


def rows_read(space, draft, *columns):
    read = preview(draft, input_files(space.workspace.inputs), DEFAULTS)
    assert read.problems == []
    return [tuple(row[read.headers.index(column)] for column in columns) for row in read.rows]


OCEAN = ["Ocean freight 20'GP", "Ocean freight 40'GP", "Ocean freight 40'HC", "BAF 20'", "BAF 40'"]
LOCAL_CHARGES = ("tariffs", 3, ["20'", "40'/HC", "Per B/L"])
AIR = [("tariffs", 5, ["-45", "+{min_kg}", "FSC/KG", "SSC/KG"])]
FOUND = {
    "air-breaks/kestrel-air-2026-03.xlsx": AIR,
    "air-breaks/kestrel-air-2026-04.xlsx": AIR,
    "ocean-fcl/halcyon-fak-2026-03.xlsx": [("tariffs", [6, 7], OCEAN), LOCAL_CHARGES, LOCAL_CHARGES],
    "parcel-zones/wren-ground-rates.csv": [("tariffs", 6, ["Zone {destination}"]), ("tariffs", None, [])],
    "parcel-zones/wren-chart-381.csv": [("zones", 4, [])],
    "road-pallets/palettentarif-2026.csv": [
        ("tariffs", 6, ["{max_pallets} Pal.", "Maut je Pal."]),
        ("zones", 6, []),
        ("tariffs", 14, ["Zuschlag"]),
    ],
    "shop-export/shop-sales.csv": [("orders", 1, [])],
    "shop-export/shop-catalog.csv": [("products", 1, [])],
    "erp-header-items/EKKO.csv": [("orders", None, [])],
    "erp-header-items/EKPO.csv": [("orders", None, [])],
}


@pytest.mark.parametrize("name", FOUND)
def test_finds_the_table_the_header_row_and_the_matrix(name):
    case, file = name.split("/")
    drafts = proposed(shared(f"cases/sheets/{case}/inputs"), file).drafts
    found = [(draft.table, draft.keys.get("header_row"), list(draft.keys.get("unpivot", []))) for draft in drafts]
    assert found == FOUND[name]


def box(pallets, kg, cbm):
    unknown = f"pallets_per_trip = {FILL_IN}, kg_per_trip = {FILL_IN}, cbm_per_trip = {FILL_IN}"
    return unknown, f"pallets_per_trip = {pallets}, kg_per_trip = {kg}, cbm_per_trip = {cbm}"


MEMPHIS = (f"origin = {FILL_IN}", 'origin = "Memphis DC"')
CORRECTIONS = {
    "air-breaks": [],
    "erp-header-items": [],
    "ocean-fcl": [box(10, 24000, 28), box(21, 26000, 58), box(21, 26000, 66)],
    "parcel-zones": [MEMPHIS, MEMPHIS, ('mode = "parcel"', 'transit_days = 5\nmode = "parcel"')],
    "road-pallets": [(f"country = {FILL_IN}", 'country = "DE"')],
    "shop-export": [(f"origin = {FILL_IN}", 'origin = "Workshop"')],
}
"""Each line that a user has to correct or add."""


@pytest.mark.parametrize("case", CORRECTIONS)
def test_a_proposal_with_its_gaps_filled_gives_the_expected_prices(space, case):
    space.copy(shared(f"cases/sheets/{case}"))
    top_level_settings = space.workspace.settings.read_text(encoding="utf-8").split("\n\n")[0]
    files = [name.split("/")[1] for name in FOUND if name.startswith(case) and "EKPO" not in name]
    text = "".join(proposal_text(proposed(space.workspace.inputs, file)) for file in files)
    for proposed_line, corrected_line in CORRECTIONS[case]:
        assert proposed_line in text
        text = text.replace(proposed_line, corrected_line, 1)

    plans = space.settings(f"{top_level_settings}\n{text}").plan(date(2026, 3, 2))["order_plans"]

    with (space.root / "expected.csv").open(encoding="utf-8") as file:
        expected = {row["order_id"]: Decimal(row["cost"]) for row in csv.DictReader(file) if row["cost"]}
    assert dict(plans.select("order_id", "planned_cost").drop_nulls().rows()) == expected


def test_a_spanish_sheet_with_weights_across_and_a_surcharge_in_a_footnote(space):
    space.file(
        "tarifa.csv",
        csv_lines("""
            Transportes Almendro - Tarifa nacional;;;;;
            Vigencia del 15/01/2026 al 31/12/2026;;;;;
            Origen: Zaragoza;;;;;
            Destino;Plazo (días);Hasta 50 kg;Hasta 100 kg;Hasta 250 kg;Más de 250 kg
            Madrid / Toledo;1;18,50;27,90;49,00;0,19
            Sevilla;2;24,10;consultar;66,30;0,26
            Precios en euros. Recargo de combustible del 9 %.;;;;;
        """),
    )
    rates, fuel = proposed(space.workspace.inputs, "tarifa.csv").drafts
    assert (rates.keys["header_row"], rates.keys["last_row"], rates.keys["blank"]) == (4, 6, ["consultar"])
    assert rates.keys["unpivot"] == {
        "Hasta {max_kg} kg": {"basis": "shipment"},
        "Más de 250 kg": {"min_kg": 250, "basis": "FILL IN"},  # 0,19 is no price for a whole shipment.
    }
    first = rows_read(space, rates, "carrier", "origin", "destination", "rate", "max_kg", "currency", "valid_from")[0]
    assert first == ("Transportes Almendro", "Zaragoza", "Madrid", "18.5", "50", "EUR", "2026-01-15")
    assert list(fuel.keys["values"]["rate"].values()) == ["FILL IN"]


def test_a_french_workbook_with_a_sheet_for_each_origin_and_zones_under_a_merged_cell(space):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        workbook.add_worksheet("Sommaire").write("A1", "Conditions générales")
        for city, price in (("Lyon", 7), ("Lille", 8)):
            sheet = workbook.add_worksheet(f"Départ {city}")
            sheet.write_row("B1", ["Transporteur", "Colis Mistral", "Devise", "EUR"])
            sheet.merge_range("B3:B4", "Poids jusqu'à (kg)")
            sheet.merge_range("C3:E3", "Zone")
            sheet.write_row("C4", [1, 2, 3])
            sheet.write_row("B5", [2, price, price + 1, price + 2])
            sheet.write_row("B6", [5, price + 3, price + 4, price + 5])
    space.file("grille.xlsx", content.getvalue())
    proposal = proposed(space.workspace.inputs, "grille.xlsx")
    _, lille = proposal.drafts
    assert lille.keys["header_row"] == [3, 4]
    assert lille.keys["constants"]["volumetric_divisor"] == "FILL IN"
    last = rows_read(space, lille, "carrier", "origin", "destination", "max_kg", "rate", "basis", "currency")[-1]
    assert last == ("Colis Mistral", "Lille", "3", "5", "13", "shipment", "EUR")
    assert "'Sommaire' has no row of headers" in proposal_text(proposal)


def test_a_portuguese_sheet_with_places_across_and_no_carrier(space):
    draft = only_draft(
        space,
        """
        Tabela de fretes em R$ por tonelada,,,
        Origem,Santos,Paranaguá,Rio Grande
        Sorriso,410,395,sob consulta
        Rio Verde,260,285,340
        """,
    )
    assert draft.keys["constants"] == {"carrier": "FILL IN", "currency": "BRL"}
    first = rows_read(space, draft, "carrier", "origin", "destination", "rate", "basis")[0]
    assert first == ("?", "Sorriso", "Santos", "410", "tonne")


def test_two_header_rows_saved_as_csv(space):
    draft = only_draft(
        space,
        """
        sep=;
        Ladehafen;Löschhafen;Seefracht;;THC;
        ;;20' DV;40' HQ;20';40'
        Hamburg;Santos;900;1500;200;300
        """,
    )
    assert rows_read(space, draft, "equipment", "rate") == [
        ("20GP", "900"),
        ("40HC", "1500"),
        ("20GP", "200"),
        ("40HC", "300"),
    ]


def test_rates_that_fall_are_for_each_pallet_and_keep_smaller_loads_out(space):
    draft = only_draft(space, "From,To,up to 2 pallets,up to 6 pallets\nA,B,60,45")
    assert list(draft.keys["unpivot"].values()) == [
        {"max_pallets": 2, "basis": "pallet"},
        {"min_pallets": 3, "max_pallets": 6, "basis": "pallet"},
    ]


def test_nothing_that_changes_a_price_is_dropped_or_assumed(space):
    draft = only_draft(
        space,
        """
        Air Freight Rates,,,,,
        From,To,+45,+100,FSC/kg,XRAY
        FRA,JFK,3,2,on request,25
        FRA,LIM,on request,*,,
        A minimum of 70 applies.,,,,,
        """,
    )
    unknown = [name for name, value in draft.keys["constants"].items() if value == "FILL IN"]
    assert sorted(unknown) == ["carrier", "currency", "minimum_charge", "volumetric_divisor"]
    assert draft.keys["unpivot"]["XRAY"] == {"charge": "XRAY", "minimum_charge": 0, "basis": "FILL IN"}
    assert "blank" not in draft.keys


def test_an_order_with_no_destination_does_not_take_the_one_above(space):
    draft = only_draft(space, "Auftrag,Datum,Artikel,Menge,Ziel\n1,2026-03-02,a,1,Ulm\n2,2026-03-02,a,1,")
    assert (draft.table, draft.keys.get("fill_down")) == ("orders", None)


@pytest.mark.parametrize(
    ("text", "table", "columns"),
    [
        ("Voyage,POL,POD,ETD,ETA\n1E,A,B,2026-03-02,2026-03-30", "timetables", 5),
        ("km,Ulm,Bonn\nUlm,0,430\nBonn,430,0", "distances", 1),
        ("Commande,Date,Article,Qté,Destinataire\n1,2026-03-02,a,1,Metz", "orders", 5),
        ("SKU,Ship-to,2026-01-01,2026-02-01,2026-03-01\na,Ulm,5,4,6", "forecasts", 2),
        ("Delivery,Plant,Customer,Material,Delivery Qty,Ship date\n8,P,C,M,5,2026-03-02\nTotal,,,,5,", "orders", 6),
        ("currency,date,rate\nEUR,2026-03-01,1.08", "exchange_rates", 3),
        ("Lane from,Origin,Destination,Price per kg,Min\nx,A,B,0.5,40", "tariffs", 3),
    ],
)
def test_other_tables(space, text, table, columns):
    draft = only_draft(space, text)
    assert (draft.table, len(draft.columns)) == (table, columns)


@pytest.mark.parametrize(
    ("header", "meaning"),
    [
        ("40HQ", PriceHeader(None, "trip", "40", ("40HC",))),
        ("20 pies", PriceHeader(None, "trip", "20")),
        ("45 kg", PriceHeader(band_unit="kg", high=45)),
        ("Q100", PriceHeader(band_unit="kg", low=100)),
        ("ab 1.000 kg", PriceHeader(band_unit="kg", low=1000)),
        ("501-1000 lb", PriceHeader(band_unit="lb", low=501, high=1000)),
        ("20 palettes", PriceHeader(band_unit="pallets", high=20)),
        ("M5C", PriceHeader(band_unit="lb", low=500)),
        ("Zona B", PriceHeader(zone="B")),
        ("Preis je 100 kg", PriceHeader(basis="100 kg")),
        ("Pedágio %", PriceHeader("toll", "percent")),
        ("Remarks", None),
    ],
)
def test_headers_of_a_matrix(header, meaning):
    assert matrix_header(header) == meaning


def test_users_text_stays_text_in_toml_and_in_comments(space):
    header = 'x"\n[route]\\ \x1b'
    rows = io.StringIO()
    csv.writer(rows).writerows([["From", "To", "Rate", header], ["A\nsolver = 1", "B", "5", "6"]])
    space.file("a[1].csv", rows.getvalue().encode())
    proposal = proposed(space.workspace.inputs, "a[1].csv")
    assert header in proposal.drafts[0].keys["unpivot"]
    assert tomllib.loads(proposal_text(proposal)) == {"sources": {"tariffs": [proposal.drafts[0].keys]}}
