"""Prices every leg again, in exact fractions of 128-bit integers. The rest of the checker calls only `mispriced`."""

from collections.abc import Iterable
from decimal import Decimal, localcontext

import polars as pl

from ...money import cents_as_fraction
from ..problem import Problem
from .amounts import EXACT_DIGITS

_MILLIONTHS = 10**6
"""Units, volumes, divisors and pallets per trip have six decimal places."""
_PARTS_OF_A_KG = 10**10
"""Weights have ten decimal places."""
_LARGEST_PRODUCT = 1e37
"""A rate's numerator times a quantity's must be below this, or else the charge would overflow 128 bits."""

_IS_PER_KG = pl.col("basis") == "kg"
_IS_BELOW_BAND = pl.col("kg_numerator") * _PARTS_OF_A_KG < pl.col("min_weight") * pl.col("kg_denominator")


def mispriced(problem: Problem, legs: pl.DataFrame) -> pl.DataFrame:
    """The legs whose freight is not the least charge of the tariffs that apply, including those to which none does."""
    charged = legs.select("order_id", "service", "freight_cents").unique().with_row_index("row")
    tariffs = _tariffs_table(problem, charged["service"].unique().to_list())
    offers = charged.lazy().join(_loads_table(problem).lazy(), on="order_id").join(tariffs.lazy(), on="service")
    offers = _with_charged_quantity(_that_apply(_with_chargeable_weight(offers)))
    cheapest = _charges(offers).group_by("row").min().collect()
    return charged.join(cheapest, on="row", how="left").filter(pl.col("charge").ne_missing(pl.col("freight_cents")))


def _loads_table(problem: Problem) -> pl.DataFrame:
    """The measures of each order, in whole numbers."""
    orders = problem.orders
    return pl.DataFrame(
        {
            "order_id": pl.Series([order.order_id for order in orders], dtype=pl.String),
            "units": _whole_numbers((order.units for order in orders), _MILLIONTHS),
            "pallets": _whole_numbers(order.pallets for order in orders),
            "weight": _whole_numbers((order.weight_kg for order in orders), _PARTS_OF_A_KG),
            "volume": _whole_numbers((order.volume_cm3 for order in orders), _MILLIONTHS),
        }
    )


def _tariffs_table(problem: Problem, used_services: list[int]) -> pl.DataFrame:
    """A row for each tariff of these services, in whole numbers. Its rate is a fraction, in cents of the result."""
    services = [number for number in used_services for _ in problem.services[number].tariffs]
    tariffs = [tariff for number in used_services for tariff in problem.services[number].tariffs]
    with localcontext(prec=EXACT_DIGITS):
        rates = [cents_as_fraction(tariff.rate * tariff.exchange_rate) for tariff in tariffs]
        minimums = [int(tariff.minimum_charge * tariff.exchange_rate * 100 + Decimal("0.5")) for tariff in tariffs]
    return pl.DataFrame(
        {
            "service": pl.Series(services, dtype=pl.Int64),
            "capacity": _whole_numbers((problem.services[number].capacity_units for number in services), _MILLIONTHS),
            "basis": pl.Series([tariff.basis for tariff in tariffs], dtype=pl.String),
            "rate_numerator": _whole_numbers(numerator for numerator, _ in rates),
            "rate_denominator": _whole_numbers(denominator for _, denominator in rates),
            "minimum_cents": _whole_numbers(minimums),
            "min_weight": _whole_numbers((tariff.min_kg or 0 for tariff in tariffs), _PARTS_OF_A_KG),
            "max_weight": _whole_numbers((tariff.max_kg for tariff in tariffs), _PARTS_OF_A_KG),
            "divisor": _whole_numbers((tariff.volumetric_divisor or None for tariff in tariffs), _MILLIONTHS),
            "pallets_per_trip": _whole_numbers((tariff.pallets_per_trip or 1 for tariff in tariffs), _MILLIONTHS),
        }
    )


def _whole_numbers(values: Iterable[Decimal | int | None], parts: int = 1) -> pl.Series:
    """The values counted in so many parts each, as 128-bit integers. A blank stays blank."""
    return pl.Series([None if value is None else round(value * parts) for value in values], dtype=pl.Int128)


def _with_chargeable_weight(offers: pl.LazyFrame) -> pl.LazyFrame:
    """Adds the chargeable kilograms as a fraction: the volume over the divisor where that exceeds the real weight."""
    is_bulky = (pl.col("volume") * _PARTS_OF_A_KG > pl.col("weight") * pl.col("divisor")).fill_null(False)
    return offers.with_columns(
        kg_numerator=pl.when(is_bulky).then("volume").otherwise("weight"),
        kg_denominator=pl.when(is_bulky).then("divisor").otherwise(_PARTS_OF_A_KG),
    )


def _that_apply(offers: pl.LazyFrame) -> pl.LazyFrame:
    """The offers whose service has room for the order, and whose band of weights, if any, takes it.

    A rate per kilogram also takes a load that is below its band.
    """
    has_room = (pl.col("units") <= pl.col("capacity")).fill_null(True)
    needs_weight = _IS_PER_KG | (pl.col("min_weight") > 0) | pl.col("max_weight").is_not_null()
    is_above_band = pl.col("kg_numerator") * _PARTS_OF_A_KG > pl.col("max_weight") * pl.col("kg_denominator")
    weight_fits = pl.col("weight").is_not_null() & ~is_above_band.fill_null(False) & (_IS_PER_KG | ~_IS_BELOW_BAND)
    return offers.filter(pl.when(needs_weight).then(weight_fits).otherwise(True), has_room)


def _with_charged_quantity(offers: pl.LazyFrame) -> pl.LazyFrame:
    """Adds the quantity that the rate is multiplied by, as a fraction. Below its band, a load pays the least weight."""
    trips_rounded_up = (pl.col("pallets") * _MILLIONTHS + pl.col("pallets_per_trip") - 1) // pl.col("pallets_per_trip")
    return offers.with_columns(
        quantity_numerator=pl.when(_IS_PER_KG)
        .then(pl.when(_IS_BELOW_BAND).then("min_weight").otherwise("kg_numerator"))
        .when(basis="unit")
        .then("units")
        .when(basis="pallet")
        .then("pallets")
        .when(basis="trip")
        .then(trips_rounded_up)
        .otherwise(1),
        quantity_denominator=pl.when(_IS_PER_KG)
        .then(pl.when(_IS_BELOW_BAND).then(_PARTS_OF_A_KG).otherwise("kg_denominator"))
        .when(basis="unit")
        .then(_MILLIONTHS)
        .otherwise(1),
    )


def _charges(offers: pl.LazyFrame) -> pl.LazyFrame:
    """Each offer's rate times its quantity, rounded half up to a cent and raised to its minimum.

    An offer whose numerator would overflow 128 bits is left out. That cannot pass a wrong price: if the solver chose
    that offer, its leg matches none of the others and is reported as mispriced.
    """
    numerator = pl.col("rate_numerator") * pl.col("quantity_numerator")
    denominator = pl.col("rate_denominator") * pl.col("quantity_denominator")
    rounded_half_up = (2 * numerator + denominator) // (2 * denominator)
    rough_numerator = pl.col("rate_numerator").cast(pl.Float64) * pl.col("quantity_numerator").cast(pl.Float64)
    without_overflow = offers.filter(rough_numerator < _LARGEST_PRODUCT)
    return without_overflow.select("row", charge=pl.max_horizontal(rounded_half_up, "minimum_cents"))
