"""Readers that turn a file into grids of text, one for each format."""
