"""Exported models, solved by HiGHS and read back, and the solvers that Rondo itself loads."""

import json
import subprocess

import highspy
from program import RONDO, ProgramTest, rondo

AWKWARD = ["depot", "a b", "a_b", "ab", "e1", "Zoë <=", "x" * 300]


class Models(ProgramTest):
    def problem(self, windows):
        path = self.folder / "problem.json"
        made = json.loads(rondo("generate", "periodic", "--customers", 7, "--days", 2, "--windows", windows).stdout)
        made["depots"][0]["id"] = "base"
        made["vehicles"][0].update(count=2, capacity=70)
        for customer, name in zip(made["customers"], AWKWARD, strict=True):
            customer["id"] = name
        made["customers"].append({"id": "too heavy", "x": 0, "y": 0, "demand": 900, "penalty": 17})
        path.write_text(json.dumps(made))
        return path

    def test_highs_finds_the_same_optimum(self):
        cases = [("mtz", "narrow", ["--time-spread", 20]), ("load", "wide", ["--no-crossings"])]
        cases += [("directed-cut", "narrow", ["--same-driver"]), ("undirected-cut", "none", [])]
        for formulation, windows, rules in cases:
            problem, flags = self.problem(windows), ["--formulation", formulation, *rules]
            own = json.loads(rondo("solve", problem, "--method", "milp", "--cold", *flags, "-o", "-").stdout)
            self.assertEqual(own["status"], "optimal")
            for model in self.folder / "model.lp", self.folder / "model.mps":
                with self.subTest(formulation=formulation, model=model.name):
                    self.expect(rondo("convert", problem, *flags, "-o", model), 0)
                    highs, solution = highspy.Highs(), self.folder / "model.sol"
                    highs.silent()
                    highs.setOptionValue("mip_rel_gap", 0)
                    self.assertEqual(highs.readModel(str(model)), highspy.HighsStatus.kOk)
                    highs.run()
                    self.assertAlmostEqual(highs.getObjectiveValue(), own["cost"], 3)
                    highs.writeSolution(str(solution), 0)
                    self.expect(rondo("convert", problem, *flags, "--solution", solution, "-o", self.plan), 0)
                    self.assertAlmostEqual(json.loads(self.plan.read_text())["cost"], own["cost"], 3)
                    self.expect(rondo("check", problem, self.plan, *rules), 0)

    def test_no_solver_under_the_gpl_is_loaded(self):
        libraries = subprocess.check_output(["ldd", RONDO], text=True)
        self.assertIn("libCbc", libraries)
        self.assertNotRegex(libraries, "glpk|lemon")

    def test_values_of_another_model_are_refused(self):
        solution = self.folder / "model.sol"
        solution.write_text("x_d1_v1_a_b 1\n")
        self.expect(rondo("convert", self.problem("none"), "--solution", solution, "-o", self.plan), 2, "break the row")
        self.assertFalse(self.plan.exists())
