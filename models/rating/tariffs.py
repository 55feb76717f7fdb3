"""The tariff and the shelf life, which all models share."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple, get_args

Basis = Literal["shipment", "unit", "pallet", "trip", "kg", "lb", "cwt", "tonne", "cbm", "wm", "km", "mile", "percent"]
"""What a rate is charged for. A trip is one whole vehicle or container, and wm the greater of tonnes and m³."""
BASES = get_args(Basis)
WEIGHT_BASES = ("kg", "lb", "cwt", "tonne")
DISTANCE_BASES = ("km", "mile")

FREIGHT = "freight"
"""The name of the charge for the carriage itself. A charge of any other name is a surcharge, which adds to it."""

OWN_NAME = 0
"""The width of a tariff's end that names the very place. The widths of zones lie between this and ANY_PLACE."""
ANY_PLACE = 99
"""The width of a surcharge's end that is blank."""


def refuse_negative(owner: object, *values: Decimal | Fraction | int | None) -> None:
    """Raises a ValueError that names the owner of the values if any is negative. A value of None is not given."""
    for value in values:
        if value is not None and value < 0:
            raise ValueError(f"costs, times and amounts cannot be negative: {owner}")


class Match(NamedTuple):
    """How closely a tariff names the leg that it prices. Of rival tariffs, the closest counts. `RateBook` sets it."""

    destination_width: int = OWN_NAME
    origin_width: int = OWN_NAME
    names_service: bool = False
    names_mode: bool = False
    is_for_other_transit: bool = False
    """Such a freight tariff does not price the leg. It is there only to shut out those that are wider."""


BY_OWN_NAMES = Match()


@dataclass(frozen=True, kw_only=True, slots=True)
class Tariff:
    """One charge that is in force on a service. In its own currency, it comes to

        max(minimum_charge, base_charge + rate * max(0, count - included) / per)

    where `basis` says what is counted. Each band includes both its ends, and None leaves an end open.
    """

    rate: Decimal
    basis: Basis = "shipment"
    minimum_charge: Decimal = Decimal(0)
    base_charge: Decimal = Decimal(0)
    included: Decimal = Decimal(0)
    per: Decimal = Decimal(1)
    exchange_rate: Decimal | None = Decimal(1)
    """What one unit of the tariff's currency is worth in the result's. None: unknown, so the tariff gives no price."""

    charge: str = FREIGHT
    commodity: str | None = None
    """The tariff is for goods of this commodity only. None: for any."""
    equipment: str | None = None
    """The type of vehicle or container, such as 40HC. Case, spaces and punctuation do not matter."""

    min_kg: Decimal | None = None
    """Freight with a weight basis also takes a lighter shipment, and bills it at this weight."""
    max_kg: Decimal | None = None
    min_pallets: Decimal | None = None
    max_pallets: Decimal | None = None
    min_km: Decimal | None = None
    max_km: Decimal | None = None

    volumetric_divisor: Decimal | None = None
    """How many cm³ are charged as one kg, where bulky goods pay by their volume."""
    dim_factor: Decimal | None = None
    """The divisor as in³ for a pound."""
    kg_per_cbm: Decimal | None = None
    """The divisor as kg for a m³."""
    min_kg_per_pallet: Decimal | None = None
    round_kg: Decimal | None = None
    """The chargeable weight is rounded up to a multiple of this."""
    round_cm: Decimal | None = None
    """Each side of a carton is rounded up to a multiple of this."""

    pallets_per_trip: Decimal | None = None
    """What one vehicle or container holds. Freight by the trip needs this or one of the next two."""
    kg_per_trip: Decimal | None = None
    cbm_per_trip: Decimal | None = None

    match: Match = BY_OWN_NAMES
    is_rejected: bool = False
    """Marks a surcharge that could not be read. A shipment that might have to pay it gets no price."""
    file: str | None = None
    line: int | None = None

    def __post_init__(self) -> None:
        refuse_negative(self, self.rate, self.minimum_charge, self.base_charge, self.included, self.exchange_rate)
        refuse_negative(self, self.volumetric_divisor, self.dim_factor, self.kg_per_cbm, self.min_kg_per_pallet)
        refuse_negative(self, self.round_kg, self.round_cm, self.pallets_per_trip, self.kg_per_trip, self.cbm_per_trip)
        if self.basis not in BASES or self.per <= 0:
            raise ValueError(f"basis must be one of {BASES}, and per must be above 0: {self}")
        if sum(map(bool, (self.volumetric_divisor, self.dim_factor, self.kg_per_cbm))) > 1:
            raise ValueError(f"give only one of volumetric_divisor, dim_factor and kg_per_cbm: {self}")
        has_vehicle_size = self.pallets_per_trip or self.kg_per_trip or self.cbm_per_trip
        if self.is_freight and self.basis == "trip" and not has_vehicle_size:
            raise ValueError(f"freight by the trip needs pallets_per_trip, kg_per_trip or cbm_per_trip: {self}")
        if self.is_freight and (self.basis == "percent" or self.is_rejected):
            raise ValueError(f"only a surcharge can be a percent, or rejected: {self}")

    def __hash__(self) -> int:
        """Tariffs are looked up in caches all the time. These few fields tell nearly all of them apart, and quickly."""
        return hash((self.rate, self.line, self.exchange_rate, self.min_kg, self.max_kg, self.match))

    @property
    def is_freight(self) -> bool:
        return self.charge == FREIGHT


@dataclass(frozen=True, kw_only=True, slots=True)
class ShelfLife:
    """A limit on the time from when the goods are ready until they arrive."""

    minutes: int
    cost_per_hour: Decimal | None = None
    """What each hour over the limit costs, for all the goods. None makes the limit a hard one."""
