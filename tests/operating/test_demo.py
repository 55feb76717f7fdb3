"""The demo, installed from a wheel, and its report in a browser."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from support.browser import browsing
from support.workspaces import ROOT, command

DESKTOP_WIDTH = 1280
PHONE_WIDTH = 375
NOT_INSTALLED = {"benchmarks", "tests"}
SECTIONS_BESIDE_ROUTES = (
    "flows",
    "pickups",
    "imports",
    "sites",
    "parcels",
    "border",
    "carriers",
    "savings",
    "scenarios",
)
COUNT_ELEMENTS_PAST_THE_RIGHT_EDGE = """
    [...document.querySelectorAll('td, svg')]
        .filter(element => element.getBoundingClientRect().right > innerWidth)
        .length
"""


def copy_packages(source):
    """Copies the project's packages to a folder, and returns the names that their files should have in a wheel."""
    packages = {path.parent.name for path in ROOT.glob("*/__init__.py")} - NOT_INSTALLED
    for package in packages:
        shutil.copytree(ROOT / package, source / package, ignore=shutil.ignore_patterns("__pycache__"))
    return {f"freightplan/{path.relative_to(source)}" for path in source.rglob("*") if path.is_file()}


def install_from_a_wheel(folder):
    """Builds a wheel from a copy of the project, checks that it lacks no file, and returns where it is unpacked."""
    source = folder / "source"
    package_files = copy_packages(source)
    for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--skip-dependency-check"]
    subprocess.run([*build, "--outdir", folder, source], check=True, capture_output=True)

    installed = folder / "installed"
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        assert package_files <= set(wheel.namelist())
        wheel.extractall(installed)
    return installed


def run_demo_as_a_new_user(folder, installed):
    """Runs the installed copy with no Prefect server, profile or database to start from."""
    environment = {name: value for name, value in os.environ.items() if name != "PREFECT_API_URL"}
    environment["PYTHONPATH"] = str(installed)
    environment["PREFECT_HOME"] = str(folder / "prefect")
    environment["NUMBA_OPT"] = "0"  # The searches are still compiled from nothing, but sooner.
    return command("demo", cwd=folder, env=environment)


def check_that_every_section_is_drawn(page):
    expect(page.locator("#summary")).to_contain_text("123,670.63")
    for section in SECTIONS_BESIDE_ROUTES:
        expect(page.locator(f"#{section} table, #{section} svg").first).to_be_visible()


def check_that_choosing_a_point_shows_its_legs(page):
    """Chooses an order in the list, a point in the chart by mouse, and a point in the table by keyboard."""
    legs = page.locator("#routes .details")
    page.get_by_label("Order", exact=True).select_option("MON: Metz → Toluca")
    expect(legs).to_contain_text("Le Havre → Veracruz")

    page.locator("#routes .mark-symbol.role-mark path[aria-label*='Point: 4']").click()
    expect(legs).to_contain_text("Legs of point 4: 98,215.00 MXN")
    expect(legs).to_contain_text("Paris Orly → Mexico City")
    cost_above_the_cheapest = 98215 - 61022
    days_saved = (716 - 234.2) / 24
    expect(legs).to_contain_text(f"{cost_above_the_cheapest / days_saved:,.2f} for each day saved")

    page.locator("#routes tr[tabindex]").last.press("Enter")
    expect(legs.locator("svg")).to_contain_text("1. to Paris CDG")


@pytest.mark.starts_early
def test_the_demo_runs_every_job_with_no_noise_and_its_report_works_offline(tmp_path):
    installed = install_from_a_wheel(tmp_path)
    demo = run_demo_as_a_new_user(tmp_path, installed)
    assert demo.returncode == 0
    assert list(installed.rglob("*.nbi"))  # Numba's cache files show that it was this copy that ran.

    first_words_of_progress = {line.split()[0] for line in demo.stderr.splitlines()}
    assert first_words_of_progress - {"Planned"} == {"Wrote", "Starting", "Reading", "Planning", "Publishing"}
    assert "61,022.00" in demo.stdout
    assert "Metz > Le Havre" in demo.stdout
    assert "Total: 26,692.01 MXN" in demo.stdout
    assert "Paid: 38,780.83" in demo.stdout
    assert "441,313.78" in demo.stdout
    assert "plans.duckdb" in demo.stdout
    assert demo.stdout.splitlines()[-1].endswith("published/report.html")

    for width in (DESKTOP_WIDTH, PHONE_WIDTH):
        with browsing(tmp_path / "freightplan-demo/published/report.html", width) as page:
            check_that_every_section_is_drawn(page)
            check_that_choosing_a_point_shows_its_legs(page)
            assert page.evaluate(COUNT_ELEMENTS_PAST_THE_RIGHT_EDGE) == 0
