"""A firm in a server of the test's own, whose date the test sets."""

import datetime
import uuid

from served import FIRM, LIST, ServerTest, wait_until

MONDAY = "2027-01-04"


def after(date, days):
    return (datetime.date.fromisoformat(date) + datetime.timedelta(days)).isoformat()


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


class Firm:
    def __init__(self, test, path):
        self.test, self.path = test, path

    def ask(self, method, part="", body=None, **flags):
        return self.test.server.ask(method, self.path + part, body, **flags)

    def ok(self, method, part="", body=None, **flags):
        answer = self.ask(method, part, body, **flags)
        assert answer.status < 300, answer.body
        return answer.json

    def get(self, part="", **flags):
        return self.ok("GET", part, **flags)

    def change(self, do, **fields):
        return self.ok("POST", "/changes", {"edits": [{"do": do, **fields}]})

    def row(self, id, table="customers"):
        return next(row for row in self.get("/tables")[table]["rows"] if row["id"] == id)

    def set_cell(self, id, column, value, table="customers"):
        return self.change("set_cell", table=table, row=self.row(id, table)["key"], column=column, value=value)

    def off(self, driver, first, last=None):
        return self.change("add_absence", driver=driver, **{"from": first, "to": last or first})

    def settled(self, state="ready", patience=0.2):
        """Ends each search after so many seconds, and gives the status once there is none."""

        def status():
            now = self.get()
            if now["search"] and now["search"]["progress"]["seconds"] > patience:
                self.ask("POST", "/stop")
            return now["state"] != "planning" and now

        now = wait_until(status)
        assert now["state"] == state, now
        return now

    def publish(self):
        return self.ok("POST", "/publications", {"draft": self.settled()["draft"]["number"]})

    def days(self, first=MONDAY, last="2027-12-31", **flags):
        return self.get("/days", from_=first, to=last, **flags)["days"]

    def visits(self, customer, first=MONDAY):
        """These are the published ones, as dates and drivers."""
        return [(day["date"], day["driver"]) for day in self.days(first, customer=customer) if day["driver"]]

    def link(self, driver):
        return self.ok("POST", "/links", {"driver": driver})["path"].split("#")[1]

    def mark(self, customer, date, outcome, reason=""):
        mark = {"id": uuid.uuid4().hex, "date": date, "customer": customer, "outcome": outcome, "reason": reason}
        assert self.ok("POST", "/marks", {"marks": [mark]}) == {"refused": {}}


class FirmTest(ServerTest):
    def setUp(self):
        super().setUp()
        self.set_date("2026-12-30")

    def set_date(self, date):
        (self.folder / "next-clock").write_text(date)
        (self.folder / "next-clock").replace(self.folder / "clock")

    def serve(self, *flags, **options):
        return super().serve(*flags, environment={"RONDO_CLOCK": str(self.folder / "clock")}, **options)

    def found(self, problem=LIST, headers=None, **flags):
        answer = self.server.ask("POST", "/v1/firms", problem, headers, **flags)
        assert answer.status == 201, answer.body
        return Firm(self, answer.headers["Location"])

    def published(self, problem=LIST, **flags):
        firm = self.found(problem, **FIRM | flags)
        firm.change("search", iterations=3000)
        firm.publish()
        return firm
