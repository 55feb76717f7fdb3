"""The commands, as a user meets them."""

import os
import tomllib

import pytest

from freightplan.cli.init import settings_template
from freightplan.workspace.settings import Settings
from support.servers import free_port
from support.workspaces import command, one_lane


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
