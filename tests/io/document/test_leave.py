"""--off splits an entry of the fleet, and whatever names that entry still means all its vehicles."""

import itertools
import json

from program import ProgramTest, rondo

PROBLEM = {
    "horizon": {"days": 2},
    "depots": [{"id": "base", "x": 0, "y": 0}],
    "vehicles": [{"id": "van", "count": 3}, {"id": "bike", "cost": {"per_distance": 0.5}}],
    "customers": [
        {"id": "wish", "x": 5, "y": 0, "visits": {"days": [1]}, "prefers": {"vehicles": ["van"], "penalty": 50}},
        {"id": "rule", "x": 5, "y": 0, "visits": {"days": [1]}, "vehicles": ["van"]},
    ],
}


class Leave(ProgramTest):
    def setUp(self):
        super().setUp()
        self.problem = self.folder / "problem.json"
        self.problem.write_text(json.dumps(PROBLEM))

    def test_the_van_that_is_left_meets_a_rule_and_a_wish_for_a_van(self):
        for first, second, left in itertools.permutations(["van-1", "van-2", "van-3"]):
            flags = "--off", f"{first}=1", "--off", f"{second}=1"
            self.expect(rondo("solve", self.problem, "--iterations", 100, "-o", self.plan, *flags), 0)
            plan = json.loads(self.plan.read_text())
            self.assertEqual((plan["cost"], [route["vehicle"] for route in plan["routes"]]), (10, [left]))

    def test_in_a_converted_problem_the_entrys_id_never_means_a_part_of_its_vehicles(self):
        converted = self.folder / "converted.json"
        self.expect(rondo("convert", self.problem, "--off", "van-2=1", "-o", converted), 0)
        fleet = json.loads(rondo("convert", converted, "--off", "van=2", "-o", "-").stdout)["vehicles"]
        self.assertEqual([entry.get("days_off") for entry in fleet], [[2], [1, 2], [2], None])
        self.expect(rondo("convert", converted, "--set", "vehicles.van.capacity=5", "-o", "-"), 2, 'no item "van"')

    def test_a_very_large_entry_is_split_no_further_than_it_must_be(self):
        flags = "--set", "vehicles.van.count=20000", "--off", "van-19999=1", "--off", "van=2"
        fleet = json.loads(rondo("convert", self.problem, *flags, "-o", "-").stdout)["vehicles"]
        self.assertEqual(
            [(entry["id"], entry.get("count"), entry.get("days_off")) for entry in fleet[:3]],
            [("van", 19998, [2]), ("van-19999", None, [1, 2]), ("van-20000", None, [2])],
        )
