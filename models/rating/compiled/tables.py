"""Lays out cards and shipments as arrays of records, which have the fields of the classes in `rules.records`.

A name becomes a number that stands for it alone, and "" becomes 0. So names compare in compiled code as they do in
Python.
"""

import itertools
import struct
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, get_type_hints

import numpy as np

from ..cards import cargo_of, row_of, sorted_rows
from ..rules.records import THE_DISTANCE, Row, Sizes
from ..shipments import Shipment
from ..tariffs import Tariff
from .fractions import STORED, stored

_FIELD_TYPES = {int: np.int64, bool: np.int64, str: np.int64, float: np.float64, Fraction: STORED}
_NO_KM = Fraction(0)
_name_numbers: dict[str, int] = defaultdict(itertools.count(1).__next__, {"": 0})


def record_type(cls: type) -> np.dtype[np.void]:
    """The type of a record that has this class's fields."""
    return np.dtype([(name, _FIELD_TYPES[kind]) for name, kind in get_type_hints(cls).items()], align=True)


class _Packer:
    """Turns the named tuples of one class into an array of records, by way of their bytes."""

    def __init__(self, cls: type) -> None:
        self._kinds = list(get_type_hints(cls).values())
        self._dtype = record_type(cls)
        self._layout = struct.Struct("=" + "".join("dQQ" if kind is Fraction else "q" for kind in self._kinds))

    def bytes_of(self, values: Iterable[Any]) -> bytes:
        fields = []
        for kind, value in zip(self._kinds, values, strict=True):
            if kind is Fraction:
                fields += stored(value)
            else:
                fields.append(_name_numbers[value] if kind is str else value)
        return self._layout.pack(*fields)

    def array_of(self, records: Iterable[bytes]) -> Any:
        return np.frombuffer(bytearray().join(records), self._dtype)


class _CardRecord(NamedTuple):
    """Where a card's rows stand in the table, and its distance."""

    first_freight: int
    first_surcharge: int
    end: int
    known_measures: int
    km: Fraction


_ROWS = _Packer(Row)
_CARDS = _Packer(_CardRecord)
_SIZES = _Packer(Sizes)


class CardTable(NamedTuple):
    cards: Any
    rows: Any
    tariff_places: Any
    """By row: where its tariff stands among those that the card was made of."""
    most_rows: int
    """Of any one card."""


class ShipmentTable(NamedTuple):
    sizes: Any
    """By shipment and rounding."""
    first_commodity: Any
    commodities: Any
    """Those of shipment n are commodities[first_commodity[n] : first_commodity[n + 1]]."""


def card_table(tariffs_and_distances: Iterable[tuple[Sequence[Tariff], Decimal | None]]) -> CardTable:
    """A card for each pair, in their order. Cards that are given the very same sequence of tariffs share its rows."""
    rows: list[bytes] = []
    tariff_places: list[int] = []
    spans: dict[int, tuple[int, int, int]] = {}
    cards = []
    for tariffs, km in list(tariffs_and_distances):  # The list keeps each sequence alive, and so its id its own.
        if id(tariffs) not in spans:
            packed_rows, places, freight_count = _packed_card(tuple(tariffs))
            spans[id(tariffs)] = (len(rows), len(rows) + freight_count, len(rows) + len(places))
            rows += packed_rows
            tariff_places += places
        if km is None:
            cards.append(_CARDS.bytes_of(_CardRecord(*spans[id(tariffs)], 0, _NO_KM)))
        else:
            cards.append(_CARDS.bytes_of(_CardRecord(*spans[id(tariffs)], THE_DISTANCE, Fraction(km))))
    return CardTable(
        cards=_CARDS.array_of(cards),
        rows=_ROWS.array_of(rows),
        tariff_places=np.array(tariff_places, np.int64),
        most_rows=max((end - first for first, _, end in spans.values()), default=0),
    )


@lru_cache(maxsize=16384)
def _packed_card(tariffs: tuple[Tariff, ...]) -> tuple[list[bytes], list[int], int]:
    """What `sorted_rows` gives, with each row as bytes. It is cached because a backfill meets each card every day."""
    _, places, freight_count = sorted_rows(tariffs)
    return [_row_bytes(tariffs[place]) for place in places], places, freight_count


@lru_cache(maxsize=65536)
def _row_bytes(tariff: Tariff) -> bytes:
    return _ROWS.bytes_of(row_of(tariff))


def shipment_table(shipments: Iterable[Shipment], roundings: Sequence[str]) -> ShipmentTable:
    """The shipments in their order. `roundings` are all those that the cards ask for."""
    sizes = []
    commodities = []
    first_commodity = [0]
    for shipment in shipments:
        cargo = cargo_of(shipment, roundings)
        sizes += map(_SIZES.bytes_of, cargo.sizes)
        commodities += [_name_numbers[commodity] for commodity in cargo.commodities]
        first_commodity.append(len(commodities))
    return ShipmentTable(
        sizes=_SIZES.array_of(sizes).reshape(-1, 1 + len(roundings)),
        first_commodity=np.array(first_commodity, np.int64),
        commodities=np.array(commodities, np.int64),
    )
