"""Compiles the rules, and applies them to tables of cards and shipments."""

import inspect
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numba.extending import register_jitable

from ..rules import invoice, mixes, one_row, options, surcharges, totals
from ..rules.options import has_only_one_row, price, price_by_only_row
from ..rules.records import Card, Cargo, Line, Part, Tally, Worksheet
from .tables import CardTable, ShipmentTable, record_type

_PART = record_type(Part)
_LINE = record_type(Line)
_TALLY = record_type(Tally)

_CALLED_NOT_INLINED = (options.price, options._cheapest_option, surcharges.add_surcharges, mixes.cheapest_mix)
"""These are long, and would slow their callers. Every other function is compiled into its caller, to save the call."""

for _module in (invoice, mixes, one_row, options, surcharges, totals):
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__:
            # The rules allocate nothing, so Numba need not count references (_nrt).
            _compile: Any = register_jitable(forceinline=_function not in _CALLED_NOT_INLINED, _nrt=False)
            _compile(_function)

_step: Any = register_jitable(forceinline=True, _nrt=False)
_kernel: Any = njit(cache=True, nogil=True)


class Invoices(NamedTuple):
    """Arrays with an entry for each line."""

    invoice: Any
    """The place of its pair of shipment and card among those that were priced."""
    tariff: Any
    """The place of its tariff among those that the card was made of."""
    quantity: Any
    cents: Any


class WorksheetMemory(NamedTuple):
    """The arrays behind a worksheet. The tally is in one too, because a lone record would not keep its memory."""

    parts: Any
    lines: Any
    best_lines: Any
    tallies: Any


@register_jitable
def new_worksheet(cards: CardTable) -> WorksheetMemory:
    """Memory in which any of these cards can be priced. One thread may use it for any number of prices."""
    size = cards.most_rows + 1
    return WorksheetMemory(np.empty(size, _PART), np.empty(size, _LINE), np.empty(size, _LINE), np.zeros(1, _TALLY))


@_step
def card_price(
    cards: CardTable, number: int, shipments: ShipmentTable, shipment: int, memory: WorksheetMemory, with_lines: bool
) -> int:
    """The cents of one shipment on one card, or a negative code of `rules.records`. It is for compiled callers."""
    record = cards.cards[number]
    freight = cards.rows[record.first_freight : record.first_surcharge]
    card = Card(freight, cards.rows[record.first_surcharge : record.end], record.km, record.known_measures)
    commodities = shipments.commodities[shipments.first_commodity[shipment] : shipments.first_commodity[shipment + 1]]
    cargo = Cargo(shipments.sizes[shipment], commodities)
    if has_only_one_row(card) and not with_lines:
        return price_by_only_row(card, cargo)
    return price(card, cargo, Worksheet(memory.parts, memory.lines, memory.best_lines, memory.tallies[0]))


def prices(cards: CardTable, card_numbers: Any, shipments: ShipmentTable, shipment_numbers: Any) -> Any:
    """The cents of each pair of a card and a shipment, or a negative code where it has no price."""
    cents, _ = _price_pairs(cards, card_numbers, shipments, shipment_numbers, False)
    return cents


def invoices(cards: CardTable, card_numbers: Any, shipments: ShipmentTable, shipment_numbers: Any) -> Invoices:
    """The lines of each pair of a card and a shipment. A pair that has no price has no lines."""
    _, lines = _price_pairs(cards, card_numbers, shipments, shipment_numbers, True)
    return lines


@_kernel
def _price_pairs(
    cards: CardTable, card_numbers: Any, shipments: ShipmentTable, shipment_numbers: Any, with_lines: bool
) -> tuple[Any, Invoices]:
    """The cents of each pair and, on request, their lines. One kernel gives both, as each is slow to compile."""
    memory = new_worksheet(cards)
    cents = np.empty(len(card_numbers), np.int64)
    most_lines = _count_rows(cards, card_numbers) if with_lines else 0
    invoice_places = np.empty(most_lines, np.int64)
    tariff_places = np.empty(most_lines, np.int64)
    counts = np.empty(most_lines, np.float64)
    line_cents = np.empty(most_lines, np.int64)
    used = 0
    for pair in range(len(card_numbers)):
        card = card_numbers[pair]
        cents[pair] = card_price(cards, card, shipments, shipment_numbers[pair], memory, with_lines)
        if not with_lines or cents[pair] < 0:
            continue
        for place in range(memory.tallies[0].best_lines):
            line = memory.best_lines[place]
            invoice_places[used] = pair
            tariff_places[used] = cards.tariff_places[cards.cards[card].first_freight + line.row]
            counts[used] = line.count
            line_cents[used] = line.cents
            used += 1
    return cents, Invoices(invoice_places[:used], tariff_places[:used], counts[:used], line_cents[:used])


@_step
def _count_rows(cards: CardTable, card_numbers: Any) -> int:
    """The rows of these cards together, which no invoices of theirs can exceed in lines."""
    count = 0
    for pair in range(len(card_numbers)):
        record = cards.cards[card_numbers[pair]]
        count += record.end - record.first_freight
    return count
