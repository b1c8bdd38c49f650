"""Headless Chromium, driven as a person would use it."""

import shutil

from playwright.sync_api import expect, sync_playwright

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
]
DESKTOP = {"viewport": {"width": 1400, "height": 860}}
PHONE = {"viewport": {"width": 390, "height": 800}, "is_mobile": True, "has_touch": True}
PATIENCE = 120_000
# The page goes by today's date, so the tests give it one from before their plans.
TODAY = "2026-12-30T12:00:00"

expect.set_options(timeout=PATIENCE)


def start_browser(test_class):
    playwright = sync_playwright().start()
    test_class.addClassCleanup(playwright.stop)
    return playwright.chromium.launch(executable_path=BROWSER, args=QUIET)


def open_page(test, browser, address, device=DESKTOP, others=()):
    """The test fails if the page throws, or asks for anything beyond its own site and the `others`."""
    context = browser.new_context(locale="en-GB", **device)
    test.addCleanup(context.close)
    context.clock.set_system_time(TODAY)
    page, faults = context.new_page(), []
    allowed = (address.split("#")[0].split("?")[0], "data:", "blob:", *others)
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("request", lambda request: request.url.startswith(allowed) or faults.append(request.url))
    test.addCleanup(lambda: test.assertEqual(faults, []))
    page.goto(address)
    return page


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
