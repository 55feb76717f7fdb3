"""Freight prices, as the checkers work them out.

No arithmetic here is shared with `models.rating`, so that a fault in the solvers' prices cannot hide in the check too.

`shipment_prices` prices an order, a load or a parcel box. It takes each row's charge from `row_prices`, what is added
to the freight from `surcharges`, and the cheapest vehicles from `trip_mixes`. `exact` has their arithmetic.
`volume_prices` prices the volumes of flows and imports.
"""
