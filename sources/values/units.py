"""The units in which a column may come. A column's name holds its own unit, as weight_kg and kg_per_trip do."""

from dataclasses import dataclass
from fractions import Fraction

from ...workspace.names import keyword


@dataclass(frozen=True)
class Unit:
    words: tuple[str, ...]
    """The suffix that stands for the unit in a column's name, and then its other spellings."""
    size: Fraction
    """The unit's size in minutes, kg, cm, km or m³, as an exact fraction."""
    first_release_words: tuple[str, ...]
    """The words that the first release read in headers. A workspace may use a header with another for anything."""

    @property
    def suffix(self) -> str:
        return self.words[0]


def _unit(size: str, words: str = "", later_words: str = "") -> Unit:
    return Unit(tuple(f"{words} {later_words}".split()), Fraction(size), tuple(words.split()))


HOURS = _unit("60", "hours hour hrs hr h horas hora", "stunden stunde std heures heure")
TIME_UNITS = (
    HOURS,
    _unit("1440", "days day d dias dia", "tage tag tagen jours jour j"),
    _unit("1", "minutes minute mins min minutos minuto", "minuten"),
    _unit("10080", later_words="weeks week wks wk semanas semana wochen woche semaines semaine"),
)
TONNES = _unit("1000", later_words="t tonnes tonne mt metric_tons metric_ton toneladas tonelada tonnen")
SHORT_TONS = _unit("907.18474", later_words="short_tons short_ton us_tons us_ton")
WEIGHT_UNITS = (
    _unit("1", "kg kgs kilos kilograms kilogramos", "kilo kilogram kilogramm kilogrammes quilos kgm"),
    _unit("0.45359237", "lb lbs pounds libras", "pound libra"),
    _unit("0.001", later_words="g grams gram gramos gramm grammes gramas"),
    _unit("0.028349523125", later_words="oz ounces ounce onzas"),
    TONNES,
    SHORT_TONS,
)
_LENGTH_UNITS = (
    _unit("1", "cm centimetros", "cms centimetres centimeters zentimeter"),
    _unit("2.54", "in inches pulgadas pulg", "inch zoll"),
    _unit("0.1", later_words="mm millimetres millimeters millimeter milimetros"),
    _unit("100", later_words="m metres meters metre meter metros"),
    _unit("30.48", later_words="ft feet foot"),
)
_DISTANCE_UNITS = (
    _unit("1", "km kms kilometros kilometres kilometers", "kilometre kilometer"),
    _unit("1.609344", "miles mile mi millas milla", "meilen"),
    _unit("1.852", later_words="nmi nm nautical_miles"),
)
_VOLUME_UNITS = (
    _unit("1", "cbm m3", "cubic_metres cubic_meters kubikmeter"),
    _unit("0.028316846592", later_words="cft ft3 cuft cu_ft cbf cubic_feet"),
    _unit("0.001", later_words="litres l dm3 liters litre liter litros"),
    _unit("0.000001", later_words="cm3 ccm"),
    _unit("0.000016387064", later_words="in3 cu_in cubic_inches"),
)
UNIT_FAMILIES = (TIME_UNITS, WEIGHT_UNITS, _LENGTH_UNITS, _DISTANCE_UNITS, _VOLUME_UNITS)

PLAIN_TON = ("ton", "tons")
"""This is no unit, because it is 2,000 lb to some and 1,000 kg to others."""

_UNITS_BY_KEYWORD = {keyword(word): unit for family in UNIT_FAMILIES for unit in family for word in unit.words}


@dataclass(frozen=True)
class Measure:
    """One way in which a file may give a column, such as transit_days for transit_hours."""

    name: str
    unit: Unit | None = None
    factor: Fraction = Fraction(1)
    """A value is multiplied by this to come into the column's own unit."""


def unit_named(word: str) -> Unit | None:
    """Returns the unit that a word such as 'KG', 'm³' or 'cu. ft.' stands for."""
    return _UNITS_BY_KEYWORD.get(keyword(word))


def family_of(unit: Unit) -> tuple[Unit, ...]:
    """Returns the units into which this one can be converted, and itself."""
    return next(family for family in UNIT_FAMILIES if unit in family)


def measures_of(column_name: str) -> list[Measure]:
    """Returns the column's own measure, and then the others: transit_hours, transit_days, transit_minutes."""
    words = column_name.split("_")
    for family in UNIT_FAMILIES:
        for column_unit in family:
            if column_unit.first_release_words and column_unit.suffix in words:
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
