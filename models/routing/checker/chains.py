"""Tests that the legs of each point make one chain from the order's origin to its destination."""

from collections.abc import Iterator

import polars as pl

from ..problem import Problem, Settings
from .faults import faults_of
from .legs import LegChecker, Move


def chain_faults(problem: Problem, settings: Settings, legs: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """The faults of chains that have a gap, that end in the wrong place, or that have a leg which cannot be made."""
    legs = _with_previous_leg(_with_service_ends(problem, legs))
    yield faults_of(legs.filter(pl.col("origin") != pl.col("cargo_location")), "the legs do not join")

    delivers = (pl.col("destination") == pl.col("order_destination")) & pl.col("unloading")
    yield faults_of(
        legs.filter(delivers != pl.col("is_last")), "a chain does not end on first reaching the destination"
    )

    yield _move_faults(LegChecker(problem, settings), legs)


def _with_service_ends(problem: Problem, legs: pl.DataFrame) -> pl.DataFrame:
    """The legs with their service's origin and destination, and whether cargo may be unloaded at the end."""
    services = pl.DataFrame(
        [(service.origin, service.destination, service.unloading) for service in problem.services],
        {"origin": pl.String, "destination": pl.String, "unloading": pl.Boolean},
        orient="row",
    )
    return legs.hstack(services[legs["service"]])


def _with_previous_leg(legs: pl.DataFrame) -> pl.DataFrame:
    """The legs with where, when and on which service the cargo was before each of them.

    Legs come in travelling order, so that is read from the row above. Before a chain's first leg, the cargo is at the
    order's origin at its ready time.
    """
    is_first = pl.any_horizontal(pl.col(key).ne_missing(pl.col(key).shift()) for key in ("order_id", "point"))
    return legs.with_columns(
        previous_service=pl.when(~is_first).then(pl.col("service").shift()),
        available_at=pl.when(is_first).then("ready").otherwise(pl.col("arrives_at").shift()),
        cargo_location=pl.when(is_first).then("order_origin").otherwise(pl.col("destination").shift()),
        is_last=is_first.shift(-1, fill_value=True),
    )


def _move_faults(checker: LegChecker, legs: pl.DataFrame) -> pl.DataFrame:
    """The faults that the checker finds in single legs. Many orders make the same move, and each is looked at once."""
    moves = legs.select(Move._fields).unique()
    faults = [checker.fault(Move._make(row)) for row in moves.iter_rows()]
    faulty_moves = moves.with_columns(fault=pl.Series(faults, dtype=pl.String)).drop_nulls("fault")
    faulty_legs = legs.join(faulty_moves, on=Move._fields, nulls_equal=True, maintain_order="left")
    return faulty_legs.select("order_id", "fault")
