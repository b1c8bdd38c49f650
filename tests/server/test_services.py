"""A server with a map or a geocoder."""

import unittest

from served import FIRM, ServerTest, wait_until
from stand_ins import ACROSS_THE_RIVER, ADDRESS_LIST, HAS_OSRM, Search, start_server, write_map


class Services(ServerTest):
    def test_a_job_keeps_the_places_that_were_found_for_it(self):
        geocoder = start_server(self, Search)
        server = self.serve("--geocoder", geocoder.url, "--geocoder-rate", 1000)
        job = server.plan(ADDRESS_LIST, iterations=100, **FIRM)
        status = server.ask("GET", job).json
        self.assertEqual((status["unserved"], len(geocoder.requests)), (1, 6))
        self.assertIn('row 7: the address "No Street 6, Oakham" was not found', "\n".join(status["warnings"]))
        server.end()
        self.assertIn("5.16", self.serve().ask("GET", f"{job}/plan.geojson").body.decode())

    def test_previews_look_up_a_few_addresses_at_a_time(self):
        geocoder = start_server(self, Search)
        server = self.serve("--geocoder", geocoder.url, "--geocoder-rate", 2)

        def outcomes():
            return [
                one["outcome"] for one in server.ask("POST", "/v1/previews", ADDRESS_LIST, **FIRM).json["addresses"]
            ]

        self.assertIn("pending", outcomes())
        wait_until(lambda: "pending" not in outcomes())
        self.assertEqual(outcomes(), ["found", "found", "doubtful", "doubtful", "doubtful", "missing", "found"])
        self.assertEqual(len(geocoder.requests), 6)

    def test_previews_get_past_an_address_on_which_the_geocoder_fails(self):
        server = self.serve("--geocoder", start_server(self, Search).url, "--geocoder-rate", 0.9)
        rows = "ID,Street,Town\nbad,Trouble Road 1,Oakham\ngood,Depot Way 9,Oakham\n"
        previews = [server.ask("POST", "/v1/previews", rows, **FIRM).json for _ in range(2)]
        self.assertEqual([one["outcome"] for one in previews[1]["addresses"]], ["missing", "found"])

    def test_a_geocoder_that_fails_fails_only_its_job_and_shows_no_password(self):
        geocoder = start_server(self, Search)
        geocoder.faults = [(401, "")] * 2
        server = self.serve("--geocoder", geocoder.url.replace("//", "//me:hunter2@"), "--geocoder-rate", 1000)
        self.refused(server.ask("POST", "/v1/previews", ADDRESS_LIST, **FIRM), 503, f"{geocoder.url} failed")
        failed = server.add(ADDRESS_LIST, **FIRM)
        self.assertIn("HTTP status 401", server.wait(failed)["message"])
        self.refused(server.ask("GET", f"{failed}/plan.json"), 409, "failed")
        server.plan(ADDRESS_LIST, iterations=100, **FIRM)
        said = server.ask("GET", "/v1/server").body.decode() + server.end()
        self.assertNotIn("hunter2", said + "".join(file.read_text("latin-1") for file in self.folder.rglob("*.*")))

    @unittest.skipUnless(HAS_OSRM, "needs OSRM's programs in RONDO_OSRM")
    def test_jobs_drive_on_the_map_unless_they_decline(self):
        server = self.serve("--map", write_map(self.folder / "river.osm"))
        by_road = server.plan(ACROSS_THE_RIVER, depot="0,10", iterations=10)
        straight = server.plan(ACROSS_THE_RIVER, depot="0,10", iterations=10, straight_lines="true")
        self.assertAlmostEqual(server.ask("GET", by_road).json["cost"], 9.35, delta=0.05)
        self.assertLess(server.ask("GET", straight).json["cost"], 1)
        self.assertIn("10.02", server.ask("GET", f"{by_road}/plan.geojson").body.decode())
        server.end()
        server = self.serve()
        self.assertEqual(
            [server.ask("GET", path).status for path in (f"{by_road}/plan.json", f"{straight}/plan.csv")], [200, 200]
        )
        self.refused(server.ask("GET", f"{by_road}/plan.csv"), 409, "--map")
