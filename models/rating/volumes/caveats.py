"""Words for the parts of tariffs that the price of a volume leaves out, and for the rates that goods cannot use."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ..cards import has_kg_band, has_pallet_band, row_of, uses_chargeable_weight
from ..rules.records import SOME_VOLUME, THE_WEIGHT, THE_WHOLE_VOLUME
from ..tariffs import WEIGHT_BASES, Tariff
from .bands import FIXED, PAID_ONCE, Band
from .products import Kind
from .surcharges import growth_of


def left_out(tariffs_by_service: Iterable[Sequence[Tariff]], exact_rates: bool) -> str | None:
    """Returns a warning that names the parts of these tariffs that are simplified away, or None if none is."""
    parts = set()
    for tariffs in tariffs_by_service:
        for tariff in tariffs:
            parts.update(_parts_left_out(tariff, exact_rates))
        if _has_unlike_rivals(tariffs):
            parts.add("the choice between equally specific surcharges on different bases")
    if not parts:
        return None
    subject = "even with exact_rates, some charges" if exact_rates else "tariffs"
    *first_parts, last_part = sorted(parts)
    listed = f"{', '.join(first_parts)} and {last_part}" if first_parts else last_part
    return f"{subject} are taken as linear rates here, which leaves out {listed}"


def _parts_left_out(tariff: Tariff, exact_rates: bool) -> Iterator[str]:
    is_fixed_freight = tariff.is_freight and tariff.basis in FIXED
    if not (exact_rates and tariff.is_freight):
        if tariff.minimum_charge and not is_fixed_freight and tariff.basis not in PAID_ONCE:
            yield "the minimum charges of surcharges" if exact_rates else "their minimum charges"
        if tariff.min_kg or (has_kg_band(tariff) and not is_fixed_freight):
            yield "all but one weight band of a surcharge" if exact_rates else "all but one weight band"
    if tariff.min_pallets or (has_pallet_band(tariff) and not is_fixed_freight):
        yield "all but one band of pallets"
    if tariff.included and tariff.basis not in PAID_ONCE:
        yield "the amounts that they include free"
    if tariff.round_kg or tariff.round_cm:
        yield "their rounding of weights and sides"
    if exact_rates and not tariff.is_freight and _bills_the_greater_measure(tariff):
        yield "what dense and bulky goods save together on a surcharge"


def _bills_the_greater_measure(tariff: Tariff) -> bool:
    row = row_of(tariff)
    return tariff.basis == "wm" or (tariff.basis in WEIGHT_BASES and bool(row.kg_per_cm3 or row.min_kg_per_pallet))


def _has_unlike_rivals(tariffs: Iterable[Tariff]) -> bool:
    """Returns whether there are equally specific surcharges of which the cheapest depends on the volume."""
    growths: dict[Hashable, set[int]] = defaultdict(set)
    for tariff in tariffs:
        if not tariff.is_freight:
            row = row_of(tariff)
            growths[row.charge, row.rank, row.commodity, row.equipment].add(growth_of(tariff))
    return any(len(of_equals) > 1 for of_equals in growths.values())


def rates_that_need_weight(bands: Iterable[Band]) -> set[str]:
    """Returns words for each kind of freight among these that goods of unknown weight cannot use."""
    kinds_of_rate = set()
    for _, terms in bands:
        if terms.basis in WEIGHT_BASES:
            kinds_of_rate.add("rates by the kg")
        elif has_kg_band(terms):
            kinds_of_rate.add("rates with a weight band")
        elif row_of(terms).needs & THE_WEIGHT:
            kinds_of_rate.add("rates that depend on weight")
    return kinds_of_rate


def effects_of_no_volume(bands: Iterable[Band], kind: Kind) -> set[str]:
    """Returns words for what this freight does with goods of this kind, whose volume is unknown."""
    effects = set()
    for _, terms in bands:
        if row_of(terms).needs & (SOME_VOLUME | THE_WHOLE_VOLUME):
            effects.add("rates that depend on volume are left out")
        elif terms.volumetric_divisor and uses_chargeable_weight(terms) and kind.known_measures & THE_WEIGHT:
            effects.add("rates with a volumetric_divisor bill its weight alone")
    return effects
