"""A workspace's own Great Expectations suites."""

import json
from datetime import date, timedelta

import pytest

from freightplan.expectations.engine import library
from freightplan.workspace.errors import FreightplanError
from support.publishing import plan_and_publish
from support.workspaces import MONDAY, command, one_lane

TUESDAY = MONDAY + timedelta(1)
THREE_ORDERS = """
    A-1,2026-01-05,part,1,X,Y
    A-2,2026-01-05,part,500,X,Y
    B_3,2026-01-06,part,2,X,Y
"""


def expect(type, severity="critical", **kwargs):
    return {"type": type, "kwargs": kwargs, "severity": severity}


AT_MOST_100 = {"type": "expect_column_values_to_be_between", "column": "quantity", "max_value": 100}


@pytest.fixture
def orders(space):
    return one_lane(space, THREE_ORDERS)


def test_a_critical_expectation_rejects_the_rows_that_it_names(orders):
    plan_and_publish(orders.suite("orders", expect(**AT_MOST_100)), MONDAY)
    [(file, line, column, value, reason)] = orders.query(
        "select file, line, column_name, value, reason from rejected_rows"
    )
    assert (file, line, column, value) == ("orders.csv", 3, "quantity", "500")
    assert "expectations/orders.json" in reason
    assert orders.query("select order_id, status from order_plans order by 1") == [
        ("A-1", "planned"),
        ("A-2", "unplanned"),
    ]
    own_rows = (
        "select table_name, expectation, column_name, suite, severity, success, unexpected_count from validations"
    )
    assert orders.query(f"{own_rows} where suite <> 'built-in'") == [
        ("orders", "expect_column_values_to_be_between", "quantity", "expectations/orders.json", "critical", False, 1)
    ]
    assert orders.query("select table_name, bool_and(success) from validations group by 1 order by 1") == [
        ("charges", True),
        ("order_plans", True),
        ("orders", False),
        ("route_frontier", True),
        ("route_legs", True),
        ("solves", True),
        ("tariffs", True),
    ]


def test_a_warning_only_reports_and_a_changed_suite_counts_though_no_input_changed(orders, live):
    summary = orders.suite("orders", expect(**AT_MOST_100, severity="warning")).nightly()
    assert [warning[:60] for warning in summary.warnings] == [
        "Warning: orders.csv, line 3, column quantity: it fails expec"
    ]
    assert live.query("from rejected_rows") == []
    assert live.query("select count(*) from order_plans where status = 'planned'") == [(2,)]
    assert live.query("select severity, unexpected_count from validations where not success") == [("warning", 1)]

    orders.suite("orders", expect(**AT_MOST_100)).nightly()
    assert live.query("select line from rejected_rows") == [(3,)]


def test_a_critical_expectation_that_names_no_rows_stops_the_run(orders, live):
    orders.suite("orders", expect("expect_table_row_count_to_be_between", min_value=10))
    stopped = command("run", live.root, "--date", MONDAY)
    assert stopped.returncode == 1
    assert "orders fails expectations/orders.json with a value of 3" in stopped.stderr
    assert not live.workspace.plans.exists()


def test_a_row_count_also_stops_a_run_whose_table_has_no_file(orders):
    orders.suite("holidays", expect("expect_table_row_count_to_be_between", min_value=1))
    assert "holidays fails expectations/holidays.json with a value of 0" in orders.errors()


def test_a_suite_on_results_withholds_only_the_date_that_breaks_it(orders, live):
    plan_and_publish(orders, MONDAY, TUESDAY)
    published_before = live.query("select plan_date, run_id from runs order by 1")
    orders.suite(
        "order_plans",
        expect("expect_column_sum_to_be_between", column="planned_cost", max_value=150),
        expect("expect_column_values_to_not_be_null", column="actual_cost", severity="info"),
    )
    orders.suite("packing_plans", expect("expect_column_mean_to_be_between", column="cost", min_value=1))
    with pytest.raises(FreightplanError, match=r"2026-01-05: .*order_plans.json with a value of 200") as raised:
        orders.backfill(MONDAY, TUESDAY)
    assert raised.value.summary.planned == [TUESDAY]
    assert live.query("select plan_date, run_id from runs order by 1")[0] == published_before[0]
    failed = "select plan_date, severity, run_id is null from validations where not success order by all"
    assert live.query(failed) == [(MONDAY, "critical", True), (MONDAY, "info", True), (TUESDAY, "info", False)]
    assert live.query("select plan_date, job, subject from warnings") == [(TUESDAY, "audit", "order_plans")]


