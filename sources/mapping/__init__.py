"""Decides which file feeds which table, and finds each table's headers and cells in its files.

`file_matching` pairs the files of `input_files` with tables, by the rules in `table_sources`. `table_extraction` then
opens one table's files, and takes an extract of text cells from each sheet, under the header row that fits best.
"""
