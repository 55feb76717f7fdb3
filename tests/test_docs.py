"""The manual says what the product does."""

import re
import runpy

import pytest

from freightplan.workspace.config import load_settings
from support.workspaces import ROOT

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


def test_every_link_leads_to_a_page_and_heading_that_exist():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings], (page.name, anchor)
