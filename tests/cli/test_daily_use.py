"""Re-planning from edited sheets, rolling and sweeping, through the program."""

import csv
import json
from xml.etree import ElementTree

from program import QUICK, ProgramTest, rondo


class DailyUse(ProgramTest):
    def setUp(self):
        super().setUp()
        self.problem = self.folder / "orders.json"
        self.expect(rondo("generate", "orders", "--customers", 30, "--days", 6, "-o", self.problem), 0)

    def test_sheets_are_plans(self):
        sheets, book, page = (self.folder / name for name in ("sheets.csv", "sheets.xlsx", "new.html"))
        self.expect(rondo("solve", self.problem, *QUICK, "-o", self.plan, "--report", sheets, "--report", book), 0)
        cost = f"{json.loads(self.plan.read_text())['cost']:.6f}"
        for path in sheets, book:
            self.expect(rondo("check", self.problem, path), 0, cost)

        with sheets.open(encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        next(row for row in rows if row["ID"] == "o30")["Day"] = "1"
        with sheets.open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        self.expect(rondo("check", self.problem, sheets), 1, "o30: may not be visited on day 1")
        edited = sheets.read_bytes()
        self.expect(rondo("solve", self.problem, "--from", sheets, *QUICK, "--report", page), 0, "o30 (days): day 6")
        self.assertIn("day 6 instead of day 1", page.read_text())
        self.expect(rondo("solve", self.problem, "--from", sheets, "--report", sheets), 2, "would be lost")
        self.assertEqual(sheets.read_bytes(), edited)

    def test_a_plan_needs_only_days_vehicles_and_stops(self):
        self.plan.write_text(json.dumps({"routes": [{"day": 1, "vehicle": "vehicle-1", "stops": ["o1"]}]}))
        self.expect(rondo("check", self.problem, self.plan), 1, "valid, but partial")
        self.expect(rondo("solve", self.problem, "--from", self.plan, "--freeze", 9), 2, "horizon's 6 days")
        self.expect(rondo("solve", self.problem, "--freeze", 1), 2, "--from")

    def test_a_rolled_plan_passes_the_check(self):
        self.expect(rondo("roll", self.problem, "--plan-days", 3, *QUICK, "-o", self.plan), 0, "30 served, at")
        self.expect(rondo("check", self.problem, self.plan), 0, "valid")
        self.expect(rondo("roll", self.problem, "--plan-days", 1, "--commit-days", 2), 2, "--commit-days")

    def test_a_sweep_has_a_row_for_each_combination(self):
        table, chart = self.folder / "sweep.csv", self.folder / "sweep.svg"
        settings = "--set", "vehicles.vehicle.shift=[0, 300],[0, 100]", "--set", 'name="<a,b>",=c'
        self.expect(rondo("sweep", self.problem, *settings, *QUICK, "-o", table, "-o", chart), 0, "partial")
        with table.open(encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual([row["status"] for row in rows], ["feasible", "feasible", "partial", "partial"])
        self.assertEqual(rows[1]["name"], "'=c")
        self.assertIn('[0, 300], "<a,b>"', [element.text for element in ElementTree.parse(chart).iter()])

        rolled = rondo("sweep", self.problem, "--plan-days", "1,2", "--commit-days", "1,2", "--iterations", 100)
        self.assertEqual(
            [line.split()[:2] for line in rolled.stdout.splitlines()[1:]], [["1", "1"], ["2", "1"], ["2", "2"]]
        )
        self.expect(rondo("sweep", self.problem, "--set", "vehicles.vehicle.count=1,many"), 2, "many")
