"""Drafts the surcharges that a rate sheet states outside its tables, in a title cell or a footnote."""

from ..mapping.placeholders import FILL_IN
from .cell_kinds import is_amount
from .drafts import Draft
from .grids import cell_name
from .layout_keys import file_draft
from .matrix_headers import stated_basis, surcharge_name
from .titles import Surroundings, add_title_cells
from .vocabulary import CHARGES, EXTRA, INCLUDED, mentions


def loose_surcharge_drafts(file: str, around: Surroundings, drafts: list[Draft]) -> list[Draft]:
    """Returns a mapping for each surcharge in the sheet's text that none of the drafts has."""
    charges = {line.get("charge") for draft in drafts for line in draft.keys.get("unpivot", {}).values()}
    for draft in drafts:
        charges.add(draft.keys.get("constants", {}).get("charge"))
    new_drafts = []
    for label, value, cell in around.neighbours(around.loose_rows):
        name = surcharge_name(label)
        if name and name not in charges and is_amount(value):
            charges.add(name)
            draft = _draft(file, around, name, f"{label} {value}")
            draft.add("cells", "rate", cell, f"'{value}', beside '{label}'")
            if "%" not in value:
                _add_basis_and_currency(draft, around, label)
            new_drafts.append(draft)

    for index in around.loose_rows:
        line = around.text_of(index)
        is_charged = ("%" in line or mentions(line, EXTRA)) and not mentions(line, INCLUDED)
        names = [kind for kind in ("fuel", "security", "toll") if mentions(line, CHARGES[kind])]
        for name in names or filter(None, [surcharge_name(line)]):
            if is_charged and name not in charges:
                charges.add(name)
                new_drafts.append(_draft_of_a_sentence(file, around, name, index))
    return new_drafts


def _draft_of_a_sentence(file: str, around: Surroundings, name: str, index: int) -> Draft:
    """The user translates the sentence into a rate. If a later sheet words it otherwise, that rate is not used."""
    cells = around.block.grid.rows[index]
    sentence = max(cells, key=len)
    draft = _draft(file, around, name, sentence)
    draft.add("cells", "rate", cell_name(index, cells.index(sentence)), "the sentence")
    question = 'give its rate, such as "12%", and a basis if it is no percentage; or remove its mapping'
    draft.add("values", "rate", {sentence: FILL_IN}, question)
    draft.doubts.append(f"'{sentence}' speaks of a surcharge: {question}.")
    return draft


def _draft(file: str, around: Surroundings, name: str, line: str) -> Draft:
    draft = file_draft(file, around.block, "tariffs", f"'{line}' gives the surcharge {name}.")
    draft.add("constants", "charge", name, "")
    add_title_cells(draft, around, ("carrier", "valid_from", "valid_to"))
    return draft


def _add_basis_and_currency(draft: Draft, around: Surroundings, label: str) -> None:
    basis = stated_basis(label)
    if basis and basis != "100 kg":
        draft.add("constants", "basis", basis, f"from '{label}'")
    else:
        draft.ask("basis", f"the sheet does not say what '{label}' counts")
    add_title_cells(draft, around, ("currency",))
    if not draft.gives("currency"):
        draft.ask("currency", f"the currency of '{label}'")
