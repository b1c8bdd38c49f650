"""Master rounds, through the program. Day 1 is Monday 4 January 2027."""

import csv
import json

from program import ProgramTest, rondo

STEPS = ("--iterations", 3000, "--threads", 1)
WEEK = ["mon", "tue", "wed", "thu", "fri"]
LIST = ("--depot", "base", "--workdays", "mon-fri", "--shift", "08:00-16:00")


def visits(plan, name):
    return [(r["day"], r["vehicle"]) for r in plan["routes"] for stop in r["stops"] if stop.get("id") == name]


def days(plan, name):
    return [day for day, _ in visits(plan, name)]


def exceptions(plan):
    return sorted((one["id"], one["kind"], one["due"], one["day"]) for one in plan["exceptions"])


def changes(plan, lasting):
    return {(one["id"], one["kind"]): one["detail"] for one in plan["changes"] if one["lasting"] == lasting}


class Rounds(ProgramTest):
    def write(self, content, suffix=".json"):
        path = self.folder / f"{len(list(self.folder.iterdir()))}{suffix}"
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding="utf-8")
        return path

    def firm(self, customers, homes=None, **rules):
        """A customer is (x, minutes, gap), and a home is an x value."""
        homes = homes or {"ann": 0, "bob": 100}
        rep = {"days": WEEK, "shift": ["08:00", "16:00"]}
        return self.write(
            {
                "horizon": {"days": 28, "start": "2027-01-04", "cyclic": False},
                "rules": {"same_driver": True, "move_visits": "auto", "skip_visits": True, "stand_ins": True} | rules,
                "depots": [{"id": f"{name}'s", "x": x, "y": 0} for name, x in homes.items()],
                "vehicles": [rep | {"id": name, "start": f"{name}'s"} for name in homes],
                "customers": [
                    {"id": name, "name": f"Shop {name}", "x": x, "y": 0, "service": minutes, "visits": {"every": gap}}
                    for name, (x, minutes, gap) in customers.items()
                ],
            }
        )

    def january(self, *rounds):
        """A plan without a master. A round is (id, vehicle, first day, gap)."""
        routes = {}
        for name, vehicle, first, gap in rounds:
            for day in range(first, 29, gap):
                routes.setdefault((day, vehicle), []).append(name)
        listed = [{"day": day, "vehicle": vehicle, "stops": stops} for (day, vehicle), stops in routes.items()]
        return {"start": "2027-01-04", "routes": listed}

    def solve(self, problem, *flags, old=None, status=0, says=""):
        start = ("--from", self.write(old) if isinstance(old, dict) else old) if old else ()
        result = rondo("solve", problem, *STEPS, *start, *flags, "-o", self.plan)
        self.expect(result, status)
        self.assertIn(says, result.stdout + result.stderr)
        return json.loads(self.plan.read_text())

    def edited(self, problem, plan, name, moves):
        """Gives the plan's sheets, in which the customer's rows of some days have another day and vehicle."""
        sheets = self.folder / "sheets.csv"
        self.expect(rondo("report", problem, self.write(plan), "-o", sheets), 0)
        with sheets.open(encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        for row in rows:
            if row["ID"] == name and row["Kind"] == "customer" and int(row["Day"]) in moves:
                row["Day"], row["Vehicle"], row["Date"] = *moves[int(row["Day"])], ""
        with sheets.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        return sheets


class ThisTime(Rounds):
    def test_a_first_plan_keeps_its_holidays_out_of_the_master(self):
        plan = self.solve(self.firm({"a": (5, 30, 7)}), "--holidays", "2027-01-11 to 2027-01-15")
        self.assertEqual((plan["master"]["days"], len(plan["master"]["routes"])), (28, 4))
        self.assertNotIn("changes", plan)
        self.assertEqual(len(plan["exceptions"]), 1)

    def test_a_bystander_makes_room_once(self):
        problem = self.firm({"wed": (5, 400, 7), "thu": (5, 400, 7)}, {"ann": 0}, move_visits=[0, 1])
        old = self.january(("wed", "ann", 3, 7), ("thu", "ann", 4, 7))
        plan = self.solve(problem, "--holidays", "2027-01-13", old=old, says="for good   nothing changes")
        self.assertEqual(exceptions(plan), [("thu", "moved", 11, 12), ("wed", "moved", 10, 11)])
        after = self.solve(problem, "--start", "2027-02-01", old=plan)
        self.assertEqual((days(after, "thu"), after["changes"], after["master"]), ([4, 11, 18, 25], [], plan["master"]))

    def test_auto_takes_the_nearest_day_and_stays_short_of_half_way(self):
        problem = self.firm({"month": (5, 30, 28), "week": (5, 30, 7)}, {"ann": 0})
        old = self.january(("month", "ann", 10, 28), ("week", "ann", 3, 7))
        plan = self.solve(problem, "--off", "ann=2027-01-11 to 2027-01-15", old=old)
        self.assertIn(days(plan, "month"), ([5], [15]))
        self.assertEqual(days(plan, "week"), [3, 17, 24])

    def test_a_missed_visit_is_made_up_in_the_next_period(self):
        problem = self.firm({"a": (5, 30, 14)})
        old = self.solve(problem, old=self.january(("a", "ann", 12, 14)))
        february = (problem, "--start", "2027-02-01")
        for before in old, self.solve(*february, old=old):
            plan = self.solve(*february, "--missed", "a=2027-01-29", old=before)
            self.assertEqual((days(plan, "a"), exceptions(plan)), ([1, 12, 26], [("a", "moved", -2, 1)]))
            self.expect(rondo("check", *february, self.plan), 0, "valid")
        self.assertEqual(days(self.solve(*february, "--freeze", 2, old=plan), "a"), [1, 12, 26])
        self.assertEqual(days(self.solve(*february, "--freeze", 1, "--missed", "a=1", old=plan), "a"), [2, 12, 26])

    def test_a_visit_that_was_made_early_is_not_made_again(self):
        problem = self.firm({"a": (5, 30, 28)}, {"ann": 0})
        leave = ("--off", "ann=2027-01-11 to 2027-01-22")
        plan = self.solve(problem, *leave, old=self.january(("a", "ann", 8, 28)))
        self.assertEqual(days(plan, "a"), [5])
        self.assertEqual(days(self.solve(problem, *leave, "--start", "2027-01-11", old=plan), "a"), [])

    def test_visits_that_share_a_detour_share_the_cover_limit(self):
        town = {name: (5, 30, 7) for name in "abc"} | {"far": (95, 30, 7)}
        old = self.january(*((name, "ann", 3, 7) for name in "abc"), ("far", "bob", 3, 7))
        for limit, kind in (59, "skipped"), (61, "stand_in"):
            plan = self.solve(self.firm(town, cover_limit=limit), "--off", "ann=2027-01-11 to 2027-01-15", old=old)
            self.assertEqual([one[:3] for one in exceptions(plan)], [(name, kind, 10) for name in "abc"])
        self.expect(rondo("solve", self.firm(town, cover_limit=5, skip_visits=False)), 2, "needs skip_visits")

    def test_what_never_fits_is_not_moved_week_after_week(self):
        text = "ID,X,Y,Frequency,Allowed days,Service\nbase,0,0,,,\na,5,0,weekly,Tue,400\nb,6,0,weekly,Tue,400\n"
        flags = (self.write(text, ".csv"), *LIST, "--days", 28, "--start")
        plan = self.solve(*flags, "2027-01-04", status=1)
        after = self.solve(*flags, "2027-02-01", old=plan, status=1)
        self.assertEqual([route["day"] for route in after["routes"]], [2, 9, 16, 23])
        self.assertEqual(after["master"], plan["master"])


class FromNowOn(Rounds):
    def test_who_joins_during_leave_belongs_to_the_rep_who_is_away(self):
        problem = self.firm({"a": (5, 30, 7), "b": (95, 30, 7), "new": (6, 30, 7), "rare": (7, 30, 84)})
        old = self.january(("a", "ann", 1, 7), ("b", "bob", 1, 7))
        plan = self.solve(problem, "--off", "ann=2027-01-04 to 2027-01-31", old=old, says="Shop new [new] (added)")
        self.assertEqual(changes(plan, True)["new", "added"], "Mondays with ann, from Mon 2027-01-04")
        self.assertEqual(plan["master"]["drivers"], [{"id": "rare", "vehicle": "ann"}])

    def test_a_new_rule_and_a_driver_who_leaves_change_only_their_own_customers(self):
        customers = {"a": (5, 30, 7), "b": (95, 30, 14), "c": (6, 30, 7)}
        old = self.solve(
            self.firm(customers), old=self.january(("a", "ann", 3, 7), ("b", "bob", 2, 14), ("c", "ann", 1, 7))
        )
        plan = self.solve(self.firm(customers, {"ann": 0}), "--set", 'customers.a.visits.days=["thu"]', old=old)
        lasting = {
            ("a", "days"): "Thursdays instead of Wednesdays, from Thu 2027-01-07",
            ("b", "driver"): "ann instead of bob",
        }
        self.assertEqual((changes(plan, True), changes(plan, False)), (lasting, {}))

    def test_weeks_a_and_b_keep_their_phase_in_periods_of_one_week(self):
        text = "ID,X,Y,Visit day,Week\nbase,0,0,,\nalder,5,0,Tue,A\nbirch,6,0,Wed,B\n"
        flags, plan, seen = (self.write(text, ".csv"), *LIST, "--days", 7, "--start"), None, []
        for start in "2027-01-04", "2027-01-11", "2027-01-18", "2027-02-08":
            plan = self.solve(*flags, start, old=plan)
            self.expect(rondo("check", *flags, start, self.plan), 0, "valid")
            self.assertEqual(plan.get("changes", []), [])
            seen.append((days(plan, "alder"), days(plan, "birch")))
        self.assertEqual(seen, [([2], []), ([], [3]), ([2], []), ([], [3])])

    def test_a_limit_on_changes_is_kept_and_a_sweep_shows_what_each_saves(self):
        problem = self.firm({name: (90, 30, 7) for name in "abc"} | {"home": (5, 30, 7)})
        old = self.write(self.january(*((name, "ann", 1, 7) for name in "abc"), ("home", "ann", 1, 7)))
        for limit, taken in (2, ""), (3, "abc"), ("75%", "abc"):
            plan = self.solve(problem, "--max-changes", limit, old=old)
            self.assertEqual(sorted(changes(plan, True)), [(name, "driver") for name in taken])
        table = self.folder / "savings.csv"
        self.expect(rondo("sweep", problem, *STEPS, "--from", old, "--max-changes", "2,75%", "-o", table), 0)
        with table.open(encoding="utf-8-sig") as file:
            rows = [(row["max changes"], row["changed"], row["saving (%)"]) for row in csv.DictReader(file)]
        self.assertEqual(rows, [("0", "0", "0"), ("2", "0", "0"), ("75%", "3", "83.3")])
        self.expect(rondo("solve", problem, "--from", old, "--max-changes", "many"), 2, "a share such as 10%")

    def test_a_lock_holds_until_it_is_taken_off(self):
        problem = self.firm({"a": (90, 30, 7)})
        locked = self.solve(problem, "--lock-driver", "a", old=self.january(("a", "ann", 1, 7)))
        later = self.solve(problem, "--start", "2027-02-01", "--max-changes", 1, old=locked, says="--unlock")
        self.assertEqual(visits(later, "a")[0], (1, "ann"))
        freed = self.solve(problem, "--start", "2027-03-01", "--max-changes", 1, "--unlock", "a", old=later)
        self.assertEqual((visits(freed, "a")[0][1], freed.get("locks")), ("bob", None))

    def test_todays_rounds_come_from_a_list(self):
        rows = "a,50,0,weekly,Mon,,Ann\nb,50,1,every 2 weeks,Tue,B,Ann\nA,-9,0,weekly,Wed,,Bob\n"
        today = self.write("ID,X,Y,Frequency,Weekday,Week,Vehicle\nbase,0,0,,,,\n" + rows, ".csv")
        flags = (today, *LIST, "--start", "2027-01-04", "--days", 14)
        plan = self.solve(*flags, old=today)
        self.assertEqual(
            [visits(plan, name) for name in "abA"], [[(1, "Ann"), (8, "Ann")], [(9, "Ann")], [(3, "Bob"), (10, "Bob")]]
        )
        better = self.solve(*flags, "--max-changes", 1, old=today)
        self.assertEqual(list(changes(better, True)), [("b", "days")])
        self.expect(rondo("compare", *flags, today, self.plan), 0, "1 on other days")
        self.expect(rondo("check", *flags, "--free-rounds", self.plan), 0, "valid")


class ByHand(Rounds):
    def setUp(self):
        super().setUp()
        self.problem = self.firm({"a": (5, 30, 7), "b": (6, 30, 7)})
        self.old = self.solve(self.problem, old=self.january(("a", "ann", 3, 7), ("b", "ann", 3, 7)))

    def test_one_visit_stays_where_it_was_put_and_keeps_its_reason(self):
        plan = self.solve(self.problem, old=self.edited(self.problem, self.old, "a", {10: (11, "bob")}))
        plan = self.solve(self.problem, "--freeze", 4, "--holidays", "2027-01-27", old=plan)
        self.assertEqual(visits(plan, "a")[:3], [(3, "ann"), (11, "bob"), (17, "ann")])
        reasons = [one["detail"] for one in plan["exceptions"] if one["day"] == 11]
        self.assertEqual(["by hand" in reason for reason in reasons], [True, True])
        self.assertEqual(plan["master"], self.old["master"])

    def test_all_visits_moved_alike_hold_in_the_next_period(self):
        sheets = self.edited(self.problem, self.old, "a", {day: (day + 1, "ann") for day in (10, 17, 24)})
        self.assertEqual(days(self.solve(self.problem, old=sheets), "a"), [3, 11, 18, 25])
        sheets = self.edited(self.problem, self.old, "a", {day: (day + 1, "ann") for day in (3, 10, 17, 24)})
        plan = self.solve(self.problem, "--start", "2027-02-01", "--max-changes", 2, "--lock-days", "b", old=sheets)
        self.assertEqual(days(plan, "a"), [4, 11, 18, 25])
        self.assertIn("by hand", changes(plan, True)["a", "days"])

    def test_a_move_that_cannot_hold_says_why(self):
        sheets = self.edited(self.problem, self.old, "a", {10: (11, "ann")})
        self.solve(self.problem, "--off", "ann=2027-01-14", old=sheets, says="ann does not work then")

    def test_sheets_read_back_whatever_the_ids(self):
        odd = ["A1 ", "A1", " 007", "=1+1", "'quoted", "two\nlines", "tab\there", "1e5", "_x000D_"]
        problem = self.firm({name: (5, 1, 7) for name in odd}, {" ann ": 0})
        for suffix in ".xlsx", ".csv":
            plan = self.solve(problem, "--report", sheets := self.folder / f"odd{suffix}")
            self.expect(rondo("check", problem, sheets), 0, "valid")
            self.assertEqual(self.solve(problem, old=sheets)["master"], plan["master"])

    def test_sheets_without_rows_cannot_be_frozen(self):
        empty = self.write("Day,Vehicle,ID\n", ".csv")
        self.expect(rondo("solve", self.problem, "--from", empty, "--freeze", 3), 2, "has no routes")


class Freezes(Rounds):
    def line(self, customers, length, **vehicle):
        sites = [{"id": name, "x": 5, "y": 0} | fields for name, fields in customers.items()]
        fleet = {"depots": [{"id": "base", "x": 0, "y": 0}], "vehicles": [{"id": "van"} | vehicle]}
        return self.write({"horizon": {"days": length}, "customers": sites} | fleet)

    def test_one_that_changes_nothing_gives_no_visit_away(self):
        daily, bin_ = {"demand": 6, "visits": {"every": 1}}, {"demand": 6, "visits": {"ongoing": True, "max_gap": 1}}
        problem = self.line({"daily": daily, "bin": bin_}, 6, capacity=10)
        old = {"routes": [{"day": day, "vehicle": "van", "stops": ["daily"]} for day in range(1, 7)]}
        self.assertEqual(days(self.solve(problem, "--freeze", 1, old=old, status=1), "daily"), [1, 2, 3, 4, 5, 6])

    def test_the_reason_after_one_is_the_freeze(self):
        problem = self.line({"a": {}, "b": {}, "heavy": {"demand": 2}}, 5, days=[1, 2], capacity=1)
        old = {"routes": [{"day": 2, "vehicle": "van", "stops": ["a", "b"]}]}
        plan = self.solve(problem, "--freeze", 3, "--missed", "a=2", old=old, status=1)
        self.assertEqual(
            {one["id"]: one["reason"] for one in plan["unserved"]}, {"a": "too_late_to_plan", "heavy": "over_capacity"}
        )

    def test_a_rhythm_that_does_not_divide_the_horizon_carries_no_load_beyond_it(self):
        problem = self.line({"a": {"daily_demand": 1, "visits": {"every": 3}}}, 7, capacity=3)
        old = {"routes": [{"day": 2, "vehicle": "van", "stops": ["a"]}]}
        self.assertEqual(days(self.solve(problem, "--freeze", 2, old=old), "a"), [2, 5])
