"""Stores a workspace with a release, and freezes what that release documented. README.md says how to run it."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import duckdb
import surface

import freightplan.cli.main

RUNS = (
    ("--date", "2026-01-05"),
    ("--date", "2026-01-06"),
    ("--date", "2026-01-05", "--scenario", "rail-strike"),
)
KEPT = ("freightplan.toml", "inputs", "warehouse.duckdb", "published/plans.duckdb", "published/parquet")
EXAMPLE_SUFFIXES = {"python": "py", "sql": "sql", "toml": "toml"}
CODE_BLOCK = re.compile(r"(?:`[^`\n]+`\n)?```(\w+)\n(.*?)```\n", re.DOTALL)


def plan(workspace):
    """Plans the workspace with the release's own command."""
    for arguments in RUNS:
        program = "from freightplan.cli.main import main; main()"
        subprocess.run([sys.executable, "-c", program, "run", ".", *arguments], cwd=workspace, check=True)


def require_repeatable_and_portable(workspace, local_paths):
    """Stops if a plan is unproven, as it might not repeat, or if a file or a cell holds a path of this machine."""
    with duckdb.connect(workspace / "published/plans.duckdb", read_only=True) as connection:
        unproven = connection.execute(
            "select job, subject from solves where status not in ('optimal', 'infeasible') or not frontier_complete"
        ).fetchall()
    if unproven:
        sys.exit(f"These problems are not proven, so make them smaller: {unproven}")

    contents = [path.read_bytes() for path in kept_files(workspace)]
    for database in ("warehouse.duckdb", "published/plans.duckdb"):  # Compression can hide a cell from a search.
        with duckdb.connect(workspace / database, read_only=True) as connection:
            for schema, table in connection.execute("select schema_name, table_name from duckdb_tables()").fetchall():
                rows = connection.execute(f'from "{schema}"."{table}"').fetchall()
                contents.append(repr(rows).encode())
    for path in local_paths:
        if any(str(path).encode() in content for content in contents):
            sys.exit(f"The workspace holds the path {path}.")


def kept_files(workspace):
    paths = [path for name in KEPT for path in (workspace / name, *sorted((workspace / name).rglob("*")))]
    return [path for path in paths if path.is_file()]


def write_archive(workspace, archive):
    """Packs the files with no owner and no time."""
    with tarfile.open(archive, "w:xz", preset=9) as tar:
        for path in kept_files(workspace):
            entry = tarfile.TarInfo(path.relative_to(workspace).as_posix())
            entry.size = path.stat().st_size
            with path.open("rb") as file:
                tar.addfile(entry, file)


def write_record(path, described):
    """Writes JSON with one line for each part, so that it reads as a list."""
    owners = []
    for owner, parts in described.items():
        lines = ",".join(f"\n    {json.dumps(part)}: {json.dumps(facts)}" for part, facts in parts.items())
        owners.append(f"  {json.dumps(owner)}: {{{lines}\n  }}")
    path.write_text("{\n" + ",\n".join(owners) + "\n}\n", encoding="utf-8")


def write_examples(checkout, folder):
    """Copies the manual's code blocks. Those of the first plan stay together, as each builds on the last."""
    folder.mkdir(exist_ok=True)
    for page in sorted((checkout / "docs").glob("*.md")):
        blocks = list(CODE_BLOCK.finditer(page.read_text(encoding="utf-8")))
        if page.stem == "first-plan":
            (folder / page.name).write_text("\n".join(block[0] for block in blocks), encoding="utf-8")
            continue
        for number, block in enumerate(blocks, start=1):
            language, code = block.groups()
            if language in EXAMPLE_SUFFIXES and "https://" not in code:  # No test may name a real server.
                (folder / f"{page.stem}-{number}.{EXAMPLE_SUFFIXES[language]}").write_text(code, encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="The release's folder, which has its settings and inputs in workspace/"
    )
    folder = parser.parse_args().folder
    checkout = Path(freightplan.cli.main.__file__).parents[1]
    print(f"Pinning the release in {checkout}")

    with tempfile.TemporaryDirectory() as scratch:
        workspace = Path(shutil.copytree(folder / "workspace", Path(scratch) / "workspace"))
        plan(workspace)
        require_repeatable_and_portable(workspace, [Path(scratch).parent, checkout, sys.prefix, f"{Path.home()}/"])
        write_archive(workspace, folder / "workspace.tar.xz")
        write_record(folder / "published_tables.json", surface.published_tables(workspace))
    write_record(folder / "python_names.json", surface.python_names())
    write_record(folder / "commands.json", surface.commands())
    write_record(folder / "settings.json", surface.settings(checkout))
    write_record(folder / "input_tables.json", surface.input_tables(checkout))
    write_record(folder / "deployments.json", surface.deployments(checkout))
    write_examples(checkout, folder / "examples")


if __name__ == "__main__":
    main()
