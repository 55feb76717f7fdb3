"""The checker's prices, in 128-bit integers."""

from collections.abc import Iterable
from decimal import Decimal, localcontext

import polars as pl

from .problem import Problem

_c = pl.col
_MICRO, _KG = 10**6, 10**10


def _whole(values: Iterable[Decimal | int | None], scale: int = 1) -> pl.Series:
    return pl.Series([None if value is None else round(value * scale) for value in values], dtype=pl.Int128)


def _tables(problem: Problem, used: list[int]) -> tuple[pl.DataFrame, pl.DataFrame]:
    orders = problem.orders
    loads = pl.DataFrame(
        {
            "order_id": pl.Series([order.order_id for order in orders], dtype=pl.String),
            "units": _whole((order.units for order in orders), _MICRO),
            "pallets": _whole(order.pallets for order in orders),
            "weight": _whole((order.weight_kg for order in orders), _KG),
            "volume": _whole((order.volume_cm3 for order in orders), _MICRO),
        }
    )
    numbers = [number for number in used for _ in problem.services[number].tariffs]
    tariffs = [tariff for number in used for tariff in problem.services[number].tariffs]
    with localcontext(prec=60):
        rates = [(tariff.rate * tariff.exchange_rate * 100).as_integer_ratio() for tariff in tariffs]
        minimums = [int(tariff.minimum_charge * tariff.exchange_rate * 100 + Decimal("0.5")) for tariff in tariffs]
    offers = pl.DataFrame(
        {
            "service": pl.Series(numbers, dtype=pl.Int64),
            "capacity": _whole((problem.services[number].capacity_units for number in numbers), _MICRO),
            "basis": pl.Series([tariff.basis for tariff in tariffs], dtype=pl.String),
            "numerator": _whole(rate[0] for rate in rates),
            "denominator": _whole(rate[1] for rate in rates),
            "minimum": _whole(minimums),
            "least": _whole((tariff.min_kg or 0 for tariff in tariffs), _KG),
            "most": _whole((tariff.max_kg for tariff in tariffs), _KG),
            "divisor": _whole((tariff.volumetric_divisor or None for tariff in tariffs), _MICRO),
            "per_trip": _whole((tariff.pallets_per_trip or 1 for tariff in tariffs), _MICRO),
        }
    )
    return loads, offers


def mispriced(problem: Problem, legs: pl.DataFrame) -> pl.DataFrame:
    """The legs whose freight is not the least charge of the tariffs that apply."""
    charged = legs.select("order_id", "service", "freight_cents").unique().with_row_index("row")
    loads, offers = _tables(problem, charged["service"].unique().to_list())
    rows = charged.lazy().join(loads.lazy(), on="order_id").join(offers.lazy(), on="service")

    # The chargeable weight is the fraction kg / per_kg.
    bulky = (_c("volume") * _KG > _c("weight") * _c("divisor")).fill_null(False)
    rows = rows.with_columns(
        kg=pl.when(bulky).then("volume").otherwise("weight"), per_kg=pl.when(bulky).then("divisor").otherwise(_KG)
    )
    by_kg, light = _c("basis") == "kg", _c("kg") * _KG < _c("least") * _c("per_kg")
    heavy = (_c("kg") * _KG > _c("most") * _c("per_kg")).fill_null(False)
    needs_weight = by_kg | (_c("least") > 0) | _c("most").is_not_null()
    applies = pl.when(needs_weight).then(_c("weight").is_not_null() & ~heavy & (by_kg | ~light)).otherwise(True)
    rows = rows.filter(applies, (_c("units") <= _c("capacity")).fill_null(True)).with_columns(
        count=pl.when(by_kg)
        .then(pl.when(light).then("least").otherwise("kg"))
        .when(basis="unit")
        .then("units")
        .when(basis="pallet")
        .then("pallets")
        .when(basis="trip")
        .then((_c("pallets") * _MICRO + _c("per_trip") - 1) // _c("per_trip"))
        .otherwise(1),
        per=pl.when(by_kg)
        .then(pl.when(light).then(_KG).otherwise("per_kg"))
        .when(basis="unit")
        .then(_MICRO)
        .otherwise(1),
    )
    half = _c("denominator") * _c("per")
    charge = pl.max_horizontal((2 * _c("numerator") * _c("count") + half) // (2 * half), "minimum")
    fits = _c("numerator").cast(pl.Float64) * _c("count").cast(pl.Float64) < 1e37
    cheapest = rows.filter(fits).select("row", price=charge).group_by("row").min().collect()
    return charged.join(cheapest, on="row", how="left").filter(_c("price").ne_missing(_c("freight_cents")))
