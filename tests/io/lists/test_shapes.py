"""Lists of other shapes give the same customers as their clean twins."""

import json

from listed import ListTest, listing


class Shapes(ListTest):
    def test_a_header_of_two_rows(self):
        self.assert_twins(
            "Plan 2027\nID,GPS,,Monday,,Tuesday,\n,Lat,Lon,From,To,From,To\na,52.1,5.1,8:00,12:00,9,5",
            listing("Hours", "Mon 8-12; Tue 9-17"),
        )
        self.assert_twins("Who,Where,,Load\nID,Lat,Lon,Town\na,52.1,5.1,Ede", listing("Town", "Ede"))

    def test_a_row_of_units(self):
        self.assert_twins(
            "ID,Lat,Lon,Service,Weight\n,°,°,[h],t\na,52.1,5.1,0.5,2", listing("Service,Weight (t)", "30,2")
        )

    def test_weekdays_as_columns(self):
        self.assert_twins(listing("M,T,W,T,F", "x,,,x,"), listing("Frequency", "Mon/Thu"))
        self.assert_twins(
            listing("Week 1,Week 2,Week 3,Week 4", "Tue,,Tue,"), listing("Frequency", "Tue in weeks 1 and 3")
        )
        loads = self.customers(listing("Mon,Tue,Wed", "12,0,1", "0,0,0"))
        self.assertEqual([one["by_day"] for one in loads], [{"mon": {"demand": 12}, "wed": {"demand": 1}}])
        self.assertEqual(loads[0]["visits"], {"patterns": [["mon", "wed"]]})

    def test_several_columns_for_windows(self):
        self.assert_twins(listing("Open 1,Close 1,Open 2,Close 2", "8,12,13,17"), listing("Hours,Lunch", "8-17,12-13"))

    def test_a_row_for_each_visit(self):
        header = "Store ID,Lat,Lon,Day,Qty,Frequency\n"
        self.assert_twins(header + "a,52.1,5.1,Mon,3,weekly\na,52.1,5.1,Thu,5,weekly", listing("Mon,Thu", "3,5"))
        self.expect(self.convert(header + "a,52.1,5.1,Mon,3,\na,52.1,5.1,Mon,5,"), 2, "also in row 2")
        self.expect(self.convert(header + "a,52.1,5.1,Mon,3,\na,52.2,5.1,Tue,5,"), 2, "differs from row 2")
        dated = self.problem("ID,Lat,Lon,Delivery date\na,52,5,2027-03-02\na,52,5,2027-03-11", base=("--depot", "52,5"))
        self.assertEqual(dated["horizon"], {"start": "2027-03-02", "days": 10})

    def test_sums_are_skipped_but_a_station_called_total_is_not(self):
        source = "Name,Lat,Lon,Weight\nTotal,52.1,5.1,3\nNorth total,,,3\nb,52.2,5.1,4\n,,,7"
        self.assertEqual([one["id"] for one in self.customers(source)], ["Total", "b"])
        self.assertEqual(self.warnings(source).count("taken for a sum"), 2)

    def test_a_sum_below_a_converted_list_is_skipped(self):
        book = {"settings": "version,1", "vehicles": "id,start\nv,none"}
        for last, ids in [("Total,4,6", ["a", "b"]), ("Total,4,7", ["a", "b", "Total"])]:
            customers = self.customers(book | {"customers": "id,x,y\na,1,2\nb,3,4\n" + last}, base=())
            self.assertEqual([one["id"] for one in customers], ids)

    def test_text_that_was_copied_with_its_fence(self):
        self.assert_twins(f"```json\n{json.dumps(self.problem(listing('Service', 5)))}\n```\n", listing("Service", 5))
        self.assert_twins("```\n|ID|Lat|Lon|\n|---|---|---|\n|a|52.1|5.1|\n```", "ID,Lat,Lon\na,52.1,5.1")

    def test_a_place_in_one_cell(self):
        for header, cell in [("Location", '"52.1, 5.1"'), ("WKT", "POINT (5.1 52.1)"), ("Zq", "N 52° 06.0 E 5° 06.0")]:
            self.assert_twins(f"ID,{header}\na,{cell}", "ID,Lat,Lon\na,52.1,5.1")

    def test_geojson_points(self):
        point = {"type": "Point", "coordinates": [5.1, 52.1]}
        properties = {"opening_hours": "Mo-Fr 08:00-12:00", "skills": ["ice", "lift"], "weight_kg": 2.5}
        features = [{"type": "Feature", "id": "a", "geometry": point, "properties": properties}]
        self.assert_twins(
            json.dumps({"type": "FeatureCollection", "features": features}),
            listing("Hours,Skills,Weight (kg)", 'Mon-Fri 8-12,"ice, lift",2.5'),
        )
        features.append({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[5, 52]]]}})
        refusal = self.convert(json.dumps({"type": "FeatureCollection", "features": features}))
        self.expect(refusal, 2, 'feature 2: its geometry is a "Polygon"')
