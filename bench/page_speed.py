#!/usr/bin/env python3
"""Times what a planner does on the server's page with one problem, in headless Chromium."""

import argparse
import shutil
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from judge import ROOT
from playwright.sync_api import Page, sync_playwright
from server_load import TOKEN, serving

SEARCH_MILLISECONDS = 3000
# It is true once the page shows this text in an element of this kind, and is asked on every frame.
SHOWS = """([kind, text]) =>
  [...document.querySelectorAll(kind)].some((one) => one.offsetWidth && one.textContent.includes(text))"""


def walk(page: Page, problem: Path, times: dict[str, list[float]]) -> None:
    def timed(name: str, act: Callable[[], object], kind: str, text: str = "") -> None:
        start = time.perf_counter()
        act()
        page.wait_for_function(SHOWS, arg=[kind, text])
        times[name].append(time.perf_counter() - start)

    def press(selector: str) -> Callable[[], None]:
        return lambda: page.locator(selector).first.dispatch_event("click")

    page.get_by_text("Or try an example").wait_for()
    timed("show the file", lambda: page.get_by_label("Choose a file").set_input_files(problem), ".grid")
    timed("show the form", press("#pane-foot .primary"), "#settings")
    timed("show a first cost", press("#pane-foot .primary"), ".big")
    page.wait_for_timeout(SEARCH_MILLISECONDS)
    timed("stop, and show the plan", press("#pane-foot .primary"), "#side .row")
    timed("open the plan anew", page.reload, "#side .row")
    timed("show the calendar", press("#tabs [data-view=calendar]"), ".calendar")
    press("#tabs [data-view=map]")()
    timed("show a route", press("#side button.row"), "#side .pin")
    press("#side button.row")()
    timed("price a move", lambda: page.get_by_label("To day").select_option(index=9), ".price")
    timed("make the move", press(".mover .primary"), "#toast p", "is now with")
    timed("undo it", press("#undo"), "#toast p", "undone")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path, help="one that has its depots and its fleet, and ten days or more")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    arguments = parser.parse_args()
    times: dict[str, list[float]] = defaultdict(list)
    with (
        tempfile.TemporaryDirectory() as data,
        serving(arguments.rondo, Path(data)) as (address, _),
        sync_playwright() as driver,
    ):
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        for _ in range(arguments.runs):
            with browser.new_page(viewport={"width": 1400, "height": 860}) as page:
                page.goto(f"{address}/#token={TOKEN}")
                walk(page, arguments.problem, times)
    for name, seconds in times.items():
        print(f"{name:<26}{statistics.median(seconds):.2f} s")


if __name__ == "__main__":
    main()
