"""The units in which a column may come. A column's name holds its own unit, as weight_kg and kg_per_trip do."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Unit:
    words: tuple[str, ...]
    """The suffix that stands for the unit in a column's name, and then its other spellings."""
    size: Fraction
    """The unit's size in minutes, kg, cm or km, as an exact fraction."""

    @property
    def suffix(self) -> str:
        return self.words[0]


def _unit(words: str, size: str) -> Unit:
    return Unit(tuple(words.split()), Fraction(size))


HOURS = _unit("hours hour hrs hr h horas hora", "60")
TIME_UNITS = (HOURS, _unit("days day d dias dia", "1440"), _unit("minutes minute mins min minutos minuto", "1"))
_WEIGHT_UNITS = (_unit("kg kgs kilos kilograms kilogramos", "1"), _unit("lb lbs pounds libras", "0.45359237"))
_LENGTH_UNITS = (_unit("cm centimetros", "1"), _unit("in inches pulgadas pulg", "2.54"))
_DISTANCE_UNITS = (
    _unit("km kms kilometros kilometres kilometers", "1"),
    _unit("miles mile mi millas milla", "1.609344"),
)
_UNIT_FAMILIES = (TIME_UNITS, _WEIGHT_UNITS, _LENGTH_UNITS, _DISTANCE_UNITS)


@dataclass(frozen=True)
class Measure:
    """One way in which a file may give a column, such as transit_days for transit_hours."""

    name: str
    unit: Unit | None = None
    factor: Fraction = Fraction(1)
    """A value is multiplied by this to come into the column's own unit."""


def measures_of(column_name: str) -> list[Measure]:
    """Returns the column's own measure, and then the others: transit_hours, transit_days, transit_minutes."""
    words = column_name.split("_")
    for family in _UNIT_FAMILIES:
        for column_unit in family:
            if column_unit.suffix in words:
                other_units = [unit for unit in family if unit is not column_unit]
                return [_measure(words, column_unit, unit) for unit in (column_unit, *other_units)]
    return [Measure(column_name)]


def _measure(words: list[str], column_unit: Unit, given_unit: Unit) -> Measure:
    """Returns the measure for a column in another unit. A rate converts the other way: a mile costs more than a km."""
    place = words.index(column_unit.suffix)
    words_before = words[:place]
    factor = given_unit.size / column_unit.size
    if "per" in words_before:
        factor = 1 / factor
    return Measure("_".join([*words_before, given_unit.suffix, *words[place + 1 :]]), given_unit, factor)
