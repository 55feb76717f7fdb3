"""Warns where a weight, volume or distance is unknown, so that a price is missing or may be too low.

Many services share one tuple of tariffs, so each tuple is looked at once, by its id.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ....models.rating import Tariff
from ....models.rating.cards import equipment_key, measures_needed
from ....models.rating.measures import reads_volume
from ....models.rating.reasons import source_of
from ....models.rating.rules.records import SOME_VOLUME, THE_DISTANCE, THE_WEIGHT, THE_WHOLE_VOLUME
from ....models.routing import Order, Problem, Service
from ..network_warnings import distinct_cards, for_each_row
from ..result_tables import Warnings
from ..usable_services import Connections, UsableServices

_GIVE_A_VOLUME = "give each line a volume_cbm, or its product a length, width and height"
_GIVE_A_DISTANCE = "add the leg to distances, or give both its ends a latitude and a longitude"


class _VolumeDoubt(NamedTuple):
    """One way in which a tariff is affected by an order's unknown volume."""

    affects: Callable[[Tariff], bool]
    describe: Callable[[Tariff], str]


def unknown_measure_warnings(problem: Problem) -> Warnings:
    cards = distinct_cards(problem.services)
    connections = Connections(problem.services)
    yield from _orders_without_weight(problem.orders, cards)
    yield from _orders_without_volume(problem, cards, connections)
    yield from _legs_without_distance(problem, cards, connections)


def _orders_without_weight(orders: Sequence[Order], cards: Sequence[Sequence[Tariff]]) -> Warnings:
    """Warns of each order that has no weight, if any tariff needs one: a cheaper chain may have been passed over."""
    order_ids = [order.order_id for order in orders if order.weight_kg is None]
    if order_ids and any(measures_needed(tariff) & THE_WEIGHT for card in cards for tariff in card):
        for order_id in order_ids:
            yield order_id, "it has no weight, so rates that depend on weight are left out: give weight_kg"


def _orders_without_volume(problem: Problem, cards: Sequence[Sequence[Tariff]], connections: Connections) -> Warnings:
    """Warns of each order that lacks some or all of its volume, if a tariff that it could have paid reads that."""
    by_volume = {id(card) for card in cards if any(map(_may_read_volume, card))}
    if not by_volume:
        return
    services = [service for service in problem.services if id(service.tariffs) in by_volume]
    without_volume = [order for order in problem.orders if not order.volume_cm3]
    with_partial_volume = [order for order in problem.orders if order.volume_is_partial]
    for orders, doubts in ((without_volume, _WITH_NO_VOLUME), (with_partial_volume, _WITH_A_PARTIAL_VOLUME)):
        for doubt in doubts if orders else ():
            affected = _AffectedTariffs(services, doubt.affects, connections)
            for order in orders:
                tariff = next((tariff for _, tariff in affected.met_by(order)), None)
                if tariff is not None:
                    yield order.order_id, f"{doubt.describe(tariff)}: {_GIVE_A_VOLUME}"


def _may_read_volume(tariff: Tariff) -> bool:
    """A quick test, which spares most tariffs the exact one."""
    has_a_divisor = tariff.volumetric_divisor or tariff.dim_factor or tariff.kg_per_cbm
    return bool(has_a_divisor or tariff.cbm_per_trip or tariff.basis in ("cbm", "wm"))


def _legs_without_distance(problem: Problem, cards: Sequence[Sequence[Tariff]], connections: Connections) -> Warnings:
    """Warns of each tariff that needs a distance, on legs that have none and that some order could have used."""

    def needs_distance(tariff: Tariff) -> bool:
        return bool(measures_needed(tariff) & THE_DISTANCE)

    def may_need_distance(tariff: Tariff) -> bool:
        return bool(tariff.min_km or tariff.max_km is not None or tariff.basis in ("km", "mile"))

    by_distance = {id(card) for card in cards if any(map(may_need_distance, card))}
    if not by_distance:
        return
    services = [service for service in problem.services if service.km is None and id(service.tariffs) in by_distance]
    affected = _AffectedTariffs(services, needs_distance, connections)
    met: list[tuple[Service, Tariff]] = []
    for order in problem.orders if services else ():
        first_tariffs: dict[int, tuple[Service, Tariff]] = {}
        for service, tariff in affected.met_by(order):
            first_tariffs.setdefault(id(service), (service, tariff))
        for service, tariff in first_tariffs.values():
            affected.services.remove(service)
            met.append((service, tariff))
    yield from for_each_row(met, lambda tariff: f"its distance is unknown, so {_left_out(tariff)}: {_GIVE_A_DISTANCE}")


