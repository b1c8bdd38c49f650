"""What a server keeps when it is killed, and what later versions must open."""

import signal

from program import TESTS, rondo
from served import FORTNIGHT, ServerTest, visits


class Store(ServerTest):
    def test_no_accepted_job_and_no_finished_plan_is_lost(self):
        for how in signal.SIGKILL, signal.SIGTERM:
            server = self.serve()
            finished = server.plan(**FORTNIGHT)
            server.ask("POST", f"{finished}/edits", {"notes": {"kept": True}})
            plan = server.ask("GET", f"{finished}/plan.json").body
            running, queued = server.add_slow(), server.add(**FORTNIGHT)
            server.end(how)
            self.assertEqual(server.process.returncode, 0 if how == signal.SIGTERM else -how)

            server = self.serve()
            self.assertEqual(server.ask("GET", f"{finished}/plan.json").body, plan)
            self.assertEqual(server.ask("GET", finished).json["notes"], {"kept": True})
            server.wait(running, "running")
            server.ask("POST", f"{running}/stop")
            self.assertEqual([server.wait(job)["state"] for job in (running, queued)], ["done", "done"])
            server.end()

    def test_a_job_during_which_the_server_keeps_dying_fails_and_lets_the_others_run(self):
        self.serve()
        deadly, other = self.server.add_slow(), self.server.add(**FORTNIGHT)
        for _ in range(8):
            self.server.wait(deadly, "running")
            self.server.end(signal.SIGKILL)
            self.serve()
        self.assertIn("ended 8 times", self.server.wait(deadly)["message"])
        self.assertEqual(self.server.wait(other)["state"], "done")

    def test_the_database_of_each_version_opens_whole(self):
        dumps = sorted(TESTS.glob("stored/version-*/server.sql"))
        self.assertTrue(dumps)
        for dump in dumps:
            with self.database() as database:
                database.executescript(dump.read_text())
            server = self.serve()
            queued, edited = (f"/v1/jobs/{job['id']}" for job in server.ask("GET", "/v1/jobs").json["jobs"])
            self.assertEqual(server.wait(queued)["state"], "done")
            self.assertEqual(server.ask("GET", edited).json["notes"], {"lockDays": ["a"]})
            self.assertEqual(visits(server.ask("GET", f"{edited}/plan.json").json, "a"), [(2, "vehicle")])
            self.assertIn(
                b"Acorn",
                server.ask("GET", f"{queued}/comparison.csv").body + server.ask("GET", f"{edited}/plan.csv").body,
            )
            server.ask("DELETE", f"{edited}/edits/last")
            self.assertEqual(visits(server.ask("GET", f"{edited}/plan.json").json, "a"), [(1, "vehicle")])
            if dump.parent.name != "version-1":
                self.assert_has_stored_firm(server)
            server.end()
            (self.folder / "data/rondo.sqlite").unlink()

    def assert_has_stored_firm(self, server):
        [firm] = (f"/v1/firms/{firm['id']}" for firm in server.ask("GET", "/v1/firms").json["firms"])
        tables = server.ask("GET", f"{firm}/tables").json
        self.assertEqual([row["id"] for row in tables["customers"]["rows"]], list("abcd"))
        self.assertEqual(tables["calendar"][0]["from"], "2026-01-20")
        days = server.ask("GET", f"{firm}/days", from_="2026-01-05", to="2026-01-11", customer="a").json["days"]
        self.assertEqual(days[0]["stops"][0]["reason"], "shut")

    def test_a_newer_or_a_foreign_database_is_refused_and_left_alone(self):
        self.serve().end()
        for change, text in (
            ("PRAGMA user_version = 99", "newer Rondo"),
            ("PRAGMA application_id = 7", "not a database of Rondo's"),
        ):
            with self.database() as database:
                database.execute(change)
            before = (self.folder / "data/rondo.sqlite").read_bytes()
            self.expect(rondo("serve", "--port", 0, "--no-browser", "--data", self.folder / "data"), 2, text)
            self.assertEqual((self.folder / "data/rondo.sqlite").read_bytes(), before)
