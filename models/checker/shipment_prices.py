"""The checkers' own price for a shipment on one service: the cheapest option of freight, with its surcharges."""

from collections.abc import Sequence
from decimal import Decimal, localcontext

from ..rating.shipments import Shipment
from ..rating.tariffs import Tariff
from .exact import AMPLE_DIGITS
from .row_prices import Miss, row_cents, row_count, share_of_one_trip
from .surcharges import FreightLine, Surcharge, level_of, levels_paid, option_cents
from .trip_mixes import Vehicle, cheapest_trips_cents


def shipment_cents(tariffs: Sequence[Tariff], shipment: Shipment, km: Decimal | None = None) -> int | None:
    """Returns what the carrier invoices under a service's tariffs, or None if they give the shipment no price."""
    return ServicePricer(tariffs, km).cents(shipment)


class ServicePricer:
    """Prices many shipments under one service's tariffs, and picks out the rows of each commodity only once."""

    def __init__(self, tariffs: Sequence[Tariff], km: Decimal | None) -> None:
        self._tariffs = tariffs
        self._km = km
        self._rows_by_commodity: dict[str | None, _CommodityRows] = {}

    def cents(self, shipment: Shipment) -> int | None:
        """Returns the dearest of the shipment's prices as each of its commodities, or None if one of them has none."""
        dearest = 0
        with localcontext(AMPLE_DIGITS):
            for commodity in shipment.commodities:
                if commodity not in self._rows_by_commodity:
                    self._rows_by_commodity[commodity] = _CommodityRows(self._tariffs, commodity)
                cents = self._rows_by_commodity[commodity].cheapest_cents(shipment, self._km)
                if cents is None:
                    return None
                dearest = max(dearest, cents)
        return dearest


class _CommodityRows:
    """The rows that count for one commodity: its narrowest freight, and all of its surcharges."""

    def __init__(self, tariffs: Sequence[Tariff], commodity: str | None) -> None:
        rows = [row for row in tariffs if row.commodity in (None, commodity)]
        self.freight = narrowest_freight(tariffs, commodity)
        self.surcharges = [(level_of(row), row) for row in rows if not row.is_freight]

    def cheapest_cents(self, shipment: Shipment, km: Decimal | None) -> int | None:
        """Returns the least total of any option, or None if there is none, or if one meets an unknown surcharge."""
        surcharges = []
        for level, row in self.surcharges:
            count = row_count(row, shipment, km)
            if count is not Miss.OUT_OF_BAND:
                surcharges.append(Surcharge(level, row, count))

        vehicles = []
        cheapest_by_equipment: dict[str | None, tuple[int, Tariff]] = {}
        for row in self.freight:
            count = row_count(row, shipment, km)
            if isinstance(count, Miss):
                continue
            if row.basis != "trip":
                # Such rows of one equipment bring the same surcharges, so the cheapest freight has the least total.
                cents = row_cents(row, count)
                if row.equipment not in cheapest_by_equipment or cents < cheapest_by_equipment[row.equipment][0]:
                    cheapest_by_equipment[row.equipment] = (cents, row)
                continue
            share = share_of_one_trip(row, shipment)
            if share is None:
                continue
            levels = levels_paid(row, surcharges) if surcharges else {}
            if levels is None:
                return None
            vehicles.append(Vehicle(row, share, levels))

        totals = [cheapest_trips_cents(vehicles)] if vehicles else []
        for cents, row in cheapest_by_equipment.values():
            levels = levels_paid(row, surcharges) if surcharges else {}
            if levels is None:
                return None
            totals.append(option_cents([FreightLine(cents, trips=0, levels=levels)]) if levels else cents)
        return min(totals, default=None)


def narrowest_freight(tariffs: Sequence[Tariff], commodity: str | None) -> list[Tariff]:
    """Returns the freight that counts for the commodity. There is none if the narrowest is for another transit time."""
    freight = [row for row in tariffs if row.is_freight and row.commodity in (None, commodity)]
    least_width = min(map(_width, freight), default=None)
    narrowest = [row for row in freight if _width(row) == least_width]
    return [row for row in narrowest if not row.match.is_for_other_transit]


def _width(freight: Tariff) -> tuple[int, int, bool]:
    """Returns what freight rows are compared by. The least is the narrowest."""
    return freight.match.destination_width, freight.match.origin_width, freight.commodity is None
