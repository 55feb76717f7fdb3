from decimal import Decimal

from freightplan.models import packing

boxes = (
    packing.Box(name="small", product="P", min_units=1, max_units=4, cost=Decimal(5)),
    packing.Box(name="large", product="P", min_units=5, max_units=10, cost=Decimal(9)),
)
order = packing.Order(order_id="1", lines=(packing.Line(product="P", units=13),))
plan = packing.solve(packing.Problem(boxes=boxes, orders=(order,))).plans["1"]
assert (plan.status, plan.cost) == ("optimal", 14)
