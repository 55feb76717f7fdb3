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
from freightplan.workspace.errors import FreightplanError
from support.servers import free_port, running, wait_until
from support.workspaces import MONDAY, ROOT, command, one_lane

psycopg = pytest.importorskip("psycopg")
PASSWORD = "s3cret-word"


@pytest.fixture(scope="module")
def url():
    found = [shutil.which("initdb"), *Path("/usr/lib/postgresql").glob("*/bin/initdb")]
    if not any(found):
        pytest.skip("PostgreSQL is not installed: .ci/run does that")
    programs, port = Path(next(filter(None, found))).resolve().parent, free_port()
    with tempfile.TemporaryDirectory() as folder:
        options = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        Path(folder, "password").write_text(PASSWORD)
        init = [programs / "initdb", "-D", "data", "-U", "planner", "-A", "scram-sha-256", "--pwfile", "password", "-N"]
        subprocess.run([*init, "-E", "UTF8", "--no-locale"], check=True, capture_output=True, **options)
        with running(programs / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", folder, "-F", **options):
            ready = [programs / "pg_isready", "-q", "-h", "127.0.0.1", "-p", str(port)]
            wait_until(lambda: subprocess.run(ready).returncode == 0)
            yield f"postgresql://planner:{PASSWORD}@127.0.0.1:{port}/postgres"


def remote(url, sql):
    with psycopg.connect(url, options="-c search_path=freightplan") as connection:
        cursor = connection.execute(sql)
        return cursor.fetchall() if cursor.description else None


def test_postgres_mirrors_the_published_tables_in_one_transaction(live, url):
    one_lane(live, 'A,2026-01-05,part,1,X,Y / "B\'); --""\\.é",2026-01-06,part,1,X,Y').settings(
        f'publish.postgres_url = "{url}"'
    )
    live.nightly(MONDAY)
    remote(url, "create view mine as select order_id from order_plans")
    live.nightly(MONDAY + timedelta(1))
    live.nightly(MONDAY, overrides=["scale.rates=2"])
    for name in published_tables():
        assert set(remote(url, f"select * from {name}")) == set(live.query(f"from {name}")), name
    assert len(remote(url, "select * from mine")) == 2
    for query in re.findall(r"```sql\n(.*?)```", (ROOT / "docs/bi.md").read_text(), re.DOTALL):
        assert remote(url, query) == live.query(query), query
    assert PASSWORD.encode() not in b"".join(
        path.read_bytes() for path in live.root.rglob("*.*") if path.is_file() and path.suffix != ".toml"
    )

    remote(url, "alter table tariffs add constraint refuse check (false) not valid")
    with pytest.raises(FreightplanError, match="PostgreSQL keeps its earlier tables"):
        live.nightly(MONDAY, overrides=["scale.rates=3"])
    assert remote(url, "select max(planned_cost) from order_plans") == [(200,)]
    assert live.query("select max(planned_cost) from order_plans") == [(300,)]


def test_a_table_that_someone_else_made_is_never_replaced(live, url):
    remote(url, "create table public.orders as select 'theirs' as order_id")
    with pytest.raises(FreightplanError, match="did not make"):
        one_lane(live).settings(f'publish = {{ postgres_url = "{url}", postgres_schema = "public" }}').nightly()
    assert remote(url, "select * from public.orders") == [("theirs",)]


def test_a_wrong_password_is_a_partial_failure_that_shows_no_password(live, url):
    arguments, wrong = ["run", one_lane(live).root, "--date", MONDAY], url.replace(PASSWORD, "hush-hush")
    done = command(*arguments, env={**os.environ, "FREIGHTPLAN_POSTGRES_URL": wrong})
    assert (done.returncode, "authentication failed" in done.stderr) == (3, True)
    refused = command(*arguments, "--set", f"publish.postgres_url={wrong}")
    assert refused.returncode == 2
    assert "hush" not in done.stdout + done.stderr + refused.stderr