def library_examples():
    """Expectations as their authors would write them in Python, each with the lines that it must reject."""
    kinds = library().expectations
    column = kinds.row_conditions.Column
    return [
        (kinds.ExpectColumnValuesToBeInSet(column="order_date", value_set=[MONDAY]), [4]),
        (kinds.ExpectColumnValuesToBeBetween(column="order_date", min_value=date(2026, 1, 6)), [2, 3]),
        (kinds.ExpectColumnValuesToMatchRegex(column="order_id", regex=r"^A-\d$"), [4]),
        (kinds.ExpectColumnValuesToMatchLikePattern(column="order_id", like_pattern="A-_"), [4]),
        (kinds.ExpectColumnValuesToNotMatchLikePatternList(column="order_id", like_pattern_list=["%1", "2"]), [2]),
        (kinds.ExpectCompoundColumnsToBeUnique(column_list=["order_date", "origin"]), [2, 3]),
        (kinds.ExpectColumnPairValuesAToBeGreaterThanB(column_A="line", column_B="quantity"), [3]),
        (kinds.ExpectColumnValuesToBeBetween(column="quantity", max_value=100, mostly=0.6), []),
        (kinds.ExpectColumnValuesToNotBeNull(column="due_date", row_condition=column("quantity") > 100), [3]),
        (
            kinds.ExpectColumnValuesToNotBeNull(column="due_date", row_condition=column("order_date") == "2026-01-06"),
            [4],
        ),
        (kinds.UnexpectedRowsExpectation(unexpected_rows_query="select * from {batch} where quantity = 2"), [4]),
    ]


def test_suites_that_the_library_wrote_reject_the_rows_that_their_authors_meant(orders):
    orders.workspace.expectations.mkdir()
    for expectation, lines in library_examples():
        suite = library().ExpectationSuite("mine", [expectation])
        (orders.workspace.expectations / "orders.json").write_text(json.dumps(suite.to_json_dict()))
        inputs = orders.read()
        assert (inputs.findings.errors, inputs.rejected["line"].to_list()) == ([], lines), expectation


def test_a_name_that_a_suite_rejects_is_unknown_to_the_other_tables(orders):
    orders.tables(
        locations="""
            location,latitude
            X,10
            Y,
        """
    )
    orders.suite("locations", expect("expect_column_values_to_not_be_null", column="latitude"))
    assert "'Y' has its own row in locations rejected. Mend that row." in orders.read().rejected["reason"]


def suite_text(*expectations):
    return json.dumps({"expectations": expectations})


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("orders.json", '{"expectations": [,]}', "line 1, column 19: it is not valid JSON"),
        ("orders.json", "[]", "no list of expectations"),
        ("orders.json", suite_text({"expectation_type": "expect_column_to_exist"}), 'needs a "type"'),
        ("orders.json", suite_text(expect("expect_miracles")), "has no 'expect_miracles'"),
        ("orders.json", suite_text(expect(**AT_MOST_100, maximum=3)), "maximum extra fields not permitted"),
        ("orders.json", suite_text(expect(**AT_MOST_100, severity="fatal")), "Invalid severity"),
        ("orders.json", suite_text(expect(**AT_MOST_100 | {"column": "quantty"})), "Did you mean 'quantity'?"),
        ("route_legs.json", suite_text(expect(**AT_MOST_100)), "route_legs has no column 'quantity'"),
        ("order.json", suite_text(), "not an input or a result table. Did you mean 'orders'?"),
        ("orders.yaml", "expectations: []", "a suite must be JSON"),
    ],
)
def test_a_suite_that_cannot_be_used_is_an_error_that_names_its_file(orders, name, text, message):
    orders.workspace.expectations.mkdir()
    (orders.workspace.expectations / name).write_text(text)
    with pytest.raises(FreightplanError) as raised:
        orders.read()
    assert str(raised.value).startswith(f"expectations/{name}")
    assert message in str(raised.value)


@pytest.mark.parametrize(
    "expectation",
    [
        expect(**AT_MOST_100, row_condition="nowhere > 1", condition_parser="pandas"),
        expect(**AT_MOST_100 | {"column": "origin"}),
        expect("unexpected_rows_expectation", unexpected_rows_query="select nowhere from {batch}"),
        expect("unexpected_rows_expectation", unexpected_rows_query="select * from {batch}, 'inputs/orders.csv'"),
    ],
)
def test_an_expectation_that_crashes_is_an_error_whatever_its_severity(orders, expectation, monkeypatch):
    monkeypatch.chdir(orders.root)
    orders.suite("orders", {**expectation, "severity": "info"})
    assert orders.errors().startswith(f"expectations/orders.json: {expectation['type']} could not run on orders")


def test_data_docs_are_written_on_request_and_show_users_text_as_text(space):
    one_lane(space, "A,2026-01-05,<script>alert(1)</script>,1,X,Y")
    space.suite(
        "orders",
        expect("expect_column_distinct_values_to_be_in_set", column="product", value_set=["<i>part</i>"]),
        expect("expect_column_values_to_be_in_set", column="product", value_set=["<i>part</i>"]),
    )
    checked = command("check", space.root, "--docs")
    assert checked.returncode == 1
    assert str(space.workspace.data_docs / "index.html") in checked.stdout
    assert "orders (yours)" in (space.workspace.data_docs / "index.html").read_text()
    pages = "".join(page.read_text() for page in space.workspace.data_docs.rglob("*.html"))
    assert "&lt;script&gt;alert(1)" in pages
    assert "<script>alert(1)" not in pages
    assert "<i>part</i>" not in pages
