"""The master rounds and the count of visits, from Python."""

import contextlib
import io
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import rondo
from program import ProgramTest

SHORT = {"iterations": 2000, "threads": 1}
FIRM = {"depot": (52.09, 5.11), "vehicles": 2, "workdays": "mon-fri", "shift": "08:00-17:00", "days": 14}
TODAY = """ID,Latitude,Longitude,Frequency,Vehicle,Visit days
a,52.10,5.10,weekly,vehicle-1,Mon
b,52.30,5.40,weekly,vehicle-1,Mon
c,52.10,5.11,weekly,vehicle-2,Tue
d,52.30,5.41,weekly,vehicle-2,Tue
"""


def crowded():
    """Its vehicle has room for five of the six visits of each week."""
    return rondo.Model(
        horizon=rondo.Horizon(days=14, start="2027-01-04"),
        depots=[rondo.Depot("base", x=0, y=0)],
        vehicles=[rondo.Vehicle("van", count=1, capacity=1, days=["mon", "tue", "wed", "thu", "fri"])],
        customers=[rondo.Customer(id, x=1, y=0, demand=1, visits=rondo.Visits(every=7)) for id in "abcdef"],
        rules=rondo.Rules(skip_visits=True, move_visits="auto"),
    )


class MasterRounds(ProgramTest):
    def setUp(self):
        super().setUp()
        self.list = self.folder / "list.csv"
        self.list.write_text(TODAY)
        self.problem = rondo.read(self.list, start="2027-01-04", free_rounds=True, **FIRM)
        self.today = rondo.read_plan(self.list, self.problem)

    def test_a_plan_has_its_master_its_changes_and_its_locks(self):
        master = self.today.master
        rounds = [(route.day, route.vehicle, sorted(route.stops)) for route in master.routes]
        self.assertEqual(master.start, "2027-01-04")
        self.assertEqual(rounds[:2], [(1, "vehicle-1", ["a", "b"]), (2, "vehicle-2", ["c", "d"])])
        locked = rondo.solve(self.problem, start=self.today, lock_days="*", lock_driver="*", **SHORT)
        locked = pickle.loads(pickle.dumps(locked))
        self.assertEqual(
            [(lock.id, lock.days, lock.driver) for lock in locked.locks], [(i, True, True) for i in "abcd"]
        )
        self.assertEqual(rondo.solve(self.problem, start=locked, max_changes=4, **SHORT).changes, [])
        better = rondo.solve(self.problem, start=locked, unlock=["b"], max_changes="25%", **SHORT)
        self.assertEqual(
            {(change.id, change.lasting) for change in better.changes if change.kind == "days"}, {("b", True)}
        )
        self.assertLess(better.cost, locked.cost)

    def test_a_list_whose_rounds_are_rules_gets_a_warning(self):
        tied = rondo.read(self.list, start="2027-01-04", **FIRM)
        for problem, warns in (tied, True), (self.problem, False):
            plan = rondo.solve(problem, start=self.list, max_changes=2, **SHORT)
            self.assertEqual("free-rounds" in " ".join(plan.warnings), warns)

    def test_a_sweep_gives_the_saving_for_each_budget(self):
        with ThreadPoolExecutor(1) as executor:
            for more in {}, {"executor": executor}:
                outcomes = rondo.sweep(self.problem, start=self.today, max_changes=["25%", 4], **more, **SHORT)
                self.assertEqual([outcome.values["max changes"] for outcome in outcomes], [0, "25%", 4])
                self.assertEqual((outcomes[0].changed, outcomes[0].saving, outcomes[1].changed), (0, 0, 1))
                self.assertAlmostEqual(outcomes[1].saving, 1 - outcomes[1].cost / outcomes[0].cost)
        self.assertEqual(list(outcomes.table()["changed"])[:2], [0, 1])
        locks = {"lock_days": "*", "lock_driver": "*"}
        self.assertEqual(rondo.sweep(self.problem, start=self.today, max_changes=4, **locks, **SHORT)[1].changed, 0)

    def test_a_sweep_takes_a_first_day_or_its_own_list_as_its_start(self):
        self.assertEqual(
            rondo.sweep(self.list, start="2027-01-11", **FIRM, **SHORT)[0].plan.problem.start, "2027-01-11"
        )
        self.assertGreater(rondo.sweep(self.list, start=str(self.list), max_changes=2, **FIRM, **SHORT)[1].saving, 0)

    def test_flags_and_records_take_each_form_of_the_new_rules(self):
        for given, read in (2, 2), ((1, 3), [1, 3]), ("auto", "auto"):
            rules = self.problem.with_changes(move_visits=given, cover_limit=9).model().rules
            self.assertEqual((rules.move_visits, rules.cover_limit), (read, 9))
            model = crowded()
            model.customers[0].move_visits, model.customers[0].cover_limit = given, math.inf
            customer = model.build().model().customers[0]
            self.assertEqual((customer.move_visits, customer.cover_limit), (read, False))

    def test_lost_visits_show_wherever_a_plan_or_its_progress_does(self):
        problem, heard = crowded().build(), []
        plan = rondo.solve(problem, progress=lambda progress: heard.append(progress.lost), **SHORT)
        for visits in plan.visits, rondo.check(problem, plan).visits:
            self.assertEqual((visits.due, visits.made, visits.lost, visits.dropped, visits.optional), (12, 10, 2, 0, 0))
        last = pickle.loads(pickle.dumps(plan)).history[-1]
        self.assertEqual((heard[-1], last.lost, len(last)), (2, 2, 4))
        for text in repr(plan), *(plot().axes[0].get_title() for plot in (plan.plot_routes, plan.plot_progress)):
            self.assertIn("10 of 12 visits", text)
        with contextlib.redirect_stderr(io.StringIO()) as bar:
            rondo.solve(problem, progress=True, **SHORT)
        self.assertIn("visits lost 2", bar.getvalue())
        outcomes = rondo.sweep(problem, set={"vehicles.van.count": [1, 2]}, **SHORT)
        self.assertEqual(
            [(one.visits_made, one.visits_due, one.visits_lost) for one in outcomes], [(10, 12, 2), (12, 12, 0)]
        )
