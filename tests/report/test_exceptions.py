"""Exceptions in what the program prints and writes, and two plans side by side."""

import csv
import json
import zipfile

from program import ProgramTest, rondo

NAME = "<i>Café</i>"
PROBLEM = {
    "horizon": {"days": 14, "start": "2027-01-04"},
    "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 2}],
    "rules": {"same_driver": True, "move_visits": 2, "skip_visits": True, "stand_ins": True},
    "customers": [
        {"id": "a", "name": NAME, "x": 10, "y": 0, "visits": {"every": 7}},
        {"id": "b", "x": 11, "y": 0, "visits": {"every": 7}, "by_day": {"9": {"windows": []}}},
    ],
}
PLAN = {
    "start": "2027-01-04",
    "frozen_until": 1,
    "routes": [{"day": 2, "vehicle": "van-1", "stops": ["a", "b"]}, {"day": 8, "vehicle": "van-2", "stops": ["a"]}],
    "exceptions": [
        {"id": "a", "kind": "moved", "due": 1, "day": 2, "detail": "<i>a holiday</i>"},
        {"id": "a", "kind": "stand_in", "due": 8, "day": 8, "detail": "van-1 is off"},
        {"id": "b", "kind": "skipped", "due": 9, "day": None, "detail": "it is closed"},
    ],
}


class EventfulTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.problem = self.folder / "problem.json"
        self.problem.write_text(json.dumps(PROBLEM))
        self.plan.write_text(json.dumps(PLAN))

    def report(self, extension):
        path = self.folder / f"report.{extension}"
        self.assertLess(rondo("report", self.problem, self.plan, "-o", path).returncode, 2)
        return path


class Exceptions(EventfulTest):
    def test_check_lists_them_from_the_plan_and_from_its_sheets(self):
        said = rondo("check", self.problem, self.plan).stdout
        self.assertIn("frozen     until Mon 2027-01-04\nexceptions 1 moved, 1 skipped, 1 by a stand-in, 0 late\n", said)
        self.assertIn("skipped    b: it is closed\n", said)
        self.assertIn("plan       valid", said)
        for extension in "csv", "xlsx":
            self.assertEqual(rondo("check", self.problem, self.report(extension)).stdout, said)

    def test_a_plan_of_another_period_is_refused(self):
        for plan in self.plan, self.report("csv"):
            self.expect(rondo("check", self.problem, plan, "--start", "2027-01-11"), 2, "give --start 2027-01-04")

    def test_planning_again_warns_of_frozen_days_that_may_change(self):
        for flags, warns in ((), True), (("--freeze", 1), False), (("--start", "2027-01-05"), False):
            result = rondo("solve", self.problem, "--from", self.plan, "--iterations", 10, *flags)
            self.assertLess(result.returncode, 2, result.stderr)
            self.assertEqual("add --freeze 1" in result.stderr, warns)

    def test_csv(self):
        with self.report("csv").open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        marks = [(row["Done"], row["Exception"]) for row in rows if row["Kind"] == "customer"]
        self.assertEqual(marks, [("", "Moved from Mon 2027-01-04"), ("", ""), ("", "Stand-in")])
        skipped = next(row for row in rows if row["Kind"] == "skipped")
        self.assertEqual(skipped, skipped | {"ID": "b", "Day": "", "Due day": "9", "Exception": "it is closed"})

    def test_a_workbook_with_exceptions_may_be_written_again(self):
        self.report("xlsx")
        with zipfile.ZipFile(self.report("xlsx")) as book:
            self.assertIn('name="Exceptions"', book.read("xl/workbook.xml").decode())
            self.assertIn("Visits skipped", book.read("xl/sharedStrings.xml").decode())

    def test_ics(self):
        text = self.report("ics").read_text().replace("\n ", "")
        self.assertIn(f"SUMMARY:{NAME} (van-2), stand-in\n".replace(",", "\\,"), text)
        self.assertIn("Moved: <i>a holiday</i>", text)
        self.assertIn("DTSTART;VALUE=DATE:20270112\nTRANSP:TRANSPARENT\nSUMMARY:Skipped: b\n", text)


class Compare(EventfulTest):
    def setUp(self):
        super().setUp()
        self.today = self.folder / "today.csv"
        self.today.write_text("Day,Vehicle,ID\n2,van-1,a\n2,van-2,b\n9,van-1,a\n9,van-2,b\n")

    def test_figures_faults_and_changes(self):
        result = rondo("compare", self.problem, self.today, self.plan)
        self.expect(result, 0, f"{NAME} [a] (days): ")
        lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
        expected = {"cost 84.00 42.00 -42.00 (-50.0%)", "vehicles 2 2", "visits 4 3 -1 (-25.0%)", "exceptions 0 3 +3"}
        self.assertLessEqual(expected, set(lines))
        self.assertTrue(any(line.startswith("old breaks") and "2027-01-12" in line for line in lines))

    def test_reports_keep_text_as_text_and_may_be_written_again(self):
        page, table, book = (self.folder / f"savings.{extension}" for extension in ("html", "csv", "xlsx"))
        for _ in range(2):
            self.expect(rondo("compare", self.problem, self.today, self.plan, "-o", page, "-o", table, "-o", book), 0)
        self.assertNotIn("<i>", page.read_text())
        self.assertIn("<td>&lt;i&gt;Café&lt;/i&gt;</td>", page.read_text())
        self.assertIn("Cost,84,42,-42,-50", table.read_text().splitlines())
        with zipfile.ZipFile(book) as parts:
            self.assertIn('name="Broken rules"', parts.read("xl/workbook.xml").decode())

    def test_bad_input_names_its_file(self):
        self.expect(rondo("compare", self.problem, self.plan, self.today, "-o", self.today), 2, "would be lost")
        self.expect(
            rondo("compare", self.problem, self.plan, self.plan, "-o", self.folder / "a.ics"), 2, ".xlsx or .csv"
        )
        self.today.write_text("Day,Vehicle,ID\n2,van-1,stranger\n")
        self.expect(rondo("compare", self.problem, self.plan, self.today), 2, "today.csv: day 2")

    def test_the_manual_and_the_completion_have_it(self):
        self.expect(rondo("describe", "man"), 0, ".SS rondo compare")
        self.assertRegex(rondo("describe", "bash").stdout, r"\*:compare:.* --off\b")
