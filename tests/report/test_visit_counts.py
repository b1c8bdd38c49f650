"""A plan that serves every customer but loses visits says so wherever it is shown."""

import csv
import json
import os
import pty
import subprocess
import zipfile

from program import QUICK, RONDO, ProgramTest, rondo

# The van has room for five of the six visits of each week.
PROBLEM = {
    "horizon": {"days": 14},
    "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 1, "capacity": 1, "days": ["mon", "tue", "wed", "thu", "fri"]}],
    "rules": {"skip_visits": True},
    "customers": [{"id": id, "x": 1, "y": 0, "demand": 1, "visits": {"every": 7}} for id in "abcdef"],
}
REMEDY = "2 visits lost for want of room; add a vehicle"


class LostVisits(ProgramTest):
    def setUp(self):
        super().setUp()
        self.problem = self.folder / "problem.json"
        self.problem.write_text(json.dumps(PROBLEM))

    def test_the_summary_the_check_the_workbook_and_a_comparison_count_them(self):
        book, fuller = self.folder / "plan.xlsx", self.folder / "fuller.json"
        solved = rondo("solve", self.problem, *QUICK, "-o", self.plan, "--report", book)
        for result in solved, rondo("check", self.problem, self.plan):
            self.expect(result, 1, f"visits     10 of 12 made\nlost       {REMEDY}")
        with zipfile.ZipFile(book) as parts:
            self.assertTrue(any(REMEDY.encode() in parts.read(name) for name in parts.namelist()))
        self.expect(rondo("solve", self.problem, *QUICK, "--vehicles", 2, "-o", fuller), 0, "12 of 12 made")
        said = rondo("compare", self.problem, self.plan, fuller, "--vehicles", 2).stdout
        self.assertRegex(said, r"visits due +12 +12\nvisits lost +2 +0")
        self.assertIn(f"old lacks  {REMEDY}", said)

    def test_a_sweep_counts_them_in_its_table_and_its_chart(self):
        table, chart = self.folder / "sweep.csv", self.folder / "sweep.svg"
        result = rondo("sweep", self.problem, "--set", "vehicles.van.count=1,2", *QUICK, "-o", table, "-o", chart)
        self.expect(result, 0, "visits made")
        self.assertIn("a plan that loses visits costs less", result.stderr)
        rows = csv.DictReader(table.read_text("utf-8-sig").splitlines())
        counts = [[row[f"visits {word}"] for word in ("made", "due", "lost")] for row in rows]
        self.assertEqual(counts, [["10", "12", "2"], ["12", "12", "0"]])
        self.assertIn("10 of 12 visits", chart.read_text())

    def test_the_progress_line_counts_them_during_the_search(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        command = [RONDO, "solve", self.problem, "--time", "120", "--threads", "1"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal) as process:
            os.close(terminal)
            shown = b""
            while b"visits lost 2" not in shown:
                shown += os.read(screen, 4096)
            process.terminate()
        self.assertIn(b"unserved 0   visits lost 2", shown)
