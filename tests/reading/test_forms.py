"""The example's tables, saved again in the forms that people use, read as the clean ones do."""

import csv
import io
import json
import unicodedata
from datetime import date, time

import polars as pl
import pytest
from reading.workbooks import workbook

from support.workspaces import ROOT, Space

SPANISH_HEADERS = {
    "carrier": "Transportista",
    "mode": "Modo",
    "origin": "Origen",
    "destination": "Destino",
    "rate": "Tarifa",
    "transit_days": "Días de tránsito",
    "weekdays": "Días",
    "departure_time": "Hora de salida",
    "basis": "Base",
    "cutoff_hours": "Corte (horas)",
    "order_id": "No. de pedido",
    "order_date": "Fecha",
    "product": "Producto",
    "quantity": "Cantidad",
    "location": "Ubicación",
    "latitude": "Latitud",
    "longitude": "Longitud",
    "timezone": "Zona horaria",
    "weight_kg": "Peso (kg)",
    "cost": "Costo",
    "handling_hours": "Horas de maniobra",
}
ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman")


def example_tables():
    """Returns each table as rows of text, headers first. One name gets an accent, so that encodings matter."""
    tables = {}
    for file in sorted((ROOT / "examples/metz-toluca/inputs").iterdir()):
        text = file.read_text().replace("Mexico City", "México")
        tables[file.stem] = list(csv.reader(io.StringIO(text)))
    return tables


def with_headers_changed(rows, change):
    headers, *body = rows
    return [list(map(change, headers)), *body]


def with_values_changed(rows, change):
    headers, *body = rows
    return [headers, *(list(map(change, row)) for row in body)]


def typed(cell):
    """Returns a cell as the number, date or time that a spreadsheet would make of it."""
    for parse in (float, date.fromisoformat, time.fromisoformat):
        try:
            return parse(cell)
        except ValueError:
            pass
    return cell or None


def with_decimal_comma(cell):
    if not isinstance(typed(cell), float):
        return cell
    return f"{float(cell):,.2f}".translate(str.maketrans(",.", ".,"))


def in_capitals_with_wide_spaces(cell):
    return unicodedata.normalize("NFD", cell.upper().replace(" ", "  "))


def as_csv(rows, delimiter=",", newline="\n"):
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter, lineterminator=newline).writerows(rows)
    return saved.getvalue()


def as_records(rows):
    headers, *body = with_values_changed(rows, typed)
    return [dict(zip(headers, row, strict=True)) for row in body]


def as_parquet(rows):
    saved = io.BytesIO()
    pl.DataFrame(as_records(rows), infer_schema_length=None).write_parquet(saved)
    return saved.getvalue()


def as_csv_with_title_and_margins(rows):
    rows_with_margins = [["", *row, ""] for row in rows]
    return as_csv([["Rates, 2026"], [], *rows_with_margins, ["", ""], []])


def as_workbook_with_title_and_notes(rows):
    rows_with_margin = [[None, *row] for row in with_values_changed(rows, typed)]
    return workbook({"Hoja1": [["Title"], [], *rows_with_margin], "Notes": [["Hi"]]})


def in_capitals(header):
    return header.replace("_", " ").upper()


def in_spanish(header):
    return SPANISH_HEADERS.get(header, header)


FORMS = {
    "semicolons and decimal commas": (
        "csv",
        lambda rows: as_csv(with_values_changed(rows, with_decimal_comma), ";", "\r\n"),
    ),
    "tabs": ("tsv", lambda rows: as_csv(rows, "\t")),
    "pipes": ("txt", lambda rows: as_csv(rows, "|")),
    "bare CR": ("csv", lambda rows: as_csv(rows, newline="\r")),
    "Excel's hint": ("csv", lambda rows: "sep=;\n" + as_csv(rows, ";")),
    "title and margins": ("csv", as_csv_with_title_and_margins),
    "padding": ("csv", lambda rows: as_csv([[f"  {cell}\xa0" for cell in row] for row in rows])),
    "repeated headers": ("csv", lambda rows: as_csv([*rows[:2], rows[0], *rows[2:]])),
    "headers in capitals": ("csv", lambda rows: as_csv(with_headers_changed(rows, in_capitals))),
    "Spanish headers": ("csv", lambda rows: as_csv(with_headers_changed(rows, in_spanish))),
    "decomposed accents": ("csv", lambda rows: unicodedata.normalize("NFD", as_csv(rows))),
    "xlsx": ("xlsx", as_workbook_with_title_and_notes),
    "xlsx of text": ("xlsx", lambda rows: workbook({"Sheet1": rows})),
    "parquet": ("parquet", as_parquet),
    "json": ("json", lambda rows: json.dumps(as_records(rows), default=str)),
    "wrapped json": ("json", lambda rows: json.dumps({"count": 1, "data": as_records(rows)}, default=str)),
    "json lines": ("jsonl", lambda rows: "\n".join(json.dumps(record, default=str) for record in as_records(rows))),
}
"""For each form, its file extension, and the function that saves a table's rows in it."""


def read_all(space):
    inputs = space.read()
    assert (inputs.findings.errors, inputs.rejected.rows()) == ([], [])
    return {name: table.drop("file", "line").rows() for name, table in inputs.tables.items()}


@pytest.fixture(scope="module")
def clean_space(tmp_path_factory):
    space = Space(tmp_path_factory.mktemp("clean"))
    for name, rows in example_tables().items():
        space.file(f"{name}.csv", as_csv(rows))
    return space


@pytest.fixture(scope="module")
def clean_tables(clean_space):
    return read_all(clean_space)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_an_encoding_reads_as_utf8_does(space, clean_tables, encoding):
    for name, rows in example_tables().items():
        space.file(f"{name}.csv", as_csv(rows).encode(encoding))
    assert read_all(space) == clean_tables


@pytest.mark.parametrize("form", FORMS)
def test_a_form_reads_as_the_clean_file_does(space, clean_tables, form):
    extension, save = FORMS[form]
    for name, rows in example_tables().items():
        space.file(f"{name}.{extension}", save(rows))
    assert read_all(space) == clean_tables


def test_one_workbook_with_names_in_any_case_and_spacing_gives_the_same_plan(space, clean_space):
    tables = example_tables()
    tables["tariffs"] = with_values_changed(tables["tariffs"], in_capitals_with_wide_spaces)
    sheets = {name.title(): with_values_changed(rows, typed) for name, rows in tables.items()}
    space.file("everything.xlsx", workbook(sheets))
    assert space.plan()["route_legs"].rows() == clean_space.plan()["route_legs"].rows()
