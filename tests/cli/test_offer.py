"""rondo offer: the days that can be promised."""

import json

from program import ProgramTest, rondo

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


class Offer(ProgramTest):
    def offer(self, customer="new", vehicles=({"id": "van", "days": WEEKDAYS},), frozen=0, **prospect):
        """A van goes north on Mondays and south on Wednesdays, and the prospect lies just beyond the north."""
        places = {"north": {"y": 30}, "south": {"y": -30}, "new": {"y": 34} | prospect}
        customers = [{"id": id, "x": 0, "visits": {"every": 7}} | own for id, own in places.items()]
        problem = {
            "horizon": {"days": 14},
            "depots": [{"id": "d", "x": 0, "y": 0}],
            "vehicles": vehicles,
            "customers": customers,
        }
        routes = [
            {"day": day, "vehicle": "van", "stops": ["north" if day % 7 == 1 else "south"]} for day in (1, 3, 8, 10)
        ]
        (self.folder / "problem.json").write_text(json.dumps(problem))
        self.plan.write_text(json.dumps({"routes": routes} | ({"frozen_until": frozen} if frozen else {})))
        return rondo("offer", self.folder / "problem.json", self.plan, "--customer", customer)

    def offers(self, **options):
        return [
            (one["days"], one["vehicle"], round(one["cost"]))
            for one in json.loads(self.offer(**options).stdout)["offers"]
        ]

    def test_the_day_that_passes_by_is_cheapest_and_a_closed_day_is_not_offered(self):
        others = [([day, day + 7], "van", 136) for day in range(2, 6)]
        self.assertEqual(self.offers(), [([1, 8], "van", 16), *others])
        self.assertEqual(self.offers(by_day={"mon": {"windows": []}}), others)

    def test_no_frozen_day_is_offered(self):
        offers = self.offers(frozen=2)
        self.assertEqual(sorted(days for days, _, _ in offers), [[3, 10], [4, 11], [5, 12]])
        offers = self.offers(frozen=2, visits={"every": 7, "first_day": 3})
        self.assertEqual(sorted(days for days, _, _ in offers), [[3, 10], [4, 11], [5, 12], [8], [9]])

    def test_two_drivers_share_the_visits_only_if_none_can_make_all(self):
        vehicles = [{"id": "van", "days": ["mon", "wed"]}, {"id": "bike", "days": ["fri"]}]
        (offer,) = json.loads(self.offer(vehicles=vehicles, visits={"patterns": [[1, 5]]}).stdout)["offers"]
        self.assertEqual([visit["vehicle"] for visit in offer["visits"]], ["van", "bike"])
        self.expect(self.offer(vehicles=vehicles, visits={"patterns": [[1, 5]]}, same_driver=True), 1, '{"offers": []}')

    def test_a_rule_with_countless_patterns_gets_even_ones(self):
        days, _, _ = self.offers(visits={"ongoing": True, "max_gap": 7})[0]
        self.assertEqual(days, [1, 8])

    def test_the_customer_must_be_in_the_problem_and_not_in_the_plan(self):
        self.expect(self.offer("nobody"), 2, "add it to the problem")
        self.expect(self.offer("north"), 2, "already")
