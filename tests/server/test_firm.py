"""A firm's living plan: drafts, publishing, the calendar, marks, and the passing of time."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor

from program import EXAMPLES, rondo
from served import LIST, ROUNDS, visits
from served_firm import MONDAY, FirmTest, after


class LivingPlan(FirmTest):
    def setUp(self):
        super().setUp()
        self.serve()

    def assert_valid(self, firm):
        (self.folder / "problem.json").write_bytes(firm.ask("GET", "/problem.json").body)
        (self.folder / "plan.json").write_bytes(firm.ask("GET", "/plan.json").body)
        self.assertRegex(rondo("check", "problem.json", "plan.json", cwd=self.folder).stdout, r"plan +valid")

    def test_a_change_reaches_the_drivers_only_when_it_is_published(self):
        firm = self.published()
        (date, driver), *later = firm.visits("a")
        firm.off("", date)
        status = firm.settled()
        self.assertEqual(firm.visits("a"), [(date, driver), *later])
        call = next(call for call in firm.get("/calls")["calls"] if call["id"] == "a")
        self.assertEqual(([visit["date"] for visit in call["was"]], call["lasting"]), ([date], False))
        self.assertEqual(status["draft"]["calls"], len(firm.get("/calls")["calls"]))
        self.assertEqual(firm.publish()["changes"], [])
        self.assertEqual(firm.visits("a"), [(call["now"][0]["date"], call["now"][0]["driver"]), *later])

    def test_a_draft_that_lacks_a_change_is_not_published(self):
        firm = self.published()
        firm.off("", "2027-01-11")
        seen = firm.settled()["draft"]["number"]
        firm.off("", "2027-01-12")
        self.refused(firm.ask("POST", "/publications", {"draft": seen}), 409, "latest draft")
        firm.settled()
        self.refused(firm.ask("POST", "/publications", {"draft": seen}), 409, "latest draft")

    def test_changes_are_taken_back_until_they_are_published(self):
        firm = self.published()
        first = firm.off("", "2027-01-11")["revision"]
        draft = firm.settled()["draft"]
        second = firm.off("", "2027-01-12")["revision"]
        self.refused(firm.ask("DELETE", "/changes", from_=first, revision=first), 409, "changed elsewhere")
        self.assertEqual(firm.ok("DELETE", "/changes", from_=second, revision=second)["draft"], draft)
        firm.publish()
        self.refused(firm.ask("DELETE", "/changes", from_=first, revision=first), 409, "published")
        self.assertEqual([entry["from"] for entry in firm.get("/tables")["calendar"]], ["2027-01-11"])

    def test_time_extends_the_plan_with_far_leave_and_without_unpublished_changes(self):
        firm = self.published(ROUNDS, vehicles=4)
        firm.off("vehicle-1", "2027-02-08", "2027-02-12")
        firm.publish()
        seen = firm.days(last="2027-01-31")
        firm.off("", "2027-02-03")
        self.set_date("2027-01-13")
        status = firm.settled()
        self.assertEqual((status["published"]["start"], status["published"]["calls"]), ("2027-01-11", 0))
        self.assertEqual(firm.days(last="2027-01-31"), seen)
        self.assertTrue(firm.days("2027-02-03", "2027-02-03"))
        self.assertGreater(status["draft"]["calls"], 0)
        self.set_date("2027-01-25")
        firm.publish()
        self.assertEqual({day["driver"] for day in firm.days("2027-02-03", "2027-02-03")} - {""}, set())
        self.assertEqual(firm.days("2027-02-08", "2027-02-12", driver="vehicle-1"), [])
        self.assertTrue(firm.days("2027-02-15", driver="vehicle-1"))
        self.assert_valid(firm)

    def test_an_extension_moves_no_published_visit_and_leaves_it_free_to_be_moved(self):
        firm = self.published(LIST.replace("weekly", "every 2 weeks"))
        firm.off("", "2027-02-01", "2027-02-14")
        firm.publish()
        seen = firm.days(last="2027-01-31")
        self.set_date("2027-01-11")
        firm.settled()
        self.assertEqual(firm.days(last="2027-01-31"), seen)
        date, driver = firm.visits("d", "2027-01-11")[0]
        firm.ok(
            "POST", "/moves", {"moves": [{"id": "d", "date": date, "to_date": after(date, 1), "to_driver": driver}]}
        )

    def test_a_server_that_was_down_for_months_plans_from_this_week(self):
        firm = self.published()
        self.set_date("2027-04-07")
        self.assertEqual(firm.settled()["published"]["start"], "2027-04-05")
        self.assertGreaterEqual(len(firm.visits("a", "2027-04-07")), 3)

    def test_a_missed_visit_is_made_up_and_counted(self):
        firm = self.published(LIST.replace("weekly", "every 2 weeks"))
        date, driver = firm.visits("a")[0]
        self.set_date(date)
        firm.mark("a", date, "missed", "closed")
        status = firm.settled()
        self.assertEqual([(one["name"], one["reason"]) for one in status["missed"]], [("Acorn", "closed")])
        self.assertEqual((status["first_open"], firm.publish()["missed"]), (after(date, 1), []))
        again = firm.visits("a")[1][0]
        self.assertLess(again, after(date, 7))
        self.set_date(after(again, 1))
        history = firm.get("/history", from_=MONDAY, to="2027-12-31")
        self.assertIn({"id": "a", "name": "Acorn", "due": 1, "made": 1, "missed": 1}, history["customers"])
        self.assertEqual({one["id"]: one["missed"] for one in history["drivers"] if one["missed"]}, {driver: 1})

    def test_a_mark_that_comes_in_the_next_week_still_counts(self):
        firm = self.published(LIST.replace("weekly", "every 4 weeks on Friday").replace("Mon-Thu", "Mon-Fri"))
        date, _ = firm.visits("a")[0]
        self.set_date(after(date, 3))
        self.assertEqual(firm.settled()["published"]["start"], after(date, 3))
        firm.mark("a", date, "missed")
        firm.publish()
        self.assertEqual(firm.days(after(date, 3), customer="a")[0]["stops"][0]["due"], date)

    def test_a_mark_that_is_corrected_leaves_no_draft(self):
        firm = self.published()
        before = firm.visits("a")
        self.set_date(before[0][0])
        firm.mark("a", before[0][0], "missed")
        self.assertGreater(firm.settled()["draft"]["calls"], 0)
        firm.mark("a", before[0][0], "done")
        self.assertEqual(firm.settled()["draft"]["calls"], 0)

    def test_a_mark_that_is_corrected_takes_back_the_published_make_up(self):
        firm = self.published(LIST.replace("weekly", "every 2 weeks"))
        before = firm.visits("a")
        self.set_date(before[0][0])
        firm.mark("a", before[0][0], "missed")
        firm.publish()
        self.assertEqual(len(firm.visits("a")), len(before) + 1)
        firm.mark("a", before[0][0], "done")
        self.assertEqual(firm.settled()["draft"]["broken_rules"], 0)
        firm.publish()
        self.assertEqual(firm.visits("a"), before)

    def test_a_missed_order_is_made_up_within_a_week(self):
        firm = self.published("id,lat,lon,next due\na,52.3,5.3,2027-01-05\nb,52.3,5.31,2027-01-27\n")
        [(date, _)] = firm.visits("a")
        firm.set_cell("a", "next due", "")
        self.set_date(date)
        firm.mark("a", date, "missed")
        firm.publish()
        self.assertLessEqual(firm.visits("a")[1][0], after(date, 7))

    def test_the_drivers_that_a_column_names_come_and_go_with_their_customers(self):
        rows = "".join(f"c{n},52.{n},5.1,weekly,{'Ann' if n % 2 else 'Bob'}\n" for n in range(1, 5))
        firm = self.found("id,lat,lon,frequency,Rep\n" + rows, depot="52.2,5.2")
        firm.change("set_meaning", column="Rep", field="vehicles")
        self.assertEqual(firm.get("/tables")["driver_names"], ["Ann", "Bob"])
        firm.change("set_meaning", column="Rep")
        firm.change("add_row", table="customers", fields={"id": "new", "vehicles": "Bob, Ann"}, lat=52.1, lon=5.2)
        self.assertEqual(firm.row("new")["cells"]["Rep"], "Bob, Ann")
        firm.change("remove_row", table="drivers", row=firm.row("Bob", "drivers")["key"])
        self.assertEqual([firm.row(id)["cells"].get("Rep") for id in ("c1", "c2", "new")], ["Ann", None, "Ann"])
        self.assertTrue(firm.get("/tables")["is_readable"])

    def test_the_unmarked_visits_of_a_driver_who_was_off_are_missed(self):
        firm = self.published(LIST.replace("weekly", "every 2 weeks"))
        date, driver = firm.visits("a")[0]
        self.set_date(after(date, 1))
        firm.off(driver, date)
        firm.publish()
        missed, again = (day["stops"][0] for day in firm.days(customer="a")[:2])
        self.assertEqual((missed["outcome"], missed["reason"], again["due"]), ("missed", "the driver was off", date))

    def test_a_draft_is_made_anew_once_a_day_that_it_would_change_has_been_driven(self):
        firm = self.published()
        (date, driver), (later, _), *_ = firm.visits("a")
        other = next(name for name in ("vehicle-1", "vehicle-2") if name != driver)
        for day in date, later:
            firm.ok("POST", "/moves", {"moves": [{"id": "a", "date": day, "to_date": day, "to_driver": other}]})
        self.set_date(after(date, 1))
        self.assertTrue(any("is dropped" in warning for warning in firm.settled()["draft"]["warnings"]))
        firm.publish()
        self.assertEqual(firm.visits("a")[:2], [(date, driver), (later, other)])
        self.assertEqual(visits(firm.get("/plan.json"), "a")[0][1], driver)
        past = {"id": "a", "date": date, "to_date": later, "to_driver": other}
        self.refused(firm.ask("POST", "/quotes", {"moves": [past]}), 400, "is over")

    def test_locks_hold_while_the_rounds_are_improved_within_a_limit(self):
        firm = self.found(ROUNDS, depot="52.11,5.06", vehicles=6, workdays="mon-fri", shift="07:30-16:30")
        firm.change("search", iterations=0)
        cost = firm.publish()["published"]["cost"]
        before = firm.visits("0102")
        firm.change("lock", id="0102", days=True, driver=True)
        firm.change("search", max_changes=12, iterations=20000)
        self.assertLess(firm.settled(patience=60)["draft"]["cost"], cost)
        self.assertIn(len(firm.get("/calls")["calls"]), range(1, 13))
        firm.publish()
        self.assertEqual((firm.visits("0102"), firm.get("/plan.json")["locks"][0]["id"]), (before, "0102"))

    def test_a_driver_who_is_renamed_keeps_all_and_one_who_leaves_in_mid_week_hands_over(self):
        firm = self.published(LIST.replace("2x per week", "daily"))
        _, driver = firm.visits("d")[0]
        key = firm.link(driver)
        firm.off(driver, "2027-03-01")
        self.set_date("2027-01-06")
        firm.set_cell(driver, "Name", "Ann", "drivers")
        self.assertEqual(firm.publish()["published"]["calls"], 0)
        self.assertEqual((firm.visits("d")[0][1], firm.get("/tables")["calendar"][0]["driver"]), ("Ann", "Ann"))
        own = self.server.ask("GET", "/v1/driver", headers={"Authorization": f"Bearer {key}"})
        self.assertEqual(own.json["driver"], "Ann")
        firm.change("remove_row", table="drivers", row=firm.row("Ann", "drivers")["key"])
        firm.publish()
        self.assertEqual([name == "Ann" for _, name in firm.visits("d")[:4]], [True, True, False, False])
        self.assertEqual(firm.get("/links")["drivers"], [])

    def test_an_order_without_a_rhythm_is_made_once(self):
        firm = self.published(LIST + "e,Elm,52.1,5.2,,20,\n")
        for week in range(1, 7):
            self.set_date(after(MONDAY, 7 * week))
            firm.settled()
        self.assertEqual((len(firm.visits("e")), len(firm.visits("a"))), (1, 10))

    def test_each_example_lives_through_a_week_with_a_holiday(self):
        for name in "coffee-machines.json", "far-territory.json":
            self.set_date("2026-12-30")
            firm = self.found((EXAMPLES / name).read_bytes())
            firm.change("search", iterations=3000)
            start = firm.publish()["published"]["start"]
            self.set_date(after(start, 8))
            firm.off("", after(start, 10))
            self.assertEqual(firm.publish()["published"]["broken_rules"], 0, name)
            self.assertEqual(
                [day["driver"] for day in firm.days(after(start, 10), after(start, 10)) if day["driver"]], []
            )

    def test_a_bad_cell_stops_the_draft_but_not_the_published_plan(self):
        firm = self.published()
        firm.set_cell("a", "Frequency", "now and then")
        self.assertIn("now and then", firm.settled("failed")["message"])
        self.set_date("2027-01-11")
        self.assertEqual(firm.settled("failed")["published"]["start"], "2027-01-11")
        firm.set_cell("a", "Frequency", "weekly")
        self.assertEqual(firm.settled()["draft"]["calls"], 0)

    def test_an_offer_is_kept_when_the_prospect_is_added(self):
        firm = self.published()
        self.set_date("2027-01-06")
        prospect = {"lat": 52.205, "lon": 5.305, "fields": {"frequency": "every 2 weeks", "service": 20}}
        offers = firm.ok("POST", "/offers", prospect)["offers"]
        self.assertEqual([offer["cost"] for offer in offers], sorted(offer["cost"] for offer in offers))
        firsts = sorted(offer["visits"][0]["date"] for offer in offers)
        self.assertEqual((firsts[0], firsts[-1], len(firsts)), ("2027-01-06", "2027-01-19", 10))
        weekly = firm.ok("POST", "/offers", prospect | {"fields": {"frequency": "weekly"}})["offers"]
        self.assertEqual(sorted(len(offer["visits"]) for offer in weekly), [3, 3, 4, 4, 4])
        promised = [(visit["date"], visit["driver"]) for visit in offers[0]["visits"]]
        fields = prospect["fields"] | {"id": "new", "vehicles": promised[0][1]}
        fields |= {"visits.first_day": promised[0][0], "visits.next_due": promised[0][0]}
        firm.change("add_row", table="customers", fields=fields, lat=52.205, lon=5.305)
        before = firm.get()["published"]["cost"]
        self.assertLessEqual(firm.publish()["published"]["cost"], before + offers[0]["cost"] + 1e-6)
        self.assertEqual(firm.visits("new"), promised)
        self.refused(firm.ask("POST", "/offers", prospect | {"fields": {"frequency": "often"}}), 400, "often")
        self.assertAlmostEqual(
            sum(one["share"] for one in firm.get("/costs")["costs"]), firm.get()["published"]["cost"], 2
        )

    def test_a_kill_loses_no_confirmed_mark_and_the_draft_is_made_after_it(self):
        firm = self.published(ROUNDS, vehicles=4)
        self.set_date("2027-01-08")
        stops = [
            (stop["id"], day["date"]) for day in firm.days(last="2027-01-08") for stop in day["stops"] if "id" in stop
        ]
        with ThreadPoolExecutor(8) as pool:
            list(pool.map(lambda stop: firm.mark(*stop, "done"), stops[1:]))
        firm.mark(*stops[0], "missed")
        self.server.end(signal.SIGKILL)
        self.serve()
        self.assertEqual(json.dumps(firm.days(last="2027-01-08")).count('"outcome": "done"'), len(stops) - 1)
        self.assertIsNotNone(firm.settled()["draft"])

    def test_a_deleted_firm_leaves_no_trace_and_spares_the_others(self):
        gone, kept = self.published(LIST.replace("Acorn", "Zqxwood")), self.published()
        self.assertEqual(gone.ask("DELETE").status, 204)
        self.refused(gone.ask("GET"), 404)
        self.assertEqual([firm["id"] for firm in self.server.ask("GET", "/v1/firms").json["firms"]], [kept.path[-32:]])
        self.assertFalse(any(b"Zqxwood" in file.read_bytes() for file in (self.folder / "data").iterdir()))
        self.assertEqual(len(kept.visits("a")), 4)
