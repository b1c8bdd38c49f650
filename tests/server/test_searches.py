"""Each search has a process of its own, whose end harms no other job, and which ends with the server."""

import os
import resource
import signal

from program import rondo
from served import FORTNIGHT, LIST, ServerTest, has_ended, wait_until


class Searches(ServerTest):
    def test_a_crash_fails_that_job_alone_and_is_named(self):
        server = self.serve("--workers", 2)
        other = server.add_slow()
        (bystander,) = server.searches()
        for how, text in (signal.SIGABRT, "crashed (signal 6, Aborted)"), (signal.SIGKILL, "killed from outside"):
            job = server.add_slow()
            (search,) = set(server.searches()) - {bystander}
            resource.prlimit(search, resource.RLIMIT_CORE, (0, 0))
            os.kill(search, how)
            status = server.wait(job)
            self.assertEqual(status["state"], "failed")
            self.assertIn(text, status["message"])
        server.plan(**FORTNIGHT)
        self.assertEqual(server.searches(), [bystander])
        server.ask("POST", f"{other}/stop")
        self.assertEqual(server.wait(other)["state"], "done")

    def test_a_search_beyond_its_memory_fails_and_names_the_limit(self):
        server = self.serve("--memory", 16)
        self.assertEqual(server.ask("GET", "/v1/server").json["limits"]["memory_bytes"], 16 << 20)
        large = rondo("generate", "periodic", "--customers", 20_000).stdout
        # A method other than the search is tried before the job is accepted, and that trial needs too much as well.
        for flags in {}, {"method_": "tempering"}:
            self.assertIn("limit of 16 MiB of memory", server.wait(server.add(large, time=600, **flags))["message"])
        self.assertEqual(server.searches(), [])
        if not os.environ.get("RONDO_SANITIZE"):
            server.plan(LIST, **FORTNIGHT)

    def test_a_search_that_hangs_ends_with_its_job_or_with_the_server(self):
        for how in None, signal.SIGTERM, signal.SIGKILL:
            server = self.serve("--workers", 2)
            job = server.add_slow()
            searches = server.searches()
            self.assertTrue(searches)
            for search in searches:
                os.kill(search, signal.SIGSTOP)
            if how:
                server.end(how)
            else:
                server.ask("DELETE", job)
            wait_until(lambda searches=searches: all(map(has_ended, searches)))
            server.end()

    def test_a_signal_to_all_of_the_servers_processes_fails_no_job(self):
        server = self.serve()
        job = server.add_slow()
        (search,) = server.searches()
        for how in signal.SIGINT, signal.SIGTERM:
            os.kill(search, how)
        server.ask("POST", f"{job}/stop")
        self.assertEqual(server.wait(job)["state"], "done")
