"""Each call gives what its command gives."""

import contextlib
import io
import json
import os
import pickle
import sys
from unittest import mock

import rondo
from program import EXAMPLES, TESTS, ProgramTest
from program import rondo as command
from stand_ins import start_server

WEEK = EXAMPLES / "coffee-machines.json"
SHORT = {"iterations": 200, "threads": 1}
FLAGS = ("--iterations", 200, "--threads", 1)


class Calls(ProgramTest):
    def printed(self, *words):
        return json.loads(command(*words).stdout)

    def test_planning_again_checking_and_comparing(self):
        problem = rondo.read(WEEK)
        old = rondo.solve(problem, **SHORT)
        old.write(self.plan)
        first = old.routes[0]
        missed = {next(stop.id for stop in first.stops if stop.id): first.day}
        flags = ("--freeze", first.day, "--missed", "{}={}".format(*missed.popitem()), "--lock-driver", "*")
        expected = self.printed("solve", WEEK, "--from", self.plan, *flags, *FLAGS, "-o", "-")
        new = rondo.solve(problem, start=self.plan, freeze=first.day, missed=flags[3], lock_driver="*", **SHORT)
        self.assertEqual(new.to_dict(), expected)

        new.write(path := self.folder / "new.json")
        self.assertEqual(rondo.check(problem, path).summary, command("check", WEEK, path).stdout)
        self.assertEqual(f"{rondo.compare(old, new)}\n", command("compare", WEEK, self.plan, path).stdout)
        self.assertEqual(
            rondo.read_plan(self.plan, problem).summary().split("tidiness")[0], old.summary().split("tidiness")[0]
        )

    def test_generating_rolling_and_sweeping(self):
        path = self.folder / "orders.json"
        command("generate", "orders", "--customers", 20, "--days", 4, "--seed", 3, "-o", path)
        problem = rondo.generate("orders", customers=20, days=4, seed=3)
        self.assertEqual(problem.to_dict(), json.loads(path.read_text()))
        with self.assertRaisesRegex(rondo.InputError, "zones: does not apply"):
            rondo.generate("orders", zones=2)
        rolled = self.printed("roll", path, "--plan-days", 2, "--urgency", "flat", *FLAGS, "-o", "-")
        self.assertEqual(rondo.roll(problem, plan_days=2, urgency="flat", **SHORT).to_dict(), rolled)

        table = command("sweep", path, "--plan-days", "1,2", "--set", "customers.*.service=5,60", *FLAGS).stdout
        for source in problem, path:
            outcomes = rondo.sweep(source, plan_days=[1, 2], set={"customers.*.service": [5, 60]}, **SHORT)
            self.assertEqual(f"{outcomes}\n", table)
        self.assertEqual(outcomes[1].values, {"plan days": 1, "customers.*.service": 60})
        self.assertEqual(list(outcomes.table().cost), [outcome.plan.cost for outcome in outcomes])

    def test_bounding_converting_and_exporting(self):
        problem = rondo.generate("periodic", customers=6, days=2)
        problem.write(path := self.folder / "small.json")
        self.assertAlmostEqual(
            rondo.bound(problem, threads=1).lower_bound, self.printed("bound", path, "--threads", 1)["lower_bound"]
        )
        self.assertIn("No plan costs less", rondo.solve(problem, method="exact", time=20).summary())
        self.assertRegex(rondo.solve(problem, pricing="unified", **SHORT).warnings[0], "--pricing has no effect")
        for name, write in ("lp", problem.write), ("json", lambda output: rondo.convert(path, output)):
            write(own := self.folder / f"own.{name}")
            command("convert", path, "-o", theirs := self.folder / f"theirs.{name}")
            self.assertEqual(own.read_text(), theirs.read_text())
        for refused in lambda: rondo.convert(path, path), lambda: rondo.sweep(path, **SHORT).write(path):
            self.assertRaises(rondo.InputError, refused)

    def test_a_road_table_stays_with_its_problem(self):
        with mock.patch.object(sys, "path", [*sys.path, str(TESTS / "io/roads")]):
            from test_road_server import FakeOsrm
        server = start_server(self, FakeOsrm)
        (path := self.folder / "list.csv").write_text("ID,Lat,Lon\na,52,5.01\nb,52,5.02\ntwin,52,5.02\n")
        with mock.patch.dict(os.environ, RONDO_CACHE=str(self.folder / "cache")):
            problem = rondo.read(path, depot="52,5", days=1, speed=30, roads=f"http://127.0.0.1:{server.server_port}")
        server.requests.clear()
        unpickled = pickle.loads(pickle.dumps(problem))
        for copy in (
            unpickled,
            problem.model().build(),
            rondo.from_dict(problem.to_dict()),
            problem.with_changes(service=5),
        ):
            self.assertAlmostEqual(rondo.solve(copy, **SHORT).cost, 6)
        self.assertEqual(server.requests, [])
        with self.assertRaisesRegex(rondo.InputError, 'lacks the place of "a"'):
            problem.with_changes(set={"customers.a.lon": 5.5})

    def test_the_progress_bar_ends_full_with_the_cost(self):
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            plan = rondo.solve(rondo.read(WEEK), time=0.3, progress=True)
        self.assertRegex(shown.getvalue().split("\r")[-1], rf"100%.*cost {plan.cost:.2f}, unserved 0")

    def test_the_plots_show_the_plan(self):
        plan = rondo.solve(rondo.read(EXAMPLES / "far-territory.json"), iterations=500)
        lines = plan.plot_routes().axes[0].lines[1:-1]
        points = [point for line in lines for point in line.get_xydata()]
        legs = sum(len([stop for stop in route.stops if stop.id]) + 2 - route.overnight for route in plan.routes)
        self.assertTrue(any(route.overnight for route in plan.routes))
        self.assertEqual(len(points), legs + len(plan.routes))
        hours = plan.plot_workloads().axes[0].images[0].get_array().sum()
        self.assertAlmostEqual(hours, sum(route.back - route.departure for route in plan.routes) / 60)
        self.assertEqual(plan.plot_progress().axes[0].lines[0].get_ydata()[-1], plan.cost)
        with mock.patch.dict(sys.modules, {"matplotlib.pyplot": None}), self.assertRaisesRegex(ImportError, "'plots'"):
            plan.plot_routes()
