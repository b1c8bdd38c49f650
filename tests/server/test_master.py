"""The master rounds and the count of visits, through the API."""

import csv
import io

from served import CROWDED, FORTNIGHT, LIST, ServerTest, multipart, visits

TODAY = """ID,Latitude,Longitude,Frequency,Vehicle,Visit days
a,52.10,5.10,weekly,vehicle-1,Mon
b,52.30,5.40,weekly,vehicle-1,Mon
c,52.10,5.11,weekly,vehicle-2,Tue
d,52.30,5.41,weekly,vehicle-2,Tue
"""


class Master(ServerTest):
    def setUp(self):
        super().setUp()
        self.ask = self.serve().ask

    def plan_of(self, job):
        return self.ask("GET", f"{job}/plan.json").json

    def plan_from(self, problem, old, **flags):
        form = multipart([("problem", ("list.csv", problem.encode())), ("from", ("old", old.encode()))])
        answer = self.ask("POST", "/v1/jobs", *form, **FORTNIGHT, **flags)
        self.assertEqual(answer.status, 202, answer.body)
        job = f"/v1/jobs/{answer.json['id']}"
        self.assertEqual(self.server.wait(job)["state"], "done")
        return job

    def test_a_job_and_the_list_of_jobs_count_the_visits(self):
        job = self.server.plan(CROWDED, **FORTNIGHT | {"vehicles": 1})
        for status in self.ask("GET", job).json, self.ask("GET", "/v1/jobs").json["jobs"][0]:
            self.assertEqual((status["status"], status["unserved"]), ("partial", 0))
            self.assertEqual(status["visits"], {"due": 12, "made": 10, "lost": 2, "dropped": 0, "optional": 0})

    def test_a_cover_limit_drops_visits_that_may_move(self):
        first = self.server.plan(**FORTNIGHT)
        days = sorted({route["day"] for route in self.plan_of(first)["routes"] if route["day"] <= 7})
        flags = FORTNIGHT | {"after": first[-32:], "holidays": f"2027-01-{3 + days[0]:02}"}
        for moves in "auto", "3,3":
            self.assertEqual(self.ask("GET", self.server.plan(move_visits=moves, **flags)).json["visits"]["lost"], 0)
        status = self.ask("GET", self.server.plan(cover_limit=0, **flags)).json
        self.assertEqual(status["status"], "feasible")
        self.assertGreater(status["visits"]["dropped"], 0)

    def test_todays_rounds_are_improved_on_a_budget_once_they_are_no_rules(self):
        tied = self.ask("GET", self.plan_from(TODAY, TODAY, max_changes=2)).json
        self.assertIn("free-rounds", " ".join(tied["warnings"]))
        job = self.plan_from(TODAY, TODAY, max_changes="50%", free_rounds="")
        self.assertLess(self.ask("GET", job).json["cost"], tied["cost"])
        self.assertIn(len({change["id"] for change in self.plan_of(job)["changes"] if change["lasting"]}), (1, 2))
        self.refused(self.ask("POST", "/v1/jobs", LIST, max_changes=1, **FORTNIGHT), 400, "need an old plan")
        self.refused(self.ask("POST", "/v1/jobs", TODAY, after=job[-32:], max_changes="x", **FORTNIGHT), 400, "10%")

    def test_a_quote_says_whether_a_move_lasts_and_its_lock_can_be_lifted(self):
        job = self.server.plan(**FORTNIGHT)
        moves = [
            {"id": "a", "day": day, "to_day": day, "to_vehicle": "vehicle-1" if van == "vehicle-2" else "vehicle-2"}
            for day, van in visits(self.plan_of(job), "a")
        ]
        for some, lasts in (moves[:1], False), (moves, True):
            self.assertEqual(self.ask("POST", f"{job}/quotes", {"moves": some}).json["visits"][0]["lasting"], lasts)
        self.ask("POST", f"{job}/edits", {"moves": moves})
        for flags, locked in ({}, ["a"]), ({"unlock": "a,b"}, []):
            plan = self.plan_of(self.server.plan(after=job[-32:], **flags, **FORTNIGHT))
            self.assertEqual([lock["id"] for lock in plan.get("locks", [])], locked)

    def test_older_sheets_give_their_marks_and_undo_no_move(self):
        job = self.server.plan(**FORTNIGHT)
        before = self.ask("GET", f"{job}/plan.json").body.decode()
        rows = list(csv.DictReader(io.StringIO(self.ask("GET", f"{job}/plan.csv").body.decode("utf-8-sig"))))
        missed = next(row for row in rows if row["ID"] == "c")
        missed["Done"] = "no"
        sheets = io.StringIO()
        writer = csv.DictWriter(sheets, list(missed))
        writer.writeheader()
        writer.writerows(rows)
        _, (day, van) = visits(self.plan_of(job), "a")
        other = "vehicle-1" if van == "vehicle-2" else "vehicle-2"
        self.ask("POST", f"{job}/edits", {"moves": [{"id": "a", "day": day, "to_day": day, "to_vehicle": other}]})
        plan = self.plan_of(self.plan_from(LIST, sheets.getvalue(), after=job[-32:], freeze=missed["Day"]))
        self.assertIn((day, other), visits(plan, "a"))
        self.assertNotIn(int(missed["Day"]), dict(visits(plan, "c")))
        self.assertIn((day, van), visits(self.plan_of(self.plan_from(LIST, before, after=job[-32:])), "a"))

    def test_reports_follow_the_tiles_of_the_server(self):
        for tiles, named in ("none", False), ("http://127.0.0.1:9/{z}/{x}/{y}.png", True):
            self.server.end()
            page = self.serve("--tiles", tiles).ask("GET", f"{self.server.plan(**FORTNIGHT)}/plan.html").body
            self.assertNotIn(b"https://tile.openstreetmap.org", page)
            self.assertEqual(b"http://127.0.0.1:9/{z}" in page, named)
