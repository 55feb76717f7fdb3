"""What the plants need in each period of each outlook, and what they already have."""

from collections import defaultdict
from typing import NamedTuple

from .problem import Problem

Outlook = str | None
"""The name of an outlook, or None for the only outlook of a certain demand."""


class Need(NamedTuple):
    """A product at a plant in a period."""

    plant: str
    product: str
    period: int


class Demand:
    """A problem's forecasts and its stock at plants, added up by need."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.plants = {forecast.location for forecast in problem.forecasts}
        self.forecasts = _forecasts_by_outlook(problem)
        self.on_hand = _stock_at_plants(problem, self.plants)

        forecast_pairs = [(forecast.location, forecast.product) for forecast in problem.forecasts]
        on_hand_pairs = [(need.plant, need.product) for need in self.on_hand]
        self.forecast_products = list(dict.fromkeys(forecast_pairs))
        """The pairs of plant and product that have a forecast."""
        self.stocked_products = list(dict.fromkeys(forecast_pairs + on_hand_pairs))
        """The pairs of plant and product that have a forecast or stock, and so a stock balance."""

    def forecast(self, outlook: Outlook, need: Need) -> float:
        return self.forecasts.get((outlook, need), 0.0)

    def net_forecast(self, outlook: Outlook, need: Need) -> float:
        """Returns the forecast less the stock that becomes available in that period, which may be negative."""
        return self.forecast(outlook, need) - self.on_hand.get(need, 0.0)

    def needs_over_time(self, plant: str, product: str) -> list[Need]:
        """Returns a need for each period, in order. A need is a key of plant, product and period, not a quantity."""
        return [Need(plant, product, period) for period in range(len(self._problem.periods))]

    def most_useful_deliveries(self, plant: str, product: str) -> dict[Need, float]:
        """Returns, for each period, the most pallets that any outlook could use from a delivery in that period."""
        needs = self.needs_over_time(plant, product)
        return {
            need: max(
                self._most_usable(outlook, needs, need.period) for outlook in self._problem.probability_by_outlook
            )
            for need in needs
        }

    def _most_usable(self, outlook: Outlook, needs: list[Need], delivery_period: int) -> float:
        """Returns the most pallets that one outlook could use from a delivery in that period.

        Up to any later period, a delivery can serve only the demand that comes after it, and only the part of all
        demand so far that stock on hand does not cover.
        """
        most = 0.0
        uncovered = 0.0
        since_delivery = 0.0
        for need in needs:
            uncovered += self.net_forecast(outlook, need)
            if need.period >= delivery_period:
                since_delivery += self.forecast(outlook, need)
                most = max(most, min(uncovered, since_delivery))
        return most


def _forecasts_by_outlook(problem: Problem) -> dict[tuple[Outlook, Need], float]:
    """Returns the pallets of each need in each outlook. A forecast that names no outlook counts in all of them."""
    pallets: dict[tuple[Outlook, Need], float] = defaultdict(float)
    for forecast in problem.forecasts:
        need = Need(forecast.location, forecast.product, forecast.period)
        outlooks = problem.probability_by_outlook if forecast.outlook is None else [forecast.outlook]
        for outlook in outlooks:
            pallets[outlook, need] += forecast.pallets
    return dict(pallets)


def _stock_at_plants(problem: Problem, plants: set[str]) -> dict[Need, float]:
    """Returns the pallets that become available at the plants, by need."""
    pallets: dict[Need, float] = defaultdict(float)
    for stock in problem.stock:
        if stock.location in plants:
            pallets[Need(stock.location, stock.product, stock.period)] += stock.pallets
    return dict(pallets)
