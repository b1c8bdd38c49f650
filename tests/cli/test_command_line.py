"""The program as a user meets it: exit statuses, streams, files and signals."""

import json
import os
import pty
import re
import select
import signal
import subprocess

from program import EXAMPLES, QUICK, RONDO, TESTS, ProgramTest, rondo

EXAMPLE = EXAMPLES / "coffee-machines.json"


class CommandLine(ProgramTest):
    def test_help_and_version(self):
        self.expect(rondo("--help"), 0, "Examples:")
        self.expect(rondo("solve", "--help"), 0, "rondo solve week.json")
        self.assertRegex(rondo("--version").stdout, r"^rondo \d+\.\d+\.\d+\n$")
        self.expect(rondo(), 2, "Usage")

    def test_solve_writes_a_plan_that_check_accepts_and_is_silent_on_a_pipe(self):
        result = rondo("solve", EXAMPLE, *QUICK, "-o", self.plan)
        self.expect(result, 0, "feasible")
        self.assertEqual(result.stderr, "")
        self.expect(rondo("check", EXAMPLE, self.plan), 0, "valid")
        self.expect(rondo("check", EXAMPLE, self.plan, "--set", "vehicles.*.max_distance=1"), 1, "max_distance")

    def test_a_dash_prints_the_plan_alone(self):
        self.assertEqual(json.loads(rondo("solve", EXAMPLE, *QUICK, "-o", "-").stdout)["status"], "feasible")

    def test_a_partial_plan_is_a_result(self):
        cramped = ("--set", "vehicles.*.max_duration=100")
        self.expect(rondo("solve", EXAMPLE, *QUICK, *cramped, "-o", self.plan), 1, "left out")
        self.expect(rondo("check", EXAMPLE, self.plan, *cramped), 1, "valid, but partial")

    def test_a_small_problem_ends_by_itself(self):
        result = rondo("solve", TESTS / "stored/version-1/problem.json")
        self.expect(result, 0, "feasible")
        self.assertLess(int(result.stdout.split("search")[1].split()[0]), 1_000_000)

    def test_stored_files_of_every_version_still_open(self):
        versions = [path.parent for path in TESTS.glob("stored/*/problem.json")]
        self.assertTrue(versions)
        for folder in versions:
            self.expect(rondo("check", folder / "problem.json", folder / "plan.json"), 0, "valid")

    def test_convert_applies_overrides(self):
        source = self.folder / "tiny"
        source.write_text("1 2 1 2\n0 9\n0 9\n0 0 0 0 0 0 0\n1 3 4 0 5 1 2 1 2\n")
        self.expect(rondo("convert", source, "--vehicles", 5, "-o", self.plan), 0)
        self.assertEqual(json.loads(self.plan.read_text())["vehicles"][0]["count"], 5)

    def test_rules_as_flags_on_a_generated_problem(self):
        problem = self.folder / "problem.xlsx"
        self.expect(rondo("generate", "periodic", "--customers", 30, "--patterns", "irregular", "-o", problem), 0)
        rules = ("--same-driver", "--no-crossings", "--time-band", 30, "--vehicles", 9)
        result = rondo("solve", problem, *QUICK, *rules, "-o", self.plan)
        self.expect(result, 0, "0 crossings, 0 customers with several drivers")
        self.expect(rondo("check", problem, self.plan, *rules), 0, "valid")
        self.expect(rondo("check", problem, self.plan, *rules, "--time-spread", 31), 1, "time_spread")
        self.expect(rondo("generate", "time-spread", EXAMPLE), 2, "give a Solomon file")
        self.expect(rondo("generate", "periodic", "--patterns", "odd"), 2, "more-visits")

    def test_bad_input_leaves_the_old_output(self):
        self.plan.write_text("old")
        broken = self.folder / "broken.json"
        broken.write_text(EXAMPLE.read_text()[:500])
        self.expect(rondo("solve", broken, "-o", self.plan), 2, "broken.json: line")
        self.expect(rondo("solve", self.folder / "absent", "-o", self.plan), 2, "cannot read")
        for flag, value in ("--time", "nan"), ("--time", "-1"), ("--threads", "0"), ("--seed", "-1"):
            self.expect(rondo("solve", EXAMPLE, f"{flag}={value}", "-o", self.plan), 2, flag)
        self.expect(rondo("solve", EXAMPLE, "--from", "old", "-o", self.plan), 2, "cannot read")
        self.expect(rondo("solve", EXAMPLE, "--method", "decompose", "-o", self.plan), 2, "needs a supply_point")
        self.assertEqual(self.plan.read_text(), "old")

    def test_the_problem_is_never_overwritten(self):
        self.plan.write_text(EXAMPLE.read_text())
        link = self.folder / "link.html"
        link.symlink_to(self.plan)
        for output in ("-o", self.plan), ("--report", link):
            self.expect(rondo("solve", self.plan, *QUICK, *output), 2, "the problem itself")
        self.assertEqual(self.plan.read_text(), EXAMPLE.read_text())

    def test_no_report_replaces_a_file_that_somebody_filled_in(self):
        book, template, listed, other = (self.folder / name for name in ("a.xlsx", "b.xlsx", "c.csv", "d.json"))
        self.expect(rondo("convert", EXAMPLE, "-o", book), 0)
        self.expect(rondo("template", "-o", template), 0)
        listed.write_text("Name;Latitude;Longitude\nBakery;52,1;oops\n")
        other.write_text(EXAMPLE.read_text())
        self.expect(rondo("solve", EXAMPLE, "--iterations", 0, "-o", self.plan), 0)
        commands = [("solve", EXAMPLE, "--iterations", 0, "--report", path) for path in (book, template, listed)]
        commands += [("report", EXAMPLE, self.plan, "-o", book), ("sweep", EXAMPLE, "--iterations", 0, "-o", listed)]
        for command in [*commands, ("solve", EXAMPLE, "--iterations", 0, "-o", other)]:
            before = command[-1].read_bytes()
            self.expect(rondo(*command), 2, "would be lost")
            self.assertEqual(command[-1].read_bytes(), before)

    def test_an_output_replaces_an_earlier_one(self):
        reports = [word for end in ("xlsx", "csv", "html", "geojson", "ics") for word in ("--report", f"plan.{end}")]
        for _ in range(2):
            self.expect(rondo("solve", EXAMPLE, "--iterations", 0, "-o", self.plan, *reports, cwd=self.folder), 0)
            self.expect(rondo("sweep", EXAMPLE, "--iterations", 0, "--set", "name=a,b", "-o", self.folder / "s.csv"), 0)

    def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        command = [RONDO, "solve", EXAMPLE, "--time", "3600", "-o", self.plan]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal)
        self.addCleanup(process.kill)
        shown = b""
        while b"unserved 0" not in shown and select.select([screen], [], [], 60)[0]:
            shown += os.read(screen, 1000)
        self.assertRegex(shown, rb"[\d.]+ s +best cost [\d.]+ +unserved 0")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(60), 0)
        best = float(re.findall(rb"best cost ([\d.]+) +unserved 0", shown)[-1])
        self.assertLessEqual(json.loads(self.plan.read_text())["cost"], best + 0.01)
        self.expect(rondo("check", EXAMPLE, self.plan), 0, "valid")
