"""Keeps what totals must know of orders after their files are archived: their lines, and which each plan holds."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from .. import sql
from .store import Connection, get_state, insert_rows, literal, set_state, transaction


def remember_lines(connection: Connection, currency: str) -> None:
    """Records the order lines of the loaded inputs, unless they are those that were last recorded."""
    loaded_inputs = get_state(connection, "inputs")
    recorded_inputs = get_state(connection, "known_lines")
    if loaded_inputs is None or loaded_inputs == recorded_inputs:
        return
    connection.execute(f"set variable currency = {literal(currency)}")
    with transaction(connection):
        # The first time, the warehouse may hold runs of format 1, which did not record their lines.
        if recorded_inputs is None:
            connection.execute(sql.statement("totals/infer_planned_lines"))
        connection.execute(sql.statement("totals/remember_lines"))
        set_state(connection, "known_lines", loaded_inputs)


def add_planned_lines(connection: Connection, lines: pl.DataFrame) -> None:
    """Records the lines of some runs. It comes before their results are stored, so that no stored run lacks them."""
    insert_rows(connection, "main.planned_lines", lines)


def forget_replaced_lines(connection: Connection, dates: Sequence[date]) -> None:
    """Deletes the lines of those runs on these dates that are no longer stored."""
    connection.execute(
        """
        delete from main.planned_lines
        where plan_date between ? and ? and run_id not in (select run_id from results.runs)
        """,
        [min(dates), max(dates)],
    )
