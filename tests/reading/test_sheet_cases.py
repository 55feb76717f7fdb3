"""Sheets in the shapes that carriers send give the right prices, however they are saved."""

import csv
import io
import re
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
from reading.mapped_sheets import as_csv, as_xlsx, read, sheets_of

from freightplan.sources.tables import TABLES
from support.workspaces import ROOT, expected, shared

# Each case's mapped files, with the number of title rows that hold the cells which its mapping names.
MAPPED_FILES = {
    "ocean-fcl": {"halcyon-fak-2026-03.xlsx": 4},
    "air-breaks": {"kestrel-air-2026-03.xlsx": 3, "kestrel-air-2026-04.xlsx": 3},
    "parcel-zones": {"wren-ground-rates.csv": 3, "wren-chart-381.csv": 0},
    "road-pallets": {"palettentarif-2026.csv": 3},
    "shop-export": {"shop-sales.csv": 0},
}


@pytest.mark.parametrize("case", MAPPED_FILES)
def test_every_order_costs_what_was_worked_out(space, case):
    plans = space.copy(shared(f"cases/sheets/{case}")).plan(date(2026, 3, 2))["order_plans"]
    costs = {row["order_id"]: Decimal(row["cost"]) if row["cost"] else None for row in expected(f"sheets/{case}")}
    planned = dict(plans.select("order_id", "planned_cost").drop_nulls().rows())
    assert planned == {order: cost for order, cost in costs.items() if cost is not None}


def mapped_rows(space, case):
    tables = (
        ["orders"]
        if case == "shop-export"
        else ["tariffs", "zones"]
        if "zones" in case or "road" in case
        else ["tariffs"]
    )
    return [Counter(read(space, name).rows(*TABLES[name].by_name)) for name in tables]


def save_again(space, file, sheets, form):
    """Replaces a file, and changes no more of the mapping than the file's name."""
    path = space.workspace.inputs / file
    path.unlink()
    settings = space.workspace.settings.read_text()
    if form == "xlsx":
        space.file(f"{path.stem}.xlsx", as_xlsx(sheets))
        settings = settings.replace(file, f"{path.stem}.xlsx")
    else:
        for name, rows in sheets.items():
            space.file(f"{path.stem}-{name}.csv", as_csv(rows, *form))
            settings = settings.replace(f'{file}"\nsheet = "{name}"', f'{path.stem}-{name}.csv"')
        settings = settings.replace(file, f"{path.stem}-Sheet1.csv").replace("*.xlsx", "*.csv")
    space.settings(settings)


@pytest.mark.parametrize("case", MAPPED_FILES)
def test_a_sheet_reads_the_same_when_saved_in_other_ways_or_with_a_longer_title(space, case):
    original = shared(f"cases/sheets/{case}")
    as_it_came = mapped_rows(space.copy(original), case)
    assert as_it_came[0]
    for form, adds_a_row in [
        ("xlsx", True),
        ((",", "utf-8"), False),
        ((";", "cp1252"), True),
        (("\t", "utf-16"), False),
    ]:
        for path in space.workspace.inputs.iterdir():
            path.unlink()
        space.copy(original)
        for file, title_rows in MAPPED_FILES[case].items():
            sheets = sheets_of(original / "inputs" / file)
            for rows in sheets.values() if adds_a_row else ():
                has_short_title = rows[0][0] == "Local charges"
                rows.insert(0 if has_short_title else title_rows, ["Ask your agent\nfor other lanes"])
            save_again(space, file, sheets, form)
        assert mapped_rows(space, case) == as_it_came, form


RECIPES = {
    "ocean": (
        ("origin", "destination", "charge", "equipment", "rate", "currency", "transit_hours"),
        [
            (port, "Rotterdam", charge, equipment, rate, "USD", 792)
            for charge, equipment, rate in [
                ("freight", "20GP", 1180),
                ("freight", "40HC", 2040),
                ("BAF", "20GP", 215),
                ("BAF", "40HC", 430),
            ]
            for port in ("Shanghai", "Ningbo")
        ]
        + [
            (port, "Gdansk", charge, equipment, rate, "USD", 960)
            for charge, equipment, rate in [("freight", "20GP", 1410), ("BAF", "20GP", 240), ("BAF", "40HC", 480)]
            for port in ("Shanghai", "Ningbo")
        ],
    ),
    "air": (
        ("charge", "min_kg", "max_kg", "rate", "minimum_charge"),
        [
            ("freight", None, 45, 4.6, 75),
            ("freight", 45, None, 3.4, 75),
            ("freight", 100, None, 2.55, 75),
            ("fuel", None, None, 0.62, 0),
        ],
    ),
    "parcel": (
        ("destination", "basis", "rate", "line"),
        [
            ("2", "shipment", 9.5, 3),
            ("3", "shipment", 10.14, 3),
            ("2", "shipment", 9.8, 4),
            ("3", "shipment", 10.53, 4),
            (None, "percent", 16.25, 1),
        ],
    ),
    "road": (
        ("destination", "max_pallets", "basis", "rate"),
        [
            ("Nord", 1, "shipment", 54.5),
            ("Nord", 2, "shipment", 98.4),
            ("Nord", None, "pallet", 2.35),
            ("Süd", 1, "shipment", 76.3),
            ("Süd", None, "pallet", 7.6),
        ],
    ),
    "shop": (
        ("order_id", "product", "quantity", "destination", "status"),
        [("#2046", "CANDLE", 1, "85719", "open"), ("#2046", "CANDLE", 2, "85719", "open")],
    ),
}


@pytest.mark.parametrize("name", RECIPES)
def test_a_recipe_of_the_manual_reads_its_sheet_as_csv_and_as_a_workbook(space, name):
    page = (ROOT / "docs/sheets.md").read_text()
    [(text, settings)] = re.findall(rf"`{name}\.csv`\n```csv\n(.*?)```\n```toml\n(.*?)```", page, re.DOTALL)
    columns, rows = RECIPES[name]
    table = "orders" if name == "shop" else "tariffs"
    space.settings(settings).file(f"{name}.csv", text)
    assert read(space, table).rows(*columns) == rows

    (space.workspace.inputs / f"{name}.csv").unlink()
    cells = list(csv.reader(io.StringIO(text), delimiter=";" if name == "road" else ","))
    assert read(space.file(f"{name}.xlsx", as_xlsx({"Rates": cells})), table).rows(*columns) == rows
    if name == "road":
        assert read(space, "zones").rows("zone", "postcode") == [("Nord", "20-22"), ("Nord", "28"), ("Süd", "70-89")]
