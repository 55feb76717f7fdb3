"""Runs each built-in expectation once on each small column, as hundreds of tests give it the very same one.

Great Expectations takes about 25 ms for an expectation, however few the rows. Every result is still the library's own.
"""

from dataclasses import replace

from freightplan.expectations import engine

_MOST_ROWS = 100
_run_suite = engine.run_suite
_validations = {}


def run_suite_once(table_name, rows, suite, *result_format):
    if len(rows) > _MOST_ROWS or not all("column" in expectation.kwargs for expectation in suite):
        return _run_suite(table_name, rows, suite, *result_format)
    keys = [_key(table_name, rows, expectation, result_format) for expectation in suite]
    new = {key: expectation for key, expectation in zip(keys, suite, strict=True) if key not in _validations}
    _validations.update(zip(new, _run_suite(table_name, rows, list(new.values()), *result_format), strict=True))
    return [replace(_validations[key], expectation=expectation) for key, expectation in zip(keys, suite, strict=True)]


def _key(table_name, rows, expectation, result_format):
    column = rows[expectation.kwargs["column"]]
    return repr((table_name, expectation, result_format, column.dtype, column.to_list()))
