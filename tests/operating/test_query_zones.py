"""`query` shows times, and casts them to dates, in the workspace's zone."""

import duckdb
import pytest

from freightplan.cli.options import QueryFormat
from freightplan.cli.query import run_query


@pytest.mark.parametrize(
    ("zone", "shown"),
    [
        ("UTC-06:00", "2026-01-05 18:30:00-06:00"),
        ("America/Mexico_City", "2026-01-05 18:30:00-06:00"),
        ("Japan", "2026-01-06 09:30:00+09:00"),
        ("CET", "2026-01-06 01:30:00+01:00"),
        ("UTC+05:30", "2026-01-06 06:00:00+05:30"),
        ("UTC-00:45", "2026-01-05 23:45:00-00:45"),
        ("UTC-13:00", "2026-01-05 11:30:00-13:00"),
        ("UTC+00:00", "2026-01-06 00:30:00+00:00"),
    ],
)
def test_query_shows_a_time_and_its_date_in_any_zone_of_the_workspace(space, capsys, zone, shown):
    space.settings(f'timezone = "{zone}"')
    space.workspace.plans.parent.mkdir()
    with duckdb.connect(space.workspace.plans) as connection:
        connection.execute("create table orders as select timestamptz '2026-01-06 00:30:00+00' as ready_at")

    run_query(space.root, "select ready_at, ready_at::date from orders", QueryFormat.CSV)

    assert capsys.readouterr().out.splitlines()[1] == f"{shown},{shown[:10]}"
