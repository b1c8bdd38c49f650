"""Travel from a road server on loopback: a fake one for the faults, and a real one where it is installed."""

import json
import os
import socket
import subprocess
import threading
import time
import unittest
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from program import QUICK, ProgramTest, rondo

ISLAND = (5.9, 52.0)


def metres(a, b):
    """Eastward is 100 km a degree, and westward twice that."""
    return None if (a == ISLAND) != (b == ISLAND) else abs(b[0] - a[0]) * (1e5 if b[0] > a[0] else 2e5)


class FakeOsrm(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.server.faults:
            return self.reply(*self.server.faults.pop(0))
        url = urlsplit(self.path)
        points = [tuple(map(float, point.split(","))) for point in url.path.split("/")[-1].split(";")]
        if url.path.startswith("/route"):
            line = [points[0], (5.5, 52.5), *points[1:]]
            answer = {"code": "Ok", "routes": [{"geometry": {"coordinates": line}}]}
            return self.reply(200, answer) if len(points) <= 4 else self.reply(400, {"code": "TooBig"})
        query = parse_qs(url.query, separator="&")
        sources, targets = ([points[int(i)] for i in query[key][0].split(";")] for key in ("sources", "destinations"))
        if len(sources) * len(targets) > 9:
            return self.reply(400, {"code": "TooBig"})
        table = [[metres(a, b) for b in targets] for a in sources]
        snaps = [{"distance": 2000 if point == ISLAND else 3} for point in sources]
        seconds = [[cell and cell / 10 for cell in row] for row in table]
        return self.reply(200, {"code": "Ok", "distances": table, "durations": seconds, "sources": snaps})

    def reply(self, status, body):
        if status is None:
            self.server.released.wait(60)
            return
        text = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(text)))
        self.end_headers()
        self.wfile.write(text)

    def log_message(self, *_):
        pass


class RoadTest(ProgramTest):
    def write_problem(self, port, points):
        sites = [{"id": str(index), "lon": lon, "lat": lat} for index, (lon, lat) in enumerate(points)]
        problem = {"horizon": {"days": 1}, "depots": sites[:1], "vehicles": [{"id": "van"}], "customers": sites[1:]}
        self.problem = self.folder / "problem.json"
        self.problem.write_text(
            json.dumps(problem | {"travel": {"metric": "osrm", "url": f"http://127.0.0.1:{port}/"}})
        )

    def rondo(self, command, *arguments):
        environment = os.environ | {"RONDO_CACHE": str(self.folder / "cache"), "no_proxy": "127.0.0.1"}
        return rondo(command, self.problem, *arguments, env=environment)

    def solve(self, *arguments):
        return self.rondo("solve", *QUICK, "-o", self.plan, *arguments)


class FakeServer(RoadTest):
    def setUp(self):
        super().setUp()
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), FakeOsrm)
        self.server.requests, self.server.faults, self.server.released = [], [], threading.Event()
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()
        self.addCleanup(self.stop)
        self.points = [(5 + index / 100, 52.0) for index in (0, 1, 2, 3, 4, 5, 6, 6)]
        self.write_problem(self.server.server_port, self.points)

    def stop(self):
        self.server.released.set()
        self.server.shutdown()
        self.server.server_close()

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

    def test_reports_follow_the_roads(self):
        report = self.folder / "map.geojson"
        self.expect(self.solve("--report", report), 0)
        line = json.loads(report.read_text())["features"][0]["geometry"]["coordinates"]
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
            ([(400, {"code": "NoSegment", "message": "Could not find a segment"})], "Could not find a segment"),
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


@unittest.skipUnless(os.environ.keys() >= {"RONDO_OSRM", "RONDO_MONACO"}, "see docs/architecture.md")
class RealServer(RoadTest):
    def setUp(self):
        super().setUp()
        package, graph = Path(os.environ["RONDO_OSRM"]), self.folder / "monaco.osrm"
        (self.folder / "monaco.osm.pbf").symlink_to(os.environ["RONDO_MONACO"])
        extract = ["-p", next(package.rglob("car.lua")), self.folder / "monaco.osm.pbf"]
        subprocess.run([package / "bin/osrm-extract", *extract], check=True, capture_output=True)
        subprocess.run([package / "bin/osrm-contract", graph], check=True, capture_output=True)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        command = [
            package / "bin/osrm-routed",
            "-i",
            "127.0.0.1",
            "-p",
            str(self.port),
            "--max-table-size",
            "20",
            graph,
        ]
        server = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        for _ in range(100):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    break
            time.sleep(0.1)

    def test_a_plan_agrees_with_the_servers_own_route(self):
        points = [(round(7.414 + i * 0.0005, 6), round(43.730 + i * 0.00042 + i % 5 * 0.0004, 6)) for i in range(45)]
        self.write_problem(self.port, points)
        report = self.folder / "map.geojson"
        self.expect(self.solve("--report", report), 0, "44 of 44")
        route = json.loads(self.plan.read_text())["routes"][0]
        stops = ";".join("{},{}".format(*points[i]) for i in [0, *(int(stop["id"]) for stop in route["stops"]), 0])
        url = f"http://127.0.0.1:{self.port}/route/v1/driving/{stops}?continue_straight=false"
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as answer:
            driven = json.load(answer)["routes"][0]
        self.assertAlmostEqual(route["distance"] * 1000 / driven["distance"], 1, delta=0.01)
        self.assertAlmostEqual(route["return"] * 60 / driven["duration"], 1, delta=0.01)
        self.assertGreater(len(json.loads(report.read_text())["features"][0]["geometry"]["coordinates"]), 500)
