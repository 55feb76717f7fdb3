"""From the day's tables to checked packing plans."""

from collections import defaultdict
from collections.abc import Mapping

import polars as pl

from ....models import packing
from ....models.money import figure
from ....models.rating.tariffs import Tariff
from ....workspace.settings import Settings
from ..carriers import ranking
from ..order_lines import line_weight, lines_by_order
from ..result_tables import failed_check

Lane = tuple[str | None, str | None]


class Packer:
    def __init__(self, tables: Mapping[str, pl.DataFrame], settings: Settings) -> None:
        chosen = settings.packing.model_dump(include={"method", "time_limit_seconds"})
        self.settings, rates = packing.Settings(solver=settings.solver, **chosen), defaultdict(list)
        self.boxes = tuple(
            packing.Box(**box) for box in tables["boxes"].drop("box_cost", "size_cm").iter_rows(named=True)
        )
        if len(offers := tables["parcel_rates"].drop_nulls("exchange_rate").drop("currency", "minutes")):
            ranks = ranking(tables, settings)
            for row in offers.iter_rows(named=True):
                lane, carrier = (row.pop("origin"), row.pop("destination")), row.pop("carrier")
                rates[lane].append(packing.Rate(carrier=carrier, rank=ranks.rank(carrier), tariff=Tariff(**row)))
        self._lanes = tables["tariffs"].filter(mode="parcel").select("origin", "destination").unique().rows()
        self._rates: dict[Lane, tuple[packing.Rate, ...]] = {lane: tuple(own) for lane, own in rates.items()}

    def rates(self, lane: Lane) -> tuple[packing.Rate, ...]:
        """An origin or destination that is blank is filled in where only one lane fits."""
        if lane not in self._rates:
            fitting = [other for other in self._lanes if all(a in (None, b) for a, b in zip(lane, other, strict=True))]
            self._rates[lane] = self._rates.get(fitting[0], ()) if len(fitting) == 1 else ()
        return self._rates[lane]

    def plans(self, lines: pl.DataFrame) -> dict[str, packing.Plan]:
        orders, plans, method = [], {}, self.settings.method
        columns = ("order_id", "origin", "destination", "product", "quantity", "weight_kg", "unit_kg")
        for order_id, own in lines_by_order(lines.select(columns)).items():
            if odd := next((line for line in own if line["quantity"] % 1), None):
                reason = (
                    f"{figure(odd['quantity'])} units of {odd['product']} cannot be boxed: the quantity must be whole"
                )
                plans[order_id] = packing.Plan(status="infeasible", method=method, reason=reason)
            else:
                packed = (
                    packing.Line(product=x["product"], units=int(x["quantity"]), weight_kg=line_weight(x)) for x in own
                )
                rates = self.rates((own[0]["origin"], own[0]["destination"]))
                orders.append(packing.Order(order_id=order_id, lines=tuple(packed), rates=rates))
        problem = packing.Problem(boxes=self.boxes, orders=tuple(orders))
        result = packing.solve(problem, self.settings)
        plans |= result.plans
        for order_id, fault in packing.check(problem, result).items():
            plans[order_id] = packing.Plan(status="failed", method=method, reason=failed_check(fault))
        return plans
