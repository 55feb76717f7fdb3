"""Designs boxes for the order history, and compares them with today's catalogue.

This is not a nightly job: the design-boxes command runs it on request.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ....models import design
from ....warehouse.store import Connection
from ....workspace.errors import FreightplanError
from ....workspace.settings import Settings
from ..packing.problem import model_settings as packing_model_settings
from ..packing.problem import read_boxes
from ..packing.rates import ParcelRates
from .history import read_tables, usable_history
from .problem import build_problem, model_settings
from .repacking import check_design, repacked_cost


@dataclass(frozen=True)
class BoxDesign:
    """The designs, with what a user needs in order to judge them."""

    problem: design.Problem
    result: design.Result
    order_count: int
    """How many orders the costs cover."""
    todays_cost: Decimal | None
    """The cost of the same lines in today's boxes, or None if those boxes cannot pack them all."""
    left_out: Counter[str]
    """How many lines were left out, by reason."""


def design_boxes(connection: Connection, settings: Settings, day: date, count: int) -> BoxDesign:
    """Returns the best designs of up to `count` boxes. The whole history is priced at the rates in force on `day`."""
    tables = read_tables(connection, settings, day)
    rates = ParcelRates(tables, settings, day)
    history = usable_history(tables["lines"], rates, day)
    problem = build_problem(connection, history.lines, rates, settings, count)

    result = design.solve(problem, model_settings(settings))
    if result.reason:
        products_left_out = [f"{product}: {reason}." for product, reason in result.left_out.items()]
        raise FreightplanError(f"There is no design: {result.reason}.", *products_left_out)

    history = history.without_products(result.left_out)
    packing_settings = packing_model_settings(settings)
    check_design(result.designs[count], history.lines, rates, packing_settings)
    return BoxDesign(
        problem=problem,
        result=result,
        order_count=history.lines["order_id"].n_unique(),
        todays_cost=repacked_cost(history.lines, read_boxes(tables), rates, packing_settings),
        left_out=history.left_out,
    )
