"""The report in a real browser, and the export in a real reader of workbooks."""

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from freightplan.report import html
from freightplan.report.scope import Scope
from support.browser import browsing
from support.nights import publish_night
from support.publishing import plan_and_publish
from support.workspaces import MONDAY, command, one_lane

SCRIPT = "</script><script>alert(1)</script>"
IMAGE = "<img src=x onerror=alert(1)>"
# Each of these is code to a browser, a spreadsheet, XlsxWriter or Jinja.
NAMES_LIKE_CODE = [SCRIPT, IMAGE, "=1+1", "{=2+2}", "<r>x</r>", "{{ 7 }}"]


def write_inputs_with_names_like_code(space):
    """Puts such names in a carrier, a location, the order ids and a rejected value."""
    order_lines = "".join(f"{name},{MONDAY},P,1,{IMAGE},Y\n" for name in NAMES_LIKE_CODE)
    rejected_line = f"bad,{MONDAY},P,{IMAGE},Y,Y"
    space.tables(
        tariffs=f"""
            carrier,origin,destination,rate,transit_hours
            {SCRIPT},{IMAGE},Y,5,1
        """,
        locations=f"""
            location,latitude,longitude
            {IMAGE},1,1
            Y,2,2
        """,
        orders=f"order_id,order_date,product,quantity,origin,destination\n{order_lines}{rejected_line}",
    )


def column_of_sheet(workbook, sheet, column):
    header, *rows = CalamineWorkbook.from_path(workbook).get_sheet_by_name(sheet).to_python()
    return [row[header.index(column)] for row in rows]


def test_users_text_stays_text_in_the_page_and_in_the_workbook(space):
    write_inputs_with_names_like_code(space)
    assert publish_night(space) == []

    workbook = space.root / "plans.xlsx"
    assert command("report", space.root, "--xlsx", workbook).returncode == 0
    assert sorted(column_of_sheet(workbook, "order_plans", "order_id")) == sorted([*NAMES_LIKE_CODE, "bad"])

    with browsing(space.workspace.report) as page:
        listed_orders = page.locator("#routes option").all_text_contents()
        assert sorted(listed_orders) == sorted(f"{name}: {IMAGE} → Y" for name in NAMES_LIKE_CODE)
        expect(page.locator("#routes .details")).to_contain_text(SCRIPT)
        expect(page.locator("#rejected")).to_contain_text(IMAGE)
        expect(page.locator("#unplanned")).to_contain_text(IMAGE)
        page.locator("#routes .mark-symbol.role-mark path").hover()  # This opens the chart's tooltip.
        assert page.locator("img").count() == 0


def test_a_large_report_shows_the_orders_that_matter_most_and_says_so(space, monkeypatch):
    header = "order_id,order_date,product,quantity,origin,destination,due_date"
    orders_with_no_due_date = [f"O{number},{MONDAY},part,1,X,Y," for number in range(300)]
    late_order = f"late,{MONDAY},part,1,X,Y,2026-01-04"
    one_lane(space).tables(orders="\n".join([header, *orders_with_no_due_date, late_order]))
    assert publish_night(space) == []

    with browsing(space.workspace.report) as page:
        expect(page.locator("#routes")).to_contain_text("Showing 200 of 301 orders")
        expect(page.locator("#routes option").first).to_have_text("late: X → Y")

    # A page that is over the size limit is drawn again, smaller.
    size_limit = space.workspace.report.stat().st_size - 1
    monkeypatch.setattr(html, "_MAX_PAGE_BYTES", size_limit)
    assert html.write_report(space.workspace, Scope()).stat().st_size <= size_limit


def test_a_report_of_a_date_that_was_never_planned_is_refused(space):
    plan_and_publish(one_lane(space), MONDAY)
    assert "No run of" in command("report", space.root, "--date", "2020-01-01").stderr
