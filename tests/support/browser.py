"""Headless Chromium."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE_MILLISECONDS = 90_000
"""Playwright's own limits, of 5 s for an assertion and 30 s for an action, are too short on a busy machine."""

expect.set_options(timeout=PATIENCE_MILLISECONDS)


@contextmanager
def browsing(report, width=1280):
    """The page may ask for nothing but itself, and may log nothing."""
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed: .ci/run does that")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        page, faults = browser.new_context(offline=True, viewport={"width": width, "height": 800}).new_page(), []
        page.set_default_timeout(PATIENCE_MILLISECONDS)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda fault: faults.append(fault))
        page.on("request", lambda request: request.url == report.as_uri() or faults.append(request.url))
        page.goto(report.as_uri())
        yield page
        expect(page.locator(".chart:not(:has(svg)), .map:not(:has(svg))")).to_have_count(0)
        assert faults == []
