"""The example's tables, saved again in the forms that people use, read as the clean ones do."""

import csv
import io
import json
import unicodedata
from datetime import date, time

import polars as pl
import pytest
import xlsxwriter

from support.workspaces import ROOT, Space

SPANISH = {
    **{"carrier": "Transportista", "mode": "Modo", "origin": "Origen", "destination": "Destino", "rate": "Tarifa"},
    **{"transit_days": "Días de tránsito", "weekdays": "Días", "departure_time": "Hora de salida", "basis": "Base"},
    **{"cutoff_hours": "Corte (horas)", "order_id": "No. de pedido", "order_date": "Fecha", "product": "Producto"},
    **{"quantity": "Cantidad", "location": "Ubicación", "latitude": "Latitud", "longitude": "Longitud"},
    **{"timezone": "Zona horaria", "weight_kg": "Peso (kg)", "cost": "Costo", "handling_hours": "Horas de maniobra"},
}


def example_tables():
    """With an accent in one name, so that encodings matter."""
    files = sorted((ROOT / "examples/metz-toluca/inputs").iterdir())
    return {
        file.stem: list(csv.reader(io.StringIO(file.read_text().replace("Mexico City", "México")))) for file in files
    }


def text(rows, delimiter=",", newline="\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=newline).writerows(rows)
    return out.getvalue()


def typed(cell):
    for parse in (float, date.fromisoformat, time.fromisoformat):
        try:
            return parse(cell)
        except ValueError:
            pass
    return cell or None


def records(rows):
    return [dict(zip(rows[0], map(typed, row), strict=True)) for row in rows[1:]]


def workbook(sheets, **formats):
    """Cells are values, or pairs of a value and its number format."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                for column, cell in enumerate(row):
                    value, shown = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(line, column, value, shown and book.add_format({"num_format": shown}))
            formats.get(name, lambda _: None)(sheet)
    return out.getvalue()


def as_parquet(rows):
    pl.DataFrame(records(rows), infer_schema_length=None).write_parquet(out := io.BytesIO())
    return out.getvalue()


def european(cell):
    return f"{float(cell):,.2f}".translate(str.maketrans(",.", ".,")) if isinstance(typed(cell), float) else cell


def cells(change):
    return lambda rows: [rows[0], *([change(cell) for cell in row] for row in rows[1:])]


FORMS = {
    **{
        encoding: ("csv", lambda rows, encoding=encoding: text(rows).encode(encoding))
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman")
    },
    "semicolons and decimal commas": ("csv", lambda rows: text(cells(european)(rows), ";", "\r\n")),
    "tabs": ("tsv", lambda rows: text(rows, "\t")),
    "pipes": ("txt", lambda rows: text(rows, "|")),
    "bare CR": ("csv", lambda rows: text(rows, newline="\r")),
    "Excel's hint": ("csv", lambda rows: "sep=;\n" + text(rows, ";")),
    "titles and gaps": (
        "csv",
        lambda rows: text([["Rates, 2026"], [], *(["", *row, ""] for row in rows), ["", ""], []]),
    ),
    "padding": ("csv", lambda rows: text([[f"  {cell}\xa0" for cell in row] for row in rows])),
    "repeated header": ("csv", lambda rows: text([*rows[:2], rows[0], *rows[2:]])),
    "loud headers": ("csv", lambda rows: text([[name.replace("_", " ").upper() for name in rows[0]], *rows[1:]])),
    "Spanish headers": ("csv", lambda rows: text([[SPANISH.get(name, name) for name in rows[0]], *rows[1:]])),
    "decomposed accents": ("csv", lambda rows: unicodedata.normalize("NFD", text(rows))),
    "xlsx": (
        "xlsx",
        lambda rows: workbook({"Hoja1": [["Title"], [], *([None, *r] for r in cells(typed)(rows))], "Notes": [["Hi"]]}),
    ),
    "xlsx of text": ("xlsx", lambda rows: workbook({"Sheet1": rows})),
    "parquet": ("parquet", as_parquet),
    "json": ("json", lambda rows: json.dumps(records(rows), default=str)),
    "wrapped json": ("json", lambda rows: json.dumps({"count": 1, "data": records(rows)}, default=str)),
    "json lines": ("jsonl", lambda rows: "\n".join(json.dumps(record, default=str) for record in records(rows))),
}


def read_all(space):
    inputs = space.read()
    assert (inputs.findings.errors, inputs.rejected.rows()) == ([], [])
    return {name: table.drop("file", "line").rows() for name, table in inputs.tables.items()}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    space = Space(tmp_path_factory.mktemp("clean"))
    for name, rows in example_tables().items():
        space.file(f"{name}.csv", text(rows))
    return space


@pytest.fixture(scope="module")
def wanted(clean):
    return read_all(clean)


@pytest.mark.parametrize("form", FORMS)
def test_a_form_reads_as_the_clean_file_does(space, wanted, form):
    extension, save = FORMS[form]
    for name, rows in example_tables().items():
        space.file(f"{name}.{extension}", save(rows))
    assert read_all(space) == wanted


def test_one_workbook_with_names_in_any_case_and_spacing_gives_the_same_plan(space, clean):
    tables = example_tables()
    tables["tariffs"] = cells(lambda cell: unicodedata.normalize("NFD", cell.upper().replace(" ", "  ")))(
        tables["tariffs"]
    )
    space.file("everything.xlsx", workbook({name.title(): cells(typed)(rows) for name, rows in tables.items()}))
    assert space.plan()["route_legs"].rows() == clean.plan()["route_legs"].rows()


def test_a_workbook_is_read_as_it_is_shown(space):
    header = ["order_id", "order_date", "product", "quantity"]
    rows = [
        header,
        [(70801, "000000"), date(2026, 1, 5), "NA", 1.125],
        [1447296446.7, 46027, "p", "2,5"],
        [None, 46027, "q", 1],
    ]
    discounts = [["min_boxes", "discount_percent"], [2, (0.076944, "0.00%")]]
    merge = {
        "orders": lambda sheet: sheet.merge_range(2, 0, 3, 0, 1447296446.7),
        "orders old": lambda sheet: sheet.hide(),
    }
    space.file("book.xlsx", workbook({"orders": rows, "orders old": rows, "parcel discounts": discounts}, **merge))
    found = [
        (order, product, float(units))
        for order, product, units in space.clean("orders", "order_id", "product", "quantity")
    ]
    assert found == [("070801", "NA", 1.125), ("1447296446.7", "p", 2.5), ("1447296446.7", "q", 1)]
    assert float(space.clean("parcel_discounts", "discount_percent")[0][0]) == 7.6944


def test_a_broken_formula_is_rejected_and_not_taken_for_blank(space):
    def formulas(sheet):
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")
        sheet.write_formula(2, 1, "=1+1", None, "")
        sheet.write_formula(3, 1, "=1+1", None, 2)

    inputs = space.file(
        "transfers.xlsx", workbook({"S": [["location", "cost"], ["X"], ["Y"], ["Z"]]}, S=formulas)
    ).read()
    assert inputs.rejected.select("file", "line").rows() == [("transfers.xlsx[S]", 2), ("transfers.xlsx[S]", 3)]
    assert inputs.tables["transfers"]["cost"][2] == 2


def test_a_sheet_that_is_nearly_a_table_is_an_error_and_not_skipped(space):
    good, bad = ([[name, "order_date", "product", "quantity"], ["A", 46027, "p", 1]] for name in ("order_id", "ordr"))
    assert (
        "orders.xlsx[Feb], line 1: the column 'order_id' is missing"
        in space.file("orders.xlsx", workbook({"Jan": good, "Feb": bad})).errors()
    )


def test_a_stray_far_cell_is_refused_before_it_takes_the_memory(space):
    space.file("holidays.xlsx", workbook({"S": [["date"]]}, S=lambda sheet: sheet.write(1_000_000, 16_000, "x")))
    assert "limit of 50,000,000 cells" in space.errors()
