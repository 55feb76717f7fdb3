"""A rejected surcharge withholds every price that it may have been meant for, and no other."""

from support.workspaces import MONDAY

HEADER = "carrier,charge,rate,basis,destination,min_kg,max_kg,per,dim_factor,valid_from,valid_to"
WITHHOLDS = {
    "unreadable rate": ["fuel,tbd,percent,,,,,,,"],
    "no rate": ["fuel,,,,,,,,,"],
    "negative rate": ["rebate,-5,,,,,,,,"],
    "no name": [",5,,,,,,,,"],
    "a word for freight": ["base,5,,,,,,,,"],
    "unknown basis": ["fuel,5,sometimes,,,,,,,"],
    "unknown place": ["fuel,5,,Nowhere,,,,,,"],
    "per of zero": ["fuel,5,kg,,,,0,,,"],
    "negative band": ["fuel,5,,,,-1,,,,"],
    "band upside down": ["fuel,5,,,900,800,,,,"],
    "band on an unknown weight": ["fuel,5,,,900,,,5000,,"],
    "dates upside down": ["fuel,5,,,,,,,2026-03-01,2025-03-01"],
    "shifted cells": ["fuel,5,5,,Plant,900,,,,,2025-03-01"],
    "not replaced by a wider row": ["fuel,5,,Nowhere,,,,,2025-01-01,", "fuel,6,,,,,,,2026-01-01,"],
}
SPARES = {
    "another lane": (["fuel,tbd,,Plant,,,,,,"], 100),
    "another band": (["fuel,tbd,,,900,,,,,"], 100),
    "lapsed": (["fuel,tbd,,,,,,,,2025-03-01"], 100),
    "replaced": (["fuel,tbd,,,,,,,2025-01-01,", "fuel,6,,,,,,,2026-01-01,"], 106),
}


def planned_costs(space, surcharges_by_carrier, *more_rows):
    """Each carrier has a lane of its own, to a town of its name, with freight of 100 and one order of 10 kg."""
    carriers = list(surcharges_by_carrier)
    rows = [f"{carrier},{row}" for carrier, rows in surcharges_by_carrier.items() for row in rows]
    sound_rows = ["Idle,fuel,1,,,,,,,,"] * 200  # With these, the rejected rows are too few to stop the run.
    space.tables(
        locations="\n".join(["location", "Plant", *carriers]),
        tariffs="\n".join(
            ["carrier,origin,destination,rate,transit_hours", *(f"{name},Plant,{name},100,10" for name in carriers)]
        ),
        surcharges="\n".join([HEADER, *rows, *more_rows, *sound_rows]),
        orders="\n".join(
            [
                "order_id,order_date,product,quantity,weight_kg,origin,destination",
                *(f"{name},{MONDAY},part,1,10,Plant,{name}" for name in carriers),
            ]
        ),
    )
    return dict(space.plan()["order_plans"].select("order_id", "planned_cost").rows())


def test_a_bad_cell_fits_anything_and_a_sound_one_still_narrows(space):
    costs = planned_costs(space, WITHHOLDS | {name: rows for name, (rows, _) in SPARES.items()})
    assert costs == dict.fromkeys(WITHHOLDS) | {name: cost for name, (_, cost) in SPARES.items()}


def test_a_surcharge_with_no_carrier_may_be_any_carriers(space):
    assert planned_costs(space, {"A": [], "B": []}, ",toll,5,,A,,,,,,") == {"A": None, "B": 100}
