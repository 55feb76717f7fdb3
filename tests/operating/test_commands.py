"""The commands, as a user meets them."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest

from freightplan.cli.init import settings_template
from freightplan.workspace.settings import Settings
from support.servers import free_port
from support.workspaces import ROOT, command, one_lane


def test_the_demo_works_from_a_wheel_with_a_temporary_server_and_no_noise(tmp_path):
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


def test_route_and_pack_answer_without_prefect_and_notice_a_changed_file(space):
    def imported_by(*arguments):
        done = command(*arguments, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
        return done.stdout, {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}

    one_lane(space).tables(boxes="box,product,min_units,max_units,shipping_cost / S,a=b,1,2,5").plan()
    for arguments, shown in (
        (["route", space.root, "x", "y"], "100.00"),
        (["pack", space.root, "A=B=2", "a=b=1"], "Total: 10.00"),
    ):
        output, modules = imported_by(*arguments)
        assert shown in output
        assert "duckdb" in modules
        assert not modules & {"prefect", "great_expectations", "cvxpy"}
    space.tables(boxes="box,product,min_units,max_units,shipping_cost / S,a=b,1,2,7")
    output, modules = imported_by("pack", space.root, "a=b=3")
    assert ("Total: 14.00" in output, "prefect" in modules) == (True, False)
    assert not space.workspace.published.exists()


def test_a_new_workspace_passes_its_check_and_is_never_written_over(tmp_path):
    assert command("init", tmp_path).returncode == 0
    assert command("check", tmp_path).returncode == 0
    (tmp_path / "inputs/orders.csv").write_text("order_id,order_date,product,quantity\nA,2026-01-05,p,many\n")
    checked = command("check", tmp_path)
    assert checked.returncode == 1
    assert "orders.csv, line 2, column quantity: 'many' is not a number" in checked.stdout
    for again in (["init", tmp_path], ["init", tmp_path, "--example", "metz-toluca"], ["demo", tmp_path]):
        assert command(*again).returncode == 1
    assert "many" in (tmp_path / "inputs/orders.csv").read_text()


def test_every_commented_setting_of_a_new_workspace_can_be_turned_on():
    lines = settings_template().splitlines()[1:]
    document = tomllib.loads("\n".join(line.removeprefix("# ") for line in lines if " = " in line or "[" in line))
    assert document.pop("scenarios")["strike"]
    assert Settings.model_validate(document).route == Settings().route


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["run", "nowhere"], 1, "freightplan init nowhere"),
        (["run", ".", "--date", "05/01/2026"], 2, "--date"),
        (["run", ".", "--set", "route.timng=day"], 2, "Did you mean 'timing'"),
        (["run", ".", "--scenario", "bse"], 2, "Did you mean 'base'"),
        (["backfill", ".", "--from", "2026-02-01", "--to", "2026-01-01"], 2, "is after"),
        (["init", "new", "--example", "metz"], 2, "metz-toluca"),
        (["pack", ".", "part"], 2, "PRODUCT=QUANTITY"),
        (["pack", ".", "prat=1"], 1, "Did you mean 'part'"),
        (["route", ".", "X", "Y", "--quantity", "0"], 2, "positive number"),
        (["route", ".", "Y", "X"], 1, "no service reaches X"),
        (["route", ".", "X", "Y", "--set", "solver=nope"], 1, "is not installed"),
        (["query", ".", "select 1"], 1, "Nothing is published yet"),
    ],
)
def test_a_mistake_gets_its_exit_status_and_a_remedy(space, arguments, status, message):
    one_lane(space).day()
    done = command(*arguments, cwd=space.root)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr


def test_a_prefect_server_that_does_not_answer_is_named(space):
    url = f"http://127.0.0.1:{free_port()}/api"
    done = command("run", one_lane(space).root, env={**os.environ, "PREFECT_API_URL": url})
    assert (done.returncode, f"{url} does not answer" in done.stderr) == (1, True)
