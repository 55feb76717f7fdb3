"""Pays the one-off costs of a run early, while something else is being waited for."""

from datetime import UTC, date, datetime
from decimal import Decimal

from ..expectations.engine import library


def warm_up() -> None:
    """Imports Great Expectations, and compiles or loads the route search."""
    from ..models import routing

    library()
    tariffs = (routing.Tariff(rate=Decimal(1)),)
    service = routing.Service(carrier="", mode="", origin="A", destination="B", transit_minutes=1, tariffs=tariffs)
    order = routing.Order(order_id="", origin="A", destination="B", ready_at=datetime(2026, 1, 1, tzinfo=UTC))
    routing.solve(routing.Problem(plan_date=date(2026, 1, 1), services=(service,), orders=(order,)))
