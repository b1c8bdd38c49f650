"""The columns for the rules of a working day."""

from listed import ListTest, listing

FLEET = "ID,Capacity (kg),Hours per week,Overtime after,Overtime per hour,Nights away,Night cost,Speed factor\n"


class WorkingDayColumns(ListTest):
    def test_a_pickup_is_a_load_beside_the_demand(self):
        book = {"customers": listing("Delivery (kg),Pickup (t)", "20,0.03"), "vehicles": "ID,Capacity (kg)\nvan,800"}
        (customer,) = self.customers(book)
        self.assertEqual((customer["demand"], customer["pickup"]), ({"kg": 20}, {"kg": 30}))

    def test_a_column_of_pickup_days_is_no_load(self):
        (customer,) = self.customers(listing("Pickup day", "Tue"))
        self.assertNotIn("pickup", customer)

    def test_what_is_preferred_is_a_wish_once_it_has_a_price(self):
        rows = listing("Preferred day,Preferred time,Preferred driver,Wish penalty", "Tue,8:00-10:00,ANN,15")
        (customer,) = self.customers({"customers": rows, "vehicles": "ID\nAnn\nBob"})
        wishes = {"days": ["tue"], "windows": [["08:00", "10:00"]], "vehicles": ["Ann"], "penalty": 15}
        self.assertEqual(customer["prefers"], wishes)
        self.assertNotIn("windows", customer)
        self.assertNotIn("prefers", self.customers(listing("Preferred day", "Tue"))[0])

    def test_a_wish_without_a_price_is_refused_at_its_cell(self):
        self.expect(self.convert(listing("Wish days", "Tue")), 2, "a wish needs a price")

    def test_hours_and_nights_of_a_vehicle(self):
        book = {"customers": listing("Delay cost", "3"), "vehicles": FLEET + "van,800,38,8:00,30,2,90,0.8"}
        problem = self.problem(book)
        terms = {
            "max_weekly_duration": 2280,
            "overtime": {"after": 480, "per_minute": 0.5},
            "nights": {"max": 2, "cost": 90},
            "speed_factor": 0.8,
        }
        self.assertEqual(problem["vehicles"][0], problem["vehicles"][0] | terms)
        self.assertEqual(problem["customers"][0]["delay_cost"], 3)

    def test_flags_set_the_rules_and_the_wishes_for_a_tidy_plan(self):
        flags = "--finish-in-window", "--same-depot", "--steady-rounds", "--territories"
        problem = self.problem(listing("Service", "5"), *flags)
        self.assertEqual(problem["rules"], problem["rules"] | {"finish_in_window": True, "same_depot": True})
        self.assertEqual(problem["tidy"], {"steady": 1, "territories": 1})
