"""Writes report.html, a single file that holds its data, style and scripts, and so needs no network."""

import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import jinja2

from ..warehouse.swap import replacing
from ..workspace.paths import Workspace
from .chart_library import chart_library
from .page_data import PageData, fetch_page_data
from .scope import Scope, connect_to_scope

_PAGE_FOLDER = Path(__file__).parent / "page"

_USUAL_ROW_LIMIT = 200  # A drop-down list of more orders than this is no longer of use.
_MAX_PAGE_BYTES = 9_000_000  # The page stays under the 10 MB that mail servers commonly accept.
_ROW_LIMIT_DIVISOR = 3  # Cutting the rows to a third each time keeps the number of tries small.


def write_report(workspace: Workspace, scope: Scope) -> Path:
    """Writes the report of the published runs in the scope, and returns its path."""
    page = _render_within_size_limit(workspace, scope)
    with replacing(workspace.report) as file:
        file.write_bytes(page)
    return workspace.report


def _render_within_size_limit(workspace: Workspace, scope: Scope) -> bytes:
    """Returns the page, drawn again with fewer orders and rows until it is small enough or no fewer can be shown."""
    row_limit = _USUAL_ROW_LIMIT
    while True:
        with connect_to_scope(workspace.plans, scope) as connection:
            page_data = fetch_page_data(connection, row_limit)
        page = _render(page_data, title=workspace.root.name).encode()
        if len(page) <= _MAX_PAGE_BYTES or row_limit == 1:
            return page
        row_limit = max(row_limit // _ROW_LIMIT_DIVISOR, 1)


def _render(page_data: PageData, title: str) -> str:
    """Returns the page. The templates draw the summary from the rows, and the scripts draw the rest from a copy."""
    template = _template_environment().get_template("report.html")
    return template.render(
        **page_data,
        title=title,
        style=(_PAGE_FOLDER / "style.css").read_text(encoding="utf-8"),
        data_json=_to_embedded_json(page_data),
        chart_library=chart_library(),
        script=_page_script(),
    )


def _template_environment() -> jinja2.Environment:
    """Returns a Jinja environment that escapes users' text, with filters that write numbers and leave nulls blank."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_PAGE_FOLDER), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {
        "money": lambda amount: "" if amount is None else f"{amount:,.2f}",
        "whole": lambda number: "" if number is None else f"{number:,}",
        "percent": lambda share: "" if share is None else f"{share:.1%}",
    }
    return environment


def _page_script() -> str:
    """Returns all the page's scripts as one. The sections come last, because they draw at once and use the others."""
    files = sorted(_PAGE_FOLDER.glob("*.js"), key=lambda file: (file.name.startswith("section_"), file.name))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def _to_embedded_json(page_data: PageData) -> str:
    """Returns the data as JSON in which every < is escaped, so that no user's text can end its script element."""
    text = json.dumps(page_data, default=_to_json_value, separators=(",", ":"), ensure_ascii=False)
    return text.replace("<", r"\u003c")


def _to_json_value(value: Decimal | date) -> float | str:
    """Converts the two types that JSON lacks: money becomes a number, and a date or time becomes ISO text."""
    return float(value) if isinstance(value, Decimal) else value.isoformat()
