"""A firm's tables: bad cells, newer lists, several planners, workbooks and jobs."""

from concurrent.futures import ThreadPoolExecutor

from program import TESTS
from served import FIRM, FORTNIGHT, LIST, visits
from served_firm import MONDAY, FirmTest, after

REPS = "Name,Home lat,Home lon,Working days,Hours\nAnn,52.1,5.1,Mon-Tue,9-15\nBob,52.2,5.3,Wed-Fri,9-15\n"


class Tables(FirmTest):
    def workbook(self, **sheets):
        (self.folder / "book").mkdir(exist_ok=True)
        for name, text in sheets.items():
            (self.folder / "book" / f"{name}.csv").write_text(text)
        self.run_rondo("convert", "book", "-o", "book.xlsx", "--start", MONDAY)
        return (self.folder / "book.xlsx").read_bytes()

    def take(self, firm, text):
        news = firm.ok("POST", "/lists", text)
        self.assertEqual(firm.get()["revision"], news["revision"])
        self.assertEqual(firm.ok("POST", "/lists", text, revision=news["revision"]), news)
        return news

    def test_a_bad_cell_is_named_beside_its_row_and_mended(self):
        self.serve()
        firm = self.found("Our customers\n\n" + LIST.replace("52.11,5.11,weekly", "52.11,5.11,often"), **FIRM)
        (remark,) = firm.get("/tables")["customers"]["rows"][1]["remarks"]
        self.assertEqual((remark["column"], remark["is_error"]), ("Frequency", True))
        key = firm.get("/tables")["customers"]["rows"][1]["key"]
        firm.change("set_cell", table="customers", row=key, column="Frequency", value="weekly")
        self.assertEqual((firm.get("/tables")["is_readable"], firm.row("b")["at"]), (True, [52.11, 5.11]))

    def test_a_remark_on_a_row_does_not_hide_that_the_list_has_no_coordinates(self):
        self.serve()
        firm = self.found("ID,Name,Frequency,Opening hours\na,Acorn,weekly,1-5\nb,Birch,weekly,9-17\n", **FIRM)
        self.assertIn("no latitude and longitude", firm.get("/tables")["errors"][0])

    def test_a_newer_list_is_shown_first_and_keeps_what_was_placed_and_added_by_hand(self):
        self.serve()
        firm = self.published()
        firm.change("place", table="customers", row=firm.row("a")["key"], lat=52.15, lon=5.15)
        firm.change("add_column", table="customers", column="Gate code")
        firm.set_cell("c", "Gate code", "1234")
        newer = LIST.replace("b,Birch", "f,Fir").replace("2x per week", "weekly").replace("Service (min)", "Visit time")
        news = self.take(firm, newer)["customers"]
        self.assertEqual(
            (news["joins"], news["leaves"]), ([{"id": "f", "name": "Fir"}], [{"id": "b", "name": "Birch"}])
        )
        change = {"column": "Frequency", "was": "2x per week", "value": "weekly"}
        self.assertEqual(news["changes"], [{"id": "d", "name": "Dahlia", "cells": [change]}])
        self.assertEqual((firm.row("a")["at"], firm.row("c")["cells"]["Gate code"]), ([52.15, 5.15], "1234"))
        self.refused(firm.ask("POST", "/lists", LIST, revision=1), 409, "changed elsewhere")
        firm.publish()
        self.assertEqual((firm.visits("b"), len(firm.visits("f"))), ([], 4))

    def test_customers_without_ids_stay_themselves_when_the_rows_shift(self):
        self.serve()
        head, rows = (
            "Name,Lat,Lon,Frequency\n",
            ["Shop,52.1,5.1,weekly\n", "Shop,52.2,5.2,monthly\n", "Bar,52.3,5.3,weekly\n"],
        )
        firm = self.found(head + "".join(rows), **FIRM)
        firm.change("place", table="customers", row=firm.row("2")["key"], lat=52.25, lon=5.25)
        news = self.take(firm, head + "Inn,52.0,5.0,weekly\n" + rows[2].replace("weekly", "daily") + rows[1])[
            "customers"
        ]
        self.assertEqual(
            [[one["id"] for one in news[key]] for key in ("joins", "leaves", "changes")], [["Inn"], ["1"], ["3"]]
        )
        self.assertEqual(firm.row("2")["at"], [52.25, 5.25])

    def test_what_nobody_typed_gives_way_to_a_file(self):
        self.serve()
        firm = self.found()
        self.assertEqual(firm.row("vehicle-1", "drivers")["cells"]["Working days"], "Mon-Fri")
        self.assertTrue(firm.get("/tables")["lacks_depot"])
        news = self.take(firm, self.workbook(customers=LIST, drivers=REPS))
        self.assertEqual([one["id"] for one in news["drivers"]["joins"]], ["Ann", "Bob"])
        firm.change("search", iterations=2000)
        firm.publish()
        days = {(day["driver"], day["date"]) for day in firm.days(last=after(MONDAY, 6))}
        self.assertTrue(days and all((driver == "Ann") == (date < "2027-01-06") for driver, date in days), days)

    def test_a_depot_leaves_the_homes_where_they_are(self):
        self.serve()
        firm = self.found(**FIRM)
        firm.change("place", table="drivers", row=firm.row("vehicle-1", "drivers")["key"], lat=52.3, lon=5.4)
        for depot, other in ("52.0, 5.0", [52, 5]), ("none", None):
            firm.change("set", name="depot", value=depot)
            self.assertEqual([row["at"] for row in firm.get("/tables")["drivers"]["rows"]], [[52.3, 5.4], other])

    def test_planners_who_edit_at_once_lose_nothing(self):
        self.serve()
        firm = self.published()
        rows = firm.get("/tables")["customers"]["rows"]

        def edit(row, column, value):
            was = row["cells"].get(column, "")
            cell = {
                "do": "set_cell",
                "table": "customers",
                "row": row["key"],
                "column": column,
                "value": value,
                "was": was,
            }
            return firm.ask("POST", "/changes", {"edits": [cell]})

        edits = [(row, *cell) for row in rows for cell in (("Name", f"New {row['id']}"), ("Service (min)", "25"))]
        with ThreadPoolExecutor(8) as pool:
            self.assertEqual({answer.status for answer in pool.map(lambda one: edit(*one), edits)}, {200})
        self.refused(edit(rows[0], "Name", "Late"), 409, 'changed this to "New a"')
        now = [
            (row["cells"]["Name"], row["cells"]["Service (min)"]) for row in firm.get("/tables")["customers"]["rows"]
        ]
        self.assertEqual(now, [(f"New {id}", "25") for id in "abcd"])

    def test_an_edit_that_does_not_fit_changes_nothing(self):
        self.serve()
        firm = self.found(**FIRM)
        good, revision = {"do": "set", "name": "speed", "value": "50"}, firm.get()["revision"]
        for edit, text in (
            ({"do": "dance"}, "no edit"),
            ({"do": "set", "name": "map", "value": "x.pbf"}, "no setting"),
            ({"do": "set", "name": "weeks", "value": "0"}, "from 1 to 52"),
            ({"do": "set", "name": "speed", "value": "5", "colour": 1}, "no field"),
            ({"do": "add_absence", "from": "2027-02-30", "to": "2027-03-01"}, "a date"),
            ({"do": "add_absence", "driver": "Zed", "from": MONDAY, "to": MONDAY}, "no driver"),
            ({"do": "add_row", "table": "customers", "cells": {"Name": ["a"]}}, "texts and numbers"),
            ({"do": "set_meaning", "column": "Name", "field": "colour"}, "no field"),
            (7, "not a JSON object"),
        ):
            self.refused(firm.ask("POST", "/changes", {"edits": [good, edit]}), 400, text)
        self.assertEqual(firm.get()["revision"], revision)

    def test_an_exported_firm_comes_back_whole(self):
        self.serve()
        firm = self.published(LIST.replace("Service (min)", "Wait"), column="service=Wait", same_driver=True)
        firm.change("place", table="customers", row=firm.row("a")["key"], lat=52.15, lon=5.15)
        firm.off("vehicle-2", "2027-06-01", "2027-06-14")
        firm.publish()
        self.set_date("2027-01-13")
        firm.settled()
        firm.mark("b", firm.visits("b")[0][0], "missed", "=closed")
        firm.publish()
        copy = self.found(firm.ask("GET", "/firm.xlsx").body)

        def tables(one):
            own = one.get("/tables")
            rows = [(row["cells"], row["is_placed"]) for name in ("customers", "drivers") for row in own[name]["rows"]]
            return rows, own["customers"]["columns"], own["settings"], [entry | {"key": 0} for entry in own["calendar"]]

        self.assertEqual(tables(copy), tables(firm))
        self.assertEqual(
            copy.get("/history", from_=MONDAY, to="2028-01-01"), firm.get("/history", from_=MONDAY, to="2028-01-01")
        )
        self.assertEqual(copy.days("2027-01-13", "2027-02-07"), firm.days("2027-01-13", "2027-02-07"))
        self.assertEqual(copy.settled()["draft"]["calls"], 0)

    def test_a_job_becomes_a_firm_with_its_plan_its_leave_and_its_places(self):
        self.serve()
        places = ["customers.a.lat=52.15", "customers.a.lon=5.15", "customers.a.unlocated=false"]
        job = self.server.plan(off="vehicle-2=2027-01-05 to 2027-01-06", set=places, **FORTNIGHT)
        plan = self.server.ask("GET", f"{job}/plan.json").json
        firm = self.found(None, job=job[-32:])
        self.assertEqual(firm.visits("a"), [(after(MONDAY, day - 1), driver) for day, driver in visits(plan, "a")])
        (leave,) = firm.get("/tables")["calendar"]
        self.assertEqual((leave["driver"], leave["to"], firm.row("a")["is_placed"]), ("vehicle-2", "2027-01-06", True))
        self.assertEqual((firm.settled()["draft"]["calls"], firm.get()["draft"]["cost"]), (0, plan["cost"]))

    def test_a_job_without_dates_becomes_a_firm_too(self):
        self.serve()
        firm = self.found(None, job=self.server.plan(iterations=500, **FIRM)[-32:])
        self.assertEqual(firm.publish()["published"]["start"], MONDAY)

    def test_a_job_of_the_first_database_becomes_a_firm_with_its_notes(self):
        with self.database() as database:
            database.executescript((TESTS / "stored/version-1/server.sql").read_text())
        self.serve()
        firm = self.found(None, job="2ab0be5d73a69d321f10ed942697ca88")
        firm.publish()
        self.assertIn(("a", True), [(lock["id"], lock.get("days")) for lock in firm.get("/plan.json")["locks"]])
