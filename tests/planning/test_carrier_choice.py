"""Carriers ranked from files of judgements and metrics."""

import pytest

from support.workspaces import MONDAY


def test_the_study_s_judgements_give_its_weights_ratio_and_scores(space):
    tables = space.example("toluca-samples").plan()
    weights = tables["criterion_weights"]
    carrier, score, rank = tables["carrier_scores"].row(0)
    assert weights["weight"].round(4).to_list() == [0.0379, 0.1382, 0.2584, 0.4997, 0.0657]
    assert round(weights["consistency_ratio"][0], 3) == 0.081
    assert (carrier, round(score, 3), rank) == ("Carrier 1", 0.824, 1)


def test_only_the_weight_of_cost_can_change_the_winner_and_at_its_switch_the_two_carriers_tie(space):
    tables = space.example("toluca-samples").plan()
    weights = tables["criterion_weights"]
    *other_criteria, cost = weights.rows(named=True)
    scale_of_others = (1 - cost["switch_weight"]) / (1 - cost["weight"])
    weights_at_switch = [criterion["weight"] * scale_of_others for criterion in other_criteria]
    weights_at_switch.append(cost["switch_weight"])
    winner_shares = tables["carrier_criteria"].filter(carrier="Carrier 1")["share"]

    winner_score = sum(weight * share for weight, share in zip(weights_at_switch, winner_shares, strict=True))

    assert winner_score == pytest.approx(0.5)
    assert cost["switch_carrier"] == "Carrier 2"
    assert weights["switch_weight"].null_count() == 4


def test_the_eigenvector_gives_slightly_different_weights_from_the_row_means(space):
    by_means = space.example("toluca-samples").plan()["criterion_weights"]["weight"]
    by_eigenvector = space.plan(MONDAY, "carriers.method=eigenvector")["criterion_weights"]["weight"]
    assert 0 < (by_eigenvector - by_means).abs().max() < 0.02


def ranked(space, judgements, measured_criteria):
    """The result tables for these judgements, where carrier X beats carrier Y on each measured criterion."""
    metrics = ["carrier,criterion,value,better"]
    for criterion in measured_criteria:
        metrics.append(f"X,{criterion},1,lower")
        metrics.append(f"Y,{criterion},3,lower")
    return space.tables(carrier_judgements=judgements, carrier_metrics="\n".join(metrics)).plan()


def warnings_of(tables):
    return " ".join(tables["warnings"]["message"])


def test_judges_merge_by_geometric_mean_and_two_criteria_are_consistent(space):
    judgements = """
        left,right,value,judge
        a,b,2,one
        b,a,1/8,two
    """
    tables = ranked(space, judgements, measured_criteria="ab")
    assert tables["criterion_weights"]["weight"].to_list() == pytest.approx([0.8, 0.2])
    assert "warnings" not in tables


def test_a_missing_comparison_is_inferred_and_said(space):
    judgements = """
        left,right,value
        a,b,2
        b,c,2
    """
    tables = ranked(space, judgements, measured_criteria="abc")
    assert tables["criterion_weights"]["weight"].to_list() == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    assert "no judge compares a with c" in warnings_of(tables)


@pytest.mark.parametrize(
    ("judgements", "measured_criteria", "message"),
    [
        pytest.param(
            """
            left,right,value
            a,b,2
            """,
            "abc",
            "no comparison links c with a",
            id="a criterion is never weighed",
        ),
        pytest.param(
            """
            left,right,value,judge
            a,b,2,one
            b,a,2,one
            """,
            "ab",
            "contradict each other",
            id="a judge says both",
        ),
        pytest.param(
            """
            left,right,value,criterion
            a,b,2,
            X,Y,3,a
            """,
            "ab",
            "a is both judged and measured",
            id="a criterion has two sources",
        ),
        pytest.param(
            """
            left,right,value
            a,b,2
            """,
            "a",
            "no carrier is judged or measured on b",
            id="a criterion has no source",
        ),
        pytest.param(
            """
            left,right,value
            a,b,2
            a,c,4
            a,d,1/8
            b,c,2
            b,d,4
            c,d,2
            """,
            "abcd",
            "a against d is 1/8, where the others imply 8",
            id="one judgement is upside down",
        ),
    ],
)
def test_unclear_or_inconsistent_judgements_are_explained(space, judgements, measured_criteria, message):
    assert message in warnings_of(ranked(space, judgements, measured_criteria))


@pytest.mark.parametrize("third", ["2026-01-03", "03-Jan", "1/3/2026", "46025"])
def test_a_third_that_a_spreadsheet_turned_into_a_date_is_rejected_with_the_cause(space, third):
    space.tables(
        carrier_judgements=f"""
            left,right,value
            a,b,{third}
        """
    )
    assert "turned into a date" in space.read().rejected["reason"].item()
