"""Prices a load on each service, exactly, at the speed of floating point.

The rest of the package knows only the names below. It passes `Rates` on unopened, and treats a load as a row of
LOAD_COLUMNS integers. A price is in cents, and is negative where the service is not on offer for the load.

`loads` measures orders, `rate_table` lays the tariffs out as records, and `charges` works out the prices.
"""

from .charges import MAX_CENTS, NO_RATE, TOO_BIG, price_services, prices_of
from .loads import LOAD_COLUMNS, is_too_large, load_of, measures_in_use, priced_load
from .rate_table import Rates, build_rates

__all__ = [
    "LOAD_COLUMNS",
    "MAX_CENTS",
    "NO_RATE",
    "TOO_BIG",
    "Rates",
    "build_rates",
    "is_too_large",
    "load_of",
    "measures_in_use",
    "price_services",
    "priced_load",
    "prices_of",
]
