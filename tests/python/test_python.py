"""The Python package."""

import _thread
import json
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import rondo
from program import EXAMPLES, ProgramTest
from rondo._libraries import explain

EXAMPLE = EXAMPLES / "coffee-machines.json"


class Python(ProgramTest):
    def test_a_file_is_planned_checked_written_and_planned_again(self):
        problem = rondo.read(EXAMPLE, same_driver=True)
        plan = rondo.solve(problem, iterations=500)
        verdict = rondo.check(problem, plan)
        self.assertEqual((plan.status, verdict.valid), ("feasible", True))
        self.assertAlmostEqual(verdict.cost, plan.cost)
        self.assertEqual(plan.stops().query("kind == 'customer'").groupby("id").vehicle.nunique().max(), 1)
        self.assertFalse(rondo.check(rondo.read(EXAMPLE, set={"customers.*.service": 200}), plan).valid)
        plan.write(self.folder / "sheets.xlsx")
        again = rondo.solve(problem, iterations=0, start=rondo.read_plan(self.folder / "sheets.xlsx", problem))
        self.assertEqual(again.to_dict()["changes"], [])
        self.assertNotIn("<script", plan._repr_html_())
        self.assertIn("Leaflet", plan._repr_html_())

    def test_dicts_tables_and_matrices(self):
        distances = np.array([[0, 1, 9], [9, 0, 2], [3, np.inf, 0]])
        customers = pd.DataFrame({"id": ["007", "b"], "demand": [1.5, 2]})
        tables = {"customers": customers, "depots": pd.DataFrame({"id": ["base"]})}
        from_tables = rondo.from_tables(tables, ids=["base", "007", "b"], distances=distances, capacity=5, days=1)
        travel = {"ids": np.array(["base", "007", "b"]), "distances": distances}
        fields = {"depots": [{"id": "base"}], "vehicles": [{"id": "van"}], "customers": customers.to_dict("records")}
        for problem in from_tables, rondo.from_dict({**fields, "horizon": {"days": np.int64(1)}, "travel": travel}):
            plan = rondo.solve(problem, method="exact", cold=True)
            self.assertEqual((plan.status, plan.cost, plan.lower_bound), ("optimal", 6, 6))
            self.assertEqual(list(plan.stops().id), ["007", "b"])

    def test_leave_makes_exceptions(self):
        path = self.folder / "list.csv"
        path.write_text("ID,X,Y,Frequency\nD,0,0,\nA,10,0,Mon/Thu\n")
        for off in {"vehicle-1": 1, "vehicle-2": "1, 2"}, ["vehicle-1=1", "vehicle-2=1, 2"]:
            plan = rondo.solve(rondo.read(path, depot="D", vehicles=2, move_visits=1, off=off), iterations=200)
            self.assertEqual([(one.id, one.kind, one.due, one.day) for one in plan.exceptions], [("A", "moved", 1, 2)])
            self.assertEqual(plan.routes[0].vehicle, "vehicle-1")

    def test_errors_are_pythons(self):
        problem = rondo.read(EXAMPLE)
        with self.assertRaisesRegex(ValueError, "cannot read"):
            rondo.read(self.folder / "absent.json")
        for options in {"method": "magic"}, {"time": float("nan")}, {"threads": -1}:
            with self.assertRaisesRegex(rondo.InputError, next(iter(options))):
                rondo.solve(problem, **options)
        with self.assertRaises(OSError):
            rondo.solve(problem, iterations=0).write(self.folder / "absent/plan.json")
        with self.assertRaises(ZeroDivisionError):
            rondo.solve(problem, time=1e6, progress=lambda _: 1 / 0)
        missing = ImportError("libCbcSolver.so.3: cannot open shared object file")
        self.assertIn("apt install coinor-libcbc-dev", str(explain(missing)))

    def test_other_threads_run_and_can_interrupt(self):
        """Without either, this would run for days."""
        threading.Timer(0.2, _thread.interrupt_main).start()
        with self.assertRaises(KeyboardInterrupt):
            rondo.solve(rondo.read(EXAMPLE), time=1e6)
        plan = rondo.solve(rondo.read(EXAMPLE), time=1e6, progress=lambda progress: progress.unserved == 0)
        self.assertEqual(plan.status, "feasible")

    def test_the_command(self):
        words = [sys.executable, "-m", "rondo", "solve", EXAMPLE, "--iterations", "10", "-o", "-"]
        self.assertEqual(
            json.loads(subprocess.run(words, capture_output=True, check=True).stdout)["status"], "feasible"
        )
