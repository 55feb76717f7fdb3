"""Prices a volume of goods that may be split, as flows and imports do. Routes price whole shipments instead.

A *rate* is one freight tariff of a service, with the surcharges that go with it. What travels under it is a *booking*.
Freight is *linear*, with a price for each unit, or *fixed*, with a price for each vehicle or one for the booking.
A booking costs

    its freight, with the percents on it
    + its vehicles times the surcharges by the trip
    + each unit's linear surcharges

A *fee* comes on top. It is paid once on a service, however many bookings owe it. Fees are the surcharges by the
shipment or the distance, and the base charges of all tariffs that count something else.

Modules
    products      the goods, and amounts that grow with their measures
    bands         the bands that stand for a rate card
    amounts       the parts of one tariff's price
    surcharges    the surcharges that go with some freight
    selection     a service's rates for each kind of goods, or why it has none
    rates         a rate, and how it is made from tariffs
    bookings      what the bookings on a service cost
    limits        the rates whose bookings a model must follow as a whole
    limit_model   those bookings in CVXPY
    caveats       words for what is left out
"""

from .limits import RateFinder
from .products import Product, Units
from .rates import Rate
from .selection import ServiceRates

__all__ = ["Product", "Rate", "RateFinder", "ServiceRates", "Units"]
