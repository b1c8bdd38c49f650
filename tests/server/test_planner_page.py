"""The server's page in a real browser: the five steps of a planner's month."""

import datetime
import json
import re
import unittest
from urllib.parse import parse_qs, urlsplit

from browser import BROWSER, DESKTOP, PHONE, expect, fits_the_screen, open_page, start_browser
from program import TESTS
from served import CROWDED, FORTNIGHT, LIST, TOKEN, ServerTest, visits
from stand_ins import ADDRESS_LIST, Search, start_server

ODD_NAME = "<img src=x>Acorn"
# Rondo cannot guess what "Wait" holds, and Elm has no coordinates.
OWN_LIST = LIST.replace("Service (min)", "Wait").replace("Acorn", ODD_NAME) + "e,Elm,,,weekly,20,\n"


@unittest.skipUnless(BROWSER, "needs Chromium")
class PlannerPage(ServerTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser(cls)

    def open(self, query="", device=DESKTOP, **options):
        self.page = open_page(self, self.browser, f"{self.server.address}/{query}#token={TOKEN}", device, **options)
        return self.page

    def button(self, name):
        return self.page.get_by_role("button", name=name).first

    def upload(self, label, text, name="customers.csv"):
        self.page.get_by_label(label).set_input_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})

    def job(self):
        return "/v1/jobs/" + parse_qs(urlsplit(self.page.url).query)["plan"][0]

    def plan_now(self):
        return self.server.ask("GET", f"{self.job()}/plan.json").json

    def search(self, start, *, to_its_end=False):
        """Starts a search, and mostly stops it as soon as the page shows it."""
        before = self.page.url.split("#")[0]
        start.click()
        self.page.wait_for_url(lambda url: "plan=" in url and "step=" not in url and url.split("#")[0] != before)
        if not to_its_end:
            self.server.ask("POST", f"{self.job()}/stop")
        self.server.wait(self.job())
        cost = self.plan_now()["cost"]
        expect(self.page.locator("#report")).to_be_visible()
        expect(self.page.locator("#figures dd").last).to_have_text(f"{cost:.2f}".rstrip("0").rstrip("."))

    def find(self, name):
        self.page.get_by_label("Find a customer").fill(name)
        self.page.keyboard.press("Enter")
        expect(self.page.locator("#side h2")).to_contain_text(name)

    def test_a_list_is_corrected_and_planned(self):
        self.serve()
        page = self.open()
        self.upload("Choose a file", OWN_LIST)
        expect(page.locator(".remark")).to_contain_text("no coordinates")
        expect(page.locator(".grid tbody tr").first).to_contain_text("Elm")
        expect(page.get_by_label("Meaning of Frequency").locator("option:checked")).to_have_text("How often")
        page.get_by_label("Meaning of Wait").select_option(label="Time at the stop")
        expect(page.locator("th.used", has_text="Wait")).to_be_visible()
        self.button("Place it on the map").click()
        page.locator("#places").click(position={"x": 250, "y": 300})
        expect(page.locator(".remark")).to_contain_text("Placed by hand")

        self.button("Next").click()
        self.button("Make the plan").click()
        expect(page.get_by_role("alert")).to_contain_text("Depot: say where")
        page.locator("#places").click(position={"x": 300, "y": 400})
        expect(page.locator("#places .depot")).to_be_visible()
        page.get_by_label("Holidays").fill("someday")
        expect(page.get_by_label("Holidays")).to_have_attribute("aria-invalid", "true")
        for label, value in (
            ("Holidays", ""),
            ("Vehicles", "2"),
            ("First day", "2027-01-04"),
            ("Days", "14"),
            ("Working hours from", "09:00"),
        ):
            page.get_by_label(label, exact=True).fill(value)
        page.get_by_label("Break (min)").fill("30")
        expect(page.get_by_label("Break starts from")).to_have_value("11:30")
        page.get_by_label("Break (min)").fill("")
        page.get_by_label("Mon", exact=True).uncheck()
        for wish in page.locator("fieldset:has-text('Wishes')").get_by_role("checkbox").all():
            wish.check()
            wish.uncheck()
        self.search(self.button("Make the plan"))

        plan = self.plan_now()
        stops = [stop for route in plan["routes"] for stop in route["stops"]]
        self.assertEqual(
            (plan["start"], len(stops), {round(stop["departure"] - stop["start"]) for stop in stops}),
            ("2027-01-04", 12, {20}),
        )
        self.assertTrue(all(route["day"] % 7 in (2, 3, 4, 5) and route["departure"] >= 540 for route in plan["routes"]))
        self.find("Acorn")
        expect(page.locator("#side h2")).to_have_text(ODD_NAME)
        self.assertEqual(page.locator("img[src=x]").count(), 0)

    def test_an_example_is_watched_and_stopped_on_a_phone(self):
        self.serve()
        page = self.open(device=PHONE)
        for name, shown in (
            ("Coffee rounds", ".grid"),
            ("Next", "#settings"),
            ("Make the plan", ".chart"),
            ("Stop, and keep", "#side h2"),
            ("Every day", ".foot"),
        ):
            self.button(name).click()
            expect(page.locator(shown)).to_be_visible()
            self.assertTrue(fits_the_screen(page), name)
        page.get_by_role("link", name="Rondo").click()
        expect(page.locator(".plans")).to_contain_text("204 customers")
        self.button("Delete coffee-rounds").click()
        page.get_by_role("dialog").get_by_role("button", name="Delete").click()
        expect(page.locator(".plans")).to_have_count(0)
        self.assertEqual(self.server.ask("GET", "/v1/jobs").json["jobs"], [])

    def test_a_visit_is_priced_moved_undone_locked_and_planned_round(self):
        first = self.serve().plan(**FORTNIGHT)
        page = self.open(f"?plan={first[-32:]}")
        before = self.plan_now()
        self.find("Cedar")
        page.get_by_label("To day").select_option(label="Fri 8 Jan")
        expect(page.locator(".outcome")).to_contain_text("on a closed day")
        self.button("Move anyway").click()
        expect(page.locator("#faults")).to_contain_text("This plan breaks 1 rule.")
        page.keyboard.press("Control+z")
        expect(page.locator("#faults")).to_be_hidden()
        self.assertEqual(self.plan_now(), before)

        self.find("Birch")
        taken = {route["day"] for route in before["routes"]}
        day = next(day for day in range(1, 6) if day not in taken)
        page.get_by_label("To day").select_option(str(day - 1))
        page.get_by_label("To driver").select_option("vehicle-2")
        page.get_by_label("later visit").check()
        expect(page.locator(".outcome")).to_contain_text("From now on")
        expect(page.locator(".outcome")).to_contain_text("Keeps every rule")
        price = float(re.search(r"Cost \+([\d.]+)", page.locator(".price").inner_text())[1])
        self.button("Move").click()
        expect(page.get_by_label("Lock its days")).to_be_checked()
        self.assertAlmostEqual(self.plan_now()["cost"] - before["cost"], price, delta=0.05)

        page.reload()
        self.button("Plan again").click()
        page.get_by_label("For all other visits").select_option(label="Change whatever saves cost")
        self.search(page.get_by_role("dialog").get_by_role("button", name="Plan again"), to_its_end=True)
        self.assertEqual(visits(self.plan_now(), "b"), [(day, "vehicle-2"), (day + 7, "vehicle-2")])
        self.assertEqual(visits(self.plan_now(), "a"), visits(self.plan_now(), "b"))

    def plan_again(self):
        self.button("Plan again").click()
        self.search(self.page.get_by_role("dialog").get_by_role("button", name="Plan again"), to_its_end=True)

    def locks(self):
        return {lock["id"]: (lock.get("days"), lock.get("driver")) for lock in self.plan_now().get("locks", [])}

    def test_a_move_for_this_time_and_locks_outlive_older_sheets_and_the_period(self):
        first = self.serve().plan(**FORTNIGHT)
        sheets = self.server.ask("GET", f"{first}/plan.csv").body.decode()
        page = self.open(f"?plan={first[-32:]}")
        (day, driver), later = visits(self.plan_now(), "b")
        other = next(name for name in ("vehicle-1", "vehicle-2") if name != driver)
        self.find("Birch")
        page.get_by_label("To driver").select_option(other)
        expect(page.locator(".outcome")).to_contain_text("For this time only")
        self.button("Move").click()
        expect(page.locator("#toast")).to_contain_text("for this time")
        expect(page.get_by_label("Lock its driver")).not_to_be_checked()
        self.find("Cedar")
        page.get_by_label("Lock its days").check()
        page.get_by_label("Lock its driver").check()
        self.plan_again()
        self.assertEqual(self.locks(), {"c": (True, True)})

        self.button("Every day").click()
        self.upload("Upload driver sheets", sheets)
        self.search(self.button("Update the plan"), to_its_end=True)
        self.assertEqual((visits(self.plan_now(), "b"), self.locks()), ([(day, other), later], {"c": (True, True)}))

        self.find("Cedar")
        expect(page.get_by_label("Lock its days")).to_be_checked()
        page.get_by_label("Lock its days").uncheck()
        self.find("Acorn")
        page.get_by_label("Lock its days").check()
        self.button("Every day").click()
        self.button("Plan the next period").click()
        self.search(self.button("Make the plan"), to_its_end=True)
        locked = {id: tuple(map(bool, lock)) for id, lock in self.locks().items()}
        self.assertEqual(locked, {"a": (True, False), "c": (False, True)})
        self.assertEqual(visits(self.plan_now(), "b"), [(day, driver), later])
        page.get_by_role("tab", name="Master rounds").click()
        expect(page.locator(".master li", has_text="Cedar").first).to_contain_text("Locked")

    def test_the_lock_notes_of_a_stored_job_still_hold(self):
        with self.database() as database:
            database.executescript((TESTS / "stored/version-1/server.sql").read_text())
        self.serve()
        page = self.open("?plan=2ab0be5d73a69d321f10ed942697ca88")
        self.find("Acorn")
        expect(page.get_by_label("Lock its days")).to_be_checked()
        self.plan_again()
        self.assertTrue(self.locks()["a"][0])

    def test_lost_visits_show_in_the_search_the_plan_and_the_list(self):
        job = self.serve().add(CROWDED, **FORTNIGHT | {"vehicles": 1, "iterations": 10**9})
        page = self.open(f"?plan={job[-32:]}")
        expect(page.locator(".big div", has_text="Visits lost").locator("dd")).to_contain_text("2")
        self.button("Stop, and keep").click()
        expect(page.locator("#figures")).to_contain_text("10 of 12")
        expect(page.locator("#lost")).to_contain_text("2 visits lost for want of room; add a vehicle")
        page.get_by_role("tab", name="Left out").click()
        expect(page.locator("#view")).to_contain_text("Visits not made (2 of 12)")
        expect(page.locator("#view")).not_to_contain_text("Every customer")
        page.get_by_role("link", name="Rondo").click()
        expect(page.locator(".plans .badge.bad")).to_have_text("10 of 12 visits")

    def test_the_next_day_and_the_next_period(self):
        first = self.serve().plan(column="service=Service (min)", **FORTNIGHT)
        page = self.open()
        self.button("4 Jan 2027").click()
        self.button("Every day").click()
        (day, _), (later, driver) = visits(self.plan_now(), "a")
        date = (datetime.date(2027, 1, 3) + datetime.timedelta(later)).isoformat()
        page.get_by_label("Driven up to").select_option(str(day))
        page.get_by_role("group", name="Acorn").get_by_role("button", name="Missed").click()
        for title, off in ("A driver is off", date), ("A holiday", "2027-01-20"):
            card = page.locator(".card", has_text=title)
            for choice in card.get_by_role("combobox").all():
                choice.select_option(driver)
            card.get_by_label("From").fill(off)
            card.get_by_role("button", name="Add").click()
            expect(card.locator(".chips")).to_be_visible()
        page.reload()
        expect(page.locator(".foot")).to_contain_text("1 missed visit · 1 absence · 1 holiday")
        self.search(self.button("Update the plan"))
        plan = self.plan_now()
        self.assertEqual(plan["frozen_until"], day)
        self.assertNotIn(day, dict(visits(plan, "a")))
        self.assertNotIn((later, driver), [(route["day"], route["vehicle"]) for route in plan["routes"]])

        page.get_by_role("tab", name="Compare").click()
        expect(page.locator(".comparison tr", has_text="Cost")).to_contain_text(
            f"{self.server.ask('GET', first).json['cost']:.2f}".rstrip("0")
        )
        page.get_by_text("Download").click()
        with page.expect_download() as download:
            self.button("Plan file").click()
        self.assertEqual(json.loads(download.value.path().read_text()), plan)

        page.get_by_role("tab", name="Changes").click()
        page.get_by_label("Find a customer").fill("Acorn")
        expect(page.locator("#view")).to_contain_text("The master rounds stay as they are.")
        expect(page.locator(".changes", has_text="Acorn")).to_contain_text(re.compile(r"\w{3} \d+ Jan"))
        expect(page.locator("#view")).not_to_contain_text("Dahlia")

        self.button("Every day").click()
        self.upload("Upload a newer list", LIST.replace("b,Birch", "f,Fir").replace("Service (min)", "Minutes"))
        expect(page.locator(".grid")).to_contain_text("Fir")
        self.button("Next").click()
        self.search(self.button("Make the plan"))
        changes = {(change["id"], change["kind"]) for change in self.plan_now()["changes"]}
        self.assertEqual((("f", "added") in changes, self.plan_now()["frozen_until"]), (True, day))

        self.button("Every day").click()
        self.button("Plan the next period").click()
        self.search(self.button("Make the plan"))
        plan = self.plan_now()
        self.assertEqual((plan["start"], len(plan["past"])), ("2027-01-18", 4))
        self.assertNotIn(3, [route["day"] for route in plan["routes"]])
        page.clock.set_system_time("2027-01-20T12:00:00")
        self.button("Every day").click()
        expect(page.locator(".foot")).to_contain_text("Driven until Tue 19 Jan")

    def test_addresses_are_looked_up_and_corrected(self):
        geocoder, tiles = start_server(self, Search), start_server(self, Search)
        self.serve("--geocoder", geocoder.url, "--tiles", tiles.url + "/{z}/{x}/{y}.png")
        page = self.open(others=[tiles.url])
        self.upload("Choose a file", ADDRESS_LIST)
        expect(page.locator(".progress")).to_contain_text("Looking up addresses")
        expect(page.locator(".lead")).to_contain_text("4 rows to look at")
        page.locator(".remark", has_text="only the street").get_by_role("button", name="It is right").click()
        expect(page.locator(".lead")).to_contain_text("3 rows to look at")
        page.locator(".remark", has_text="not found").get_by_role("button", name="Place it").click()
        page.keyboard.type("52.15, 5.2\n")
        expect(page.locator(".lead")).to_contain_text("2 rows to look at")
        expect(page.get_by_label("Meaning of Street").locator("option:checked")).to_have_text("Street address")
        self.assertEqual(tiles.requests, [])
        with page.expect_response(lambda response: response.url.startswith(tiles.url)):
            page.get_by_label("Street map").check()
        self.button("Next").click()
        page.get_by_label("Where the routes start").fill("Depot Way 9, Oakham")
        self.search(self.button("Make the plan"))
        self.assertEqual(self.plan_now()["unserved"], [])

    def test_the_keyboard_alone_gets_from_the_token_to_a_moved_visit(self):
        self.serve()
        self.page = page = open_page(self, self.browser, self.server.address + "/")

        def reach(control):
            expect(control).to_be_enabled()
            for _ in range(150):
                if control.evaluate("element => element === document.activeElement"):
                    return page.keyboard
                page.keyboard.press("Tab")
            raise AssertionError(f"Tab does not reach {control}")

        reach(page.get_by_label("Token")).type("wrong\n")
        expect(page.get_by_role("alert")).to_contain_text("not this server's")
        reach(page.get_by_label("Token")).type(f"{TOKEN}\n")
        for name in "Coffee machines", "Next", "Make the plan", "Stop, and keep", re.compile(r"\d stops"):
            reach(self.button(name)).press("Enter")
        reach(page.locator("#side button.row").first).press("Enter")
        reach(page.get_by_label("To driver")).press("ArrowDown")
        page.keyboard.press("ArrowUp" if page.locator(".outcome").inner_text().startswith("Choose") else "Shift")
        reach(self.button("Move")).press("Enter")
        expect(self.button("Undo")).to_be_enabled()
