"""A workspace plans under any folder name, or else says at once to rename the folder."""

import os

import pytest

from freightplan.cli.check import check_workspace
from freightplan.cli.query import open_published
from freightplan.report.html import write_report
from freightplan.report.scope import Scope
from freightplan.warehouse.parquet import write_parquet
from freightplan.warehouse.store import open_warehouse
from freightplan.workspace.errors import FreightplanError
from freightplan.workspace.paths import Workspace
from support.nights import publish_night
from support.workspaces import Space, command, one_lane


def test_a_workspace_plans_under_odd_characters_and_is_still_read_under_a_question_mark(tmp_path):
    space = one_lane(Space(tmp_path / "plan_date=1 \"a\" 'b' *[c] 100%s {d} $e #f g:\nh. "))
    assert publish_night(space) == []
    with open_warehouse(space.workspace) as connection:
        write_parquet(connection, space.workspace)
    assert (space.workspace.parquet / "order_plans/2026-01-05.parquet").exists()

    moved = Workspace.open(space.root.rename(tmp_path / "why?"))
    assert write_report(moved, Scope()).exists()
    with open_published(moved) as connection:
        assert connection.execute("select planned_cost from order_plans").fetchall() == [(100,)]


def test_a_run_under_a_question_mark_says_to_rename_the_folder_and_a_route_is_still_found(tmp_path):
    space = one_lane(Space(tmp_path / "why?" / "plans"))
    done = command("run", space.root, "--date", "2026-01-05")
    assert done.returncode == 1
    assert "has a question mark, so DuckDB cannot keep its files there. Rename that folder." in done.stderr
    with pytest.raises(FreightplanError, match="question mark"):
        check_workspace(space.root, with_data_docs=False)
    assert space.frontier() == [(100, 10)]
    assert not space.workspace.warehouse.exists()


@pytest.mark.parametrize(("name", "fault"), [(b"caf\xe9", r"caf\\xe9 has a name that is not"), (b"a\\b", "backslash")])
def test_a_path_that_duckdb_cannot_open_is_refused(tmp_path, name, fault):
    space = Space(tmp_path / os.fsdecode(name))
    with pytest.raises(FreightplanError, match=fault):
        Workspace.open(space.root)
