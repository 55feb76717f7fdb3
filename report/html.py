"""Writes report.html: one file that needs no network."""

import json
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import jinja2

from .. import sql
from ..warehouse.store import Connection, fetch_frame
from ..warehouse.swap import replacing
from ..workspace.paths import Workspace
from .library import chart_library
from .scope import Scope, opened

_PAGE = Path(__file__).parent / "page"
_SCRIPTS = ("dom", "charts", "map", "explorer", "routes", "flows", "pickups", "imports", "parcels", "overview")
_MOST_SHOWN, _MOST_BYTES, _LONGEST_TEXT = 200, 9_000_000, 400
_NOT_DRAWN = ("plans",)


def write_report(workspace: Workspace, scope: Scope) -> Path:
    """Where the page would be too large, it shows fewer orders."""
    with opened(workspace.plans, scope) as connection:
        most = _MOST_SHOWN
        while len(page := _page(_data(connection, most), workspace.root.name).encode()) > _MOST_BYTES and most > 1:
            most //= 3
    with replacing(workspace.report) as file:
        file.write_bytes(page)
    return workspace.report


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return f"{value[:_LONGEST_TEXT]}…" if isinstance(value, str) and len(value) > _LONGEST_TEXT else value


def _data(connection: Connection, most: int) -> dict[str, list[dict[str, Any]]]:
    """Each file of sql/report becomes a table, which those after it may read."""
    connection.execute(f"set variable most = {max(most, 1)}")
    data = {
        "runs": fetch_frame(
            connection, "select plan_date, scenario, currency, version from shown_runs order by 1"
        ).to_dicts()
    }
    for name, query in sql.statements("report").items():
        connection.execute(f"create or replace temp table {name} as {query}")
        if name not in _NOT_DRAWN:
            frame = fetch_frame(connection, f"from temp.{name}").drop(
                "run_id", "scenario" if name != "scenarios" else "", strict=False
            )
            data[name] = [{key: _plain(value) for key, value in row.items()} for row in frame.iter_rows(named=True)]
    return data


def _for_json(value: Decimal | date) -> float | str:
    return float(value) if isinstance(value, Decimal) else value.isoformat()


def _page(data: dict[str, list[dict[str, Any]]], title: str) -> str:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_PAGE), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters |= {
        "money": lambda amount: "" if amount is None else f"{amount:,.2f}",
        "whole": lambda number: "" if number is None else f"{number:,}",
        "percent": lambda share: "" if share is None else f"{share:.1%}",
    }
    return templates.get_template("report.html").render(
        **data,
        title=title,
        currency=data["runs"][-1]["currency"] if data["runs"] else "",
        style=(_PAGE / "style.css").read_text(encoding="utf-8"),
        # With no < in it, nothing in the data can end its script element.
        data=json.dumps(data, default=_for_json, separators=(",", ":"), ensure_ascii=False).replace("<", r"\u003c"),
        library=chart_library(),
        script="\n".join((_PAGE / f"{name}.js").read_text(encoding="utf-8") for name in _SCRIPTS),
    )
