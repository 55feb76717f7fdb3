"""Reads the text around a table: labelled cells, the carrier's name, and terms such as the volumetric divisor."""

import re
from dataclasses import dataclass
from itertools import pairwise

from .blocks import TITLE_LABELS, Block
from .cell_kinds import currency_in, dates_in, is_amount, is_date
from .drafts import Draft
from .grids import cell_name, distinct_cells
from .header_meanings import meaning_of
from .vocabulary import DIVISOR, GENERAL_WORDS, TITLE_WORDS, UP_TO, is_one_of, mentions

_END_OF_A_NAME = re.compile(r"\s[-–—|]\s|[:,(]|\s\d{4}\b")
_SHEET_OF_AN_ORIGIN = re.compile(r"(?:from|ex|desde|ab|von|depuis|départ|origem|origen)\s+(.+)", re.IGNORECASE)
_VALIDITY = (
    "valid, validity, effective, expires, vigencia, vigente, válido, válida, gültig, valable, validité, validade"
)
_MINIMUM = "minimum, min charge, mínimo, mínima, Mindestpreis, Mindestfracht, Mindestbetrag"
_MOST_WORDS_OF_A_NAME = 5
_DIVISORS = {
    "volumetric_divisor": re.compile(r"\b([3-7])[.,]?(000)\b"),
    "kg_per_cbm": re.compile(r"\b(\d{3})\s?kg\b"),
    "dim_factor": re.compile(r"\b(139|166|194)\b"),
}
_ROUNDING = {
    ("round_kg", 0.5): "half kilo, next 0.5 kg, medio kilo, halbe kilo, demi kilo, meio quilo",
    ("round_kg", 1): "next kilo, next kg, whole kilo, part of a kilo, angefangene kg, volle kg, kilo supérieur",
    ("round_lb", 1): "next pound, whole pound, part of a pound, next lb",
}


@dataclass(frozen=True)
class Surroundings:
    """A block, and the rows of its sheet that belong to no table."""

    block: Block
    loose_rows: list[int]
    top_rows: range
    """The sheet's title block, above its first table."""
    carrier: str | None
    """The name that the file's first title starts with."""

    def text_of(self, index: int) -> str:
        return " ".join(distinct_cells(self.block.grid.rows[index]))

    @property
    def lines(self) -> list[str]:
        return [self.text_of(index) for index in self.loose_rows]

    @property
    def text(self) -> str:
        return " . ".join([self.block.grid.sheet.name or "", *self.lines])

    @property
    def heading(self) -> str:
        """The last line of text above the block."""
        return next(filter(None, map(self.text_of, reversed(self.block.title_rows))), "")

    def neighbours(self, rows: range | list[int]) -> list[tuple[str, str, str]]:
        """Returns each filled cell of the rows with the next one to its right, and that one's name."""
        pairs = []
        for index in rows:
            cells = self.block.grid.rows[index]
            for label, value in pairwise(distinct_cells(cells)):
                pairs.append((label, value, cell_name(index, cells.index(value))))
        return pairs


def carrier_in_title(block: Block) -> str | None:
    """Returns a labelled carrier, or the name that a title starts with, as in 'Acme Line - FAK rates'."""
    rows = [distinct_cells(block.grid.rows[index]) for index in block.title_rows]
    for cells in rows:
        parts = [part.strip() for cell in cells for part in cell.split(":") if part.strip()]
        for label, value in pairwise(parts):
            if meaning_of(label) == "carrier":
                return value
    first_row = next(filter(None, rows), [])
    if len(first_row) != 1:
        return None
    words = []
    for word in _END_OF_A_NAME.split(first_row[0])[0].split():
        if is_one_of(word, TITLE_WORDS):
            break
        words.append(word)
    name = " ".join(words)
    has_a_proper_name = any(word[0].isupper() and not is_one_of(word, GENERAL_WORDS) for word in words)
    return name if has_a_proper_name and len(words) <= _MOST_WORDS_OF_A_NAME and not meaning_of(name) else None


