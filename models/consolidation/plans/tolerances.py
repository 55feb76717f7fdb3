"""How much of a solver's noise is ignored when its solution is read, in pallets."""

NEGLIGIBLE = 1e-6
"""An amount this small is not worth following. It is a little above the solver's own tolerance."""
EXHAUSTED = NEGLIGIBLE / 10
"""An arc or a plant with this little left is used up. It is smaller, so that an amount worth following finds a path."""
SUMMED_NOISE = 10 * NEGLIGIBLE
"""A sum of several amounts may be off by this much, which calls for neither another vehicle nor expediting."""
