"""The parts of a workbook beside its customers, and the doubts about a problem as a whole."""

from listed import ListTest, listing

PLACES = "ID\nDepot\na\nb"
WHOLE = ",Depot,a,b\nDepot,0,5,7\na,5,0,4\nb,7,4,0"


class Sheets(ListTest):
    def travel(self, *flags, **sheets):
        return self.problem({"customers": PLACES} | sheets, *flags, base=())["travel"]

    def test_half_matrices_and_lists_of_pairs_are_whole_matrices(self):
        for other in (
            ",Depot,a,b\nDepot,0\na,5,0\nb,7,4,0",
            ",Depot,a,b\nDepot,,5,7\na,,,4\nb,,,",
            "From,To,Metres\nDepot,a,5000\nDepot,b,7000\nb,a,4000",
        ):
            self.assertEqual(self.travel(distances=other), self.travel(distances=WHOLE))
        one_way = self.travel(distances=WHOLE.replace("a,5,0,4", "a,,0,-"))
        self.assertEqual(one_way["distances"][1], [None, 0, None])
        gap = {"customers": PLACES, "distances": "From,To,km\nDepot,a,5\nDepot,b,7"}
        self.assertIn("1 pair(s) have no distances", self.warnings(gap, base=()))

    def test_units_and_speeds_of_matrices(self):
        travel = self.travel(**{"Entfernungen (miles)": WHOLE, "travel times (h)": WHOLE.replace("5", "0:30")})
        self.assertAlmostEqual(travel["distances"][0][1], 8.04672)
        self.assertEqual(travel["durations"][0], [0, 30, 420])
        self.assertEqual(self.travel("--speed", 30, distances=WHOLE)["durations"][0], [0, 10, 14])
        self.assertIn("--speed", self.warnings({"customers": PLACES, "distances": WHOLE}, base=()))

    def test_drivers_start_at_home_and_keep_their_customers(self):
        drivers = "Vehicle,Driver,Home lat,Home lon,Start,End\nv1,Ann,52,5,8:00,16:00\nv2,Bo,52.3,5,9:00,15:00\nTotal"
        problem = self.problem({"outlets": listing("Sales rep", "bo", "Ann"), "reps": drivers}, base=())
        self.assertEqual([one["vehicles"] for one in problem["customers"]], [["v2"], ["v1"]])
        self.assertEqual(problem["depots"][1], {"id": "v2 home", "lat": 52.3, "lon": 5})
        self.assertEqual(
            problem["vehicles"][1:],
            [{"id": "v2", "start": "v2 home", "shift": ["09:00", "15:00"], "meta": {"Driver": "Bo"}}],
        )

    def test_a_list_alone_can_name_the_fleet(self):
        source = listing("Rep", "Ann", "Bo")
        self.assertIn("vehicles=Rep", self.warnings(source))
        self.assertEqual(
            [one["id"] for one in self.problem(source, "--column", "vehicles=Rep")["vehicles"]], ["Ann", "Bo"]
        )

    def test_a_sheet_that_is_not_used_is_accounted_for(self):
        sheets = {"Kunden": listing("Town", "Ede"), "Hinweise": "Stand Januar"}
        self.assertEqual(self.warnings(sheets), "")
        self.assertIn('"Extras.csv" is not used', self.warnings(sheets | {"Extras": "ID,Hours\na,8-12"}))

    def test_what_is_implausible_is_doubted(self):
        depot = ("--depot", "52,5")
        for source, flags, words in [
            (listing("Zq", "400"), ("--capacity", 500), "capacity limits nothing"),
            (listing("Service", "600", "600"), (), "--shift"),
            (listing("Service", "900"), ("--shift", "8-17"), "Service (s)"),
            ("ID,X,Y\na,5.12,52.1\nb,5.2,52.15", (), "--column lon=X --column lat=Y"),
            ("ID,X,Y\na,135300,456800", (), '--column "x (m)=X"'),
            ("ID,Lat,Lon\n", (), "no customers"),
        ]:
            with self.subTest(words=words):
                self.assertIn(words, self.warnings(source, *flags, base=depot))
        self.assertEqual(self.warnings("ID,X,Y,Service\na,5.5,52.5,60\nb,70.5,3.5,60", base=depot), "")
        self.assertEqual(self.customers("ID,X (m),Y (m)\na,135300,456800")[0]["x"], 135.3)
