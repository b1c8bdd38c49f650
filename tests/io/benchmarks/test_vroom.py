"""VROOM's deprecated keys give way to their successors, as they do in VROOM."""

import json

from program import ProgramTest, rondo


class DeprecatedKeys(ProgramTest):
    def convert(self, job, **more):
        vehicle = {"id": 1, "start_index": 0, "capacity": [5]}
        problem = {"vehicles": [vehicle], "jobs": [{"id": 7, "location_index": 1} | job], "matrix": [[0, 60], [60, 0]]}
        source = self.folder / "vroom.json"
        source.write_text(json.dumps(problem | more))
        result = rondo("convert", source, "-o", "-")
        self.expect(result, 0)
        return json.loads(result.stdout), result.stderr

    def test_an_amount_counts_only_without_a_delivery_and_a_pickup(self):
        for more, loads in ({}, (9, None)), ({"pickup": [1]}, (None, 1)), ({"delivery": [2]}, (2, None)):
            problem, said = self.convert({"amount": [9]} | more)
            self.assertEqual(tuple(map(problem["customers"][0].get, ("demand", "pickup"))), loads)
            self.assertEqual('"amount" is not used' in said, bool(more))

    def test_a_matrix_counts_only_without_matrices(self):
        problem, said = self.convert({}, matrices={"car": {"durations": [[0, 120], [120, 0]]}})
        self.assertEqual(problem["travel"]["durations"], [[0, 2], [2, 0]])
        self.assertIn('"matrix" is not used', said)
