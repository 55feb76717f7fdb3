"""The rating engine: what will this carrier invoice for this shipment on this service?

Formulation
-----------
A *tariff* is one charge, either freight or a named surcharge. A service's *card* is the tariffs that fit it.

1. Of the card's freight for the shipment's commodity, only the narrowest counts: by destination, then by origin, then
   by whether it names the commodity.
2. Each such tariff whose bands take the shipment is an *option*, and so is each mix of trips of several equipments.
3. To an option, each name of surcharge adds its most specific tariff that applies.
4. The option with the least total is the price. A shipment of several commodities pays the dearest of their prices.

Each charge is converted and then rounded half up to cents, once. Everything before that is exact.

Where things are
----------------
`tariffs` and `shipments` have the public types. `book` finds a leg's tariffs among all that are in force, with the help
of `zones`. `cards` turns them into records, on which `rules` works out the price. `quotes` runs those rules in plain
Python and `reasons` explains a missing price, while `compiled` runs the same rules at the speed that a search needs.

`volumes` prices a volume of goods that may be split, for flows and imports. The checkers price every plan again with
`models.checker`, which shares no arithmetic with this package.
"""

from .book import Leg, Listing, RateBook
from .quotes import Charge, Quote, quote
from .shipments import Cartons, Shipment
from .tariffs import Tariff
from .zones import Place, Zone

__all__ = [
    "Cartons",
    "Charge",
    "Leg",
    "Listing",
    "Place",
    "Quote",
    "RateBook",
    "Shipment",
    "Tariff",
    "Zone",
    "quote",
]
