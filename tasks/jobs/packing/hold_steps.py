"""Packs the orders of two successive days on a lane, and says which of the first day's could wait for the second."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

import polars as pl

from ....models.packing import Order, Plan
from ....models.packing.holds import undiscounted_surcharges
from ..job import JobInput
from ..order_times import order_times
from .arrivals import arrivals, services_used
from .batch import checked_plans, pack_batch
from .distinct_plans import DistinctPlans
from .problem import model_settings, read_boxes
from .rates import ParcelRates

LANE = "lane_number"

_PARCELS_SCHEMA = {"packed_as": pl.String, "boxes": pl.Int64, "shipping_cost": pl.Decimal(38, 6)}


class HoldSteps:
    """Prices the steps of the table `earlier_parcels`. A step is two successive days with orders on one lane.

    `days_back` numbers a lane's days with orders, from 0 for today. In step n, the orders of day n + 1 might wait to
    leave with those of day n, which are called their hosts. Both days are packed at the rates of the hosts' day.
    """

    def __init__(self, job_input: JobInput) -> None:
        self._job_input = job_input
        self._lines = job_input.tables["earlier_parcels"]
        self._boxes = read_boxes(job_input.tables)
        self._rates_by_date: dict[object, ParcelRates] = {}
        self.lanes: list[int] = self._lines[LANE].unique().to_list()

    def orders(self, steps: range, lanes: Sequence[int]) -> pl.DataFrame:
        """Returns a row for each packed order of each of these steps, with its `role`, `boxes` and `shipping_cost`.

        An order can be in two steps. It is a `host` to the orders of the day before. In the step that ends on the day
        after, it is `held` if it can wait without the risk of being late, and otherwise `not_held`.
        """
        is_wanted = pl.col(LANE).is_in(lanes) & pl.col("days_back").is_between(steps.start, steps.stop)
        lines = self._lines.filter(is_wanted)
        orders = self._orders_of(lines)
        hosts = orders.filter(pl.col("days_back") < steps.stop).with_columns(step="days_back", role=pl.lit("host"))
        second_days = hosts.select(LANE, "step", "rates_date").unique()
        earlier = orders.drop("rates_date").with_columns(step=pl.col("days_back") - 1)
        earlier = earlier.join(second_days, on=[LANE, "step"])

        # Orders that are alike have one plan, so one of them is packed for all.
        orders = pl.concat([hosts, earlier], how="diagonal").with_columns(
            packed_as=pl.struct("rates_date", LANE, "contents").rank("dense").cast(pl.String)
        )
        plans, packed_orders = self._plans(orders, lines)
        orders = orders.join(self._parcels(plans), on="packed_as")

        hosts = orders.filter(role="host")
        services = services_used(DistinctPlans(plans), packed_orders).rename({"order_id": "packed_as"})
        earlier = self._with_roles(orders.filter(pl.col("role").is_null()), hosts, services)
        return pl.concat([hosts, earlier]).sort("order_id")

    def _orders_of(self, lines: pl.DataFrame) -> pl.DataFrame:
        """Returns each order with its times on its own day, and `contents`, which is the same for like orders."""
        line_number = pl.struct("product", "quantity", "weight_kg").rank("dense").cast(pl.String)
        orders = (
            lines.with_columns(contents=line_number)
            .group_by("order_id")
            .agg(pl.col(LANE, "days_back", "delay_days", "order_date", "rates_date").first(), pl.col("contents"))
            .with_columns(pl.col("contents").list.join(" "))
        )
        times = order_times(lines, pl.col("order_date"), self._job_input.settings.route.ready_time)
        return orders.join(times, on="order_id")

    def _plans(self, orders: pl.DataFrame, lines: pl.DataFrame) -> tuple[dict[str, Plan], list[Order]]:
        """Returns the checked plan for each `packed_as`, at the rates of its `rates_date`, and the orders so packed."""
        settings = self._job_input.settings
        samples = orders.unique("packed_as").select("order_id", "packed_as", "rates_date")
        sample_lines = samples.join(lines.drop("rates_date"), on="order_id", maintain_order="right")
        sample_lines = sample_lines.with_columns(order_id="packed_as")
        plans = {}
        packed_orders = []
        for (rates_date,), batch in sample_lines.partition_by("rates_date", as_dict=True).items():
            if rates_date not in self._rates_by_date:
                self._rates_by_date[rates_date] = ParcelRates(self._job_input.tables, settings, batch["rates_date"][0])
            rates = self._rates_by_date[rates_date]
            packed = pack_batch(batch, self._boxes, rates, model_settings(settings))
            plans |= checked_plans(packed)
            packed_orders.extend(packed.problem.orders)
        return plans, packed_orders

    def _parcels(self, plans: Mapping[str, Plan]) -> pl.DataFrame:
        """Returns the boxes of each plan, and the cost of their shipping that a discount applies to."""
        catalogue = self._job_input.tables["boxes"].iter_rows(named=True)
        box_costs = {(box["name"], box["product"]): box["box_cost"] for box in catalogue}
        rows = []
        for packed_as, plan in plans.items():
            if plan.boxes:
                shipping_cost = Decimal(0)
                for run in plan.boxes:
                    undiscounted = box_costs[run.box, run.product] + undiscounted_surcharges(run)
                    shipping_cost += run.count * (run.cost - undiscounted)
                rows.append((packed_as, sum(run.count for run in plan.boxes), shipping_cost))
        return pl.DataFrame(rows, _PARCELS_SCHEMA, orient="row")

    def _with_roles(self, earlier: pl.DataFrame, hosts: pl.DataFrame, services: pl.DataFrame) -> pl.DataFrame:
        """Gives each earlier order its role. It is held unless leaving with its last host may make it late."""
        departures = hosts.group_by(LANE, "step").agg(pl.col("ready_at").max())
        consignments = earlier.drop("ready_at").join(departures, on=[LANE, "step"]).join(services, on="packed_as")
        if_held = arrivals(consignments, self._job_input.tables["parcel_holidays"])
        can_wait = pl.col("order_id").is_in(if_held.filter(may_be_late=False)["order_id"].implode())
        return earlier.with_columns(role=pl.when(can_wait).then(pl.lit("held")).otherwise(pl.lit("not_held")))
