#!/usr/bin/env python3
"""Plays a firm's year in a server. Measures its disk, the page, offers, and marks during a search and across a kill.

Each Friday every visit is marked, one in a hundred as missed. A driver books a week of leave, three cells change, and
the draft is published. Each search but the first is stopped after a second. The script then opens the page of a fresh
server in headless Chromium, asks for 100 offers, and kills the server while the drivers mark a stop each second.
"""

import argparse
import datetime
import http.client
import json
import os
import random
import shutil
import signal
import statistics
import tempfile
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from judge import ROOT, accepted
from playwright.sync_api import sync_playwright
from server_load import TOKEN, serving

MISSED_SHARE = 0.01
POLL_PAUSE = 0.05
Json = dict[str, Any]


class Firm:
    def __init__(self, clock: Path) -> None:
        self.clock, self.port, self.path = clock, 0, ""
        self.date = datetime.date(2027, 1, 4)

    def ask(self, method: str, path: str, body: Json | bytes | None = None, key: str = TOKEN) -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        sent = json.dumps(body) if isinstance(body, dict) else body
        connection.request(
            method, path if path.startswith("/v1") else self.path + path, sent, {"Authorization": f"Bearer {key}"}
        )
        response = connection.getresponse()
        answer = response.read()
        connection.close()
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {response.status} {answer.decode()}")
        return json.loads(answer)

    def pass_days(self, days: int) -> None:
        self.date += datetime.timedelta(days)
        self.clock.with_suffix(".new").write_text(str(self.date), encoding="ascii")
        self.clock.with_suffix(".new").replace(self.clock)

    def change(self, *edits: Json) -> None:
        self.ask("POST", "/changes", {"edits": edits})

    def publish(self, patience: float) -> Json:
        """Waits for the draft, and stops each search after so many seconds."""
        while (status := self.ask("GET", ""))["state"] == "planning":
            if status["search"] and status["search"]["progress"]["seconds"] > patience:
                self.ask("POST", "/stop")
            time.sleep(POLL_PAUSE)
        if status["state"] != "ready":
            raise RuntimeError(status["message"])
        if status["draft"]:
            status = self.ask("POST", "/publications", {"draft": status["draft"]["number"]})
        return dict(status["published"])

    def marks(self, first: datetime.date, chance: random.Random, missed_share: float) -> dict[str, list[Json]]:
        """Gives a mark for each visit from that date until today, by its driver."""
        marks: dict[str, list[Json]] = {}
        for day in self.ask("GET", f"/days?from={first}&to={self.date}")["days"]:
            for stop in day["stops"]:
                if day["driver"] and "id" in stop:
                    outcome = "missed" if chance.random() < missed_share else "done"
                    mark = {"id": uuid.uuid4().hex, "date": day["date"], "customer": stop["id"], "outcome": outcome}
                    marks.setdefault(day["driver"], []).append(mark)
        return marks


def play_weeks(firm: Firm, weeks: int, patience: float) -> None:
    """Each Friday the week's visits are marked, a driver books a week of leave, and three customers' cells change."""
    chance = random.Random(0)
    tables = firm.ask("GET", "/tables")
    for week in range(weeks):
        monday = firm.date
        firm.pass_days(4)
        for own in firm.marks(monday, chance, MISSED_SHARE).values():
            firm.ask("POST", "/marks", {"marks": own})
        leave = {name: str(monday + datetime.timedelta(days)) for name, days in (("from", 21), ("to", 25))}
        cell = {"do": "set_cell", "table": "customers", "column": "service"}
        cells = [
            cell | {"row": row["key"], "value": chance.choice((15, 20, 30))}
            for row in chance.sample(tables["customers"]["rows"], 3)
        ]
        firm.change({"do": "add_absence", "driver": chance.choice(tables["driver_names"]), **leave}, *cells)
        plan = firm.publish(patience)
        firm.pass_days(3)
        extension = firm.publish(patience)
        if week % 13 == 0 or week == weeks - 1:
            print(
                f"week {week + 1}: cost {plan['cost']:.0f}, "
                f"{plan['visits']['made']} of {plan['visits']['due']} visits, "
                f"{plan['calls']} calls, and {extension['calls']} by the extension",
                flush=True,
            )


def spread(times: list[float]) -> str:
    return f"median {statistics.median(times):.0f} ms, 99th percentile {sorted(times)[len(times) * 99 // 100]:.0f} ms"


