"""The reports that are not a page: their figures, dates and times, and that text stays text."""

import csv
import json
import zipfile
from xml.etree import ElementTree

from program import QUICK, ProgramTest, rondo

NAMES = ["=1+1", "</script><script>document.title='run'</script>", "Café; a,b\n" + "é" * 60 + "\r\nEND:VEVENT"]
PROBLEM = {
    "name": "<b>rounds</b>",
    "horizon": {"days": 2, "start": "2027-01-04"},
    "depots": [{"id": "base", "name": "<img src=x onerror=alert(1)>", "lat": 52, "lon": 5}],
    "vehicles": [
        {"id": "a/b:<i>", "shift": ["08:00", "17:00"], "break": {"duration": 30, "window": ["09:30", "10:00"]}}
    ],
    "customers": [
        {
            "id": f"00{index}",
            "name": name,
            "lat": 52.1,
            "lon": 5 + index / 10,
            "service": 20,
            "demand": {"kg": 5},
            "windows": [[f"{8 + 2 * index}:50"] * 2],
            "visits": {"count": 2},
            "meta": {"Note": "@SUM(A1)"},
        }
        for index, name in enumerate(NAMES)
    ]
    + [{"id": "shut", "lat": 52.2, "lon": 5, "windows": []}],
}


class ReportTest(ProgramTest):
    def report(self, extension):
        self.problem = self.folder / "problem.json"
        self.problem.write_text(json.dumps(PROBLEM))
        path = self.folder / f"report.{extension}"
        self.expect(rondo("solve", self.problem, *QUICK, "-o", self.plan, "--report", path), 1, "3 of 4 served")
        return path


class Savings(ProgramTest):
    def test_every_report_says_how_much_could_be_saved_and_the_sheets_still_open(self):
        problem = self.folder / "problem.json"
        problem.write_text(json.dumps({**PROBLEM, "customers": PROBLEM["customers"][:3]}))
        self.expect(rondo("solve", problem, *QUICK, "-o", self.plan), 0, "3 of 3 served")
        plan = json.loads(self.plan.read_text())
        self.plan.write_text(json.dumps({**plan, "lower_bound": 0.7505 * plan["cost"]}))
        for extension in ("html", "xlsx", "csv", "geojson", "ics"):
            path = self.folder / f"report.{extension}"
            self.expect(rondo("report", problem, self.plan, "-o", path), 0, "")
            if extension == "xlsx":
                with zipfile.ZipFile(path) as book:
                    text = "".join(book.read(name).decode() for name in book.namelist() if name.endswith(".xml"))
            else:
                text = path.read_text().replace("\n ", "")
            self.assertIn("(25.0%) could be saved.", text, extension)
        for extension in ("xlsx", "csv"):
            self.expect(rondo("check", problem, self.folder / f"report.{extension}"), 0, "")


