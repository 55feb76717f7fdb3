"""Lets a library be imported without the slow modules that it names but seldom uses."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any


class _DeferredModule(ModuleType):
    """Stands in for a module, and imports it when one of its names is first used."""

    def __getattr__(self, name: str) -> Any:
        _withdraw(self)
        return getattr(importlib.import_module(self.__name__), name)


@contextmanager
def deferring_imports(*module_names: str) -> Iterator[None]:
    """Gives a stand-in to any code that imports one of these modules in the block. Later imports get the real one.

    The standard LazyLoader would stay in `sys.modules`, where Prefect's inspection of modules would set it off.
    """
    stand_ins = [_DeferredModule(name) for name in module_names]
    for stand_in in stand_ins:
        sys.modules.setdefault(stand_in.__name__, stand_in)
    try:
        yield
    finally:
        for stand_in in stand_ins:
            _withdraw(stand_in)


def _withdraw(stand_in: _DeferredModule) -> None:
    if sys.modules.get(stand_in.__name__) is stand_in:
        del sys.modules[stand_in.__name__]
