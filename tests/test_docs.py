"""The manual says what the product does."""

import re
import runpy

import pytest
from release.test_released_programs import run_line

from freightplan.workspace.config import load_settings
from support.workspaces import ROOT, one_lane

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [block for page in PAGES for block in re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)]


def test_the_reference_pages_are_current():
    for name, text in runpy.run_path(ROOT / "docs/reference.py")["pages"]().items():
        assert (ROOT / "docs" / name).read_text() == text, "run make docs"


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: re.findall(r"freightplan\S* import (\w+)", code)[0])
def test_a_python_example_runs_and_checks_its_own_answer(code):
    assert "assert " in code
    exec(code, {})


def test_the_example_settings_are_valid(space):
    assert blocks("toml")
    for text in blocks("toml"):
        load_settings(space.settings(text).workspace)


def test_the_example_suite_rejects_warns_and_stops_as_the_manual_says(space):
    [suite] = blocks("json")
    space.workspace.expectations.mkdir()
    (space.workspace.expectations / "orders.json").write_text(suite)
    orders = """
        A,2026-01-05,part,1001,X,Y,2026-01-09
        B,2026-01-05,part,1000,X,Y,
    """
    inputs = one_lane(space, orders, ",due_date").read()
    assert (inputs.findings.errors, inputs.rejected["line"].to_list()) == ([], [2])
    [warning] = [warning for validation in inputs.validations for warning in validation.warnings]
    assert warning.startswith("orders.csv, line 3, column due_date")
    assert "orders fails expectations/orders.json with a value of 0" in one_lane(space, orders="").errors()


def test_the_walk_to_a_first_plan_gives_what_it_shows(tmp_path, prefect_url, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, shown = (ROOT / "docs/first-plan.md").read_text(), ""
    for file, language, text in re.findall(r"(?:`([^`\n]+)`\n)?```(\w+)\n(.*?)```", page, re.DOTALL):
        if file:
            with (tmp_path / "my-plans" / file).open("a" if language == "toml" else "w") as own:
                own.write(text)
        for line in text.splitlines() if language == "sh" else ():
            shown = run_line(line)
        assert language != "text" or shown == text
    assert (tmp_path / "plans.xlsx").exists()


def test_every_link_leads_to_a_page_and_heading_that_exist():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings], (page.name, anchor)
