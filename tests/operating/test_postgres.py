"""Publishing to a PostgreSQL server of the tests' own."""

import os
import re
import shutil
import subprocess
import tempfile
from datetime import timedelta
from pathlib import Path

import pytest

from freightplan.warehouse.catalogue import published_tables
from freightplan.warehouse.postgres import publish_to_postgres
from freightplan.workspace.errors import FreightplanError
from support.nights import publish_night
from support.servers import free_port, running, wait_until
from support.workspaces import MONDAY, ROOT, command, forked_command, one_lane

psycopg = pytest.importorskip("psycopg")

PASSWORD = "s3cret-word"
TUESDAY = MONDAY + timedelta(days=1)


def postgres_programs():
    """Returns the folder of PostgreSQL's programs, which Debian keeps off the PATH."""
    initdb = shutil.which("initdb") or next(Path("/usr/lib/postgresql").glob("*/bin/initdb"), None)
    if initdb is None:
        pytest.skip("PostgreSQL is not installed: .ci/run does that")
    return Path(initdb).resolve().parent


def create_cluster(programs, folder, process_options):
    """Makes an empty database cluster in `folder`/data, whose one user needs a password."""
    Path(folder, "password").write_text(PASSWORD)
    login = ["--username=planner", "--auth=scram-sha-256", "--pwfile=password"]
    storage = ["--pgdata=data", "--encoding=UTF8", "--no-locale", "--no-sync"]
    subprocess.run([programs / "initdb", *login, *storage], check=True, capture_output=True, **process_options)


@pytest.fixture(scope="module")
def url():
    """Starts a server on a loopback port, and gives its address."""
    programs = postgres_programs()
    port = free_port()
    address = ["-h", "127.0.0.1", "-p", str(port)]
    with tempfile.TemporaryDirectory() as folder:
        process_options = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(folder, "nobody")
            process_options["user"] = "nobody"
        create_cluster(programs, folder, process_options)
        with running(programs / "postgres", "-D", "data", *address, "-k", folder, "--fsync=off", **process_options):
            wait_until(lambda: subprocess.run([programs / "pg_isready", "--quiet", *address]).returncode == 0)
            yield f"postgresql://planner:{PASSWORD}@127.0.0.1:{port}/postgres"


def in_postgres(url, sql):
    """Runs a statement in freightplan's schema, and returns its rows if it has any."""
    with psycopg.connect(url, options="-c search_path=freightplan") as connection:
        cursor = connection.execute(sql)
        return cursor.fetchall() if cursor.description else None


def queries_in_the_manual():
    return re.findall(r"```sql\n(.*?)```", (ROOT / "docs/bi.md").read_text(), re.DOTALL)


def files_but_for_settings(space):
    return [path for path in space.root.rglob("*.*") if path.is_file() and path.suffix != ".toml"]


def test_postgres_mirrors_the_published_tables_in_one_transaction(live, url):
    # The second order's id has characters that are special in SQL, in CSV and to COPY.
    one_lane(live).tables(
        orders=r"""
            order_id,order_date,product,quantity,origin,destination
            A,2026-01-05,part,1,X,Y
            "B'); --""\.é",2026-01-06,part,1,X,Y
        """
    )
    live.settings(f'publish.postgres_url = "{url}"')
    live.nightly(MONDAY)
    in_postgres(url, "create view users_view as select order_id from order_plans")
    live.nightly(TUESDAY)
    live.nightly(MONDAY, overrides=["scale.rates=2"])

    for table in published_tables():
        assert set(in_postgres(url, f"select * from {table}")) == set(live.query(f"from {table}")), table
    assert len(in_postgres(url, "select * from users_view")) == 2
    for query in queries_in_the_manual():
        assert in_postgres(url, query) == live.query(query), query
    for path in files_but_for_settings(live):
        assert PASSWORD.encode() not in path.read_bytes(), path

    # Tariffs are copied after order_plans, so refusing them shows that the earlier copy is rolled back too.
    in_postgres(url, "alter table tariffs add constraint refuse check (false) not valid")
    with pytest.raises(FreightplanError, match="PostgreSQL keeps its earlier tables"):
        live.nightly(MONDAY, overrides=["scale.rates=3"])
    assert in_postgres(url, "select max(planned_cost) from order_plans") == [(200,)]
    assert live.query("select max(planned_cost) from order_plans") == [(300,)]


def test_an_overbooking_warning_follows_a_change_to_another_date(space, url):
    def warning_after(monday_units, *dates):
        one_lane(space, f"A,2026-01-05,part,{monday_units},X,Y\nB,2026-01-06,part,6,X,Y").tables(
            timetables="carrier,mode,origin,destination,transit_hours,weekdays,capacity_units\nC,truck,X,Y,10,Fri,10"
        )
        publish_night(space, dates=dates)
        publish_to_postgres(space.workspace.plans, url, "overbooking")
        [(message,)] = in_postgres(url, "select message from overbooking.warnings")
        return message

    assert "put 12 units" in warning_after(6, MONDAY, TUESDAY)
    assert "put 13 units" in warning_after(7, MONDAY)


def test_a_table_that_someone_else_made_is_never_replaced(live, url):
    in_postgres(url, "create table public.orders as select 'theirs' as order_id")
    one_lane(live).settings(f"""
        [publish]
        postgres_url = "{url}"
        postgres_schema = "public"
    """)
    with pytest.raises(FreightplanError, match="did not make"):
        live.nightly()
    assert in_postgres(url, "select * from public.orders") == [("theirs",)]


def test_a_wrong_password_is_a_partial_failure_that_shows_no_password(live, url):
    run_monday = ["run", one_lane(live).root, "--date", MONDAY]
    wrong_url = url.replace(PASSWORD, "hush-hush")

    from_environment = forked_command(*run_monday, env={**os.environ, "FREIGHTPLAN_POSTGRES_URL": wrong_url})
    assert from_environment.returncode == 3
    assert "authentication failed" in from_environment.stderr

    from_override = command(*run_monday, "--set", f"publish.postgres_url={wrong_url}")
    assert from_override.returncode == 2
    assert "hush" not in from_environment.stdout + from_environment.stderr + from_override.stderr
