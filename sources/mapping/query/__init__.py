"""The `sql` key: one DuckDB query over the files that a mapping names under `tables`.

`named_files` finds those files, and `input_tables` reads them as text. `process` hands them to `child`, a process of
its own, in which `guards` checks the query and `origins` traces its rows. `result_sheets` turns the result into sheets,
which are read like those of any file.
"""
