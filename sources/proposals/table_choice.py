"""Says which input table a block holds, and which header gives each of its columns."""

from ...workspace.settings import Source
from ..mapping.column_names import names_of
from ..mapping.headers import match_headers
from ..tables import TABLES
from ..tables.declaration import NUMERIC
from ..values.dates import first_day_of_month
from .blocks import Block
from .cell_kinds import is_date
from .header_meanings import HeaderMeaning, header_meaning, meaning_of
from .matrix_headers import matrix_header
from .vocabulary import DISTANCE, TOTAL, UNITS, first_mentioned, is_one_of, mentions

_STAND_INS = {
    "tariffs": {"zone": "destination", "postcode": "destination", "country": "destination", "product": "service",
                "pallets": "max_pallets", "weight": "max", "max_weight": "max", "min_weight": "min"},
    "orders": {"postcode": "destination"},
    "zones": {"destination": "location"},
    "forecasts": {"destination": "location", "origin": "location"},
}  # fmt: skip
"""What a meaning stands for in a table that has no column of its name, unless a better header gives that column."""
_FEWEST_COLUMNS_OF_A_MATRIX = 2
_COST_OF_A_MISSING_COLUMN = 1.5


def column_headers(block: Block, table_name: str) -> dict[str, str]:
    """Returns the header for each of our columns: the one that the reader would take, else the likeliest."""
    table = TABLES[table_name]
    names = names_of(table)
    claims: list[tuple[tuple[int, int], str, str]] = []
    for field in match_headers(table, Source.model_validate({}), list(block.columns)).fields:
        claims.append(((0, 0), field.name, field.header))
    stand_ins = _STAND_INS.get(table_name, {})
    for header, cells in block.columns.items():
        found = header_meaning(header)
        if found is None or not any(cells):
            continue
        stem = stand_ins.get(found.meaning, found.meaning)
        name = stem if stem in names else f"{stem}_{_unit_of(found, cells)}"
        precedence = 2 + list(stand_ins).index(found.meaning) if found.meaning in stand_ins else 1
        if name in names:
            claims.append(((precedence, found.rank), name, header))

    headers: dict[str, str] = {}
    for _, claimed_name, header in sorted(claims, key=lambda claim: claim[0]):
        name = _date_or_time(claimed_name, block.columns[header])
        is_taken = header in headers.values() or any(names[name].column == names[other].column for other in headers)
        needs_numbers = table.by_name[names[name].column].kind in NUMERIC
        is_all_words = any(block.columns[header]) and not any(map(str.isdigit, "".join(block.columns[header])))
        if not is_taken and not (needs_numbers and is_all_words):
            headers[name] = header
    return dict(sorted(headers.items(), key=lambda item: block.headers.index(item[1])))


def headers_across(block: Block) -> list[str]:
    """Returns the headers over amounts that are no known word. They may be places, or the numbers of zones."""
    unknown = [header for header in block.columns if not meaning_of(header) and not matrix_header(header)]
    return [header for header in unknown if block.holds_amounts(header)]


def header_with(block: Block, meaning: str) -> str | None:
    return next((header for header in block.columns if meaning_of(header) == meaning), None)


def choose_table(block: Block, context: str, named_table: str | None) -> str | None:
    """Returns the table that fits a block best. `context` is the file's name and the text around the block."""
    if named_table in TABLES and named_table != "tariffs" and _fit(block, named_table) > 0:
        return named_table
    is_goods = header_with(block, "quantity") or header_with(block, "order_id")
    prices = [header for header in block.columns if matrix_header(header) and block.holds_amounts(header)]
    tariff_columns = set(column_headers(block, "tariffs")) - {"rate", "service"}
    if prices and not is_goods and (tariff_columns or len(prices) >= _FEWEST_COLUMNS_OF_A_MATRIX):
        return "exchange_rates" if len(column_headers(block, "exchange_rates")) == len(block.columns) else "tariffs"

    across = headers_across(block)
    fits = {name: _fit(block, name) for name in TABLES}
    best = max(fits, key=lambda name: fits[name])
    periods = [header for header in across if not is_one_of(header, TOTAL)]
    if len(periods) >= _FEWEST_COLUMNS_OF_A_MATRIX and all(map(_is_period, periods)):
        return "forecasts"
    if fits[best] > 1:
        return best
    if header_with(block, "postcode") and mentions(context, "zone, zones, zona, zonas, Zonen"):
        return "zones"
    if len(across) >= _FEWEST_COLUMNS_OF_A_MATRIX and not is_goods and len(across) * 2 >= len(block.columns):
        speaks_of_distance = mentions(f"{context} {block.headers[0]}", DISTANCE)
        speaks_of_rates = mentions(context, "per, por, je, par")
        return "distances" if speaks_of_distance and not speaks_of_rates else "tariffs"
    return best if fits[best] > 0 else None


def _is_period(header: str) -> bool:
    return is_date(header) or first_day_of_month(header) is not None


def _date_or_time(name: str, cells: list[str]) -> str:
    """Returns the column that suits the cells, because ETD and ETA stand over dates as well as over clock times."""
    event, _, kind = name.partition("_")
    if event not in ("departure", "arrival") or kind not in ("date", "time"):
        return name
    if any(map(is_date, cells)):
        return f"{event}_date"
    return f"{event}_time" if any(":" in cell for cell in cells) else name


def _unit_of(found: HeaderMeaning, cells: list[str]) -> str | None:
    """Returns the unit in a header, or else the one in the cells under it, as in '33 days'."""
    return found.unit or first_mentioned(" ".join(cells[:20]), UNITS)


def _fit(block: Block, table_name: str) -> float:
    """Scores a table by the columns that a block has, less the required ones that it lacks."""
    table = TABLES[table_name]
    given = {names_of(table)[name].column for name in column_headers(block, table_name)}
    if len(given) < 2:
        return 0
    missing = [column for column in table.columns if column.required and column.name not in given]
    if table_name == "timetables" and "departure_date" in given:  # A carrier's own list of sailings needs no more.
        return len(given)
    return len(given) - len(missing) * _COST_OF_A_MISSING_COLUMN
