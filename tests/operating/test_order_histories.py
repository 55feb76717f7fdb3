"""Seeded histories of orders: every run publishes, and each mart equals a plain calculation from inputs and plans."""

import random
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta

import pytest

from support.publishing import plan_and_publish
from support.workspaces import MONDAY

DAYS = [MONDAY + timedelta(offset) for offset in range(4)]
DAY_WITH_NO_TARIFF = DAYS[2]
ORDER_COUNT = 60
STORE_BOXES = 200


@dataclass(frozen=True)
class Line:
    order_id: str
    order_date: date
    product: str
    quantity: int
    origin: str
    status: str
    closed_date: date | None
    actual_cost: int | None

    def is_planned_on(self, day):
        if self.closed_date:
            return day == self.order_date or self.order_date < day < self.closed_date
        if self.status == "open":
            return day >= self.order_date
        return self.status != "cancelled" and day == self.order_date


@dataclass(frozen=True)
class Plan:
    """An order's row of order_plans, with the products that were open when it was made."""

    day: date
    status: str
    cost: object
    run_id: str
    products: frozenset


def draw_lines(draw):
    lines = []
    for number in range(ORDER_COUNT):
        order_date = draw.choice(DAYS)
        origin = draw.choice(["A", "A", "Far", ""])
        products = draw.choice([["P", "Q", "R"], ["boxed-1", "boxed-2"]])
        for product in draw.sample(products, draw.randint(1, len(products))):
            status = draw.choice(["", "shipped", "shipped", "open", "cancelled"])
            closed_date = draw.choice([None, order_date + timedelta(draw.randint(0, 4))])
            actual_cost = draw.choice([None, draw.randint(0, 300), draw.randint(0, 300)])
            quantity = draw.randint(1, 9)
            lines.append(Line(f"o{number}", order_date, product, quantity, origin, status, closed_date, actual_cost))
    return lines


def with_later_news(draw, line):
    """The line as a later export has it: it may have been cancelled since, or invoiced."""
    if draw.random() < 0.1:
        return replace(line, status="cancelled")
    if line.actual_cost is None and draw.random() < 0.5:
        return replace(line, actual_cost=draw.randint(0, 300))
    return line


class History:
    """Runs a workspace, and notes what each run was given."""

    def __init__(self, space):
        self.space = space.settings("[scenarios.fuel]\nscale.rates = 1.5")
        self.lines = []
        self.rate = None
        self.given = {}
        space.tables(boxes="box,product,min_units,max_units,box_cost\nS,boxed-1,1,4,1\nL,boxed-2,1,6,2")
        space.tables(products="product,weight_kg\nP,1\nQ,1\nR,1\nboxed-1,1\nboxed-2,1")

    def write(self, lines, rate):
        self.lines = lines
        self.rate = rate
        orders = [",".join([*Line.__annotations__, "destination"])]
        for line in lines:
            orders.append(",".join(["" if cell is None else str(cell) for cell in vars(line).values()] + ["B"]))
        tariffs = ["carrier,mode,origin,destination,rate,basis,transit_hours,valid_from,valid_to"]
        for validity in (f",{DAY_WITH_NO_TARIFF - timedelta(1)}", f"{DAY_WITH_NO_TARIFF + timedelta(1)},"):
            tariffs.append(f"Ace,truck,A,B,{rate},unit,5,{validity}")
            tariffs.append(f"Bee,train,Far,B,{rate * 7},shipment,30,{validity}")
            tariffs.append(f"Post,parcel,A,B,{rate * 9},shipment,72,{validity}")
        self.space.tables(orders="\n".join(orders), tariffs="\n".join(tariffs))

    def backfill(self, days, scenario):
        plan_and_publish(self.space, days[0], days[-1], scenario)
        for day in days:
            open_lines = {(line.order_id, line.product) for line in self.lines if line.is_planned_on(day)}
            self.given[scenario, day] = (self.rate, open_lines)

    def plans(self, scenario):
        plans = {}
        columns = "order_id, plan_date, status, planned_cost, run_id"
        rows = self.space.query(f"select {columns} from order_plans where scenario = '{scenario}'")
        for order_id, day, status, cost, run_id in rows:
            _, open_lines = self.given[scenario, day]
            products = frozenset(product for line_order, product in open_lines if line_order == order_id)
            plans.setdefault(order_id, []).append(Plan(day, status, cost, run_id, products))
        return plans

    def live_lines(self, order_id):
        return {line.product: line for line in self.lines if line.order_id == order_id and line.status != "cancelled"}


def plan_that_counts(plans, live_products):
    """The latest plan with the most live lines, and if possible no others. None if no plan has a live line."""
    return max(
        (plan for plan in plans if plan.products & live_products),
        key=lambda plan: (len(plan.products & live_products), plan.products <= live_products, plan.day),
        default=None,
    )


