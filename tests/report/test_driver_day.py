"""A driver's day in the HTML report: on a phone, on paper, and with a night away."""

import json
import re
import unittest

from browser import BROWSER, PHONE, expect, fits_the_screen, open_page, start_browser
from program import ProgramTest, rondo


@unittest.skipUnless(BROWSER, "needs Chromium")
class DriverDay(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser(cls)

    def open(self, stops_by_day, **options):
        """The first day ends with a night away."""
        shop = {
            "windows": [["06:00", "12:00"], ["12:30", "22:00"]],
            "demand": {"kg": 5},
            "pickup": {"kg": 2},
            "meta": {"Street": "Long Mill Lane 100"},
        }
        ids = [[f"{day}-{stop}" for stop in range(count)] for day, count in enumerate(stops_by_day)]
        customers = [
            shop | {"id": id, "name": f"Corner Bakery {id}", "lat": 52.1, "lon": 5 + index / 1000}
            for day in ids
            for index, id in enumerate(day)
        ]
        van = {"id": "van", "capacity": {"kg": 900}, "nights": {"max": 1, "cost": 90}}
        problem = {
            "horizon": {"days": len(ids)},
            "depots": [{"id": "base", "lat": 52, "lon": 5}],
            "vehicles": [van],
            "customers": customers,
        }
        routes = [
            {"day": day + 1, "vehicle": "van", "overnight": day == 0, "stops": stops} for day, stops in enumerate(ids)
        ]
        source, page = self.folder / "problem.json", self.folder / "page.html"
        source.write_text(json.dumps(problem))
        self.plan.write_text(json.dumps({"routes": routes}))
        self.expect(rondo("report", source, self.plan, "-o", page), 0)
        return open_page(self, self.browser, page.as_uri() + "#view=sheets&day=all", **options)

    def test_each_day_prints_on_one_page(self):
        page = self.open([3, 18, 25, 34, 55])
        for paper in "A4", "Letter":
            self.assertEqual(len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))), 5, paper)

    def test_no_view_is_wider_than_a_phone_and_a_sheet_needs_no_scrolling_sideways(self):
        page = self.open([3, 3], device=PHONE)
        self.assertTrue(page.locator("#view").evaluate("view => view.scrollWidth <= view.clientWidth"))
        for tab in page.get_by_role("tab").all():
            tab.click()
            self.assertTrue(fits_the_screen(page), tab.inner_text())

    def test_a_night_and_the_pickups_are_shown(self):
        page = self.open([2, 1])
        expect(page.locator(".aside td:nth-child(3)")).to_have_text(
            [
                "Leave base",
                "Night away at Corner Bakery 0-1",
                "Leave Corner Bakery 0-1, after the night there",
                "Arrive at base",
            ]
        )
        expect(page.locator(".sheet").last.locator("tr:not(.aside) .load")).to_have_text(["5", "2"])
        page.get_by_role("tab", name="Map").click()
        page.get_by_role("button", name="night away").click()
        expect(page.locator("#map .night")).to_have_count(1)
        expect(page.locator("#side")).to_contain_text("Night away at Corner Bakery 0-1")
