"""The demo, installed from a wheel, and its report in a browser."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile

from playwright.sync_api import expect

from support.browser import browsing
from support.workspaces import ROOT, command


def build_and_run(tmp_path):
    packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"].values()
    for name in packages:
        shutil.copytree(ROOT / name, tmp_path / "source" / name, ignore=shutil.ignore_patterns("__pycache__"))
    sources = {
        f"freightplan/{p.relative_to(tmp_path / 'source')}" for p in (tmp_path / "source").rglob("*") if p.is_file()
    }
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path / "source")
    subprocess.run(
        [sys.executable, "-m", "build", "-wnx", "-o", tmp_path, tmp_path / "source"], check=True, capture_output=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert sources <= set(wheel.namelist())
        wheel.extractall(tmp_path / "installed")

    env = {name: value for name, value in os.environ.items() if name != "PREFECT_API_URL"}
    env |= {"PYTHONPATH": str(tmp_path / "installed"), "PREFECT_HOME": str(tmp_path / "prefect")}
    done = command("demo", cwd=tmp_path, env=env)
    return done


def choose_a_point_and_see_its_legs(report, width):
    with browsing(report, width) as page:
        expect(page.locator("#summary")).to_contain_text("123,670.63")
        for job in ("flows", "pickups", "imports", "sites", "parcels", "border", "carriers", "savings", "scenarios"):
            expect(page.locator(f"#{job} table, #{job} svg").first).to_be_visible()
        page.get_by_label("Order", exact=True).select_option("MON: Metz → Toluca")
        legs = page.locator("#routes .details")
        expect(legs).to_contain_text("Le Havre → Veracruz")
        page.locator("#routes .mark-symbol.role-mark path[aria-label*='Point: 4']").click()
        expect(legs).to_contain_text("Legs of point 4: 98,215.00 MXN")
        expect(legs).to_contain_text("Paris Orly → Mexico City")
        expect(legs).to_contain_text(f"{(98215 - 61022) / ((716 - 234.2) / 24):,.2f} for each day saved")
        page.locator("#routes tr[tabindex]").last.press("Enter")
        expect(legs.locator("svg")).to_contain_text("1. to Paris CDG")
        beyond = "[...document.querySelectorAll('td, svg')].filter(n => n.getBoundingClientRect().right > innerWidth)"
        assert page.evaluate(f"{beyond}.length") == 0


def test_the_demo_runs_every_job_with_no_noise_and_its_report_works_offline(tmp_path):
    done = build_and_run(tmp_path)
    assert done.returncode == 0
    assert list((tmp_path / "installed").rglob("*.nbi"))  # It was this copy that ran.
    assert {line.split()[0] for line in done.stderr.splitlines()} == {
        "Wrote",
        "Starting",
        "Reading",
        "Planning",
        "Publishing",
    }
    for shown in (
        "61,022.00",
        "Metz > Le Havre",
        "Total: 26,692.01 MXN",
        "Paid: 38,780.83",
        "441,313.78",
        "plans.duckdb",
    ):
        assert shown in done.stdout
    assert done.stdout.splitlines()[-1].endswith("published/report.html")
    for width in (1280, 375):
        choose_a_point_and_see_its_legs(tmp_path / "freightplan-demo/published/report.html", width)
