"""The HTML report in a headless browser, used as a reader would."""

import html
import json
import os
import re
import subprocess
import unittest

import test_exceptions
import test_reports
from browser import BROWSER, QUIET

READER = """<script>
const seen = { errors: [] };
window.onerror = (message) => { seen.errors.push(message); };
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent);
const click = (selector, text) => all(selector).find((element) => element.textContent.includes(text)).click();
const type = (text) => { byId("search").value = text; byId("search").dispatchEvent(new Event("input")); };
seen.title = document.title;
seen.pins = texts("#map .pin");
click("#days button", "5 Jan");
click("#side button", "3 stops");
seen.stops = texts("#side .row");
for (const pin of all("#map .pin")) pin.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
seen.tips = texts(".leaflet-tooltip");
type("CAFE");
click("#matches button", "002");
seen.card = texts("#side h2, #side .row");
click("#tabs button", "Calendar");
seen.found = texts(".calendar .visit");
type("");
seen.calendar = texts(".calendar .visit");
click("#tabs button", "Arrival times");
seen.arrivals = all(".arrivals .dot").map((mark) => mark.title);
seen.figures = texts("#figures div");
click("#tabs button", "Timeline");
seen.bars = all(".timeline svg").length;
click("#tabs button", "Load and hours");
seen.loads = texts(".meter .number");
click("#tabs button", "Left out");
seen.unserved = texts("#view h2, #view td");
click("#tabs button", "Driver sheets");
click("#days button", "All");
seen.sheets = texts(".sheet h2");
seen.names = texts(".sheet td:nth-child(3) b");
seen.foreign = all("body img, body i, #title *").length + performance.getEntriesByType("resource").length;
seen.tiles = byId("tiles").checked;
document.body.replaceChildren(el("pre", { id: "seen" }, JSON.stringify(seen)));
</script></body>"""


EXCEPTIONS_READER = """<script>
const seen = { errors: [] };
window.onerror = (message) => { seen.errors.push(message); };
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent);
const click = (selector, text) => all(selector).find((element) => element.textContent.includes(text)).click();
seen.figures = texts("#figures div");
click("#side button", "2 stops");
seen.stops = texts("#side .exception");
click("#tabs button", "Exceptions (3)");
seen.list = texts("#view td");
seen.foreign = all("body i").length;
click("#view button", "Caf");
seen.card = texts("#side p:has(.exception)");
click("#tabs button", "Driver sheets");
seen.sheets = texts(".sheet .exception");
document.body.replaceChildren(el("pre", { id: "seen" }, JSON.stringify(seen)));
</script></body>"""


def read_page(test, reader):
    """What the script `reader` has seen in the test's page."""
    page = test.report("html")
    page.write_text(page.read_text().replace("</body>\n</html>", reader))
    command = [BROWSER, "--headless", *QUIET, f"--user-data-dir={test.folder / 'profile'}", "--window-size=1300,800"]
    command += ["--no-sandbox"] if os.geteuid() == 0 else []
    shown = subprocess.run([*command, "--dump-dom", page.as_uri()], capture_output=True, text=True, timeout=120)
    found = re.search(r'<pre id="seen">(.*?)</pre>', shown.stdout, re.DOTALL)
    test.assertTrue(found, shown.stderr[-2000:])
    return json.loads(html.unescape(found[1]))


@unittest.skipUnless(BROWSER, "needs Chromium")
class PageWithExceptions(test_exceptions.EventfulTest):
    def test_they_are_listed_and_marked(self):
        seen = read_page(self, EXCEPTIONS_READER)
        self.assertEqual((seen["errors"], seen["foreign"]), ([], 0))
        self.assertLessEqual({"Exceptions3", "Frozen untilMon 4 Jan 2027"}, set(seen["figures"]))
        self.assertEqual(seen["stops"], ["Moved"])
        moved = [test_exceptions.NAME, "a", "Moved", "Mon 2027-01-04", "Tue 2027-01-05", "<i>a holiday</i>"]
        self.assertEqual(seen["list"][:6], moved)
        self.assertEqual(seen["list"][-4:], ["Skipped", "Tue 2027-01-12", "not made", "it is closed"])
        self.assertEqual(seen["card"], ["Moved <i>a holiday</i>", "Stand-in van-1 is off"])
        self.assertEqual(seen["sheets"], ["Moved from Mon 2027-01-04"])


@unittest.skipUnless(BROWSER, "needs Chromium")
class Page(test_reports.ReportTest):
    def test_every_view_shows_the_plan_as_text_without_the_network(self):
        seen = read_page(self, READER)
        self.assertEqual((seen["errors"], seen["foreign"], seen["tiles"]), ([], 0, False))
        self.assertEqual(seen["title"], "<b>rounds</b>")
        self.assertEqual(sorted(seen["pins"]), ["1", "2", "3", "D"])
        self.assertEqual(seen["stops"][0], "1=1+108:50\N{EN DASH}09:10")
        self.assertIn("Break", seen["stops"][1])
        self.assertIn("10:50 " + test_reports.NAMES[1], seen["tips"])
        self.assertEqual(seen["card"][0], test_reports.NAMES[2])
        self.assertIn("Tue 5 Jan, 12:50", seen["card"][2])
        self.assertEqual(seen["found"], ["12:50"] * 2)
        self.assertEqual(seen["calendar"], ["08:50"] * 2 + ["10:50"] * 2 + ["12:50"] * 2)
        self.assertEqual(seen["arrivals"][:2], ["Mon 4 Jan, 08:50, a/b:<i>", "Tue 5 Jan, 08:50, a/b:<i>"])
        self.assertLessEqual({"Crossings0", "Several drivers0"}, set(seen["figures"]))
        self.assertEqual(seen["bars"], 2)
        self.assertEqual(seen["loads"][2::3], ["30", "15", "15"])
        self.assertEqual(seen["unserved"][:3], ["Visits not made (1 of 7)", "Impossible even alone (1)", "shut"])
        self.assertEqual(seen["sheets"], ["a/b:<i>Mon 4 Jan 2027", "a/b:<i>Tue 5 Jan 2027"])
        self.assertEqual(seen["names"], test_reports.NAMES * 2)
