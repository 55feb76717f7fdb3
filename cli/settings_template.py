"""Writes the freightplan.toml of a new workspace, in which every setting is a comment that a user can turn on."""

import json

from pydantic import BaseModel

from ..workspace.settings import Settings

# [close] and [scale] belong in scenarios, so only the closing examples show them.
_SECTIONS = ("route", "packing", "border", "flow", "pickup", "consolidation", "carriers", "design", "publish")

# These settings are unset by default. TOML cannot say that, so each shows a typical value instead.
_SAMPLE_VALUES = {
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

_CLOSING_EXAMPLES = """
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


def settings_template() -> str:
    """Returns the text of the file. It is made from the declaration of the settings, so it cannot go out of date."""
    defaults = Settings.model_validate({})
    lines = ["# Every setting is optional. To change one, remove the # before it.", *_commented_settings(defaults)]
    for name in _SECTIONS:
        lines += ["", f"[{name}]", *_commented_settings(getattr(defaults, name))]
    return "\n".join(lines) + "\n" + _CLOSING_EXAMPLES


def _commented_settings(section: BaseModel) -> list[str]:
    """Returns a comment line for each setting of a section, with its default or a sample, and its description."""
    defaults = section.model_dump(mode="json", exclude={"sources"})
    lines = []
    for name, field in type(section).model_fields.items():
        if field.description:  # A field with no description is a section itself.
            value = _SAMPLE_VALUES.get(name) or json.dumps(defaults[name])  # TOML writes simple values as JSON does.
            lines.append(f"# {name} = {value}  # {field.description}")
    return lines
