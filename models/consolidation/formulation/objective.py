"""The cost that the model minimises, with one function for each of its components."""

import cvxpy as cp

from .keys import LooseKey, StockKey
from .model import Model


def total_cost(model: Model) -> cp.Expression:
    return _transport_cost(model) + _facility_cost(model) + _holding_cost(model) + _expediting_cost(model)


def _transport_cost(model: Model) -> cp.Expression:
    """Returns the price of the vehicles, of the loose pallets at each arc's cheapest rate, and of limited rates."""

    def loose_price(key: LooseKey) -> float:
        rate = model.network.cheapest_loose_rate(key.arc, key.price_class)
        assert rate is not None, "the model has loose pallets only where they have a rate"
        return rate.price

    cost = model.vehicles.total(lambda key: model.rate_of(key).fixed_price) + model.loose.total(loose_price)
    return cost + model.tariff_limits.cost if model.tariff_limits else cost


def _facility_cost(model: Model) -> cp.Expression:
    """Returns the fixed cost of each facility, once for each period in which it is open."""
    return model.is_open.total(lambda node: model.network.facilities[node.location].fixed_cost)


def _holding_cost(model: Model) -> cp.Expression:
    """Returns the cost of all closing stock, with each outlook weighted by its probability."""
    probability_of = model.network.problem.probability_by_outlook

    def expected_price(key: StockKey) -> float:
        return probability_of[key.outlook] * model.network.items[key.need.product].holding_cost

    return model.stock.total(expected_price)


def _expediting_cost(model: Model) -> cp.Expression:
    """Returns the cost of all expedited pallets, with each outlook weighted by its probability."""
    probability_of = model.network.problem.probability_by_outlook

    def expected_price(key: StockKey) -> float:
        return probability_of[key.outlook] * (model.network.items[key.need.product].expedite_cost or 0)

    return model.expedited.total(expected_price)
