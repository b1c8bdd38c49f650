"""The flags that choose a published method, or one of its variants."""

import json

from program import ProgramTest, rondo


class Methods(ProgramTest):
    def made(self, *recipe):
        path = self.folder / f"{recipe[0]}.json"
        self.expect(rondo("generate", *recipe, "-o", path), 0)
        return path

    def test_each_variant_of_the_exact_method_proves_the_same_optimum(self):
        problem = self.made("orders", "--customers", 12, "--days", 3, "--window", 2)
        plain = json.loads(rondo("solve", problem, "--method", "exact", "--cold", "-o", "-").stdout)
        for flags in "--pricing=cloning", "--pricing=unified", "--network=parts", "--branching=p+1", "--no-symmetry":
            result = rondo("solve", problem, "--method", "exact", "--cold", flags, "-o", "-")
            self.assertNotIn("no effect", result.stderr)
            self.assertEqual(json.loads(result.stdout)["status"], "optimal", flags)
            self.assertAlmostEqual(json.loads(result.stdout)["cost"], plain["cost"], 4, flags)

    def test_a_flag_that_the_method_does_not_use_gets_a_warning(self):
        problem = self.made("periodic", "--customers", 4, "--days", 2)
        for command, used, unused in [
            ("solve", [], ["--cold", "--pruning=0", "--pricing=parallel", "--formulation=mtz", "--no-symmetry"]),
            ("solve", ["--bound", "--network=parts"], ["--without=I1"]),
            ("solve", ["--method=columns", "--pricing=cloning"], ["--branching=p+1", "--bound"]),
            ("solve", ["--method=milp", "--cold", "--formulation=mtz"], ["--benders=loop", "--iterations=9"]),
            ("bound", ["--cold", "--branching=p+1"], ["--formulation=load"]),
            ("bound", ["--method=exact"], ["--zones=quick"]),
            ("roll", ["--plan-days=2"], ["--network=tasks"]),
        ]:
            result = rondo(command, problem, "--time=0.2", *used, *unused)
            warned = [line.split("warning: ")[1].split()[0] for line in result.stderr.splitlines() if "effect" in line]
            self.assertCountEqual(warned, [flag.split("=")[0] for flag in unused], result.stderr)

    def test_tempering_takes_a_bound_but_no_old_plan(self):
        flags = self.made("periodic", "--customers", 6, "--days", 2), "--method=tempering", "--iterations=500"
        self.expect(rondo("solve", *flags, "--bound", "-o", self.plan), 0)
        self.assertGreater(json.loads(self.plan.read_text())["lower_bound"], 0)
        self.expect(rondo("solve", *flags, "--from", self.plan), 2, "--from")

    def test_each_bound_for_supply_points_has_a_name(self):
        problem = self.made("multi-zone", "--customers", 16)
        quick, exact = (json.loads(rondo("bound", problem, "--zones", kind).stdout) for kind in ("quick", "exact"))
        self.assertEqual(exact["method"], "zone trips")
        self.assertNotEqual(quick["method"], exact["method"])
        self.assertTrue(0 < quick["lower_bound"] <= exact["lower_bound"] + 1e-6)
        self.expect(rondo("bound", self.made("multi-zone"), "--zones", "exact"), 2, "use --zones quick")
        self.expect(rondo("bound", self.made("periodic", "--days", 1), "--zones", "quick"), 2, "supply_point")
