"""Readers of published feeds. Each gives a sheet whose headers are the input tables' own column names."""
