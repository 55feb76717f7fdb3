"""Finds good solutions quickly, and proves nothing about them.

`strategies` chooses the runs to make, and `search` makes them and keeps their best solutions. A run is PyVRP's
`local_search` on a `pyvrp_model`. `loading` finds how much the fleet can hold, `fleets` proposes mixes of vehicles,
`route_splitting` hires more vehicles for a solution, and `recombination` mixes the routes of many solutions.
"""
