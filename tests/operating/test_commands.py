"""The commands, as a user meets them."""

import os
import textwrap
import tomllib

import pytest

from freightplan.cli.settings_template import settings_template
from freightplan.workspace.settings import Settings
from support.servers import refusing_port
from support.workspaces import command, one_lane


def output_and_imports(*arguments):
    """Runs a command, and returns what it printed and the modules that it imported, which Python lists on stderr."""
    finished = command(*arguments, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    modules = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    return finished.stdout, modules


def write_one_box(space, shipping_cost):
    """The product's name has an equals sign, as does the argument PRODUCT=QUANTITY that names it."""
    space.tables(
        boxes=f"""
            box,product,min_units,max_units,shipping_cost
            S,a=b,1,2,{shipping_cost}
        """
    )


def test_route_and_pack_answer_without_prefect_and_notice_a_changed_file(space):
    write_one_box(one_lane(space), shipping_cost=5)
    space.plan()
    for arguments, answer in (
        (["route", space.root, "x", "y"], "100.00"),
        (["pack", space.root, "A=B=2", "a=b=1"], "Total: 10.00"),
    ):
        output, modules = output_and_imports(*arguments)
        assert answer in output
        assert "duckdb" in modules
        assert modules.isdisjoint({"prefect", "great_expectations", "cvxpy"})

    write_one_box(space, shipping_cost=7)
    output, modules = output_and_imports("pack", space.root, "a=b=3")
    assert "Total: 14.00" in output
    assert "prefect" not in modules
    assert not space.workspace.published.exists()


def test_a_new_workspace_passes_its_check_and_is_never_written_over(tmp_path):
    assert command("init", tmp_path).returncode == 0
    assert command("check", tmp_path).returncode == 0

    orders = tmp_path / "inputs/orders.csv"
    orders.write_text(
        textwrap.dedent("""\
            order_id,order_date,product,quantity
            A,2026-01-05,p,many
        """)
    )
    checked = command("check", tmp_path)
    assert checked.returncode == 1
    assert "orders.csv, line 2, column quantity: 'many' is not a number" in checked.stdout

    assert command("init", tmp_path).returncode == 1
    assert command("init", tmp_path, "--example", "metz-toluca").returncode == 1
    assert command("demo", tmp_path).returncode == 1
    assert "many" in orders.read_text()


def test_every_commented_setting_of_a_new_workspace_can_be_turned_on():
    settings_and_sections = [line for line in settings_template().splitlines() if " = " in line or "[" in line]
    turned_on = [line.removeprefix("# ") for line in settings_and_sections]
    document = tomllib.loads("\n".join(turned_on))
    scenarios = document.pop("scenarios")
    assert scenarios["strike"]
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
    one_lane(space).day()  # This loads the inputs once here, so that no command has to validate them.
    finished = command(*arguments, cwd=space.root)
    assert finished.returncode == status
    assert finished.stdout == ""
    assert message in finished.stderr


def test_a_prefect_server_that_does_not_answer_is_named(space):
    with refusing_port() as port:
        url = f"http://127.0.0.1:{port}/api"
        finished = command("run", one_lane(space).root, env={**os.environ, "PREFECT_API_URL": url})
    assert finished.returncode == 1
    assert f"{url} does not answer" in finished.stderr
