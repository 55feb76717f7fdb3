"""The init command."""

import json
from pathlib import Path

from pydantic import BaseModel

from ..examples import example_files, example_names
from ..sources.tables import TABLES
from ..workspace.errors import FreightplanError, UsageError
from ..workspace.settings import Settings
from .output import say

_SAMPLES = {
    "date_order": '"dmy"',
    "decimal_mark": '","',
    "encoding": '"cp1252"',
    "points": "11",
    "iterations": "5000",
    "max_length_and_girth_cm": "300",
    "max_gross_kg": "30",
    "cost_per_m2": "1.5",
    "tare_kg_per_m2": "0.6",
    "feed_url": '"https://bwt.cbp.gov/xml/bwt.xml"',
    "postgres_url": '"postgresql://planner@localhost/freight"',
}
_ENDING = """
# Map a file whose name, headers or values are not freightplan's.
# [sources.orders]
# file = "exports/shipments-*.xlsx"
# columns = { order_id = "Shipment No", weight_lb = "Gross" }
# constants = { origin = "Toluca" }

# Plan a what-if with --scenario strike.
# [scenarios.strike]
# close.modes = ["train"]
# scale.rates = 1.1
"""


def _commented(section: BaseModel) -> list[str]:
    values = section.model_dump(mode="json", exclude={"sources"})
    return [
        f"# {name} = {_SAMPLES.get(name) or json.dumps(values[name])}  # {field.description}"
        for name, field in type(section).model_fields.items()
        if field.description
    ]


def settings_template() -> str:
    settings = Settings.model_validate({})
    lines = ["# Every setting is optional. To change one, remove the # before it.", *_commented(settings)]
    for name in ("route", "packing", "border", "flow", "pickup", "consolidation", "carriers", "design", "publish"):
        lines += ["", f"[{name}]", *_commented(getattr(settings, name))]
    return "\n".join(lines) + "\n" + _ENDING


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    """Never replaces a file that differs."""
    for name, content in files.items():
        if (folder / name).exists() and (folder / name).read_bytes() != content:
            raise FreightplanError(f"{folder / name} is already there, and would be replaced. Choose a new folder.")
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def require_no_other_inputs(folder: Path, files: dict[str, bytes]) -> None:
    """Example rows must never mix with real ones."""
    present = (path for path in (folder / "inputs").rglob("[!.]*") if path.is_file())
    if other := next((path for path in present if path.relative_to(folder).as_posix() not in files), None):
        raise FreightplanError(f"{folder} already has inputs of its own, such as {other.name}. Choose a new folder.")


def init_workspace(folder: Path, example: str | None) -> None:
    if example is None:
        files = {f"inputs/{name}.csv": ",".join(TABLES[name].by_name).encode() + b"\n" for name in TABLES}
        write_files(folder, {"freightplan.toml": settings_template().encode(), **files})
        say(f"Made {folder}. Fill in the tables in {folder / 'inputs'}, or put your own files there.")
    elif example in example_names():
        require_no_other_inputs(folder, example_files(example))
        write_files(folder, example_files(example))
        say(f"Made {folder}. Its README.md says which data is real, and what to try.")
    else:
        raise UsageError(f"No example is called '{example}'. There are: {', '.join(example_names())}.")
    say(f"Next: freightplan check {folder}")
