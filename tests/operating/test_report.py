"""The report in a real browser, and the export in a real reader of workbooks."""

import csv
import io

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from freightplan.report import html
from freightplan.report.scope import Scope
from support.browser import browsing
from support.workspaces import MONDAY, command, one_lane

NAMES = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "=1+1", "{=2+2}", "<r>x</r>", "{{ 7 }}"]


def test_users_text_stays_text_in_the_page_and_in_the_workbook(live):
    def table(*rows):
        csv.writer(text := io.StringIO()).writerows(rows)
        return text.getvalue()

    live.file(
        "tariffs.csv",
        table(("carrier", "origin", "destination", "rate", "transit_hours"), (NAMES[0], NAMES[1], "Y", 5, 1)),
    )
    live.file("locations.csv", table(("location", "latitude", "longitude"), (NAMES[1], 1, 1), ("Y", 2, 2)))
    lines = [(name, MONDAY, "P", 1, NAMES[1], "Y") for name in NAMES] + [("bad", MONDAY, "P", NAMES[1], "Y", "Y")]
    live.file(
        "orders.csv", table(("order_id", "order_date", "product", "quantity", "origin", "destination"), *lines)
    ).nightly()
    workbook = live.root / "plans.xlsx"
    assert command("report", live.root, "--xlsx", workbook).returncode == 0
    rows = CalamineWorkbook.from_path(workbook).get_sheet_by_name("order_plans").to_python()
    assert sorted(row[rows[0].index("order_id")] for row in rows[1:]) == sorted([*NAMES, "bad"])
    with browsing(live.workspace.report) as page:
        assert sorted(page.locator("#routes option").all_text_contents()) == sorted(
            f"{n}: {NAMES[1]} → Y" for n in NAMES
        )
        for place, text in (("#routes .details", NAMES[0]), ("#rejected", NAMES[1]), ("#unplanned", NAMES[1])):
            expect(page.locator(place)).to_contain_text(text)
        page.locator("#routes .mark-symbol.role-mark path").hover()
        assert page.locator("img").count() == 0


def test_a_large_report_shows_the_orders_that_matter_most_and_says_so(live, monkeypatch):
    orders = [f"O{n},{MONDAY},part,1,X,Y," for n in range(300)] + [f"late,{MONDAY},part,1,X,Y,2026-01-04"]
    one_lane(live, " / ".join(orders), ",due_date").nightly()
    with browsing(live.workspace.report) as page:
        expect(page.locator("#routes")).to_contain_text("Showing 200 of 301 orders")
        expect(page.locator("#routes option").first).to_have_text("late: X → Y")
    monkeypatch.setattr(html, "_MOST_BYTES", limit := live.workspace.report.stat().st_size - 1)
    assert html.write_report(live.workspace, Scope()).stat().st_size <= limit
    assert "No run of" in command("report", live.root, "--date", "2020-01-01").stderr
