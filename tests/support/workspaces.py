"""A workspace that a test can fill, plan and query."""

import csv
import hashlib
import json
import shutil
import subprocess
import sys
import textwrap
from datetime import date
from pathlib import Path

import duckdb
import polars as pl
import pytest

from freightplan.tasks.planning.direct import current_inputs, day_of, plan_day, validated_inputs
from freightplan.workspace.config import load_settings
from freightplan.workspace.paths import Workspace
from support.forking import COMMAND_SECONDS, run_forked

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
MONDAY = date(2026, 1, 5)


def shared(path):
    found = ROOT.parent / "shared" / path
    if not found.exists():
        pytest.skip(f"../shared/{path} is not beside the checkout")
    return found


def expected(case):
    with shared(f"cases/{case}/expected.csv").open() as file:
        return list(csv.DictReader(file))


def command(*arguments, **options):
    """Runs freightplan, which must never show a traceback.

    The process is forked, to save the imports. With `env`, or any other option but `cwd`, it is a fresh one.
    """
    if set(options) <= {"cwd"}:
        return forked_command(*arguments, **options)
    done = subprocess.run(
        [BIN / "freightplan", *map(str, arguments)], capture_output=True, text=True, timeout=COMMAND_SECONDS, **options
    )
    return _without_a_fault(done)


def forked_command(*arguments, **options):
    """Like `command`, but forked whatever the options, which are those of `support.forking.forked`."""
    return _without_a_fault(run_forked(*arguments, **options))


def _without_a_fault(done):
    assert "Traceback" not in done.stdout + done.stderr
    assert "fault in freightplan" not in done.stderr, done.stderr
    return done


def csv_lines(text):
    """The text without the indents and blank lines that lay it out in a test."""
    return "".join(f"{line.strip()}\n" for line in text.splitlines() if line.strip())


class Space:
    def __init__(self, root):
        self.root, self.workspace = root, Workspace(root)
        self.workspace.inputs.mkdir(parents=True)

    def copy(self, source):
        shutil.copytree(source, self.root, dirs_exist_ok=True, copy_function=shutil.copyfile)
        for folder in (self.root, self.workspace.inputs):
            folder.chmod(0o755)
        return self

    def example(self, name):
        return self.copy(ROOT / "examples" / name)

    def file(self, name, content):
        path = self.workspace.inputs / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
        return self

    def tables(self, **tables):
        """Writes each table, given as lines of CSV, to a file of its name."""
        for name, text in tables.items():
            self.file(f"{name}.csv", csv_lines(text))
        return self

    def suite(self, table, *expectations):
        """Writes the user's own suite for a table."""
        self.workspace.expectations.mkdir(exist_ok=True)
        suite = {"name": table, "expectations": expectations}
        (self.workspace.expectations / f"{table}.json").write_text(json.dumps(suite), encoding="utf-8")
        return self

    def settings(self, text):
        self.workspace.settings.write_text(textwrap.dedent(text), encoding="utf-8")
        return self

    def read(self):
        return validated_inputs(self.workspace, load_settings(self.workspace))

    def clean(self, table, *columns):
        """The table's rows, where nothing may be wrong with any input."""
        inputs = self.read()
        assert (inputs.findings.errors, inputs.rejected["reason"].to_list()) == ([], [])
        frame = inputs.tables[table].drop("file", "line", "rejection")
        return frame.select(columns).rows() if columns else frame

    def errors(self):
        return "\n".join(self.read().findings.errors)

    def day(self, day=MONDAY, *overrides, scenario="base"):
        settings = load_settings(self.workspace, scenario, overrides)
        with current_inputs(self.workspace, settings) as connection:
            return day_of(connection, settings, day)

    def plan(self, day=MONDAY, *overrides, scenario="base"):
        """The result tables of the nightly flow's own steps, without Prefect and publishing."""
        solved = plan_day(self.day(day, *overrides, scenario=scenario))
        assert solved.failures == []
        return solved.tables

    def frontier(self, day=MONDAY, *overrides, **more):
        points = self.plan(day, *overrides, **more).get("route_frontier")
        return [] if points is None else points.select(pl.col("cost").cast(pl.Float64), "hours").rows()

    def reason(self, day=MONDAY, *overrides, **more):
        return self.plan(day, *overrides, **more)["order_plans"]["reason"].item()

    def nightly(self, day=MONDAY, **parameters):
        from freightplan.flows.nightly import nightly

        return nightly(str(self.root), day, **parameters)

    def backfill(self, first, last, **parameters):
        from freightplan.flows.backfill import backfill

        return backfill(str(self.root), first, last, **parameters)

    def query(self, sql):
        with duckdb.connect(self.workspace.plans, read_only=True) as connection:
            return connection.execute(sql).fetchall()

    def published_bytes(self):
        files = (path for path in self.workspace.published.rglob("*") if path.is_file())
        return {path: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def one_lane(space, orders="A,2026-01-05,part,1,X,Y", more=""):
    """Orders on a daily truck that takes 10 hours and costs 100."""
    return space.tables(
        tariffs="""
            carrier,mode,origin,destination,rate,transit_hours
            C,truck,X,Y,100,10
        """,
        orders=f"""
            order_id,order_date,product,quantity,origin,destination{more}
            {orders}
        """,
    )
