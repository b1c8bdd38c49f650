"""Seasons, phases, appointments and the rules of calendar programs, from the list to the plan and on to the next."""

import datetime
import itertools
import json

from listed import ListTest, listing
from program import rondo

FIRM = ("--depot", "52,5", "--workdays", "mon-fri", "--shift", "8-17", "--service", 10)
LAWN = """ID,Lat,Lon,Frequency,First day,Last day,Service
lawn,52.1,5.1,every 2 weeks,2027-03-01,2027-03-31,30
lawn,,,weekly,2027-04-01,2027-05-31,60
lawn,,,every 4 weeks,2027-06-01,2027-09-30,
shop,52.2,5.1,weekly,,,
"""


def gaps(dates):
    return [(later - date).days for date, later in itertools.pairwise(dates)]


class Schedules(ListTest):
    def stops(self, source, start, days, *flags):
        """Gives each customer's stops by their dates. The plan is left in plan.json."""
        (self.folder / "list.csv").write_text(source)
        firm = (self.folder / "list.csv", *FIRM, "--start", start, "--days", days)
        plan = self.folder / "new.json"
        self.expect(rondo("solve", *firm, "--iterations", 500, "--threads", 1, *flags, "-o", plan), 0)
        self.expect(rondo("check", *firm, plan), 0)
        stops = {}
        for route in json.loads(plan.replace(self.folder / "plan.json").read_text())["routes"]:
            date = datetime.date.fromisoformat(str(start)) + datetime.timedelta(route["day"] - 1)
            for stop in route["stops"]:
                stops.setdefault(stop["id"], {})[date] = stop
        return {id: dict(sorted(own.items())) for id, own in stops.items()}

    def dates(self, header, cell, start="2027-01-04", days=56):
        return [f"{date:%m-%d}" for date in self.stops(listing(header, cell), start, days).get("a", {})]

    def test_a_recurrence_rule_gives_the_dates_of_its_standard(self):
        for rule, dates in [
            ("DTSTART:20261229 RRULE:FREQ=WEEKLY;INTERVAL=3", ["01-19", "02-09"]),
            ("DTSTART:20270105 RRULE:FREQ=WEEKLY;COUNT=3;BYDAY=TU,TH", ["01-05", "01-07", "01-12"]),
            ("DTSTART:20270104 FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;UNTIL=20270120", ["01-04", "01-08", "01-18"]),
            ("FREQ=MONTHLY;BYDAY=-1FR", ["01-29", "02-26"]),
            ("FREQ=MONTHLY;BYDAY=TU;BYSETPOS=2", ["01-12", "02-09"]),
            ("FREQ=YEARLY;BYMONTH=2,8;BYDAY=1WE", ["02-03"]),
            ("DTSTART:20261015 RRULE:FREQ=MONTHLY;INTERVAL=3", ["01-15"]),
        ]:
            with self.subTest(rule):
                self.assertEqual(self.dates("Frequency", f'"{rule}"'), dates)
        rule = "FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,2027-01-06"
        self.assertEqual(self.dates("Frequency,First day", rule), ["01-19", "02-02", "02-16"])
        self.expect(self.convert(listing("Frequency", "FREQ=WEEKLY;BYHOUR=9")), 2, "BYHOUR")

    def test_a_start_on_its_weekday_fixes_the_week(self):
        for start, dates in ("2026-03-02", ["01-04", "01-18"]), ("2026-03-09", ["01-11", "01-25"]):
            self.assertEqual(self.dates("Frequency,Day,Start date", f"every 2 weeks,Mon,{start}", days=28), dates)

    def test_care_tapers(self):
        for words in '"3x per week for 1 week, then weekly for 3 weeks"', "3wk1 1wk3":
            dates = self.stops(listing("Frequency,First day", f"{words},2027-01-04"), "2027-01-04", 42)["a"]
            self.assertEqual([date.isocalendar().week for date in dates], [1, 1, 1, 2, 3, 4])
        self.assertIn("First day", self.warnings(listing("Frequency", "2wk3")))

    def test_twelve_times_a_year_are_twelve(self):
        self.assertEqual(len(self.dates("Frequency", "12 times a year", "2027-01-01", 365)), 12)

    def test_no_visit_is_due_out_of_season(self):
        for header, cell in [
            ("Frequency,Closed", "weekly,Nov-Mar"),
            ("Frequency,Season", "weekly,Apr-Oct"),
            ("Frequency,Opening hours", "weekly,Apr-Oct Mo-Fr 08:00-18:00"),
            ("Frequency", "weekly Apr-Oct"),
        ]:
            with self.subTest(cell):
                source = listing(header, cell, "weekly")
                dates = list(self.stops(source, "2027-03-15", 35)["a"])
                self.assertEqual(json.loads((self.folder / "plan.json").read_text()).get("exceptions", []), [])
                self.assertIn(dates[0].day, range(1, 8))
                self.assertEqual((dates[0].month, set(gaps(dates))), (4, {7}))
                self.assertNotIn("a", self.stops(source, "2027-01-04", 28))

    def test_a_closed_holiday_only_moves_its_visit(self):
        self.assertEqual(len(self.dates("Frequency,Day,Closed", "weekly,Wed,Jan 13", days=28)), 4)

    def test_phases_keep_their_gaps_weekday_and_terms_from_plan_to_plan(self):
        lawn = {}
        for week in range(0, 36, 3):
            start = datetime.date(2027, 2, 22) + datetime.timedelta(7 * week)
            flags = ("--from", self.folder / "plan.json") if week else ()
            lawn |= self.stops(LAWN, start, 21, "--seed", week, *flags).get("lawn", {})
        self.assertEqual(len({date.weekday() for date in lawn}), 1)
        for months, gap, service in ((3,), 14, 30), ((4, 5), 7, 60), ((6, 7, 8, 9), 28, 30):
            dates = [date for date in lawn if date.month in months]
            self.assertEqual(set(gaps(dates)), {gap})
            self.assertEqual({round(lawn[date]["departure"] - lawn[date]["start"]) for date in dates}, {service})
        self.assertEqual((min(lawn).month, max(lawn).month), (3, 9))

    def test_a_converted_schedule_follows_another_horizon(self):
        for name in "lawn.json", "lawn.xlsx":
            (self.folder / "list.csv").write_text(LAWN)
            march = (*FIRM, "--start", "2027-03-01", "--days", 28)
            self.expect(rondo("convert", self.folder / "list.csv", *march, "-o", self.folder / name), 0)
            visits = self.customers(self.folder / name, base=("--start", "2027-04-05"))[0]["visits"]
            self.assertEqual(visits["every"], 7)

    def test_the_fourth_visit_is_longer(self):
        source = 'ID,Lat,Lon,Visit day,Week,Service\na,52.1,5.1,Tue,"1, 2, 3",60\na,52.1,5.1,Tue,4,180\n'
        stops = self.stops(source, "2027-01-04", 56)["a"].values()
        self.assertEqual([round(stop["departure"] - stop["start"]) for stop in stops], [60, 60, 60, 180] * 2)

    def test_rhythms_on_different_weekdays_go_on_side_by_side(self):
        source = "ID,Lat,Lon,Frequency,Day\na,52.1,5.1,weekly,Mon\na,,,every 2 weeks,Thu\n"
        self.assertEqual(
            sorted(date.weekday() for date in self.stops(source, "2027-01-04", 28)["a"]), [0] * 4 + [3] * 2
        )

    def test_an_appointment_keeps_its_time_among_regular_calls(self):
        source = "ID,Lat,Lon,Frequency,Visit days\na,52.1,5.1,weekly,Mon\na,,,,2027-01-13 10:30\n"
        stops = self.stops(source, "2027-01-04", 14)["a"]
        self.assertEqual([date.day for date in stops], [4, 11, 13])
        self.assertEqual(stops[datetime.date(2027, 1, 13)]["start"], 630)
        for header, cell in ("Next visit", "46400.4375"), ("Frequency,Next visit", "monthly,2027-01-13 10:30"):
            [(date, stop)] = self.stops(listing(header, cell), "2027-01-04", 28)["a"].items()
            self.assertEqual((date.day, stop["start"]), (13, 630))
        self.assertIn("time of day", self.warnings(listing("Due date", "2027-01-13 17:00")))

    def test_two_contracts_are_two_jobs_and_two_places_are_a_fault(self):
        source = "ID,Lat,Lon,Frequency,Service\na,52.1,5.1,weekly,20\na,52.1,5.1,monthly,90\n"
        self.assertEqual(
            {id: len(own) for id, own in self.stops(source, "2027-01-04", 28).items()}, {"a": 4, "a (2)": 1}
        )
        self.assertIn("a job of its own", self.warnings(source))
        self.expect(self.convert(source.replace("a,52.1,5.1,m", "a,52.2,5.1,m")), 2, "duplicate id")

    def test_months_need_a_start(self):
        for header, cell in ("Frequency", "weekly Apr-Oct"), ("Closed", "Nov-Mar"):
            self.expect(self.convert(listing(header, cell), base=FIRM), 2, "--start")
