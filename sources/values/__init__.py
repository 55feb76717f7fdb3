"""Parsers for what a cell may hold."""
