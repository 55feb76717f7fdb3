"""The units in which a column may come."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Unit:
    words: tuple[str, ...]
    """The suffix of the column's name, then other spellings."""
    size: Fraction


def _unit(words: str, size: str) -> Unit:
    return Unit(tuple(words.split()), Fraction(size))


TIMES = (
    _unit("hours hour hrs hr h horas hora", "60"),
    _unit("days day d dias dia", "1440"),
    _unit("minutes minute mins min minutos minuto", "1"),
)
_FAMILIES = (
    TIMES,
    (_unit("kg kgs kilos kilograms kilogramos", "1"), _unit("lb lbs pounds libras", "0.45359237")),
    (_unit("cm centimetros", "1"), _unit("in inches pulgadas pulg", "2.54")),
    (_unit("km kms kilometros kilometres kilometers", "1"), _unit("miles mile mi millas milla", "1.609344")),
)


@dataclass(frozen=True)
class Measure:
    """One way to give a column."""

    name: str
    unit: Unit | None = None
    factor: Fraction = Fraction(1)
    """Turns a value into the column's own unit."""


def measures(column: str) -> list[Measure]:
    """The column's own measure, then the others: transit_hours, transit_days, transit_minutes."""
    suffix = column.rpartition("_")[2]
    stem = column.removesuffix(suffix)
    for family in _FAMILIES:
        for own in family:
            if own.words[0] == suffix:
                power = -1 if stem.endswith("per_") else 1
                units = [own, *(unit for unit in family if unit is not own)]
                return [Measure(stem + unit.words[0], unit, (unit.size / own.size) ** power) for unit in units]
    return [Measure(column)]
