"""The built-in warnings, for inputs that are well formed but unlikely."""

from datetime import date

from freightplan.expectations.built_in.unlikely import validate_freshness
from support.workspaces import MONDAY, command, one_lane


def warnings_on(space, plan_date):
    inputs = space.read()
    assert inputs.rejected.is_empty()
    validations = inputs.validations + validate_freshness(inputs.last_days(), plan_date)
    return [warning for validation in validations for warning in validation.warnings]


def test_a_rate_is_unlikely_only_beyond_ten_times_the_median_of_its_lane_basis_and_currency(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,basis,currency,rate
            A,X,Y,shipment,,0.7
            B,X,Y,shipment,USD,0.7
            C,X,Y,shipment,,0.7
            Ten times,X,Y,shipment,,7
            A tenth,X,Y,shipment,,0.07
            Dear,X,Y,shipment,,7.01
            Cheap,X,Y,shipment,,0.069
            Other basis,X,Y,kg,,0.001
            Other currency,X,Y,shipment,JPY,110
            Other lane,X,Z,shipment,,900
        """
    )
    dear, cheap = warnings_on(space, MONDAY)
    assert dear.startswith(
        "tariffs.csv, line 7, column rate: 7.01 is over ten times the median of its lane and basis, 0.7"
    )
    assert cheap.startswith("tariffs.csv, line 8, column rate: 0.069 is under a tenth of")


def test_a_file_has_lapsed_only_when_every_row_has(space):
    space.file(
        "tariffs-2025.csv",
        """
        carrier,origin,destination,rate,valid_to
        A,X,Y,100,2025-06-30
        A,X,Z,100,2026-01-04
        """,
    )
    space.file(
        "tariffs-open.csv",
        """
        carrier,origin,destination,rate,valid_to
        B,X,Y,100,2025-06-30
        B,X,Z,100,
        """,
    )
    space.tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours,departure_date
            A,ship,X,Y,10,2026-01-05
        """
    )
    assert warnings_on(space, date(2026, 1, 4)) == []
    [lapsed] = warnings_on(space, date(2026, 1, 5))
    assert lapsed.startswith("tariffs-2025.csv has wholly lapsed: none of its tariffs is valid after 2026-01-04.")
    assert [warning.split()[0] for warning in warnings_on(space, date(2026, 1, 6))] == [
        "timetables.csv",
        "tariffs-2025.csv",
    ]


def test_border_readings_have_stopped_after_two_days_though_no_file_changed(live):
    one_lane(live, "A,2026-01-05,part,1,X,Y").tables(
        border_waits="""
            crossing,observed_at,wait_minutes
            K,2026-01-01 08:00,30
            K,2026-01-03 23:00,30
        """
    )
    assert live.nightly(date(2026, 1, 5)).warnings == []
    [stopped] = live.nightly(date(2026, 1, 6)).warnings
    assert "The border readings stopped on 2026-01-03" in stopped
    assert live.query("select table_name, severity from validations where not success") == [("border_waits", "warning")]
    assert live.query("select 'Warning: ' || note from input_notes") == [(stopped,)]

    checked = command("check", live.root)
    assert (checked.returncode, stopped in checked.stdout) == (0, True)