def expected_orders(history, scenario):
    """For each order that counts: its plan, its cost, and its saving."""
    orders = {}
    for order_id, plans in history.plans(scenario).items():
        live = history.live_lines(order_id)
        plan = plan_that_counts(plans, set(live))
        if plan:
            cost = plan.cost if plan.products <= set(live) else None
            paid = [line.actual_cost for line in live.values() if line.actual_cost is not None]
            is_compared = cost is not None and paid and plan.products == set(live)
            orders[order_id] = (plan, cost, sum(paid) - cost if is_compared else None)
    return orders


def total(amounts):
    return sum(amount for amount in amounts if amount is not None)


def assert_order_marts(history, scenario):
    def mart(columns, table):
        return history.space.query(f"select {columns} from {table} where scenario = '{scenario}'")

    orders = expected_orders(history, scenario)
    assert sorted(mart("order_id, plan_date, planned_cost, saving, not_compared is null", "latest_plans")) == sorted(
        (order_id, plan.day, cost, saving, saving is not None) for order_id, (plan, cost, saving) in orders.items()
    )
    savings = "sum(orders), sum(unplanned_orders), sum(planned_cost), sum(actual_cost - compared_planned_cost)"
    assert mart(savings, "savings") == [
        (
            len(orders),
            sum(plan.status == "unplanned" for plan, _, _ in orders.values()),
            total(cost for _, cost, _ in orders.values()),
            total(saving for _, _, saving in orders.values()),
        )
    ]

    costs = {order_id: cost for order_id, (_, cost, _) in orders.items()}
    parcels = {line.order_id for line in history.lines if line.product.startswith("boxed")}
    assert mart("sum(freight_cost)", "carrier_mix") == [(total(costs[order] for order in costs.keys() - parcels),)]
    assert mart("sum(cost)", "box_use") == [(total(costs[order] for order in costs.keys() & parcels),)]

    boxes = Counter(
        box
        for run_id, order_id, product, box in mart("run_id, order_id, product, box", "packing_plans")
        if order_id in orders and run_id == orders[order_id][0].run_id and product in history.live_lines(order_id)
    )
    assert Counter(dict(mart("box, boxes_used", "box_stock"))) == boxes
    assert mart("sum(boxes)", "box_use") == [(boxes.total(),)]
    assert mart("sum(suggested_stock)", "box_stock") == [(STORE_BOXES,)]


def assert_scenario_comparison(history):
    base_plans = history.plans("base")
    expected = {}
    for order_id, plans in history.plans("fuel").items():
        live = set(history.live_lines(order_id))
        in_base = {plan.day: plan for plan in base_plans.get(order_id, [])}
        plan = plan_that_counts([plan for plan in plans if plan.day in in_base], live)
        if plan:
            base_cost = in_base[plan.day].cost
            has_same_inputs = history.given["base", plan.day] == history.given["fuel", plan.day]
            is_compared = has_same_inputs and plan.products <= live and None not in (plan.cost, base_cost)
            expected[order_id] = plan.cost - base_cost if is_compared else None
    assert dict(history.space.query("select order_id, extra_cost from scenario_comparison where is_latest")) == expected
    assert history.space.query("from scenario_comparison where (extra_cost is null) = (not_compared is null)") == []
    assert total(expected.values()) > 0


def assert_plan_changes(history):
    def orders_on(day):
        return {order_id for order_id, _ in history.given["base", day][1]}

    live_tonight = {
        line.order_id for line in history.lines if line.status != "cancelled" and line.is_planned_on(DAYS[3])
    }
    changes = dict(history.space.query("select order_id, change from plan_changes where scenario = 'base'"))
    assert {order_id for order_id in changes if changes[order_id] == "new"} == live_tonight - orders_on(DAYS[2])
    assert {order_id for order_id in changes if changes[order_id] == "closed"} == orders_on(DAYS[2]) - live_tonight


@pytest.mark.parametrize("seed", range(2))
def test_each_mart_equals_a_plain_calculation(space, seed):
    draw = random.Random(seed)
    history = History(space)
    history.write(draw_lines(draw), rate=draw.randint(5, 20))
    history.backfill(DAYS[:3], "base")
    assert_order_marts(history, "base")
    history.backfill(DAYS, "fuel")

    history.write([with_later_news(draw, line) for line in history.lines], rate=history.rate + 1)
    history.backfill(DAYS[draw.randint(1, 2) :], "base")
    for scenario in ("base", "fuel"):
        assert_order_marts(history, scenario)
    assert_scenario_comparison(history)
    assert_plan_changes(history)
    assert space.query("select rows_read from data_quality where table_name = 'orders'") == [(len(history.lines),)]
