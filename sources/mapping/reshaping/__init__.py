"""Reads a sheet that is not shaped like our tables, by the keys of its mapping.

`table_position` finds the headers, with `joined_headers` and `mapped_headers`, and `table_end` the last row.
`table_reading` takes the rows between them, and `steps` applies the other keys in their order, in Polars. `mistakes`
checks what can be checked without a file.
"""
