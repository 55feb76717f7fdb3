"""Proposes a mapping for a file, for `freightplan map`. No run ever reads a file by these guesses.

`grids` opens the file, and `blocks` finds the tables on each sheet. `table_choice` says which input table a block is.
`rate_tables`, `plain_tables` and `order_joins` then draft its mappings, and `file_proposal` puts them together.
`toml_text` prints them, `preview` reads the file by them, and `settings_file` adds them to freightplan.toml.
"""
