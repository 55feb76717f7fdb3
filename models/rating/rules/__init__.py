"""The rules of pricing, written once and run in two ways.

As plain Python they work on exact fractions, which suits a quote or a day's parcels. `rating.compiled` has Numba
compile the very same functions, for searches that price thousands of services for each order. So they keep to what
Numba knows: loops, arithmetic and the records of `records`. They make no lists, and write into a worksheet instead.

`options` is where a price starts. It tries each row of freight, and has `mixes` try trips of several kinds together.
`totals` adds up one such option, with what `surcharges` adds to it. `one_row` says whether a row applies, and what it
charges.
"""
