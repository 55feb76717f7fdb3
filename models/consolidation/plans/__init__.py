"""From the values of a solved model's variables to a plan.

`paths` splits the commodities' flows into paths of single products. `bookings` puts the pallets of each arc on its
offers, `costing` works out the stock and the costs that follow, and `assembly` joins the three.
"""
