"""The public names of the rating engine say what is wrong with what they are given."""

from decimal import Decimal

import pytest

from freightplan.models import rating

ONE = Decimal(1)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"rate": -ONE}, "cannot be negative"),
        ({"base_charge": -ONE}, "cannot be negative"),
        ({"round_kg": -ONE}, "cannot be negative"),
        ({"basis": "furlong"}, "basis must be one of .*'shipment'"),
        ({"per": Decimal(0)}, "per must be above 0"),
        ({"basis": "trip"}, "needs pallets_per_trip, kg_per_trip or cbm_per_trip"),
        ({"basis": "percent"}, "only a surcharge can be a percent"),
    ],
)
def test_a_tariff_that_cannot_price_is_refused(terms, message):
    with pytest.raises(ValueError, match=message):
        rating.Tariff(**{"rate": ONE, **terms})


@pytest.mark.parametrize(
    ("sizes", "message"), [({"weight_kg": -ONE}, "cannot be negative"), ({"commodities": ()}, "needs a commodity")]
)
def test_an_impossible_shipment_is_refused(sizes, message):
    with pytest.raises(ValueError, match=message):
        rating.Shipment(**sizes)


def test_freight_is_listed_only_with_both_its_ends():
    with pytest.raises(ValueError, match="freight needs a carrier, an origin and a destination"):
        rating.Listing(tariff=rating.Tariff(rate=ONE), carrier="C", origin="A")


@pytest.mark.parametrize(
    ("all_terms", "reason"),
    [
        ([], "no rate is in force"),
        ([{"basis": "kg"}], "without a weight"),
        ([{"basis": "km"}], "without a distance"),
        ([{"min_pallets": Decimal(2)}], "no rate for 1 pallet"),
        ([{}, {"charge": "toll", "basis": "cbm"}], "'toll' cannot be worked out without a volume"),
        ([{}, {"charge": "toll", "exchange_rate": None}], "'toll' has no exchange rate"),
    ],
)
def test_no_price_is_a_reason_and_not_an_error(all_terms, reason):
    quote = rating.quote([rating.Tariff(rate=ONE, **terms) for terms in all_terms], rating.Shipment())
    assert (quote.cost, quote.charges) == (None, ())
    assert reason in quote.reason
