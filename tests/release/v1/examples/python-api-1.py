from datetime import UTC, date, datetime
from decimal import Decimal

from freightplan.models import routing


def leg(mode, minutes, rate):
    tariffs = (routing.Tariff(rate=Decimal(rate)),)
    return routing.Service(
        carrier="C", mode=mode, origin="A", destination="B", transit_minutes=minutes, tariffs=tariffs
    )


order = routing.Order(order_id="1", origin="A", destination="B", ready_at=datetime(2026, 1, 5, tzinfo=UTC))
services = (leg("truck", 600, 100), leg("air", 60, 900))
problem = routing.Problem(plan_date=date(2026, 1, 5), services=services, orders=(order,))
result = routing.solve(problem, routing.Settings())
assert result.points.select("cost_cents", "minutes").rows() == [(10_000, 600), (90_000, 60)]
assert routing.check(problem, routing.Settings(), result) == {}
