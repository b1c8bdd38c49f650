"""The street map of a report that is opened from disk, against a stand-in for a server of tiles."""

import os
import unittest
from http.server import BaseHTTPRequestHandler

from browser import BROWSER, open_page, start_browser
from playwright.sync_api import expect
from program import ProgramTest, rondo
from stand_ins import ACROSS_THE_RIVER, HAS_OSRM, start_server, write_map

TILE = b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0H255V255" fill="#cde"/></svg>'


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers["Referer"]))
        status, body = (403, b"") if self.path.startswith("/strict") else (200, TILE)
        self.send_response(status)
        self.send_header("Content-Type", "image/svg+xml")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class ReportTest(ProgramTest):
    def solve(self, *flags):
        source, self.report = self.folder / "list.csv", self.folder / "rounds.html"
        source.write_text(ACROSS_THE_RIVER)
        flags = "--depot", "0,10", "--iterations", 10, "--report", self.report, *flags
        return rondo("solve", source, *flags, env=os.environ | {"RONDO_CACHE": str(self.folder / "cache")})


class Flag(ReportTest):
    def test_a_bad_address_is_refused_and_not_repeated(self):
        for bad in "somewhere", "http://localhost/a.png", "http://me:hunter2@localhost/{z}", 'http://localhost"/{z}':
            result = self.solve("--tiles", bad)
            self.expect(result, 2, "--tiles: is no address of tiles")
            self.assertNotIn("hunter2", result.stderr)

    def test_the_page_may_load_images_from_that_server_alone(self):
        for tiles, allowed in ("http://t{s}.localhost:1/{z}/{x}/{y}", "http://*.localhost:1"), ("none", ""):
            self.expect(self.solve("--tiles", tiles), 0)
            self.assertIn(f'img-src data: {allowed}"', self.report.read_text())
            self.assertNotIn("https://tile.openstreetmap.org", self.report.read_text())


@unittest.skipUnless(BROWSER, "needs Chromium")
class StreetMap(ReportTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser(cls)

    def show_tiles(self, path):
        self.server = start_server(self, Tiles)
        self.expect(self.solve("--tiles", self.server.url + path), 0)
        page = open_page(self, self.browser, self.report.as_uri(), others=[self.server.url])
        self.assertEqual((self.server.requests, page.locator("#map").get_by_text("OpenStreetMap").count()), ([], 0))
        page.get_by_label("Street map").check()
        return page

    def test_the_images_come_from_the_server_of_the_flag(self):
        page = self.show_tiles('/{z}/{x}/{y}.png?key="</script>')
        expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
        self.assertRegex(self.server.requests[0][0], r"^/\d+/\d+/\d+\.png\?key=%22%3C/script%3E$")
        expect(page.locator("#map")).to_contain_text("© OpenStreetMap contributors")
        expect(page.locator("#map .warning")).to_have_count(0)

    def test_a_note_explains_images_that_fail_while_the_street_map_is_on(self):
        page = self.show_tiles("/strict/{z}/{x}/{y}.png")
        for text in "did not load", "sends no Referer", "--tiles URL":
            expect(page.locator("#map .warning")).to_contain_text(text)
        self.assertIsNone(self.server.requests[0][1])
        page.get_by_label("Street map").uncheck()
        expect(page.locator("#map .warning")).to_have_count(0)

    def test_openstreetmaps_refusal_is_explained_although_it_is_an_image(self):
        page = self.show_tiles("/tile.openstreetmap.org/{z}/{x}/{y}.png")
        expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
        expect(page.locator("#map .warning")).to_contain_text("sends no Referer")
        page.get_by_role("button", name="Close").click()
        with page.expect_response(lambda response: response.url.startswith(self.server.url)):
            page.get_by_role("button", name="Zoom in").click()
        expect(page.locator("#map .warning")).to_have_count(0)

    @unittest.skipUnless(HAS_OSRM, "needs OSRM's programs in RONDO_OSRM")
    def test_roads_are_credited_without_any_street_map(self):
        self.expect(self.solve("--tiles", "none", "--map", write_map(self.folder / "river.osm")), 0)
        page = open_page(self, self.browser, self.report.as_uri())
        expect(page.locator("#map")).to_contain_text("© OpenStreetMap contributors")
        expect(page.get_by_label("Street map")).to_have_count(0)
