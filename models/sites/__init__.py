"""Where to put a consolidation centre."""

from .solve import Places

__all__ = ["Places"]
