"""The default method: a bi-objective A* over states (BOA*, by Hernández and others, 2020).

`label_setting` is the algorithm. It is guided by `lower_bounds`, keeps its partial chains as `labels`, and orders them
in a `label_queue`, which is built on a `heap`. All of these live in a `search_memory`. `frontiers` runs the algorithm
for queries and reads out their chains, and `batches` shares the queries out among threads.
"""

from .batches import by_search
from .frontiers import search_within_time

__all__ = ["by_search", "search_within_time"]
