"""Imports point one way."""

import ast

import pytest

from support.workspaces import ROOT

LAYERS = ["cli", "flows", "tasks", "report", "expectations", "warehouse", "sources", "sql", "examples", "workspace"]


def imports(package):
    """The project's packages and the libraries that it names."""
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level in (0, len(path.relative_to(ROOT).parts)):
                yield (node.module or node.names[0].name).split(".")[0]


@pytest.mark.parametrize("package", LAYERS[1:])
def test_a_package_imports_none_above_it(package):
    assert not set(imports(package)) & set(LAYERS[: LAYERS.index(package)])


def test_the_models_need_neither_the_project_nor_its_pipeline():
    assert "workspace" in set(imports("cli"))
    assert not set(imports("models")) & {*LAYERS, "freightplan", "prefect", "duckdb", "great_expectations"}
