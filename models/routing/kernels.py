"""How this package compiles its inner loops with Numba, and the plain data that those loops work on.

Numba normally counts references to every array that a function is passed. With a network of two dozen arrays, that
would cost more than the search itself. So the functions that allocate nothing are compiled without it (`_nrt=False`).
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

Ints: TypeAlias = Any
"""An array of int64. It is left untyped, as compiled code takes its items for plain integers."""
Record: TypeAlias = Any
"""A NumPy record. Compiled code reads and writes its fields as attributes."""
Records: TypeAlias = Any
"""An array of NumPy records."""

NEVER = 2**60
"""Infinity, for minutes and cents. A few of these can be added up without overflowing 64 bits."""

_PADDING_RECORDS = 16
"""This many records fill at least two cache lines."""


def kernel(function: Function) -> Function:
    """Compiles a function that allocates arrays. The result is cached on disk, and lets other threads run."""
    return cast(Function, njit(cache=True, nogil=True)(function))


def lean_kernel(function: Function) -> Function:
    """Compiles a function that allocates nothing, and that Python and other kernels both call."""
    options: Any = {"cache": True, "nogil": True, "forceinline": True, "_nrt": False}
    return cast(Function, njit(**options)(function))


def inlined(function: Function) -> Function:
    """Marks a step that allocates nothing. It is compiled into each kernel that calls it, so the call is free."""
    return cast(Function, register_jitable(forceinline=True, _nrt=False)(function))


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def record_type(*fields: str) -> np.dtype[np.void]:
    """The type of a record whose fields are all 64-bit integers."""
    return np.dtype([(field, np.int64) for field in fields], align=True)


def new_record(dtype: np.dtype[np.void]) -> Record:
    """A record of zeros, which is how several compiled functions share counters that they change.

    It has unused neighbours on both sides, because two threads that write to one cache line slow each other down.
    """
    return np.zeros(2 * _PADDING_RECORDS + 1, dtype)[_PADDING_RECORDS]
