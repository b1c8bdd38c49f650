"""A tour with a night away, in each report and when it is planned again."""

import csv
import json

from program import EXAMPLES, QUICK, ProgramTest, rondo

REP = {"id": "rep", "shift": ["08:00", "16:00"], "capacity": 9, "nights": {"max": 1, "cost": 90}}
PROBLEM = {
    "horizon": {"days": 3, "start": "2027-01-04"},
    "depots": [{"id": "home", "x": 0, "y": 0}],
    "vehicles": [REP],
    "customers": [
        {
            "id": "far",
            "name": "Far farm",
            "x": 360,
            "y": 0,
            "service": 60,
            "demand": 6,
            "pickup": 2,
            "visits": {"days": [1]},
            "prefers": {"days": [3], "penalty": 5},
        }
    ],
}
NEWCOMER = {"id": "new", "x": 350, "y": 0, "service": 30}


class Nights(ProgramTest):
    def solve(self, *flags, customers=(), status=0):
        self.problem = self.folder / "problem.json"
        self.problem.write_text(json.dumps(PROBLEM | {"customers": [*PROBLEM["customers"], *customers]}))
        self.expect(rondo("solve", self.problem, *QUICK, "-o", self.plan, *flags), status)
        return json.loads(self.plan.read_text())

    def report(self, extension):
        path = self.folder / f"report.{extension}"
        self.solve("--report", path)
        return path

    def after_the_first_day(self, *flags, **options):
        self.solve()
        old = self.plan.rename(self.folder / "old.json")
        return self.solve("--from", old, "--freeze", 1, *flags, **options)

    def test_a_driver_sheet_shows_the_night_and_reads_back(self):
        sheet = self.report("csv")
        with sheet.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        stops = [("start", "home"), ("customer", "far"), ("night", "far"), ("start", "far"), ("end", "home")]
        self.assertEqual([(row["Kind"], row["ID"]) for row in rows], stops)
        self.assertEqual(rows[1], rows[1] | {"Load": "6", "Pickup": "2", "Exception": "Not the preferred day"})
        for path in sheet, self.report("xlsx"):
            self.expect(rondo("check", self.problem, path), 0, "815.00")

    def test_the_calendar_has_the_night_and_the_drive_home(self):
        text = self.report("ics").read_text()
        self.assertIn("DTSTART:20270104T150000\nDTEND:20270105T080000\nCATEGORIES:rep\nSUMMARY:Night away at Far", text)
        self.assertIn("DTEND:20270105T140000\nCATEGORIES:rep\nSUMMARY:Drive home", text)

    def test_geojson_has_the_night_between_two_lines(self):
        features = json.loads(self.report("geojson").read_text())["features"]
        shapes = [(feature["properties"]["kind"], feature["geometry"]["coordinates"]) for feature in features[:3]]
        self.assertEqual(shapes, [("route", [[0, 0], [360, 0]]), ("night", [360, 0]), ("route", [[360, 0], [0, 0]])])

    def test_after_a_freeze_the_tour_goes_on_with_its_load(self):
        plan = self.after_the_first_day(customers=[NEWCOMER | {"demand": 3}])
        self.assertEqual((plan["cost"], plan["routes"][1]["stops"][0]["id"]), (815, "new"))
        plan = self.after_the_first_day(customers=[NEWCOMER | {"demand": 4}], status=1)
        self.assertEqual((plan["routes"][1]["stops"], plan["unserved"][0]["id"]), ([], "new"))

    def test_who_cannot_drive_home_the_next_day_has_not_stayed_out(self):
        for flags in ("--off", "rep=2027-01-05"), ("--set", "vehicles.rep.max_duration=100"):
            plan = self.after_the_first_day(*flags)
            self.assertEqual([route.get("overnight") for route in plan["routes"]], [None])
            self.assertEqual([change["kind"] for change in plan["changes"]], ["night_cancelled"])


class Examples(ProgramTest):
    def test_the_rep_stays_out_in_the_far_territory(self):
        self.expect(rondo("solve", EXAMPLES / "far-territory.json", *QUICK, "-o", self.plan), 0)
        self.assertTrue(any(route.get("overnight") for route in json.loads(self.plan.read_text())["routes"]))

    def test_the_linen_service_delivers_and_collects(self):
        sheet = self.folder / "sheet.csv"
        self.expect(rondo("solve", EXAMPLES / "linen-service", *QUICK, "--report", sheet), 0)
        self.assertIn("Load (cages),Pickup (cages)", sheet.read_text(encoding="utf-8"))
