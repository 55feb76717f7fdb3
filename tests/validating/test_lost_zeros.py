"""A name that lost its leading zero, or is a near miss, gets a warning, and a hint in its order's reason."""

import pytest

ORDERS = "order_id,order_date,product,quantity,origin,destination"
ZONE_TARIFFS = """
    carrier,mode,origin,destination,rate,transit_hours
    Post,truck,Shop,East,10,5
    Post,truck,Shop,South,20,5
"""


def warnings_of(space):
    warnings = [warning for validation in space.read().validations for warning in validation.warnings]
    return [warning for warning in warnings if not warning.startswith("tariffs")]


def orders_to(*destinations):
    return "\n".join([ORDERS, *(f"to {name},2026-01-05,bolt,1,Shop,{name}" for name in destinations)])


def test_a_name_that_no_other_table_has_is_offered_the_one_that_is_meant(space):
    space.tables(
        tariffs="""
            carrier,mode,origin,destination,rate,transit_hours
            Roadco,truck,07001,02134,100,5
            Roadco,truck,07001,Monterrey,100,5
            Roadco,truck,07001,Plant 1,100,5
        """,
        boxes="box,product,min_units,max_units,shipping_cost\nS,00417,1,4,5",
        orders=f"""
            {ORDERS}
            S1,2026-01-05,bolt,40,7001,2134
            S2,2026-01-05,bolt,40,07001,Monterey
            S3,2026-01-05,bolt,40,07001,Plant 2
            S4,2026-01-05,417,40,07001,02134
        """,
    )
    assert len(warnings_of(space)) == 4
    tables = space.plan()
    zeros, misspelt, other_place, product = tables["order_plans"]["reason"]
    assert "no tariff or timetable names '7001'. Did you mean '07001'?" in zeros
    assert "Did you mean '02134'?" in zeros
    assert "Did you mean 'Monterrey'?" in misspelt
    assert "Did you mean" not in other_place
    assert product is None
    assert "Did you mean '00417'?" in tables["warnings"].filter(subject="S4")["message"].item()


def test_a_tariff_is_offered_the_name_with_more_zeros_but_never_the_one_with_fewer(space):
    space.tables(
        tariffs="carrier,origin,destination,rate,transit_hours\nRoadco,7001,02134,100,5",
        orders=f"{ORDERS}\nA,2026-01-05,bolt,1,07001,2134",
    )
    origin, destination, *_ = [warning for validation in space.read().validations for warning in validation.warnings]
    assert "Did you mean '07001'?" in origin
    assert "Did you mean" not in destination


def test_a_list_of_known_names_offers_the_one_with_the_zero_before_any_other(space):
    space.tables(products="product\n4179\n000000417", orders=f"{ORDERS}\nA,2026-01-05,417,1,X,Y")
    assert space.read().rejected["reason"].item().endswith("Did you mean '000000417'?")


def test_an_order_that_falls_into_another_zone_is_planned_with_a_warning(space):
    zones = "zone,postcode\nEast,005-199\nSouth,200-399"
    space.tables(tariffs=ZONE_TARIFFS, zones=zones, orders=orders_to("2134"))
    message = space.plan()["warnings"].filter(subject="to 2134")["message"].item()
    assert "'2134' is in the zone South. Did you mean '02134', which is in the zone East?" in message


@pytest.mark.parametrize(
    ("zones", "locations", "destinations", "expected"),
    [
        ("East,,01-19\nSouth,,20-39", "Shop,,\nBoston,US,2134\nWien,AT,1010", ["Boston"], "locations.csv, line 3"),
        ("East,,21\nSouth,,303", "", ["02134", "30307"], "zones.csv, line 2: the postcode '21' has no leading zero"),
        ("East,,2134\nSouth,,3", "", ["02134"], "Did you mean '02134'?"),
        ("East,,99\n" + "\n".join(f"South,,{prefix}" for prefix in range(300, 309)), "", ["30307"], "'099'?"),
        ("East,AT,1\nSouth,DE,01-09\nSouth,DE,8", "", ["1010", "80331"], None),
        ("East,,7\nSouth,,780", "", ["78045", "75001"], None),
        ("East,,01\nSouth,,5", "", ["0150", "5003"], None),
    ],
)
def test_postcodes_and_prefixes_are_doubted_only_on_evidence(space, zones, locations, destinations, expected):
    space.tables(tariffs=ZONE_TARIFFS, zones=f"zone,country,postcode\n{zones}", orders=orders_to(*destinations))
    if locations:
        space.tables(locations=f"location,country,postcode\n{locations}")
    assert [expected in warning for warning in warnings_of(space)] == ([True] if expected else [])
