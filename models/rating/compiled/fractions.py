"""Lets compiled code use `Fraction`, exactly, at nearly the speed of floating point.

A compiled fraction has its value as a float, and its numerator and denominator modulo 2**64. Floats decide every
comparison but those in which the two sides are within rounding error of each other. The exact difference of such
sides is tiny, so arithmetic modulo 2**64 gives its sign even though its two terms have overflowed.

That always finds a tie. It could misjudge two sides that agree to fourteen digits without being equal, if they also
have some thirty decimal places between them. The checker would then withhold the plan.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.core import cgutils
from numba.extending import intrinsic, make_attribute_wrapper, models, overload, register_jitable, register_model

STORED = np.dtype([("value", np.float64), ("numerator", np.uint64), ("denominator", np.uint64)], align=True)
"""A fraction as a field of a record."""

_MODULUS = 2**64
_FLOAT_ERROR = 2.0**-49
"""A safe limit on the relative error of a price's few floating-point steps, which err by 2**-53 each."""
_LARGEST_WHOLE = 2.0**60
_INLINED: Any = {"forceinline": True, "_nrt": False, "error_model": "numpy"}
"""The steps allocate nothing and never divide by zero, so Numba need not count references or test for that."""

_FIELDS = (
    ("value", types.float64),
    # What the value would be had every subtraction been an addition. The value's error is a tiny share of this.
    ("size", types.float64),
    ("numerator", types.uint64),
    ("denominator", types.uint64),
)


def stored(number: Fraction) -> tuple[float, int, int]:
    """The fields of STORED for a number that is not negative."""
    numerator, denominator = number.as_integer_ratio()
    return numerator / denominator, numerator % _MODULUS, denominator % _MODULUS


class _FractionType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="CompiledFraction")


_COMPILED = _FractionType()
_STORED = from_dtype(STORED)


@register_model(_FractionType)
class _FractionModel(models.StructModel):
    def __init__(self, manager: Any, fraction_type: _FractionType) -> None:
        super().__init__(manager, fraction_type, list(_FIELDS))


for _name, _ in _FIELDS:
    make_attribute_wrapper(_FractionType, _name, _name)


@intrinsic
def _new_fraction(typing_context: Any, value: Any, size: Any, numerator: Any, denominator: Any) -> Any:
    """Makes a compiled fraction of its four fields."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.make_anonymous_struct(builder, arguments)

    return _COMPILED(*(field_type for _, field_type in _FIELDS)), build


new: Any = _new_fraction
as_fraction: Any = Fraction
"""In compiled code, this turns an integer or a stored fraction into a compiled one."""
step: Any = register_jitable(**_INLINED)


@overload(Fraction, jit_options=_INLINED, strict=False)
def _conversion(number: Any) -> Callable[[Any], Any] | None:
    if number == _COMPILED:
        return lambda number: number
    if number == _STORED:
        return lambda number: new(number.value, number.value, number.numerator, number.denominator)
    if isinstance(number, types.Integer):
        return lambda number: new(float(number), abs(float(number)), np.uint64(number), np.uint64(1))
    return None


def implements(operation: Callable[..., Any]) -> Callable[[Callable[..., Any]], Any]:
    """Has compiled code call the decorated function for this operation, wherever an operand is a fraction."""

    def register(function: Callable[..., Any]) -> Any:
        compiled = step(function)

        def for_one(number: Any) -> Any:
            if number in (_COMPILED, _STORED):
                return lambda number: compiled(as_fraction(number))
            return None

        def for_two(left: Any, right: Any) -> Any:
            if left in (_COMPILED, _STORED) or right in (_COMPILED, _STORED):
                return lambda left, right: compiled(as_fraction(left), as_fraction(right))
            return None

        overload(operation, jit_options=_INLINED, strict=False)(
            for_one if function.__code__.co_argcount == 1 else for_two
        )
        return compiled

    return register


@implements(operator.add)
def _sum(left: Any, right: Any) -> Any:
    numerator = left.numerator * right.denominator + right.numerator * left.denominator
    return new(left.value + right.value, left.size + right.size, numerator, left.denominator * right.denominator)


@implements(operator.sub)
def _difference(left: Any, right: Any) -> Any:
    numerator = left.numerator * right.denominator - right.numerator * left.denominator
    return new(left.value - right.value, left.size + right.size, numerator, left.denominator * right.denominator)


@implements(operator.mul)
def _product(left: Any, right: Any) -> Any:
    numerator = left.numerator * right.numerator
    return new(left.value * right.value, left.size * right.size, numerator, left.denominator * right.denominator)


@implements(operator.truediv)
def _quotient(left: Any, right: Any) -> Any:
    """The divisor must be above zero, and not the result of a subtraction."""
    numerator = left.numerator * right.denominator
    return new(left.value / right.value, left.size / right.value, numerator, left.denominator * right.numerator)


@implements(operator.lt)
def _is_less(left: Any, right: Any) -> bool:
    difference = _difference(left, right)
    if abs(difference.value) > difference.size * _FLOAT_ERROR:
        return difference.value < 0
    return bool(np.int64(difference.numerator) < 0)


@implements(operator.gt)
def _is_greater(left: Any, right: Any) -> bool:
    return _is_less(right, left)


@implements(max)
def _greater(left: Any, right: Any) -> Any:
    return right if _is_less(left, right) else left


@implements(min)
def _lesser(left: Any, right: Any) -> Any:
    return left if _is_less(left, right) else right


@implements(math.floor)
def _floor(number: Any) -> int:
    nearest = _nearest_whole(number)
    return nearest - 1 if _is_less(number, as_fraction(nearest)) else nearest


@implements(math.ceil)
def _ceiling(number: Any) -> int:
    nearest = _nearest_whole(number)
    return nearest + 1 if _is_less(as_fraction(nearest), number) else nearest


@step
def _nearest_whole(number: Any) -> int:
    return math.floor(min(number.value, _LARGEST_WHOLE) + 0.5)


@implements(float)
def _as_float(number: Any) -> float:
    return number.value


@implements(bool)
def _is_not_zero(number: Any) -> bool:
    """Only for a number that is not the result of a subtraction."""
    return number.value != 0