def time_page(address: str, firm: Firm) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(f"{address}/#token={TOKEN}")
        page.wait_for_selector(".firms")
        for tab, shown in (
            ("plan", "#side .row"),
            ("plan", "#side .row"),
            ("customers", ".grid td"),
            ("history", "#page td"),
        ):
            start = time.perf_counter()
            page.goto(f"{address}/?firm={firm.path[-32:]}&tab={tab}")
            page.wait_for_selector(shown)
            print(f"the page opens on {tab} in {time.perf_counter() - start:.2f} s")


def time_offers(firm: Firm) -> None:
    chance, times, counts = random.Random(0), [], []
    for row in chance.sample(firm.ask("GET", "/tables")["customers"]["rows"], 100):
        fields = {"frequency": chance.choice(("weekly", "every 2 weeks", "every 4 weeks")), "service": 20}
        start = time.perf_counter()
        counts.append(
            len(
                firm.ask("POST", "/offers", {"lat": row["at"][0] + 0.01, "lon": row["at"][1], "fields": fields})[
                    "offers"
                ]
            )
        )
        times.append(1000 * (time.perf_counter() - start))
    print(f"100 prospects, with {statistics.mean(counts):.1f} offers each: {spread(times)}")


def mark_until_killed(firm: Firm, process: int, seconds: float) -> list[Json]:
    """All drivers mark a stop about each second during a search. Gives the marks that were confirmed."""
    monday = firm.date
    firm.pass_days(4)
    marks = firm.marks(monday, random.Random(1), 0.1)
    keys = {driver: firm.ask("POST", "/links", {"driver": driver})["path"].split("#")[1] for driver in marks}
    firm.change({"do": "search", "max_changes": 300, "time": 600})
    confirmed, times = [], []

    def drive(driver: str) -> None:
        chance = random.Random(driver)
        for mark in marks[driver]:
            time.sleep(2 * chance.random())
            start = time.perf_counter()
            try:
                firm.ask("POST", "/v1/driver/marks", {"marks": [mark]}, keys[driver])
            except (OSError, http.client.HTTPException):
                return
            times.append(1000 * (time.perf_counter() - start))
            confirmed.append(mark)

    with ThreadPoolExecutor(len(marks)) as pool:
        drives = pool.map(drive, marks)
        time.sleep(seconds)
        state = firm.ask("GET", "")["state"]
        os.kill(process, signal.SIGKILL)
        list(drives)
    print(f"{len(marks)} drivers, {len(times)} marks while the firm is {state}: {spread(times)}")
    return confirmed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", type=Path, help="field/30-reps.json, or another problem that starts on 2027-01-04")
    parser.add_argument("--weeks", type=int, default=52)
    parser.add_argument(
        "--patience", type=float, default=1, help="the seconds after which each later search is stopped"
    )
    parser.add_argument(
        "--referee", type=Path, help="a second checker for the first plan, called as REFEREE PROBLEM PLAN"
    )
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        firm = Firm(folder / "clock")
        firm.pass_days(0)
        os.environ["RONDO_CLOCK"] = str(firm.clock)
        with serving(arguments.rondo, folder / "data") as (address, _):
            firm.port = urlsplit(address).port or 0
            firm.path = "/v1/firms/" + firm.ask("POST", "/v1/firms", arguments.problem.read_bytes())["id"]
            firm.change({"do": "search", "time": 20})
            firm.publish(60)
            (folder / "plan.json").write_text(json.dumps(firm.ask("GET", "/plan.json")), encoding="utf-8")
            if arguments.referee:
                print(
                    "the referee accepts the first plan:",
                    accepted([arguments.referee, arguments.problem, folder / "plan.json"]),
                )
            play_weeks(firm, arguments.weeks, arguments.patience)
        with serving(arguments.rondo, folder / "data") as (address, process):
            firm.port = urlsplit(address).port or 0
            print(f"on disk: {sum(file.stat().st_size for file in (folder / 'data').iterdir()) / 1e6:.0f} MB")
            time_page(address, firm)
            time_offers(firm)
            confirmed = mark_until_killed(firm, process, 20)
        with serving(arguments.rondo, folder / "data") as (address, _):
            firm.port = urlsplit(address).port or 0
            days = firm.ask("GET", f"/days?from={firm.date - datetime.timedelta(4)}&to={firm.date}")["days"]
            kept = {(day["date"], stop.get("id"), stop.get("outcome")) for day in days for stop in day["stops"]}
            lost = sum((mark["date"], mark["customer"], mark["outcome"]) not in kept for mark in confirmed)
            print(f"the kill has lost {lost} of {len(confirmed)} confirmed marks")


if __name__ == "__main__":
    main()
