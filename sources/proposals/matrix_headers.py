"""Says what a header across the top of a matrix stands for: a container, a band, a zone or a charge."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ...workspace.names import plain
from .cell_kinds import currency_in, rough_number
from .header_meanings import meaning_of
from .vocabulary import BASES, CHARGES, FROM, HEADERS, PER, UP_TO, first_mentioned, mentions, phrases, words_of

_CONTAINER_TYPES = {
    "RF": "rf, rh, reefer",
    "OT": "ot",
    "FR": "fr",
    "NOR": "nor",
    "HC": "hc, hq, high cube",
    "GP": "gp, dv, dc, dry, st, std, sd",
}
_CONTAINER_SIZE = re.compile(r"(?<![\d+.,-])(20|40|45)(?!\d)\s*(?P<feet>['’′\"]|ft|pies|pieds|pes|fuss)?")
_VEHICLES = "FTL, full truck, van, trailer, torton, rabón, Sattelzug, Komplettladung, semi, carreta, toco"
_ZONE = re.compile(r"\b(?:zone|zona|zn|z)[ .]*(\d+|(?<=[ .])\w{1,4})$", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(?:[.,]\d+| \d{3})*")
_PALLETS = f"{BASES['pallet']}, {HEADERS['pallets']}, EP, EPAL, plts"
_LTL_BREAK = re.compile(r"(?P<side>[LM])(?P<count>\d\d?)(?P<numeral>[CM])")
"""L5C is less than 500 lb, and M1M is 1,000 lb or more."""
_POUNDS_BY_NUMERAL = {"C": 100, "M": 1000}
_BARE_BREAK = re.compile(r"(?:^|\s)[-+<>≤≥Q]=?\s?\d[\d.,]*$|\d\s?\+$")


@dataclass(frozen=True)
class PriceHeader:
    """What a header says of the prices below it. Whatever it leaves unsaid is None or empty."""

    charge: str | None = None
    """The name of a surcharge."""
    basis: str | None = None
    size: str | None = None
    """A container's length in feet."""
    equipment: tuple[str, ...] = ()
    zone: str | None = None
    band_unit: str | None = None
    """pallets, kg or lb."""
    low: float | None = None
    high: float | None = None


@lru_cache(maxsize=4096)
def matrix_header(header: str) -> PriceHeader | None:
    """Returns what a header stands for, or None if it is not known to stand over prices."""
    if meaning_of(header) not in (None, "rate"):
        return None
    charge = surcharge_name(header)
    container = _container(header, charge)
    if container:
        return container
    if mentions(header, _VEHICLES):
        return PriceHeader(charge, "trip", equipment=(header.replace("/", " "),))
    zone = _ZONE.search(header)
    if zone:
        return PriceHeader(charge, zone=zone[1])
    band = None if charge else _band(header)
    if band:
        return band

    basis = first_mentioned(header, BASES)
    is_price = meaning_of(header) == "rate" or currency_in(header) or mentions(header, CHARGES["freight"])
    if charge or is_price or (basis and mentions(header, f"{PER}, {HEADERS['rate']}")):
        return PriceHeader(charge, basis)
    return None


def surcharge_name(text: str) -> str | None:
    """Returns the name of the surcharge that a text is about: fuel, security or toll, or else the text's own words."""
    kind = first_mentioned(text, {kind: listed for kind, listed in CHARGES.items() if kind != "freight"})
    if kind is None or mentions(text, "incl, including, inkl, incluido, inclus, incluso"):
        return None
    if kind != "other":
        return kind
    name = re.split(rf"[\d(/%]|\b(?:{'|'.join(phrases(PER))})\b", text)[0].replace(currency_in(text) or "\0", "")
    return name.strip() or text


def stated_basis(text: str) -> str | None:
    """Returns the one basis that follows a word such as 'per' in a text, as in 'Preise je Sendung'."""
    padded = f" {words_of(text.replace('/', ' per '))} "
    bases = set()
    for basis, listed in BASES.items():
        if any(f" {per} {phrase} " in padded for per in phrases(PER) for phrase in phrases(listed)):
            bases.add(basis)
    return bases.pop() if len(bases) == 1 else None


def _container(header: str, charge: str | None) -> PriceHeader | None:
    size = _CONTAINER_SIZE.search(plain(header))
    if not size:
        return None
    rest = plain(header)[size.end(1) :]
    types = [code for code, listed in _CONTAINER_TYPES.items() if mentions(rest, listed)]
    if not types and not size["feet"] and not (charge and not rest):
        return None
    if "/" not in rest:
        types = types[:1]
    elif types == ["HC"]:  # 40'/HC is the standard box and the high cube.
        types = ["GP", "HC"]
    return PriceHeader(charge, "trip", size[1], tuple(size[1] + code for code in types))


def _band(header: str) -> PriceHeader | None:
    """Returns the band of a header such as +45, bis 100 kg, 3 Pal. or 501-1000 lb."""
    if header == "N":  # The normal air rate holds from the first kilo.
        return PriceHeader(band_unit="kg", low=0)
    ltl_break = _LTL_BREAK.fullmatch(header)
    if ltl_break:
        pounds = int(ltl_break["count"]) * _POUNDS_BY_NUMERAL[ltl_break["numeral"]]
        if ltl_break["side"] == "L":
            return PriceHeader(band_unit="lb", high=pounds)
        return PriceHeader(band_unit="lb", low=pounds)
    if stated_basis(header) in ("100 kg", "cwt", "tonne") and len(_NUMBER.findall(header)) == 1:
        return None
    numbers = [rough_number(number) for number in _NUMBER.findall(header)]
    unit = first_mentioned(header, {"pallets": _PALLETS, "kg": BASES["kg"], "lb": BASES["lb"]})
    if unit is None and _BARE_BREAK.search(header):
        unit = "kg"
    if unit is None or len(numbers) not in (1, 2) or None in numbers:
        return None

    basis = stated_basis(header)
    if len(numbers) == 2:
        return PriceHeader(basis=basis, band_unit=unit, low=numbers[0], high=numbers[1])
    is_start = re.search(r"[+>≥]|\bQ\s?\d", header) or (mentions(header, FROM) and not mentions(header, "not over"))
    if is_start and not mentions(header, UP_TO.removesuffix(", a")):
        return PriceHeader(basis=basis, band_unit=unit, low=numbers[0])
    return PriceHeader(basis=basis, band_unit=unit, high=numbers[0])
