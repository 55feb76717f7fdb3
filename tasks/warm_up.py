"""Does the first work of a run early, while Prefect's server starts."""

import contextlib
from datetime import UTC, date, datetime
from decimal import Decimal

from ..workspace.errors import FreightplanError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from .inputs import current_inputs


def warm_up(workspace: Workspace, settings: Settings) -> None:
    """Loads the inputs, and the route search if they need it. A fault is left for the flow to meet and report."""
    with contextlib.suppress(FreightplanError), current_inputs(workspace, settings) as connection:
        if connection.execute("from staging.order_lines where handling = 'route' limit 1").fetchall():
            search_once()


def search_once() -> None:
    """Compiles the route search, or loads it from the cache."""
    from ..models import routing

    tariffs = (routing.Tariff(rate=Decimal(1)),)
    service = routing.Service(carrier="", mode="", origin="A", destination="B", transit_minutes=1, tariffs=tariffs)
    order = routing.Order(order_id="", origin="A", destination="B", ready_at=datetime(2026, 1, 1, tzinfo=UTC))
    routing.solve(routing.Problem(plan_date=date(2026, 1, 1), services=(service,), orders=(order,)))
