"""Files and feeds in, typed Polars frames out. Start at `read`, which has the three steps.

- `tables` declares the input tables and their columns.
- `formats` and `feeds` turn a file's bytes into sheets of text cells.
- `mapping` decides which file feeds which table, and which header gives which column.
- `proposals` guesses a mapping for `freightplan map`.
- `values` turns the cells into numbers, dates, units and names.
- `keys` and `band_gaps` look at a whole table, and `findings` holds the errors and notes for the user.
"""
