"""--map with OSRM's real programs, on a tiny map."""

import json
import os
import subprocess
import unittest
from pathlib import Path

from program import RONDO, ProgramTest, rondo
from served import wait_until
from stand_ins import ACROSS_THE_RIVER, HAS_OSRM, Search, start_server, write_map


def write_map_with_island(path):
    """A ladder of 200 rungs has enough streets to be OSRM's mainland. One more street lies 8 km north of it."""
    points = [(side / 500, rung / 5000) for side in range(2) for rung in range(200)] + [(0.074, 0), (0.074, 0.01)]
    ways = [range(200), range(200, 400), *((rung, 200 + rung) for rung in range(200)), (400, 401)]
    text = "".join(
        f'<node id="{k + 1}" version="1" lat="{lat}" lon="{10 + lon}"/>' for k, (lat, lon) in enumerate(points)
    )
    for number, way in enumerate(ways, 1):
        nodes = "".join(f'<nd ref="{k + 1}"/>' for k in way)
        text += f'<way id="{number}" version="1">{nodes}<tag k="highway" v="residential"/></way>'
    path.write_text(f'<osm version="0.6">{text}</osm>')


class MapTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.list, self.map = self.folder / "list.csv", write_map(self.folder / "the river.osm")
        self.list.write_text(ACROSS_THE_RIVER)
        self.environment = os.environ | {"RONDO_CACHE": str(self.folder / "cache")}

    def solve(self, *flags, depot="0,10"):
        return rondo(
            "solve",
            self.list,
            "--depot",
            depot,
            "--map",
            self.map,
            "--iterations",
            10,
            "-o",
            self.plan,
            *flags,
            env=self.environment,
        )

    def cost(self):
        return json.loads(self.plan.read_text())["cost"]


class WithoutOsrm(MapTest):
    def test_the_message_says_how_to_install_it(self):
        self.environment["RONDO_OSRM"] = str(self.folder)
        self.expect(self.solve(), 3, "--no-deps osrm-bindings")
        self.map.unlink()
        self.expect(self.solve(), 2, "is no file")


@unittest.skipUnless(HAS_OSRM, "needs OSRM's programs in RONDO_OSRM")
class WithOsrm(MapTest):
    def road_servers(self, process):
        """The process's children, which any of its threads may have started."""
        return [
            int(id) for file in Path(f"/proc/{process.pid}/task").glob("*/children") for id in file.read_text().split()
        ]

    def test_the_map_is_prepared_once_and_again_when_it_changes(self):
        report = self.folder / "routes.geojson"
        first = self.solve("--report", report)
        self.expect(first, 0)
        self.assertIn("preparing", first.stderr)
        # There and back are four times 0.02 degrees along the streets, and twice 0.002 on the bridge.
        self.assertAlmostEqual(self.cost(), 0.084 * 111.3, delta=0.05)
        self.assertIn([10.02, 0.002], json.loads(report.read_text())["features"][0]["geometry"]["coordinates"])
        self.assertNotIn("preparing", self.solve().stderr)
        write_map(self.map, bridge=0.03)
        self.assertIn("preparing", self.solve().stderr)
        self.assertAlmostEqual(self.cost(), 0.124 * 111.3, delta=0.05)
        self.assertEqual(
            {path.name for path in self.folder.iterdir()},
            {"cache", "list.csv", "plan.json", report.name, self.map.name},
        )

    def test_places_off_the_map_are_all_named_and_not_driven_to(self):
        self.list.write_text(ACROSS_THE_RIVER + "far,0.3,10\nfarther,0.5,10\nfield,0.012,10\n")
        result = self.solve()
        self.expect(result, 1)
        self.assertRegex(
            result.stderr,
            r'off the road map.*"farther" by 55\.\d km, "far" by 3\d\.\d km\n.*far from any road.*"field" by 1\.1 km',
        )
        self.assertEqual(
            [(one["id"], one["reason"]) for one in json.loads(self.plan.read_text())["unserved"]],
            [("far", "no_road"), ("farther", "no_road")],
        )
        self.expect(self.solve(depot="0.3,10"), 2, '"depot" lies off the road map')

    def test_a_customer_on_an_island_is_left_out_even_if_it_is_alone_in_its_block(self):
        write_map_with_island(self.map)
        mainland = "".join(f"{k},0,{10.001 + k / 3000}\n" for k in range(99))
        self.list.write_text(f"ID,Latitude,Longitude\n{mainland}island,0.074,10.005\n")
        result = self.solve()
        self.expect(result, 1)
        self.assertRegex(result.stderr, r'off the road map.*"island" by 8\.0 km')
        unserved = json.loads(self.plan.read_text())["unserved"]
        self.assertEqual([(one["id"], one["reason"]) for one in unserved], [("island", "no_road")])

    def test_the_map_is_prepared_for_the_profile(self):
        def speed(*flags):
            self.expect(self.solve(*flags), 0)
            return 60 * self.cost() / json.loads(self.plan.read_text())["routes"][0]["return"]

        self.assertGreater(speed("--service", 0), 18)
        for profile, expected in ("cycling", 15), ("foot", 5):
            self.assertAlmostEqual(speed("--service", 0, "--set", f"travel.profile={profile}"), expected, delta=1)
        own_server = "--set", f"travel.url={start_server(self, Search).url}", "--set", "travel.profile=walking"
        self.assertAlmostEqual(speed("--service", 0, *own_server), 5, delta=1)
        self.assertNotIn("preparing", self.solve().stderr)
        self.expect(self.solve("--set", "travel.profile=truck"), 2, "write driving, cycling or walking")

    def test_a_file_that_is_no_map_is_bad_input(self):
        self.map.write_text("<osm")
        self.expect(self.solve(), 2, "OSRM cannot read")
        self.map = self.list
        self.expect(self.solve(), 2, "not named like a map")

    def test_the_road_server_is_on_loopback_and_ends_with_rondo_however_that_ends(self):
        for end in subprocess.Popen.terminate, subprocess.Popen.kill:
            command = [RONDO, "serve", "--port", "0", "--no-browser", "--data", self.folder / "data", "--map", self.map]
            with subprocess.Popen(
                command, env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            ) as server:
                self.addCleanup(server.kill)
                server.stdout.readline()
                words = [Path(f"/proc/{id}/cmdline") for id in self.road_servers(server)]
                commands = [file.read_bytes() for file in words]
                end(server)
            self.assertRegex(b"\n".join(commands), b"^[^\n]*osrm-routed\0--ip\x00127.0.0.1\0[^\n]*$")
            wait_until(lambda file=words[0]: subprocess.run(["cat", file], capture_output=True).stdout == b"")
