"""Readers of published feeds, which give rows under the input tables' own column names."""
