"""Writes Great Expectations' Data Docs: a page for each suite, and one for its results."""

import html
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ..warehouse.swap import replacing
from ..workspace.paths import Workspace
from .engine import data_context, library, library_expectation
from .validations import BUILT_IN, Validation

_SITE = "freightplan"


def write_data_docs(workspace: Workspace, validations: Iterable[Validation]) -> Path:
    """Replaces published/data_docs, and returns the path of its first page."""
    suites: dict[str, list[Validation]] = defaultdict(list)
    for validation in validations:
        owner = "built-in" if validation.expectation.suite == BUILT_IN else "yours"
        suites[f"{validation.table_name} ({owner})"].append(_safe_in_html(validation))
    context = data_context()
    run = library().RunIdentifier(run_name="check", run_time=datetime.now(UTC))
    for name, suite_validations in suites.items():
        _store_suite_and_results(context, run, name, suite_validations)
    workspace.published.mkdir(exist_ok=True)
    with replacing(workspace.data_docs) as folder:
        _build_site(context, folder)
    return workspace.data_docs / "index.html"


def _store_suite_and_results(context: Any, run: Any, name: str, validations: list[Validation]) -> None:
    """Puts one suite and its results into the library's stores, from which it draws the pages."""
    gx = library()
    identifiers = gx.data_context.types.resource_identifiers
    expectations = [library_expectation(validation.expectation) for validation in validations]
    context.suites.add_or_update(gx.ExpectationSuite(name, [expectation.copy() for expectation in expectations]))
    results = [_result(*pair) for pair in zip(validations, expectations, strict=True)]
    passed = sum(validation.success for validation in validations)
    report = gx.core.ExpectationSuiteValidationResult(
        success=passed == len(results),
        results=results,
        suite_name=name,
        statistics={
            "evaluated_expectations": len(results),
            "successful_expectations": passed,
            "unsuccessful_expectations": len(results) - passed,
            "success_percent": 100 * passed / len(results),
        },
        meta={
            "great_expectations_version": gx.__version__,
            "run_id": run,
            "active_batch_definition": {"data_asset_name": validations[0].table_name},
        },
    )
    key = identifiers.ValidationResultIdentifier(identifiers.ExpectationSuiteIdentifier(name), run, "inputs")
    context.validation_results_store.set(key, report)


def _result(validation: Validation, expectation: Any) -> Any:
    """The library's form of one validation."""
    details: dict[str, object] = {"observed_value": validation.observed_value}
    if validation.unexpected_rows is not None:
        details = {
            "element_count": validation.rows_checked,
            "unexpected_count": len(validation.unexpected_rows),
            "unexpected_percent": 100 * len(validation.unexpected_rows) / max(validation.rows_checked, 1),
            "partial_unexpected_list": list(validation.unexpected_examples),
        }
    return library().core.ExpectationValidationResult(
        success=validation.success, expectation_config=expectation.configuration, result=details
    )


def _safe_in_html(validation: Validation) -> Validation:
    """Escapes the texts that the library writes into its pages as they are. It escapes the arguments itself."""
    observed_value = validation.observed_value
    return replace(
        validation,
        expectation=replace(validation.expectation, description=_escaped(validation.expectation.description)),
        unexpected_examples=[_escaped(value) for value in validation.unexpected_examples],
        observed_value=None if observed_value is None else _escaped(observed_value),
    )


def _escaped(value: object) -> str:
    """A value as HTML text. The library would take a dollar sign for the start of a placeholder."""
    return html.escape(str(value)).replace("$", "&#36;")


def _build_site(context: Any, folder: Path) -> None:
    """Draws every stored suite and result into a folder."""
    site = {
        "class_name": "SiteBuilder",
        "show_how_to_buttons": False,
        "store_backend": {"class_name": "TupleFilesystemStoreBackend", "base_directory": str(folder)},
        "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
    }
    context.add_data_docs_site(_SITE, site)
    try:
        context.build_data_docs([_SITE])
    finally:
        context.delete_data_docs_site(_SITE)
