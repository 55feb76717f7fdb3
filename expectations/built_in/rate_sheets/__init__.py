"""Warns of tariffs that are well formed, but that are probably not read as their carrier means them.

Nothing here rejects a row or changes a plan. `freight`, `names` and `surcharges` each find their kind of suspect rows,
and `suspicions` turns those into validations. `lapses` is apart, as its warning depends on the date.
`addresses` looks at the zones and locations that the tariffs rely on.
"""

from collections.abc import Mapping

import polars as pl

from ....models.rating.tariffs import FREIGHT
from ...validations import Validation
from .addresses import validate_addresses
from .freight import freight_suspicions
from .names import name_suspicions
from .places import Places
from .surcharges import surcharge_suspicions
from .suspicions import validate_suspicions


def validate_rate_sheets(tables: Mapping[str, pl.DataFrame], unread_cells: pl.Series | None) -> list[Validation]:
    """`tables` have every row of every input, with its `rejection`. `unread_cells` go with the rows of the tariffs."""
    if tables["tariffs"].is_empty():
        return []
    all_tariffs = tables["tariffs"].with_row_index("row")
    tariffs = all_tariffs.filter(pl.col("rejection").is_null())
    freight = tariffs.filter(charge=FREIGHT)
    surcharges = tariffs.filter(pl.col("charge") != FREIGHT)
    places = Places(tables)
    suspicions = [
        *freight_suspicions(freight, unread_cells),
        *name_suspicions(all_tariffs, tables, places),
        *surcharge_suspicions(surcharges, freight, tables, places),
    ]
    return validate_suspicions(len(all_tariffs), suspicions) + validate_addresses(tariffs, tables, places)