class _AffectedTariffs:
    """The tariffs that something unknown affects, found by the orders that could have paid them."""

    def __init__(
        self, services: Sequence[Service], affects: Callable[[Tariff], bool], connections: Connections
    ) -> None:
        self._affects = affects
        affected_cards = {id(card) for card in distinct_cards(services) if any(map(affects, card))}
        affected_services = (service for service in services if id(service.tariffs) in affected_cards)
        self.services = UsableServices(affected_services, connections)
        self._by_commodity_and_card: dict[str | None, dict[int, list[Tariff]]] = defaultdict(dict)

    def met_by(self, order: Order) -> Iterator[tuple[Service, Tariff]]:
        for service in self.services.between(order.origin, order.destination):
            for commodity in order.commodities:
                for tariff in self._affected(service.tariffs, commodity):
                    if _may_take(tariff, order):
                        yield service, tariff

    def _affected(self, card: Sequence[Tariff], commodity: str | None) -> list[Tariff]:
        by_card = self._by_commodity_and_card[commodity]
        if id(card) not in by_card:
            by_card[id(card)] = list(filter(self._affects, _payable(card, commodity)))
        return by_card[id(card)]


def _payable(card: Sequence[Tariff], commodity: str | None) -> list[Tariff]:
    """The surcharges that go with the narrowest freight for this commodity, and then that freight."""

    def breadth(tariff: Tariff) -> tuple[int, int, bool]:
        return tariff.match.destination_width, tariff.match.origin_width, tariff.commodity is None

    for_commodity = [tariff for tariff in card if tariff.commodity in (None, commodity)]
    all_freight = [tariff for tariff in for_commodity if tariff.is_freight]
    narrowest = min(map(breadth, all_freight), default=None)
    freight = [row for row in all_freight if breadth(row) == narrowest and not row.match.is_for_other_transit]
    surcharges = [tariff for tariff in for_commodity if not tariff.is_freight and not tariff.is_rejected]
    return [surcharge for surcharge in surcharges if any(_goes_with(surcharge, row) for row in freight)] + freight


def _goes_with(surcharge: Tariff, freight: Tariff) -> bool:
    """Whether the surcharge's basis and equipment let it be paid on this freight."""
    if surcharge.equipment and equipment_key(surcharge.equipment) != equipment_key(freight.equipment or ""):
        return False
    if freight.basis == "trip":
        return surcharge.basis not in ("cbm", "wm")
    return surcharge.basis != "trip"


def _may_take(tariff: Tariff, order: Order) -> bool:
    """Whether the order can be within the tariff's bands, whatever its volume and the leg's distance."""
    if tariff.max_kg is not None and (order.weight_kg or 0) > tariff.max_kg:
        return False
    if tariff.max_pallets is not None and order.pallets > tariff.max_pallets:
        return False
    return order.pallets >= (tariff.min_pallets or 0)


def _name_of(tariff: Tariff) -> str:
    name = "a freight rate" if tariff.is_freight else f"the surcharge '{tariff.charge}'"
    return f"{name}{source_of(tariff)}"


def _left_out(tariff: Tariff) -> str:
    if tariff.is_freight:
        return f"{_name_of(tariff)} is left out"
    return f"{_name_of(tariff)} cannot be worked out, and its service is not offered"


def _needs_any_volume(tariff: Tariff) -> bool:
    return bool(measures_needed(tariff) & (SOME_VOLUME | THE_WHOLE_VOLUME))


def _needs_the_whole_volume(tariff: Tariff) -> bool:
    return bool(measures_needed(tariff) & THE_WHOLE_VOLUME)


_WITH_NO_VOLUME = (
    _VolumeDoubt(
        affects=_needs_any_volume,
        describe=lambda tariff: f"it has no volume, so {_left_out(tariff)}",
    ),
    _VolumeDoubt(
        affects=lambda tariff: reads_volume(tariff) and not _needs_any_volume(tariff),
        describe=lambda tariff: f"it has no volume, so {_name_of(tariff)} goes by weight alone, and may be too low",
    ),
)
_WITH_A_PARTIAL_VOLUME = (
    _VolumeDoubt(
        affects=_needs_the_whole_volume,
        describe=lambda tariff: f"some of its lines have no volume, so {_left_out(tariff)}",
    ),
    _VolumeDoubt(
        affects=lambda tariff: reads_volume(tariff) and not _needs_the_whole_volume(tariff),
        describe=lambda tariff: (
            f"some of its lines have no volume, so {_name_of(tariff)} counts only the others', and may be too low"
        ),
    ),
)
