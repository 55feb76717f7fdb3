"""Turns cells of text into numbers, dates, units and names.

`type_conversion` makes a table's typed frame. It has `column_parsing` run the parser for each kind of value (`numbers`,
`dates`, `times`, `weekdays`, `words`, `currencies`), and `settling` decide what can be read in two ways. Then
`row_currencies` and `row_bases` apply what cells and headers say about a price. `spelling`, `timestamps` and
`transit_times` come afterwards, because they need other tables.

A parser returns a value as text in one standard form, which Polars then casts. For a bad cell it raises ValueError,
with a message that follows the cell's text: "'abc' is not a number."
"""
