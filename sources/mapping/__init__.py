"""Decides which file feeds which table, and finds each table's headers and cells in its files."""
