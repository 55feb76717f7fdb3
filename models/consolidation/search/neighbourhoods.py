"""Picks the part of a plan that the search may change next: a few periods' arcs in use, and a few new ones."""

from random import Random

from ..formulation.model import Model
from ..network import Arc, Node

_WAVE_COUNTS = (1, 2, 2, 3)
"""A part spans one of these numbers of waves. Two is likeliest, as the fewest that can move pallets between periods."""
_CHANCE_OF_JOINING = {1: 0.35, 2: 0.1, 3: 0.05}
"""By the number of waves, the chance that an unused facility or arc joins. It falls so that parts stay quick."""


class Neighbourhoods:
    """Draws random parts of one model. A wave is the set of nodes that can reach the plants in one period."""

    def __init__(self, model: Model, seed: int) -> None:
        network = model.network
        self._random = Random(seed)
        self._facilities = network.facilities
        self._arcs = list(model.big_m.of_arc)
        self._locations = sorted({node.location for arc in self._arcs for node in (arc.tail, arc.head)})
        arrival_periods = sorted({key.need.period for key in model.arriving})
        self._waves = [
            network.upstream_of(Node(plant, period) for plant in network.plants) for period in arrival_periods
        ]

    def draw(self, used_arcs: set[Arc]) -> set[Arc]:
        """Returns the arcs that the next solve may change, all within a few successive waves.

        They are the arcs in use, the arcs of a few facilities that are drawn for a trial, and a few others by chance.
        """
        wave_count = min(len(self._waves), self._random.choice(_WAVE_COUNTS))
        first_wave = self._random.randrange(len(self._waves) - wave_count + 1)
        window = set[Node]().union(*self._waves[first_wave : first_wave + wave_count])
        chance = _CHANCE_OF_JOINING[wave_count]
        drawn_locations = {location for location in self._locations if self._random.random() < chance}
        trial_facilities = drawn_locations.intersection(self._facilities)
        nodes = self._without_idle_facilities(window, used_arcs, trial_facilities)

        part = set()
        for arc in self._arcs:
            if arc.tail not in nodes or arc.head not in nodes:
                continue
            is_on_trial = arc.tail.location in trial_facilities or arc.head.location in trial_facilities
            if arc in used_arcs or is_on_trial or self._random.random() < chance:
                part.add(arc)
        return part

    def _without_idle_facilities(self, nodes: set[Node], used_arcs: set[Arc], trial_facilities: set[str]) -> set[Node]:
        """Returns the nodes less those of facilities that are neither in use in that period nor drawn for a trial."""
        used_nodes = {node for arc in used_arcs for node in (arc.tail, arc.head)}
        other_facilities = self._facilities.keys() - trial_facilities
        return {node for node in nodes if node in used_nodes or node.location not in other_facilities}
