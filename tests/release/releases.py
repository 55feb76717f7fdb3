"""The pinned releases, and the public ways in which their tests reach today's freightplan."""

import json
import os
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path

import duckdb
from typer.testing import CliRunner

from freightplan.cli.main import app
from support.forking import COMMAND_SECONDS, run_forked

CHECKOUT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Release:
    folder: Path

    def record(self, name):
        """Returns one of the descriptions that were frozen from the release."""
        return json.loads((self.folder / f"{name}.json").read_text(encoding="utf-8"))

    def unpack(self, workspace):
        """Writes the workspace as the release stored it, and returns its folder."""
        with tarfile.open(self.folder / "workspace.tar.xz") as archive:
            for entry in archive:
                file = workspace / entry.name
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(archive.extractfile(entry).read())
        return workspace


RELEASES = [Release(folder) for folder in sorted(Path(__file__).parent.glob("v[0-9]*"))]


def examples(suffix):
    """Returns the code blocks of one language from the manuals of all the releases."""
    return [path for release in RELEASES for path in sorted(release.folder.glob(f"examples/*.{suffix}"))]


def run_program(*arguments, **environment):
    """Runs the freightplan command in a process of its own."""
    return run_forked(*arguments, env=os.environ | environment)


def run_installed_program(*arguments):
    """Runs the script that the package installs."""
    program = Path(sys.executable).with_name("freightplan")
    return subprocess.run([program, *arguments], capture_output=True, text=True, timeout=COMMAND_SECONDS)


def run_command(*arguments, exit_status=0):
    """Returns what a command prints. It runs in this process, which saves loading the libraries again."""
    result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
    assert result.exit_code == exit_status, result.output
    return result.stdout


def query(workspace, sql):
    """Returns rows of the published tables, read as a BI tool reads them."""
    with duckdb.connect(workspace / "published/plans.duckdb", read_only=True) as connection:
        return connection.execute(sql).fetchall()