def add_title_cells(draft: Draft, around: Surroundings, wanted: tuple[str, ...] = TITLE_LABELS) -> None:
    """Adds what the title block says of the wanted columns. A table's own heading comes before the sheet's."""
    for rows in (around.block.title_rows, around.top_rows):
        for label, value, cell in around.neighbours(rows):
            column = "valid_to" if is_one_of(label, UP_TO) and is_date(value) else meaning_of(label)
            if column == "origin" and is_date(value):
                column = "valid_from"
            if column in wanted and not draft.gives(column) and _suits(column, value):
                draft.add("cells", column, cell, f"'{value}', beside '{label}'")
        for index in rows:
            _add_from_sentence(draft, around.text_of(index), wanted)

    sheet_origin = _SHEET_OF_AN_ORIGIN.fullmatch(around.block.grid.sheet.name or "")
    if sheet_origin and "origin" in wanted and not draft.gives("origin"):
        draft.add("constants", "origin", sheet_origin[1], "from the sheet's name")
    if "carrier" in wanted and not draft.gives("carrier"):
        if around.carrier:
            draft.add("constants", "carrier", around.carrier, "from the title. Spell it as your other files do")
        else:
            draft.ask("carrier", "the file names no carrier")


def add_weight_terms(draft: Draft, around: Surroundings) -> None:
    """Adds the volumetric divisor and the rounding of weights, where the sheet states them."""
    for line in around.lines:
        if mentions(line, f"{DIVISOR}, cm3, cbm, m3, chargeable") and not any(map(draft.gives, _DIVISORS)):
            for column, pattern in _DIVISORS.items():
                found = pattern.search(line)
                if found:
                    draft.add("constants", column, int("".join(found.groups())), _copied_from(line))
                    break
        for (column, step), listed in _ROUNDING.items():
            if mentions(line, listed) and not draft.gives(column):
                draft.add("constants", column, step, _copied_from(line))


def add_minimum_charge(draft: Draft, around: Surroundings) -> None:
    """Adds a minimum that stands outside a table of lanes. One that is told in a sentence is left to fill in."""
    if draft.gives("minimum_charge") or draft.gives("charge") or draft.gives("valid_from"):
        return
    for label, value, cell in around.neighbours(around.loose_rows):
        if meaning_of(label) == "minimum_charge" and is_amount(value):
            draft.add("cells", "minimum_charge", cell, f"'{value}', beside '{label}'")
            return
    for line in around.lines:
        if mentions(line, _MINIMUM) and any(map(str.isdigit, line)):
            draft.ask("minimum_charge", f"'{line}' speaks of a minimum. Give it, or remove this line")
            return


def states_a_divisor(draft: Draft) -> bool:
    return any(map(draft.gives, _DIVISORS))


def _suits(column: str, value: str) -> bool:
    if column in ("valid_from", "valid_to"):
        return is_date(value)
    if column == "currency":
        return currency_in(value) is not None and len(value) <= len("USD")
    return not is_date(value)


def _add_from_sentence(draft: Draft, line: str, wanted: tuple[str, ...]) -> None:
    """Adds constants for what one cell says in words, such as 'Origin: Lyon' or 'Valid 2026-03-01 to 2026-03-31'."""
    found = {}
    label, _, value = line.partition(":")
    if meaning_of(label) == "origin" and value.strip() and ":" not in value:
        found["origin"] = value.strip()
    dates = dates_in(line) if mentions(line, _VALIDITY) else []
    if len(dates) == 2:
        found |= {"valid_from": dates[0], "valid_to": dates[1]}
    elif len(dates) == 1:
        is_end = mentions(line, "to, until, till, through, expires, hasta, bis, jusqu'au, até")
        found["valid_to" if is_end else "valid_from"] = dates[0]
    for column, value in found.items():
        if column in wanted and not draft.gives(column):
            draft.add("constants", column, value, _copied_from(line))


def _copied_from(line: str) -> str:
    return f"copied from '{line}', so check it against each new sheet"
