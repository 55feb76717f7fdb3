"""Programs and commands that were written against a release keep working."""

import re
import runpy
import shlex
from datetime import date

import httpx
import pytest
import xlsxwriter
from release.releases import RELEASES, examples, query, run_command, run_installed_program, run_program

from freightplan.flows.backfill import backfill
from freightplan.flows.border_fetch import border_fetch
from freightplan.flows.nightly import nightly
from freightplan.workspace.errors import FreightplanError

MONDAY = date(2026, 1, 5)
FILE_AND_CODE_BLOCK = re.compile(r"(?:`([^`\n]+)`\n)?```(\w+)\n(.*?)```", re.DOTALL)
NOT_AN_ADDRESS = "not an address"
"""Publishing to it fails before any connection is tried."""


def example_id(path):
    return f"{path.parents[1].name}-{path.stem}"


@pytest.fixture
def one_order(tmp_path, prefect_url):
    """A workspace with one order, on a truck that costs 100."""
    (tmp_path / "inputs").mkdir()
    (tmp_path / "inputs/tariffs.csv").write_text(
        "carrier,mode,origin,destination,rate,transit_hours\nC,truck,X,Y,100,10\n"
    )
    (tmp_path / "inputs/orders.csv").write_text(
        "order_id,order_date,product,quantity,origin,destination\nA,2026-01-05,part,1,X,Y\n"
    )
    return tmp_path


@pytest.mark.parametrize("program", examples("py"), ids=example_id)
def test_a_python_example_runs_and_checks_its_own_answer(program):
    assert "assert " in program.read_text(encoding="utf-8")
    runpy.run_path(str(program))


def test_the_frames_of_a_routing_result_keep_their_columns():
    result = runpy.run_path(str(RELEASES[0].folder / "examples/python-api-1.py"))["result"]

    assert set(result.orders.columns) >= {"order_id", "status", "complete", "reason", "seconds"}
    assert set(result.points.columns) >= {
        *("order_id", "point", "cost_cents", "spoilage_cents", "minutes", "arrives_at", "on_time", "recommended")
    }
    assert set(result.legs.columns) >= {
        *("order_id", "point", "leg", "service", "departs_at", "arrives_at"),
        *("wait_minutes", "border_minutes", "freight_cents", "transfer_cents"),
    }


@pytest.mark.parametrize("settings", examples("toml"), ids=example_id)
def test_an_example_of_settings_is_accepted(settings, tmp_path):
    """The manual's mapping names a workbook, so there is one for it to read."""
    (tmp_path / "inputs/exports").mkdir(parents=True)
    with xlsxwriter.Workbook(tmp_path / "inputs/exports/shipments-1.xlsx") as workbook:
        sheet = workbook.add_worksheet("Detail")
        sheet.write_row(0, 0, ["Shipment No", "order_date", "product", "quantity", "Gross", "status"])
        sheet.write_row(1, 0, ["A", "2026-01-05", "part", 1, 220, "OTW"])
    (tmp_path / "inputs/holidays.csv").write_text("date\n2026-01-01\n")
    (tmp_path / "freightplan.toml").write_bytes(settings.read_bytes())

    assert "No problems found" in run_command("check", tmp_path)


def run_line(line):
    """Returns what a line of the manual prints. A command that runs a flow sets up logging, so it gets a process."""
    _, command, *arguments = shlex.split(line)
    if command not in ("run", "backfill"):
        return run_command(command, *arguments)
    finished = run_program(command, *arguments)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


def test_the_first_plan_gives_what_the_manual_showed(release, tmp_path, prefect_url, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = (release.folder / "examples/first-plan.md").read_text(encoding="utf-8")
    printed = ""
    for file, language, text in FILE_AND_CODE_BLOCK.findall(steps):
        if file:
            mode = "a" if language == "toml" else "w"
            with (tmp_path / "my-plans" / file).open(mode, encoding="utf-8") as opened:
                opened.write(text)
        elif language == "sh":
            for line in text.splitlines():
                printed = run_line(line)
        else:
            assert printed == text
    assert (tmp_path / "plans.xlsx").exists()


def test_route_and_pack_answer_with_all_their_flags(tmp_path):
    """R1 and P1 are orders of the first release's workspace, so the prices are those that it stored."""
    workspace = RELEASES[0].unpack(tmp_path)
    costs = dict(query(workspace, "select order_id, planned_cost from order_plans where scenario = 'base'"))
    shared_flags = "--date 2026-01-05 --scenario base --set route.max_days=30"
    route = "Puebla Monterrey --product 'brake discs' --quantity 120 --weight-kg 2100 --legs"
    pack = "samples=13 --origin Toluca --destination Chicago --rules"

    assert f"{costs['R1']:,}" in run_command("route", workspace, *shlex.split(f"{route} {shared_flags}"))
    assert f"{costs['P1']:,}" in run_command("pack", workspace, *shlex.split(f"{pack} {shared_flags}"))


@pytest.mark.parametrize("name", ["metz-toluca", "toluca-samples", "flowers", "bajio-pickups", "asia-imports"])
def test_init_still_has_the_example(name, tmp_path):
    run_command("init", tmp_path, "--example", name)
    assert list(tmp_path.glob("inputs/*.csv"))


def test_the_flows_give_a_summary_and_report_to_the_server_in_prefect_api_url(one_order, prefect_url):
    first = nightly(str(one_order), plan_date=MONDAY, scenario="base", overrides=["route.timing=day"])
    again = backfill(str(one_order), from_date=MONDAY, to_date=MONDAY, overrides=["route.timing=day"], workers=1)

    assert (first.scenario, first.currency) == ("base", "USD")
    assert first.published == one_order / "published/plans.duckdb"
    assert (first.planned, first.unchanged) == ([MONDAY], [])
    assert (first.failures, first.warnings) == ([], [])
    assert (again.planned, again.unchanged) == ([], [MONDAY])

    [(flow_run_id,)] = query(one_order, "select flow_run_id from runs")
    assert httpx.get(f"{prefect_url}/flow_runs/{flow_run_id}").json()["state_type"] == "COMPLETED"


def test_what_a_user_can_mend_raises_freightplan_error(one_order):
    with pytest.raises(FreightplanError, match="feed_url"):
        border_fetch(str(one_order))


def test_a_run_that_publishes_in_part_raises_an_error_with_the_summary(one_order, monkeypatch):
    monkeypatch.setenv("FREIGHTPLAN_POSTGRES_URL", NOT_AN_ADDRESS)

    with pytest.raises(FreightplanError) as raised:
        nightly(str(one_order), MONDAY)

    assert raised.value.summary.planned == [MONDAY]
    assert "postgres" in raised.value.summary.failures[0].lower()
    assert query(one_order, "select planned_cost from order_plans") == [(100,)]


def test_a_run_that_publishes_in_part_exits_with_3_and_freightplan_debug_shows_the_traceback(one_order):
    environment = {"FREIGHTPLAN_POSTGRES_URL": NOT_AN_ADDRESS, "FREIGHTPLAN_DEBUG": "1"}
    finished = run_program("run", one_order, "--date", "2026-01-05", **environment)

    assert finished.returncode == 3
    assert "Traceback" in finished.stderr


def test_a_failure_exits_with_1_and_wrong_usage_with_2(tmp_path):
    assert run_installed_program("query", tmp_path / "missing", "select 1").returncode == 1
    assert run_installed_program("backfill", tmp_path, "--from", "2026-01-06", "--to", "2026-01-05").returncode == 2
