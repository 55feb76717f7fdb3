"""Carrier choice, boxes priced from rate cards, holds and box design, from files."""

import itertools
import random
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from support.workspaces import MONDAY, command

ORDERS = "order_id,order_date,product,quantity,origin,destination"
JUDGEMENTS, METRICS = "left,right,value,criterion,judge", "carrier,criterion,value,better"
RATES = "carrier,mode,origin,destination,basis,rate,minimum_charge,max_kg,volumetric_divisor"


def test_the_study_s_judgements_give_its_weights_ratio_and_scores(space):
    tables = space.example("toluca-samples").plan()
    weights = tables["criterion_weights"]
    assert weights["weight"].round(4).to_list() == [0.0379, 0.1382, 0.2584, 0.4997, 0.0657]
    assert round(weights["consistency_ratio"][0], 3) == 0.081
    assert tables["carrier_scores"].with_columns(tables["carrier_scores"]["score"].round(3)).row(0) == (
        "Carrier 1",
        0.824,
        1,
    )
    cost, shares = weights.row(4, named=True), tables["carrier_criteria"].filter(carrier="Carrier 1")["share"]
    moved = [w * (1 - cost["switch_weight"]) / (1 - cost["weight"]) for w in weights["weight"][:4]] + [
        cost["switch_weight"]
    ]
    assert (sum(w * share for w, share in zip(moved, shares, strict=True)), cost["switch_carrier"]) == (
        pytest.approx(0.5),
        "Carrier 2",
    )
    assert weights["switch_weight"].null_count() == 4
    principal = space.plan(MONDAY, "carriers.method=eigenvector")["criterion_weights"]["weight"]
    assert 0 < (principal - weights["weight"]).abs().max() < 0.02


def judged(space, judgements, criteria="abc"):
    metrics = " / ".join(f"{carrier},{c},{value},lower" for c in criteria for carrier, value in (("X", 1), ("Y", 3)))
    tables = space.tables(
        carrier_judgements=f"{JUDGEMENTS} / {judgements}", carrier_metrics=f"{METRICS} / {metrics}"
    ).plan()
    weights = tables["criterion_weights"]["weight"].to_list() if "criterion_weights" in tables else None
    return weights, " ".join(tables["warnings"]["message"]) if "warnings" in tables else ""


def test_judges_merge_by_geometric_mean_and_two_criteria_are_consistent(space):
    assert judged(space, "a,b,2,,one / b,a,1/8,,two", "ab") == (pytest.approx([0.8, 0.2]), "")


def test_a_missing_comparison_is_inferred_and_said(space):
    weights, warning = judged(space, "a,b,2,, / b,c,2,,")
    assert (weights, "no judge compares a with c" in warning) == (pytest.approx([4 / 7, 2 / 7, 1 / 7]), True)


@pytest.mark.parametrize(
    ("judgements", "criteria", "message"),
    [
        ("a,b,2,,", "abc", "no comparison links c with a"),
        ("a,b,2,,one / b,a,2,,one", "ab", "contradict each other"),
        ("a,b,2,, / X,Y,3,a,", "ab", "a is both judged and measured"),
        ("a,b,2,,", "a", "no carrier is judged or measured on b"),
        (
            "a,b,2,, / a,c,4,, / a,d,1/8,, / b,c,2,, / b,d,4,, / c,d,2,,",
            "abcd",
            "a against d is 1/8, where the others imply 8",
        ),
    ],
)
def test_unclear_or_inconsistent_judgements_are_explained(space, judgements, criteria, message):
    assert message in judged(space, judgements, criteria)[1]


@pytest.mark.parametrize("third", ["2026-01-03", "03-Jan", "1/3/2026", "46025"])
def test_a_third_that_a_spreadsheet_turned_into_a_date_is_rejected_with_the_cause(space, third):
    space.tables(carrier_judgements=f"left,right,value / a,b,{third}")
    assert "turned into a date" in space.read().rejected["reason"].item()


def rate_card(space, *rates):
    return space.tables(
        products="product,weight_kg,length_cm,width_cm,height_cm / P,2,10,10,10",
        boxes="box,product,min_units,max_units,box_cost,tare_kg,length_cm,width_cm,height_cm / B,P,1,6,1,1,50,20,20",
        tariffs=" / ".join([RATES, *rates]),
    )


@pytest.mark.parametrize("method", ["dynamic", "milp"])
def test_a_box_goes_by_chargeable_weight_with_the_best_ranked_carrier_that_has_a_rate(space, method):
    rate_card(space, "Good,parcel,X,Y,kg,10,0,12,5000", "Cheap,parcel,X,Y,kg,9,0,,5000", "Truck,truck,X,Y,kg,1,0,,")
    space.tables(
        carrier_metrics=f"{METRICS} / Good,care,9,higher / Cheap,care,1,higher",
        orders=f"{ORDERS} / A,{MONDAY},P,1,X,Y / B,{MONDAY},P,3,X,Y / C,{MONDAY},P,6,X,Y / D,{MONDAY},P,1,X,Z",
    )
    tables = space.plan(MONDAY, f"packing.method={method}")
    assert tables["packing_plans"].select("cost", "carrier").rows() == [(41, "Good"), (71, "Good"), (118, "Cheap")]
    assert "no box of P has a price" in tables["order_plans"]["reason"][3]
    assert tables["packing_rules"].filter(order_id="B")["cost"].to_list() == [71] * 3


