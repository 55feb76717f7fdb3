"""Turns the model's solutions into plans.

`bookings` works out what is bought on each service, `shipments` gives each demand its paths and its share of the cost,
and `reasons` explains what cannot be sent. `assembly` puts the three together.
"""