class Reports(ReportTest):
    def test_csv(self):
        with self.report("csv").open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(
            [row["Kind"] for row in rows[:6]], ["start", "customer", "break", "customer", "customer", "end"]
        )
        first = {"Date": "2027-01-04", "Weekday": "Mon", "ID": "000", "Name": "'=1+1", "Start": "08:50"}
        self.assertEqual(rows[1], rows[1] | first | {"Departure": "09:10", "Load (kg)": "5", "Note": "'@SUM(A1)"})
        self.assertEqual(rows[4]["Name"], NAMES[2])
        self.assertIn("closed", [row["Why not"] for row in rows if row["Why not"]][-1])
        distance = sum(float(row["Distance (km)"] or 0) for row in rows)
        self.assertAlmostEqual(distance, json.loads(self.plan.read_text())["cost"], delta=0.05)

    def test_xlsx(self):
        book = zipfile.ZipFile(self.report("xlsx"))
        names = [sheet.get("name") for sheet in ElementTree.parse(book.open("xl/workbook.xml")).iterfind(".//{*}sheet")]
        self.assertEqual(names, ["Summary", "Calendar", "Left out", "a_b_<i>", "Master", "Cost to serve"])
        strings = [text.text for text in ElementTree.parse(book.open("xl/sharedStrings.xml")).iterfind(".//{*}t")]
        self.assertLessEqual({NAMES[0], NAMES[1], "000", "08:50 a/b:<i>"}, set(strings))
        sheet = ElementTree.parse(book.open("xl/worksheets/sheet4.xml"))
        self.assertEqual(sheet.findall(".//{*}f"), [])
        self.assertEqual(sheet.findtext(".//{*}c[@r='B3']/{*}v"), "46391")
        self.assertAlmostEqual(float(sheet.findtext(".//{*}c[@r='J3']/{*}v")), 530 / 1440)

    def test_geojson(self):
        features = json.loads(self.report("geojson").read_text())["features"]
        kinds = [feature["properties"]["kind"] for feature in features]
        self.assertEqual(kinds, ["route"] * 2 + ["depot"] + ["customer"] * 3 + ["unserved"])
        self.assertEqual(
            features[0]["geometry"]["coordinates"], [[5, 52], [5, 52.1], [5.1, 52.1], [5.2, 52.1], [5, 52]]
        )
        self.assertEqual(features[3]["properties"]["name"], NAMES[0])
        self.assertEqual(
            [(v["date"], v["start"]) for v in features[3]["properties"]["visits"]][1], ("2027-01-05", "08:50")
        )

    def test_ics(self):
        raw = self.report("ics").read_bytes()
        self.assertLessEqual(max(len(line.decode().encode()) for line in raw.split(b"\r\n")), 75)
        lines = raw.decode().replace("\r\n ", "").split("\r\n")
        self.assertEqual((lines.count("BEGIN:VEVENT"), lines.count("END:VEVENT")), (8, 8))
        self.assertEqual(len({line for line in lines if line.startswith("UID:")}), 8)
        self.assertIn("DTSTART:20270105T085000", lines)
        self.assertTrue(any(line.startswith("SUMMARY:Café\\; a\\,b\\néé") for line in lines))

    def test_report_takes_a_stored_plan_and_says_what_is_wrong_with_it(self):
        written = self.report("csv").read_bytes()
        again = self.folder / "again.csv"
        self.expect(rondo("report", self.problem, self.plan, "-o", again), 1)
        self.assertEqual(again.read_bytes(), written)
        result = rondo("report", self.problem, self.plan, "-o", again, "--capacity", 1)
        self.assertIn("breaks 2 rule(s)", result.stderr)
        self.expect(rondo("report", self.problem, self.plan, "-o", again, "--vehicles", 2), 2, "no such vehicle")
        self.expect(rondo("report", self.problem, self.plan, "-o", self.folder / "a.pdf"), 2, "end it in .html")
        self.expect(rondo("solve", self.problem, "-o", self.folder / "a.html"), 2, "--report")


class Specifications(ProgramTest):
    def written(self, extension, customers, vehicles=("van",), depot=(52, 5), **vehicle):
        problem = {
            "name": "customers",
            "horizon": {"days": 1, "start": "2027-01-04"},
            "depots": [{"id": "base", "lat": depot[0], "lon": depot[1]}],
            "vehicles": [{"id": name} | vehicle for name in vehicles],
            "customers": [{"id": str(index)} | customer for index, customer in enumerate(customers)],
        }
        source, path = self.folder / "problem.json", self.folder / f"report.{extension}"
        source.write_text(json.dumps(problem))
        self.assertLess(rondo("solve", source, "--iterations", 50, "--report", path).returncode, 2)
        return path

    def test_calendar_ids_outlast_a_new_plan_and_differ_between_problems(self):
        def ids(*latitudes, depot=(52, 5)):
            customers = [{"lat": lat, "lon": 5.1, "windows": [[0, 30], [600, 700]]} for lat in latitudes]
            customers[0]["windows"] = [[0, 30]]
            customers[0]["service"] = 20
            rest = {"break": {"duration": 5, "window": [25, 32]}, "shift": [0, 900]}
            text = self.written("ics", customers, depot=depot, **rest).read_text()
            return {line for line in text.splitlines() if line.startswith("UID:")}

        first = ids(52, 52.01)
        self.assertEqual(len(first), 3)
        self.assertLess(first, ids(52, 52.01, 52.02))
        self.assertFalse(first & ids(52.03, 52.04))
        self.assertFalse(first & ids(52, 52.01, depot=(52, 5.01)))

    def test_each_event_of_a_later_calendar_has_a_higher_sequence(self):
        last = -1
        for service in range(4):
            text = self.written("ics", [{"lat": 52, "lon": 5.1, "service": service}] * 2).read_text()
            first, second = (int(line[9:]) for line in text.splitlines() if line.startswith("SEQUENCE:"))
            self.assertTrue(last < first == second < 2**31, (last, first, second))
            last = first

    def test_geojson_of_a_plane_says_that_it_holds_no_degrees(self):
        source, path = self.folder / "list.csv", self.folder / "map.geojson"
        for header, is_plane in ("X,Y", True), ("Lat,Lon", False):
            source.write_text(f"ID,{header}\nD,52,5\na,52.1,5\n")
            result = rondo("solve", source, "--depot", "D", "--iterations", 10, "--report", path)
            self.expect(result, 0)
            figures = json.loads(path.read_text())["plan"]
            self.assertEqual(["WGS 84" in said for said in (result.stderr, figures.get("warning", ""))], [is_plane] * 2)
            self.assertNotIn("attribution", figures)

    def test_a_calendar_without_visits_still_has_a_component(self):
        text = self.written("ics", [{"lat": 52, "lon": 5, "windows": []}]).read_text()
        self.assertEqual(text.count("BEGIN:"), 2)

    def test_sheet_names_like_cells_are_quoted_and_text_like_an_escape_is_escaped(self):
        names = "V1", "R2C3", "7", "TRUE", "a!b"
        customers = [{"lat": 52, "lon": 5.1, "vehicles": [name], "name": "_x20AC_ \uffff"} for name in names]
        book = zipfile.ZipFile(self.written("xlsx", customers, names))
        titles = {name.text for name in ElementTree.parse(book.open("xl/workbook.xml")).iterfind(".//{*}definedName")}
        self.assertLessEqual({f"'{name}'!$1:$1" for name in names}, titles)
        strings = [text.text for text in ElementTree.parse(book.open("xl/sharedStrings.xml")).iterfind(".//{*}t")]
        self.assertIn("_x005F_x20AC_ \ufffd", strings)

    def test_a_line_is_cut_at_the_180th_meridian(self):
        path = self.written("geojson", [{"lat": -17, "lon": -179.5}], depot=(-16, 179.5))
        parts = [
            [[179.5, -16], [180, -16.5]],
            [[-180, -16.5], [-179.5, -17], [-180, -16.5]],
            [[180, -16.5], [179.5, -16]],
        ]
        geometry = json.loads(path.read_text())["features"][0]["geometry"]
        self.assertEqual(geometry, {"type": "MultiLineString", "coordinates": parts})