def test_a_parcel_that_its_carrier_delivers_after_the_due_date_is_late(space):
    rate_card(space).tables(
        tariffs="carrier,mode,origin,destination,rate,transit_days / C,parcel,X,Y,9,3",
        orders=f"{ORDERS},due_date / A,{MONDAY},P,1,X,Y,2026-01-07 / B,{MONDAY},P,1,X,Y,2026-01-08"
        f" / C,{MONDAY},P,1,X,Y,",
    )
    assert space.plan()["order_plans"]["on_time"].to_list() == [False, True, None]


def with_discounts(space, *orders):
    return space.tables(
        boxes="box,product,min_units,max_units,box_cost,shipping_cost / B,P,1,1,7,100",
        parcel_discounts="min_boxes,discount_percent / 2,10 / 4,20",
        orders=" / ".join([f"{ORDERS},due_date", *orders]),
    )


@pytest.mark.parametrize(
    ("earlier", "held"),
    [
        ("2026-01-02,P,1,X,Y,", [(1, 20)]),
        ("2025-12-29,P,3,X,Y,2026-01-05", [(5, 80 - 30)]),
        ("2025-12-26,P,1,X,Y,", []),
        ("2026-01-02,P,1,X,Y,2026-01-04", []),
        ("2026-01-02,P,1,X,Z,", []),
    ],
)
def test_a_hold_counts_working_days_and_never_passes_a_due_date(space, earlier, held):
    tables = with_discounts(space, f"A,{earlier}", f"B,{MONDAY},P,1,X,Y,").plan()
    assert (tables["parcel_holds"].select("delay_days", "saving").rows() if "parcel_holds" in tables else []) == held
    assert tables["order_plans"]["planned_cost"].to_list() == [107]


@pytest.mark.parametrize(("first", "second"), [("cancelled,2026-01-03,", ",,"), (",,", ",,2026-01-20 08:00")])
def test_an_order_that_is_cancelled_or_not_ready_is_in_no_hold(space, first, second):
    orders = f"{ORDERS},status,closed_date,ready_at / A,2026-01-02,P,1,X,Y,{first} / B,{MONDAY},P,1,X,Y,{second}"
    assert "parcel_holds" not in with_discounts(space).tables(orders=orders).plan()


def test_a_blank_destination_is_not_guessed_when_the_scenario_closes_one_of_two_lanes(space):
    rate_card(space, "C,parcel,X,Y,kg,1,0,,", "D,parcel,X,Z,kg,1,0,,").tables(orders=f"{ORDERS} / A,{MONDAY},P,1,X,")
    assert "give the order an origin and destination" in space.reason(MONDAY, "close.carriers=C")


def test_over_many_days_no_order_is_in_two_holds(space):
    days = [MONDAY + timedelta(n) for n in (0, 1, 2, 3, 4, 21, 22)]
    with_discounts(space, *(f"{n},{day},P,1,X,Y," for n, day in enumerate(days)))
    holds = [space.plan(day).get("parcel_holds") for day in days]
    assert [own is not None and own.select("order_id", "with_orders").row(0) for own in holds] == [
        *(False, ("0", "1"), False, ("2", "3"), False, False, ("5", "6"))
    ]


def test_the_stock_of_boxes_fills_the_store_and_keeps_the_minimum(live):
    live.example("toluca-samples").backfill(date(2015, 1, 1), date(2015, 2, 10))
    assert live.query("select count(*), sum(suggested_stock), min(suggested_stock) from box_stock") == [(10, 200, 10)]
    assert live.query("select arg_max(box, suggested_stock), sum(boxes_used) from box_stock") == live.query(
        "select mode(box), count(*) from packing_plans"
    )


def test_designed_boxes_are_a_table_that_plans_for_the_cost_shown(space):
    r = random.Random(0)
    lines = (f"{n},{MONDAY},{r.choice(['P', '=Q'])},{r.randint(1, 30)},X,Y" for n in range(40))
    rate_card(space, "C,parcel,X,Y,kg,3,12,25,4000").tables(
        orders=" / ".join([ORDERS, *lines, f"Z,{MONDAY},P,1,X,Z"]),
        products="product,weight_kg,length_cm,width_cm,height_cm / P,2,10,10,10 / =Q,0.5,20,12.5,30",
        boxes="box,product,min_units,max_units / B,P,1,6 / B,=Q,1,6",
    )
    shown = command("design-boxes", space.root, "--count", 4, "--set", "design.padding_cm=2")
    assert (
        shown.returncode,
        "1 line is left out: no tariff of mode parcel is in force from X to Z" in shown.stderr,
    ) == (0, True)
    costs = {
        line.split()[0]: D(line.split()[1].replace(",", ""))
        for line in shown.stdout.splitlines()
        if "proven best" in line
    }
    assert list(costs) == ["2", "3", "4"]
    assert all(a > b for a, b in itertools.pairwise(costs.values()))
    assert "\n=Q" not in (written := (space.root / "designed-boxes.csv").read_text())
    assert space.file("boxes.csv", written).plan()["order_plans"]["planned_cost"].sum() == costs["4"]
    assert "raise the count" in command("design-boxes", space.root, "--count", 1).stderr


def test_the_slip_numbers_the_boxes_and_can_show_the_rules(space):
    space.example("toluca-samples").plan()
    shown = " ".join(command("pack", space.root, "tall sample=57", "--rules").stdout.split())
    assert "[ ] 1-4 4 × B10 (80 × 60 × 50 cm) 12 × tall sample 26" in shown
    assert "rule 1: one box type" in shown
