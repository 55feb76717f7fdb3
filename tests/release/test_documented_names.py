"""Every name that a release documented is still there, with the same meaning."""

import copy
import json
import pkgutil
import tomllib

import pytest
from release import surface
from release.releases import CHECKOUT, run_command

from freightplan.workspace.errors import FreightplanError

TOP_LEVEL = "Top level"
ONE_ORDER = "order_id,order_date,product,quantity\nA,2026-01-05,part,1\n"


def test_every_python_name_keeps_its_fields_parameters_and_defaults(release):
    assert surface.broken_promises(release.record("python_names"), surface.python_names()) == []


def test_every_command_keeps_its_arguments_and_flags(release):
    assert surface.broken_promises(release.record("commands"), surface.commands()) == []


def test_every_setting_keeps_its_default_and_its_values(release):
    assert surface.broken_promises(release.record("settings"), surface.settings(CHECKOUT)) == []


def test_every_input_column_keeps_its_default_and_its_values_and_no_other_is_required(release):
    assert surface.broken_promises(release.record("input_tables"), surface.input_tables(CHECKOUT)) == []


def test_every_deployment_is_still_in_prefect_yaml(release):
    """An entrypoint may be spelled anew, as the next test holds the released spelling."""
    released = release.record("deployments")
    for parts in released.values():
        del parts["(deployment)"]["entrypoint"]
    assert surface.broken_promises(released, surface.deployments(CHECKOUT)) == []


def test_every_released_entrypoint_leads_to_the_flow_that_is_deployed_today(release):
    today = surface.deployments(CHECKOUT)
    for name, parts in release.record("deployments").items():
        flow = pkgutil.resolve_name(parts["(deployment)"]["entrypoint"])
        assert flow is pkgutil.resolve_name(today[name]["(deployment)"]["entrypoint"])


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {as_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value)


def settings_files(release):
    """Returns the texts of a few settings files that, between them, give each setting each of its known values."""
    samples = tomllib.loads((release.folder / "setting_samples.toml").read_text(encoding="utf-8"))
    lines_by_setting = []
    for section, settings in release.record("settings").items():
        prefix = "" if section == TOP_LEVEL else section.strip("[]").replace("<table>", "orders") + "."
        for key, facts in settings.items():
            if "choices" in facts:
                values = facts["choices"]
            elif facts["default"]:
                values = [json.loads(facts["default"])]
            else:
                values = samples[key]
            lines_by_setting.append([f"{prefix}{key} = {as_toml(value)}" for value in values])
    file_count = max(len(lines) for lines in lines_by_setting)
    return ["\n".join(lines[number % len(lines)] for lines in lines_by_setting) for number in range(file_count)]


def check_with_settings(workspace, settings_text):
    (workspace / "inputs").mkdir(exist_ok=True)
    (workspace / "inputs/orders.csv").write_text(ONE_ORDER, encoding="utf-8")
    (workspace / "freightplan.toml").write_text(settings_text, encoding="utf-8")
    return run_command("check", workspace)


def test_every_setting_takes_each_of_its_released_values(release, tmp_path):
    for settings_text in settings_files(release):
        assert "No problems found" in check_with_settings(tmp_path, settings_text)


@pytest.mark.parametrize("line", ['route.method = "guess"', "route.no_such_key = 1"])
def test_the_same_check_refuses_a_value_or_key_that_it_does_not_know(tmp_path, line):
    with pytest.raises(FreightplanError, match="route"):
        check_with_settings(tmp_path, line)


RELEASED = {
    "solve": {
        "problem": {"position": 1, "required": True},
        "method": {"position": 2, "default": "search", "choices": ["search", "milp"]},
    }
}


@pytest.mark.parametrize(
    ("part", "facts", "expected"),
    [
        ("seed", {"position": 3, "default": 0}, []),
        ("problem", {"position": 1, "default": None}, []),
        ("method", {"choices": ["search", "milp", "auto"], "position": 2, "default": "search"}, []),
        ("seed", {"required": True}, ["solve: seed is now required"]),
        ("problem", {"position": 2, "required": True}, ["solve: problem had position 1, and now has 2"]),
        (
            "method",
            {"position": 2, "default": "auto", "choices": ["search", "auto"]},
            ["solve: method had default search, and now has auto", "solve: method no longer takes milp"],
        ),
    ],
)
def test_the_comparison_allows_additions_and_reports_changes(part, facts, expected):
    today = copy.deepcopy(RELEASED)
    today["solve"][part] = facts
    assert surface.broken_promises(RELEASED, today) == expected


def test_the_comparison_reports_removals():
    assert surface.broken_promises(RELEASED, {}) == ["solve is gone"]
    assert surface.broken_promises(RELEASED, {"solve": {}}) == ["solve: problem is gone", "solve: method is gone"]
