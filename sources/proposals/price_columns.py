"""Works out what each column of prices stands for, as the lines of `unpivot`."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from ..mapping.placeholders import FILL_IN
from .cell_kinds import currency_in, is_amount, rough_number, trend
from .drafts import Draft, quoted
from .matrix_headers import PriceHeader, matrix_header, stated_basis, surcharge_name
from .table_choice import headers_across
from .titles import Surroundings
from .vocabulary import BASES, CHARGES, HEADERS, first_mentioned, mentions

Meaning = dict[str, Any]
"""Our columns and their values, for the prices under one header."""

_USUAL_CONTAINERS = {"20": ("20GP",), "40": ("40GP", "40HC"), "45": ("45HC",)}
_AIR_BREAK = re.compile(r"(?:\+|Q) ?(?:45|100)(?: ?kgs?)?", re.IGNORECASE)
_WEIGHT_BASES = ("kg", "lb", "cwt", "tonne", "100 kg")
_BAND_TOPS = ("max_kg", "max_lb", "max_pallets")
_BAND_STARTS = ("min_kg", "min_lb", "min_pallets")
_PATTERN_COLUMNS = ("destination", *_BAND_STARTS, *_BAND_TOPS)


class PriceColumns:
    """The columns of prices in one table of rates."""

    def __init__(self, draft: Draft, around: Surroundings, containers: list[str]) -> None:
        """`containers` are the types that the file's freight is quoted for."""
        self._draft = draft
        self._around = around
        self._block = around.block
        self._containers = containers
        self._stated_basis = stated_basis(around.heading) or stated_basis(around.text)
        self.headers = self._find_headers()
        self.freight = [header for header, found in self.headers.items() if not found.charge]
        charges = self._block.columns.get(draft.columns.get("charge", ""))
        if charges and not any(mentions(charge, CHARGES["freight"]) for charge in charges):
            self.freight = []
        self.meanings = {header: self._meaning(header, found) for header, found in self.headers.items()}

    def add_to_draft(self) -> None:
        """Writes the columns down. Those that differ in one number alone share a pattern, which takes new ones too."""
        headers_by_line = defaultdict(list)
        for header, meaning in self.meanings.items():
            pattern, rest = _as_pattern(header, meaning)
            headers_by_line[pattern, tuple(rest.items())].append(header)
        patterns = [pattern for pattern, _ in headers_by_line]

        for (pattern, rest), headers in headers_by_line.items():
            if len(headers) > 1 and patterns.count(pattern) == 1:
                self._draft.add("unpivot", pattern, dict(rest), f"{quoted(headers)}: {_reason(dict(rest))}")
                continue
            for header in headers:
                self._draft.add("unpivot", header, self.meanings[header], _reason(self.meanings[header]))
        for header, meaning in self.meanings.items():
            open_columns = [column for column, value in meaning.items() if value == FILL_IN]
            if open_columns:
                self._draft.doubts.append(f"{', '.join(open_columns)} of '{header}': {_reason(meaning)}")

    def _find_headers(self) -> dict[str, PriceHeader]:
        """Returns the headers over prices. Amounts under an unknown header are taken for a charge, never dropped."""
        across = [header for header in headers_across(self._block) if header not in self._draft.columns.values()]
        known = {header: matrix_header(header) for header in self._block.columns}
        has_freight = any(found and not found.charge for found in known.values())
        headers = {}
        for header, found in known.items():
            if found and header not in self._draft.columns.values():
                is_text = any(self._block.columns[header]) and not any(map(is_amount, self._block.columns[header]))
                if not is_text or found.charge or found.size or found.band_unit or found.zone:
                    headers[header] = self._under_heading(found)
            elif header in across and (has_freight or "charge" in self._draft.columns):
                headers[header] = PriceHeader(charge=header, basis=FILL_IN)
            elif header in across:
                headers[header] = self._bare_header(header)
        return headers

    def _under_heading(self, found: PriceHeader) -> PriceHeader:
        """Names a charge by the table's heading, where the table has no lanes of its own, as one of diesel by month."""
        has_lanes = any(map(self._draft.gives, ("origin", "destination", "charge"))) or found.zone
        name = surcharge_name(self._around.heading)
        return replace(found, charge=name) if name and not has_lanes and not found.band_unit else found

    def _bare_header(self, header: str) -> PriceHeader:
        """Reads a header that is a bare number or name: a place, unless the rows already name the destination."""
        if not self._draft.gives("destination"):
            return PriceHeader(zone=header)
        unit = first_mentioned(self._around.text, {"pallets": HEADERS["pallets"], "kg": BASES["kg"], "lb": BASES["lb"]})
        if is_amount(header) and unit:
            return PriceHeader(band_unit=unit, high=rough_number(header))
        return PriceHeader(basis=FILL_IN)

    def _meaning(self, header: str, found: PriceHeader) -> Meaning:
        meaning: Meaning = {}
        is_freight = header in self.freight
        if found.charge and "charge" not in self._draft.columns:
            meaning["charge"] = found.charge
            if self._draft.gives("minimum_charge"):
                meaning["minimum_charge"] = 0
        if found.zone:
            meaning["destination"] = found.zone
        if found.size or found.equipment:
            meaning["equipment"] = "/".join(self._equipment(found, is_freight))

        basis = self._basis(header, found, is_freight)
        if found.band_unit:
            meaning |= self._band(found, basis)
        if basis == "100 kg":
            meaning |= {"basis": "kg", "per": 100}
        elif basis:
            meaning["basis"] = basis
        has_size = any(map(self._draft.gives, ("pallets_per_trip", "kg_per_trip", "cbm_per_trip")))
        if is_freight and basis == "trip" and not has_size:
            meaning |= dict.fromkeys(("pallets_per_trip", "kg_per_trip", "cbm_per_trip"), FILL_IN)
        if currency_in(header):
            meaning["currency"] = currency_in(header)
        return meaning

    def _equipment(self, found: PriceHeader, is_freight: bool) -> tuple[str, ...]:
        """Returns the header's container types. A surcharge on a bare size is for every type of that size."""
        if found.equipment or found.size is None:
            return found.equipment
        usual = _USUAL_CONTAINERS[found.size]
        if is_freight:
            return usual[:1]
        return tuple(name for name in self._containers if name.startswith(found.size)) or usual

    def _basis(self, header: str, found: PriceHeader, is_freight: bool) -> str | None:
        """Returns what a price counts, or None where a column of the file says so."""
        amounts = list(filter(is_amount, self._block.columns[header]))
        if amounts and all("%" in amount for amount in amounts):
            return "percent"
        if found.basis:
            return found.basis
        if self._draft.gives("basis"):
            return None
        if not is_freight:
            return FILL_IN
        if found.band_unit:
            return self._basis_of_bands(header, found)
        if any(map(self._draft.gives, (*_BAND_TOPS, *_BAND_STARTS))):
            return self._basis_of_rows(header)
        if self._draft.gives("charge"):  # Each charge may count something else.
            return FILL_IN
        return "trip" if self._draft.gives("equipment") else self._stated_basis or FILL_IN

    def _basis_of_bands(self, header: str, found: PriceHeader) -> str:
        """Prices that rise with the band are for the whole shipment. Falling ones are by pallet or weight."""
        bands = [self._block.columns[header] for header in self.freight if self.headers[header].band_unit]
        direction = sum(trend(list(cells)) for cells in zip(*bands, strict=True))
        if direction > 0:
            position = bands.index(self._block.columns[header])
            neighbours = zip(bands[max(position - 1, 0)], bands[position], strict=True)
            falls_here = sum(trend(list(cells)) for cells in neighbours) < 0  # The top bands may be by weight.
            is_open_ended = found.high is None and position == len(bands) - 1
            return FILL_IN if falls_here or is_open_ended else "shipment"
        if found.band_unit == "pallets":
            return "pallet" if direction < 0 else self._stated_basis or FILL_IN
        if self._stated_basis in _WEIGHT_BASES:
            return self._stated_basis
        is_air_break = any(map(_AIR_BREAK.fullmatch, self.freight))
        return "kg" if is_air_break and not mentions(self._around.text, BASES["lb"]) else FILL_IN

    def _basis_of_rows(self, header: str) -> str:
        """Returns the basis where the bands run down the side. A whole price needs a top, and a rate a start."""
        direction = trend(self._block.columns[header])
        if direction > 0 and any(map(self._draft.gives, _BAND_TOPS)):
            return "shipment"
        if any(map(self._draft.gives, _BAND_STARTS)) and self._stated_basis in (*_WEIGHT_BASES, "pallet"):
            return self._stated_basis
        return FILL_IN

    def _band(self, found: PriceHeader, basis: str | None) -> Meaning:
        """Returns a band's ends. The cheapest row wins, so the end that keeps other shipments out is always given."""
        bands = [other for other in self.headers.values() if other.band_unit == found.band_unit]
        step = 1 if found.band_unit == "pallets" else 0
        low = found.low
        high = found.high
        if basis != "shipment" and low is None and high is not None:
            low = max((other.high + step for other in bands if other.high and other.high < high), default=None)
        if basis in ("shipment", FILL_IN) and high is None and low is not None:
            high = min((other.low - step for other in bands if other.low and other.low > low), default=None)
        if basis == "shipment" and high is not None:
            low = None  # A shipment between two bands, such as 100.5 kg, then pays the higher one.
        ends = {f"min_{found.band_unit}": low, f"max_{found.band_unit}": high}
        return {name: int(end) if end == int(end) else end for name, end in ends.items() if end}


def _as_pattern(header: str, meaning: Meaning) -> tuple[str, Meaning]:
    """Returns the header with its number or zone as a {column}, and the rest of its meaning."""
    for column in _PATTERN_COLUMNS:
        value = str(meaning.get(column, ""))
        parts = re.split(rf"(?<![\d.,]){re.escape(value)}(?![\w.,])", header) if value else []
        if len(parts) == 2 and any(parts) and "{" not in header:
            rest = {name: other for name, other in meaning.items() if name != column}
            return f"{{{column}}}".join(parts), rest
    return header, meaning


def _reason(meaning: Meaning) -> str:
    if meaning.get("pallets_per_trip") == FILL_IN:
        return "what it holds is your own figure. One limit is enough"
    if meaning.get("basis") == FILL_IN:
        return "say what these amounts count, such as shipment, kg or trip. Remove the line if they are no prices"
    kind = "a surcharge" if "charge" in meaning else "a price"
    basis = meaning.get("basis")
    if basis == "percent":
        return f"{kind}, in percent of the freight"
    if "per" in meaning:
        return f"{kind} for each {meaning['per']} {basis}"
    return f"{kind} for each {basis}" if basis else kind
