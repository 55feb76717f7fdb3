"""Writes the lines of the option that is being tried, and keeps those of the best option."""

from fractions import Fraction

from .records import Worksheet


def add_line(sheet: Worksheet, row: int, count: Fraction, cents: int) -> None:
    line = sheet.lines[sheet.tally.lines]
    line.row = row
    line.count = float(count)
    line.cents = cents
    sheet.tally.lines += 1


def keep_lines(sheet: Worksheet) -> None:
    """Makes the option that was just added up the best one."""
    for place in range(sheet.tally.lines):
        line = sheet.lines[place]
        kept = sheet.best_lines[place]
        kept.row = line.row
        kept.count = line.count
        kept.cents = line.cents
    sheet.tally.best_lines = sheet.tally.lines
