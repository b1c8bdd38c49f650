"""Nothing in a list is passed over unless its cells say that it does not matter."""

import json

from listed import ListTest, listing, zipped


def points(*coordinates, system=None):
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": point}, "properties": {"id": str(number)}}
        for number, point in enumerate(coordinates)
    ]
    crs = {"crs": {"type": "name", "properties": {"name": system}}} if system else {}
    return json.dumps({"type": "FeatureCollection", "features": features} | crs)


class EveryCell(ListTest):
    def test_a_column_is_doubted_for_its_cells_and_the_remedy_works(self):
        for header, cells, field in [
            ("Zq", ("Active", "Deceased", "Active"), "active"),
            ("Zq", ("2027-01-04", "2027-01-08"), "visit_days"),
            ("Zq", ("Depot", "Shop", "Shop"), "type"),
            ("Zq", ("52.31234", "52.41234"), "lat"),
            ("Zq", ("Kim", "Lou", "Kim", "Lou"), "vehicles"),
            ("Mins on zq", ("10", "30"), "service"),
        ]:
            with self.subTest(field):
                source = listing(header, *cells)
                self.assertIn(f"{field}={header}", self.warnings(source))
                self.assertNotEqual(self.customers(source, "--column", f"{field}={header}"), self.customers(source))

    def test_a_kind_of_place_names_the_depot(self):
        problem = self.problem(listing("node_type", "Depot", "Shop", "Shop"), base=())
        self.assertEqual(
            [[site["id"] for site in problem[part]] for part in ("depots", "customers")], [["a"], ["b", "c"]]
        )

    def test_the_header_gives_the_order_of_axes_and_of_priorities(self):
        for header, lat in ("Lon, Lat", 53.4), ("lng/lat", 53.4), ("Lat, Lon", -2.2):
            self.assertEqual(self.customers(f'ID,"{header}"\na,"-2.2, 53.4"\n')[0]["lat"], lat)
        for header, first in ("Priority (1 = highest)", "a"), ("Priority (1 = low)", "b"), ("Priority", "b"):
            self.assertEqual(max(self.customers(listing(header, 1, 3)), key=lambda one: one["priority"])["id"], first)

    def test_words_of_a_header_that_are_not_used_are_named(self):
        self.assertIn('"summer"', self.warnings(listing("Opening hours (summer)", "9-17")))
        self.assertIn('"local"', self.convert(listing("Opening hours (local)", "9-17")).stderr)

    def test_two_columns_for_one_thing_are_compared(self):
        self.assertEqual(self.warnings(listing("Service,Service time", "10,10")), "")
        self.assertNotIn("GPS", self.warnings(listing("GPS", '"52.1, 5.1"')))
        self.assertIn("differs", self.warnings(listing("GPS", '"52.4, 5.1"')))

    def test_a_first_column_is_shown_in_the_place_of_names(self):
        customers = self.customers("Zq,Lat,Lon\nAcorn,52.1,5.1\nBirch,52.2,5.1\n")
        self.assertEqual([(one["id"], one["name"]) for one in customers], [("1", "Acorn"), ("2", "Birch")])

    def test_a_drawing_is_no_part_of_its_cell(self):
        rows = (
            ["<p>ID</p>", "<p>Lat</p>", "<p>Lon</p>"],
            ["<custom-shape><p>Ask</p></custom-shape><p>a</p>", "<p>52.1</p>", "<p>5.1</p>"],
        )
        cells = "".join(
            f"<table-row><table-cell>{'</table-cell><table-cell>'.join(row)}</table-cell></table-row>" for row in rows
        )
        book = zipped(
            self.folder / "list.ods", {"content.xml": f'<document><table name="Customers">{cells}</table></document>'}
        )
        self.assertEqual(self.customers(book)[0]["id"], "a")

    def test_no_preference_is_none(self):
        self.assert_twins(listing("Frequency,Preferred day", "weekly,any"), listing("Frequency", "weekly"))

    def test_visits_that_take_no_time_are_doubted_unless_that_is_said(self):
        base = ("--depot", "52,5", "--shift", "8-17")
        self.assertIn("take no time", self.warnings(listing("Name", "Acorn"), base=base))
        self.assertEqual(self.warnings(listing("Name", "Acorn"), "--service", 0, base=base), "")

    def test_points_may_be_quoted_or_projected(self):
        # The second is the origin of UTM's zone 31, and the third the CN Tower.
        for point, system, place in [
            (["5.12", "52.11"], None, (52.11, 5.12)),
            ([500000, 0], "EPSG:32631", (0, 3)),
            ([630084, 4833438], "urn:ogc:def:crs:EPSG::32617", (43.64256, -79.38714)),
            ([569955.8, 6820039.0], "EPSG:3857", (52.11, 5.12)),
        ]:
            [customer] = self.customers(points(point, system=system))
            self.assertAlmostEqual(customer["lat"], place[0], 4)
            self.assertAlmostEqual(customer["lon"], place[1], 4)
        self.expect(self.convert(points([1, 2], system="EPSG:28992")), 2, "28992")

    def test_any_table_is_told_what_it_lacks(self):
        self.expect(self.convert("Qa,Qb\nfoo,bar\nbaz,qux\n"), 2, "--geocoder")

    def test_a_sheet_of_hours_by_date(self):
        for hours in (
            "ID,Date,Opens,Closes\na,2027-01-05,9:00,12:00\na,2027-01-05,13:00,15:00\n",
            "ID,2027-01-05,2027-01-06\na,9-12 13-15,\n",
        ):
            [customer] = self.customers({"customers": listing("Name", "Acorn"), "opening hours": hours})
            self.assertEqual(customer["by_day"], {"2027-01-05": {"windows": [["09:00", "12:00"], ["13:00", "15:00"]]}})

    def test_a_vroom_file_of_several_days_has_days(self):
        day = 86400
        vehicles = [{"id": n, "start": [5, 52], "time_window": [n * day + 28800, n * day + 61200]} for n in (0, 2)]
        job = {"id": 1, "location": [5.1, 52], "time_windows": [[2 * day + 36000, 2 * day + 39600]]}
        problem = self.problem(json.dumps({"vehicles": vehicles, "jobs": [job]}), base=())
        self.assertEqual(
            [(one["days"], one["shift"]) for one in problem["vehicles"]], [([1], [480, 1020]), ([3], [480, 1020])]
        )
        self.assertEqual(problem["customers"][0]["by_day"], {"3": {"windows": [[600, 660]]}})

    def test_one_fault_in_many_rows_is_one_message(self):
        result = self.convert(listing("Frequency", *range(1, 9), "weekly", 2))
        self.expect(result, 2, "(and so in 8 more rows: 3-9, 11)")
        self.assertEqual(len(result.stderr.splitlines()), 1)

    def test_only_a_close_spelling_is_suggested(self):
        self.expect(self.convert(listing("Zq", 1), "--column", "servise=Zq"), 2, 'did you mean "service"')
        self.assertNotIn("did you mean", self.convert(listing("Zq", 1), "--column", "elephant=Zq").stderr)
