"""Travel from a road server on loopback: a fake one, which can fail. test_map.py has a real one."""

import json
import os
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qs, urlsplit

from program import QUICK, ProgramTest, rondo
from stand_ins import start_server

ISLAND = (5.9, 52.0)
# The fake finds no road north of this latitude, and its table is negative from the first of these places to the second.
SHORE = 53
WRONG_LEG = ((5.0, 52.5), (5.01, 52.5))


def metres(a, b):
    """Eastward is 100 km a degree, and westward twice that."""
    return None if (a == ISLAND) != (b == ISLAND) else abs(b[0] - a[0]) * (1e5 if b[0] > a[0] else 2e5)


class FakeOsrm(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.server.login = self.headers["Authorization"]
        if self.server.faults:
            return self.reply(*self.server.faults.pop(0))
        url = urlsplit(self.path)
        points = [tuple(map(float, point.split(","))) for point in url.path.split("/")[-1].split(";")]
        if any(lat > SHORE for _, lat in points):
            return self.reply(400, {"code": "NoSegment", "message": "Could not find a segment for coordinate 0"})
        if url.path.startswith("/route"):
            line = [points[0], (5.5, 52.5), *points[1:]]
            answer = {"code": "Ok", "routes": [{"geometry": {"coordinates": line}, **self.server.route}]}
            return self.reply(200, answer) if len(points) <= 4 else self.reply(400, {"code": "TooBig"})
        query = parse_qs(url.query, separator="&")
        sources, targets = ([points[int(i)] for i in query[key][0].split(";")] for key in ("sources", "destinations"))
        if len(sources) * len(targets) > 9:
            return self.reply(400, {"code": "TooBig"})
        table = [[-700 if (a, b) == WRONG_LEG else metres(a, b) for b in targets] for a in sources]
        snaps = [{"distance": 2000 if point == ISLAND else 3} for point in sources]
        seconds = [[cell and cell / 10 for cell in row] for row in table]
        return self.reply(200, {"code": "Ok", "distances": table, "durations": seconds, "sources": snaps})

    def reply(self, status, body):
        if status is None:
            self.server.released.wait(60)
            return
        text = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Location", f"https://me:secret@roads.example{self.path}")
        self.send_header("Content-Length", str(len(text)))
        self.end_headers()
        self.wfile.write(text)

    def log_message(self, *_):
        pass


class FakeServer(ProgramTest):
    def write_problem(self, port, points):
        sites = [{"id": str(index), "lon": lon, "lat": lat} for index, (lon, lat) in enumerate(points)]
        problem = {"horizon": {"days": 1}, "depots": sites[:1], "vehicles": [{"id": "van"}], "customers": sites[1:]}
        self.problem = self.folder / "problem.json"
        self.problem.write_text(
            json.dumps(problem | {"travel": {"metric": "osrm", "url": f"http://127.0.0.1:{port}/"}})
        )

    def rondo(self, command, *arguments):
        return rondo(command, self.problem, *arguments, env=self.environment)

    def solve(self, *arguments):
        return self.rondo("solve", *QUICK, "-o", self.plan, *arguments)

    def setUp(self):
        super().setUp()
        self.environment = os.environ | {"RONDO_CACHE": str(self.folder / "cache")}
        self.server = start_server(self, FakeOsrm)
        self.server.released, self.server.route = threading.Event(), {}
        self.addCleanup(self.server.released.set)
        self.points = [(5 + index / 100, 52.0) for index in (0, 1, 2, 3, 4, 5, 6, 6)]
        self.write_problem(self.server.server_port, self.points)

    def test_the_table_comes_in_blocks_that_fit_and_then_from_the_cache(self):
        self.expect(self.solve(), 0, "cost       18.00")
        self.assertAlmostEqual(json.loads(self.plan.read_text())["routes"][0]["return"], 30)
        self.assertEqual(len(self.server.requests), 1 + 9)
        next((self.folder / "cache/osrm").iterdir()).write_text("damaged")
        self.expect(self.rondo("check", self.plan), 0, "valid")
        self.assertEqual(len(self.server.requests), 1 + 9 + 1)

    def test_an_unreachable_customer_is_left_out(self):
        self.write_problem(self.server.server_port, [*self.points, ISLAND])
        result = self.solve()
        self.expect(result, 1, "8 (impossible even alone): no road")
        self.assertIn('"8" by 2.0 km', result.stderr)

    def test_customers_without_any_road_are_named_and_the_others_served(self):
        self.write_problem(self.server.server_port, [*self.points[:2], (5, 54), *self.points[2:], (5, 55), (5, 56)])
        result = self.solve()
        self.expect(result, 1, "cost       18.00")
        self.assertRegex(result.stderr, '3 place.s. lie off the road map.*: "10", "2", "9"\n')
        unserved = json.loads(self.plan.read_text())["unserved"]
        self.assertEqual({one["id"]: one["reason"] for one in unserved}, dict.fromkeys(["2", "9", "10"], "no_road"))

    def test_a_depot_without_any_road_is_bad_input_unless_no_place_has_one(self):
        self.write_problem(self.server.server_port, [(5, 54), *self.points])
        self.expect(self.solve(), 2, '"0" lies off the road map, where the server finds no road')
        self.write_problem(self.server.server_port, [(5, 54), (5, 55)])
        self.expect(self.solve(), 3, "no road near any of the places")

    def test_a_table_without_routes_leaves_its_customers_out(self):
        self.server.faults = [(400, {"code": "NoTable"})]
        self.expect(self.solve(), 1, "no road")

    def test_a_negative_cell_is_the_routes_or_else_an_estimate_with_a_warning(self):
        self.write_problem(self.server.server_port, WRONG_LEG)
        # The way back is 2 km, and the straight line 0.677 km.
        result = self.solve()
        self.expect(result, 0, f"cost       {2 + 1.3 * 0.677:.2f}")
        self.assertIn('negative distance or time for 1 leg(s), such as from "0" to "1"', result.stderr)
        self.server.route = {"distance": 1500, "duration": 100}
        self.environment["RONDO_CACHE"] += "-new"
        result = self.solve()
        self.expect(result, 0, "cost       3.50")
        self.assertEqual(result.stderr, "")
        self.assertAlmostEqual(json.loads(self.plan.read_text())["routes"][0]["return"], 5)

    def test_a_profile_reaches_the_server_of_the_flag_with_a_warning_that_it_may_be_ignored(self):
        flags = "--set", 'travel={"profile": "cycling"}', "--roads", self.server.url
        result = self.solve(*flags)
        self.expect(result, 0)
        self.assertIn("the profile that its map was prepared for", result.stderr)
        self.assertEqual({path.split("/")[3] for path in self.server.requests}, {"cycling"})
        self.assertEqual(json.loads(self.rondo("convert", "-o", "-", *flags).stdout)["travel"], {"profile": "cycling"})
        self.expect(self.solve(*flags[:2]), 2, "add --map FILE or --roads URL")
        self.expect(self.solve(*flags, "--set", "travel.timeout=0"), 2, "seconds from 0.01")

    def test_reports_follow_the_roads(self):
        report = self.folder / "map.geojson"
        self.expect(self.solve("--report", report), 0)
        written = json.loads(report.read_text())
        self.assertIn("© OpenStreetMap contributors", written["plan"]["attribution"])
        line = written["features"][0]["geometry"]["coordinates"]
        self.assertEqual((line[0], line[1], line[-1]), ([5, 52], [5.5, 52.5], [5, 52]))

    def test_a_passing_fault_is_retried(self):
        self.server.faults = [(503, "busy"), (429, "slow down")]
        self.expect(self.solve(), 0, "cost       18.00")

    def test_a_lasting_fault_is_status_3_with_its_cause(self):
        self.plan.write_text("old")
        for faults, cause in [
            ([(500, "")] * 3, "HTTP status 500, on the last of 3 attempts"),
            ([(None, "")] * 3, "Timeout"),
            ([(404, "<html>")], "(HTTP status 404) is not OSRM's"),
            ([(200, {"code": "Ok", "distances": [[0]], "durations": [[0]]})], "wrong size"),
            ([(400, {"code": "InvalidOptions", "message": "Bad annotations"})], "Bad annotations"),
        ]:
            self.server.requests.clear()
            self.server.faults = list(faults)
            patience = 0.2 if faults[0][0] is None else 30
            self.expect(self.solve("--set", f"travel.timeout={patience}"), 3, cause)
            self.assertEqual(len(self.server.requests), len(faults))
        self.assertEqual(self.plan.read_text(), "old")

    def test_a_server_that_is_down_is_status_3(self):
        with socket.socket() as silent:
            silent.bind(("127.0.0.1", 0))
            self.write_problem(silent.getsockname()[1], self.points)
            self.expect(self.solve(), 3, "connect")

    def test_bad_input_and_conversion_never_reach_the_server(self):
        self.expect(self.solve("--set", "travel.url=null"), 2, "no default road server")
        self.expect(self.solve("--set", "travel.url=localhost"), 2, "http://localhost:5000")
        self.expect(self.solve("--set", "customers.1.service=-1"), 2, "negative")
        self.expect(self.rondo("convert", "-o", "-"), 0, '"osrm"')
        self.assertEqual(self.server.requests, [])

    def test_a_redirect_or_a_refusal_is_named_as_such(self):
        for status, cause in (301, 'redirects (HTTP status 301) to "https://roads.example"'), (401, "refuses access"):
            self.server.faults = [(status, "<html>")]
            self.expect(self.solve(), 3, cause)
        self.assertEqual(len(self.server.requests), 2)

    def test_loopback_never_goes_through_a_proxy(self):
        proxy = start_server(self, FakeOsrm)
        self.environment |= {"http_proxy": proxy.url, "ALL_PROXY": proxy.url, "no_proxy": "", "NO_PROXY": ""}
        for host in "127.0.0.1", "LocalHost":
            self.expect(self.solve("--roads", f"http://{host}:{self.server.server_port}"), 0, "cost       18.00")
        self.assertEqual(proxy.requests, [])

    def test_a_password_reaches_the_server_and_no_message_or_file(self):
        url = f"http://me:hunter2{'x' * 70}@127.0.0.1:{self.server.server_port}"
        results = [self.solve("--set", f"travel.url={url}", "--report", self.folder / "plan.html")]
        self.assertIn("Basic bWU6aHVudGVyM", self.server.login)
        for name in "written.json", "written.xlsx":
            results.append(self.rondo("convert", "--set", f"travel.url={url}", "-o", self.folder / name))
        results.append(rondo("convert", self.folder / "written.xlsx", "-o", "-"))
        self.assertIn(f"http://127.0.0.1:{self.server.server_port}", results[-1].stdout)
        self.server.faults = [(401, "")] * 2
        for bad in url + "/other", url + "?", url[1:], url[7:], url.replace("hunter2", "p@ss/hunter2 "), f'"{url}\\':
            results += [self.solve("--set", f"travel.url={bad}"), self.solve("--roads", bad)]
            self.assertEqual([result.returncode > 1 for result in results[-2:]], [True, True], bad)
        said = "".join(result.stdout + result.stderr for result in results)
        self.assertNotIn("hunter2", said + "".join(file.read_text("latin-1") for file in self.folder.rglob("*.*")))

    def test_the_cache_drops_what_is_old_or_too_much_and_nothing_else(self):
        cache = self.folder / "cache/osrm"
        cache.mkdir(parents=True)
        old, large, fresh, foreign = (cache / f"{name}.json" for name in ("a" * 32, "b" * 32, "c" * 32, "notes"))
        for file, days, size in (old, 31, 1), (large, 2, 1 << 30), (fresh, 1, 1), (foreign, 99, 1):
            file.touch()
            os.truncate(file, size)
            os.utime(file, (time.time() - days * 86400,) * 2)
        self.expect(self.solve(), 0)
        self.assertEqual([file.exists() for file in (old, large, fresh, foreign)], [False, False, True, True])
