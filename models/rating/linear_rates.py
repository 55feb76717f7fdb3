"""Simplifies rate cards for flows and imports, which by default price volumes and not single shipments.

A volume may travel as many shipments, whose weights the plan does not fix. So each rate card is taken at the one band
that does not undercharge: the lightest for a rate that grows with the quantity, and the heaviest for a fixed price.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from decimal import Decimal
from typing import Any, TypeVar

from .tariffs import Tariff
from .volumes import FIXED, TariffByUnitWeight

Problem = TypeVar("Problem", bound=Any)
"""A problem of flows or of imports. Each has `services`, and each service has `tariffs`."""

_NO_LIMIT = Decimal("Infinity")


def with_linear_rates(problem: Problem) -> Problem:
    """Returns the problem with each service's tariffs simplified. A service that needs no change is kept as it is."""
    services = []
    for service in problem.services:
        tariffs = tuple(_simplified(service.tariffs))
        services.append(service if tariffs == tuple(service.tariffs) else replace(service, tariffs=tariffs))
    return replace(problem, services=tuple(services))


def left_out(tariffs: Iterable[Tariff]) -> str | None:
    """Returns a warning that names the parts of these tariffs that are simplified away, or None if none is."""
    ignored = set()
    for tariff in tariffs:
        if tariff.minimum_charge and tariff.basis not in FIXED:
            ignored.add("their minimum charges")
        if tariff.min_kg or (tariff.max_kg is not None and tariff.basis not in FIXED):
            ignored.add("all but one weight band")
    if not ignored:
        return None
    return f"tariffs are taken as linear rates here, which leaves out {' and '.join(sorted(ignored))}"


def _simplified(tariffs: Sequence[Tariff]) -> Iterator[Tariff]:
    """Yields, in their order, the tariffs that stand for their rate cards."""
    cards: dict[tuple[str, Decimal | None], list[Tariff]] = defaultdict(list)
    for tariff in tariffs:
        cards[_card_of(tariff)].append(tariff)
    for tariff in tariffs:
        bands = cards[_card_of(tariff)]
        lightest_kg = min(band.min_kg or 0 for band in bands)
        if tariff.basis in FIXED:
            if _most_kg(tariff) == max(_most_kg(band) for band in bands):
                # It stands for the whole card, so it takes the weights that any of the card's bands takes.
                yield replace(tariff, min_kg=lightest_kg or None) if tariff.min_kg else tariff
        elif (tariff.min_kg or 0) == lightest_kg:
            yield _without_limits(tariff)


def _card_of(tariff: Tariff) -> tuple[str, Decimal | None]:
    """The bands of one rate card share a basis and, for trips, a size of vehicle."""
    return tariff.basis, tariff.pallets_per_trip if tariff.basis == "trip" else None


def _most_kg(tariff: Tariff) -> Decimal:
    return _NO_LIMIT if tariff.max_kg is None else tariff.max_kg


def _without_limits(tariff: Tariff) -> Tariff:
    """Returns a tariff under which every unit pays the same, whatever travels with it."""
    plain = replace(tariff, minimum_charge=Decimal(0), min_kg=None, max_kg=None)
    if plain.basis == "kg" and plain.volumetric_divisor:
        return TariffByUnitWeight(**asdict(plain))
    return plain
