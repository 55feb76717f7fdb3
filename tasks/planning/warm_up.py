"""Loads the slow libraries early, while Prefect's server starts."""

import importlib
from datetime import UTC, date, datetime
from decimal import Decimal

from ...expectations.engine import data_context


def warm_up() -> None:
    """Does no work of the run itself, so that all of that shows in the DAG."""
    data_context()
    importlib.import_module("...models.routing", __package__)


def search_once() -> None:
    """Plans a tiny route. That makes Numba compile the route search, or load it from its cache."""
    from ...models import routing

    tariffs = (routing.Tariff(rate=Decimal(1)),)
    service = routing.Service(carrier="", mode="", origin="A", destination="B", transit_minutes=1, tariffs=tariffs)
    order = routing.Order(order_id="", origin="A", destination="B", ready_at=datetime(2026, 1, 1, tzinfo=UTC))
    routing.solve(routing.Problem(plan_date=date(2026, 1, 1), services=(service,), orders=(order,)))