class Trips(ProgramTest):
    def rows(self, problem, summary):
        path, table = self.folder / "trips.json", self.folder / "trips.csv"
        path.write_text(json.dumps(problem))
        self.expect(rondo("solve", path, *QUICK, "--report", table), 0, summary)
        with table.open(encoding="utf-8-sig", newline="") as file:
            columns = "Kind", "ID", "Arrival", "Start", "Departure", "Load", "Trip"
            return [" ".join(row[column] or "-" for column in columns) for row in csv.DictReader(file)][1:-1]

    def test_loading_and_waiting(self):
        problem = {
            "horizon": {"days": 1},
            "supply_points": [
                {"id": "s1", "x": 0, "y": 0, "opens": "08:00", "loading": 10},
                {"id": "s2", "x": 20, "y": 0, "opens": "10:00", "loading": 5, "max_wait": 10},
            ],
            "waiting_stations": [{"id": "lot", "x": 15, "y": 0}],
            "vehicles": [{"id": "van", "start": None}],
            "customers": [
                {"id": "a", "x": 10, "y": 0, "demand": 2, "supply_point": "s1"},
                {"id": "b", "x": 30, "y": 0, "demand": 3, "supply_point": "s2"},
            ],
        }
        expected = [
            "supply s1 08:00 08:00 08:10 2 -",
            "customer a 08:20 08:20 08:20 2 1",
            "wait lot 08:25 08:25 09:55 - -",
            "supply s2 10:00 10:00 10:05 3 -",
            "customer b 10:15 10:15 10:15 3 2",
        ]
        self.assertEqual(self.rows(problem, "2, 0 direct moves, 1 through a station"), expected)

    def test_a_reload_shows_what_is_tipped(self):
        problem = {
            "horizon": {"days": 1},
            "depots": [{"id": "base", "x": 0, "y": 0}],
            "facilities": [{"id": "tip", "x": 20, "y": 0, "service": 7}],
            "vehicles": [{"id": "truck", "capacity": 4, "reloads": ["tip"], "end_empty": True}],
            "customers": [{"id": "a", "x": 10, "y": 0, "demand": 2}, {"id": "b", "x": 30, "y": 0, "demand": 3}],
        }
        reloads = self.rows(problem, "2, 2 reloads")[1::2]
        self.assertEqual(reloads, ["reload tip 00:20 00:20 00:27 2 -", "reload tip 00:47 00:47 00:54 3 -"])
