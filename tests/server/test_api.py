"""The HTTP API as a client uses it: jobs, edits, bad input, limits, and its description."""

import gzip
import json
import re
import subprocess

import jsonschema
import openapi_spec_validator
from program import TESTS, rondo
from served import FIRM, FORTNIGHT, LIST, ROUNDS, SLOW, ServerTest, multipart, visits, wait_until

MEBIBYTE = 1 << 20


def words(flags):
    return [word for name, value in flags.items() for word in (f"--{name}", value)]


class ApiTest(ServerTest):
    def setUp(self):
        super().setUp()
        self.ask = self.serve().ask
        self.list = self.folder / "list.csv"
        self.list.write_text(LIST)

    def plan_of(self, job):
        return self.ask("GET", f"{job}/plan.json").json


class Jobs(ApiTest):
    def test_a_job_gives_the_plan_of_the_command_line_and_every_report(self):
        job = self.server.plan(name="list.csv", same_driver="", **FORTNIGHT)
        self.expect(rondo("solve", self.list, *words(FORTNIGHT), "--same-driver", "-o", self.plan), 0)
        plan = json.loads(self.plan.read_text())
        self.assertEqual(self.plan_of(job), plan)
        status = self.ask("GET", job).json
        self.assertAlmostEqual(status["cost"], plan["cost"])
        self.assertEqual((status["unserved"], status["title"], status["start"]), (0, "list", "2027-01-04"))
        for extension, start in {
            "html": b"<!doctype",
            "xlsx": b"PK",
            "csv": b"\xef\xbb\xbfDay",
            "ics": b"BEGIN",
            "geojson": b"{",
        }.items():
            self.assertTrue(self.ask("GET", f"{job}/plan.{extension}").body.startswith(start), extension)
        self.refused(self.ask("GET", f"{job}/plan.pdf"), 404, "use one of json")
        self.assertEqual(self.ask("GET", f"{job}/source").body, LIST.encode())

    def test_a_body_may_be_any_format_however_it_is_sent(self):
        workbook = self.folder / "list.xlsx"
        self.expect(rondo("convert", self.list, *words(FIRM), "-o", workbook), 0)
        self.server.plan(workbook.read_bytes(), iterations=100)
        for body, headers in [
            (ROUNDS, {"Content-Type": "application/x-www-form-urlencoded"}),
            (gzip.compress(ROUNDS), {"Content-Encoding": "gzip"}),
            (iter([ROUNDS[:99], ROUNDS[99:]]), {}),
            multipart([("problem", ("rounds.csv", ROUNDS))]),
        ]:
            self.assertEqual(self.ask("POST", "/v1/previews", body, headers, **FIRM).json["row_count"], 204)
        raw = self.ask("POST", "/v1/previews?depot=52,5&set=horizon.days=21&set=name=a+b", LIST).json["problem"]
        self.assertEqual((raw["horizon"]["days"], raw["name"]), (21, "a b"))

    def test_a_stop_keeps_the_best_plan_even_of_a_job_that_has_not_begun(self):
        running, queued = self.server.add(ROUNDS, **SLOW), self.server.add(**SLOW)
        seen = wait_until(lambda: (now := self.ask("GET", running).json)["cost"] and now)
        self.assertEqual((seen["state"], seen["progress"]["curve"][-1][1]), ("running", seen["cost"]))
        self.refused(self.ask("GET", f"{queued}/plan.json"), 409, "still queued")
        for job in queued, running:
            self.assertEqual(self.ask("POST", f"{job}/stop").status, 200)
        self.assertEqual(self.server.wait(queued)["unserved"], 0)
        self.assertEqual(
            (self.server.wait(running)["state"], self.ask("GET", running).json["broken_rules"]), ("done", 0)
        )

    def test_a_deleted_job_is_gone_from_the_disk_and_makes_room(self):
        running = self.server.add(ROUNDS, **SLOW)
        self.server.wait(running, "running")
        self.assertEqual(self.ask("DELETE", running).status, 204)
        kept = self.server.plan(**FORTNIGHT)
        for method, path in (
            ("GET", running),
            ("DELETE", running),
            ("POST", f"{running}/stop"),
            ("GET", f"{running}/plan.csv"),
        ):
            self.refused(self.ask(method, path), 404, "no job")
        self.assertEqual([f"/v1/jobs/{job['id']}" for job in self.ask("GET", "/v1/jobs").json["jobs"]], [kept])
        self.server.end()
        self.assertFalse(any(b"Acorn Clinic" in file.read_bytes() for file in (self.folder / "data").iterdir()))

    def test_a_job_continues_another_or_a_file_and_is_compared_with_it(self):
        first = self.server.plan(**FORTNIGHT)
        (day, vehicle), later = visits(self.plan_of(first), "a")
        second = self.server.plan(after=first[-32:], freeze=day, missed=f"a={day}", lock_days="b,c", **FORTNIGHT)
        plan = self.plan_of(second)
        self.assertEqual((plan["frozen_until"], visits(plan, "b")), (day, visits(self.plan_of(first), "b")))
        self.assertNotIn((day, vehicle), visits(plan, "a"))
        self.assertIn(later[0], dict(visits(plan, "a")))
        self.assertIn("\na,Acorn,days,", self.ask("GET", f"{second}/comparison.csv").body.decode())
        self.refused(self.ask("GET", f"{first}/comparison.csv"), 400, "?with=ID")

        sheets = ("plan.xlsx", self.ask("GET", f"{first}/plan.xlsx").body)
        fields = [
            *(FORTNIGHT | {"start": "2027-01-18"}).items(),
            ("problem", ("list.csv", LIST.encode())),
            ("from", sheets),
        ]
        third = self.ask("POST", "/v1/jobs", *multipart(fields)).headers["Location"]
        self.server.wait(third)
        self.assertEqual(visits(self.plan_of(third), "a"), visits(self.plan_of(first), "a"))
        self.assertIn(b"Visits", self.ask("GET", f"{third}/comparison.html", with_=first[-32:]).body)

    def test_a_preview_shows_columns_and_remarks_even_if_the_list_is_bad(self):
        bad = LIST.replace("Latitude", "Breedte N").replace("52.11,5.11,weekly", "52.11,5.11,sometimes")
        preview = self.ask("POST", "/v1/previews", bad, column="lat=Breedte N", **FIRM).json
        self.assertEqual(
            [column["field"] for column in preview["columns"]][:5], ["id", "name", "lat", "lon", "frequency"]
        )
        self.assertEqual([len(row["remarks"]) for row in preview["rows"]], [0, 1, 0, 0])
        self.assertEqual((preview["problem"], preview["rows"][1]["number"]), (None, 3))
        self.assertIn('"sometimes"', preview["error"])
        unknown = self.ask("POST", "/v1/previews", "Foo,Bar,Baz\nq,52.1,5.1\n").json
        self.assertEqual([column["header"] for column in unknown["columns"]], ["Foo", "Bar", "Baz"])


class Edits(ApiTest):
    def setUp(self):
        super().setUp()
        self.job = self.server.plan(**FORTNIGHT)
        self.before = self.plan_of(self.job)

    def move(self, customer, to_day, vehicle="vehicle-2"):
        return {
            "moves": [
                {"id": customer, "day": visits(self.before, customer)[0][0], "to_day": to_day, "to_vehicle": vehicle}
            ]
        }

    def test_a_quote_is_the_price_of_the_edit_and_an_undo_takes_it_back(self):
        day = visits(self.before, "a")[0][0]
        move = self.move("a", day + 1 if day < 5 else day - 1)
        quote = self.ask("POST", f"{self.job}/quotes", move).json
        self.assertEqual((quote["breaks"], [one["kind"] for one in quote["exceptions"]]), ([], ["moved"]))
        self.assertEqual(self.plan_of(self.job), self.before)
        status = self.ask("POST", f"{self.job}/edits", move | {"notes": {"why": '<b>it\'s "so"</b>'}}).json
        self.assertAlmostEqual(status["cost"], self.before["cost"] + quote["cost"])
        self.assertEqual((status["edits"], status["notes"]), (1, {"why": '<b>it\'s "so"</b>'}))
        self.plan.write_bytes(self.ask("GET", f"{self.job}/plan.json").body)
        problem = {name: value for name, value in FORTNIGHT.items() if name not in ("iterations", "threads")}
        self.expect(rondo("check", self.list, self.plan, *words(problem)), 0, f"cost       {status['cost']:.6f}")
        self.assertIn(b"moved by hand", self.ask("GET", f"{self.job}/plan.csv").body)
        self.assertEqual(self.ask("DELETE", f"{self.job}/edits/last").json["notes"], {})
        self.assertEqual(self.plan_of(self.job), self.before)
        self.assertNotIn(b"moved by hand", self.ask("GET", f"{self.job}/plan.csv").body)
        self.refused(self.ask("DELETE", f"{self.job}/edits/last"), 409, "no edit")

    def test_a_broken_rule_is_named_and_counted(self):
        self.assertIn("closed day", " ".join(self.ask("POST", f"{self.job}/quotes", self.move("c", 5)).json["breaks"]))
        self.assertGreater(self.ask("POST", f"{self.job}/edits", self.move("c", 5)).json["broken_rules"], 0)

    def test_an_edit_that_does_not_fit_changes_nothing(self):
        stale = self.ask("GET", self.job).json["revision"]
        self.ask("POST", f"{self.job}/edits", {"notes": {"a": 1}})
        for body, status, text in [
            (self.move("a", 99), 400, "no day 99"),
            (self.move("a", 2, "bike"), 400, 'no vehicle "bike"'),
            (self.move("a", visits(self.before, "a")[1][0]), 400, "already"),
            ({"moves": [{"id": "a", "day": "1"}]}, 400, "malformed"),
            ({"notse": {}}, 400, '"notse"'),
            ("[1", 400, "not a JSON object"),
            ('{"notes":' + "[" * 100_000, 400, "nested"),
            ({"notes": {"a": "x" * MEBIBYTE}}, 413, "1 MiB"),
            (self.move("a", 2) | {"revision": stale}, 409, "edited elsewhere"),
        ]:
            self.refused(self.ask("POST", f"{self.job}/edits", body), status, text)
        self.refused(self.ask("DELETE", f"{self.job}/edits/last", revision=stale), 409, "edited elsewhere")
        self.assertEqual((self.ask("GET", self.job).json["edits"], self.plan_of(self.job)), (1, self.before))


class BadInput(ApiTest):
    def test_it_gets_the_message_of_the_command_line_and_harms_no_other_job(self):
        other = self.server.add(**FORTNIGHT)
        for text, flags in [
            (LIST, {}),
            ("", FIRM),
            ('{"horizon": ', {}),
            (LIST.replace("52.11", "north"), FIRM),
            (LIST, FIRM | {"shift": "late"}),
            (LIST, FIRM | {"vehicles": "many"}),
            (LIST, FIRM | {"seed": "-1"}),
        ]:
            self.list.write_text(text)
            said = rondo("solve", "list.csv", *words(flags), cwd=self.folder).stderr.strip().removeprefix("rondo: ")
            answer = self.ask("POST", "/v1/jobs", text, name="list.csv", **flags)
            self.assertEqual((answer.status, answer.json["message"]), (400, said))
        self.assertEqual(self.server.wait(other)["state"], "done")
        for flags, text in [
            ({"tiem": 5}, 'no flag "tiem"'),
            ({"time": [1, 2]}, "twice"),
            ({"time": "nan"}, "from 0 to 3600"),
            ({"same_driver": "perhaps"}, "true or false"),
            ({"name": b"\xff"}, "UTF-8"),
            ({"method_": "magic"}, "write one of search"),
            ({"freeze": 2}, "need an old plan"),
            ({"after": "nobody"}, "no job"),
            ({"after": other[-32:], "freeze": 99}, "--freeze"),
            ({"after": other[-32:], "lock_days": "zebra"}, '"zebra"'),
        ]:
            self.refused(self.ask("POST", "/v1/jobs", LIST, **FIRM, **flags), 400, text)
        self.assertEqual(len(self.ask("GET", "/v1/jobs").json["jobs"]), 1)

    def test_users_text_stays_text(self):
        name = "x'); DROP TABLE jobs; --\r\nX-Extra: 1.csv"
        job = self.server.plan(LIST.replace("Acorn", "</script><i>"), name=name, **FORTNIGHT)
        self.assertIn(["name", name], self.ask("GET", job).json["flags"])
        page = self.ask("GET", f"{job}/plan.html")
        self.assertNotIn(b"</script><i>", page.body)
        self.assertEqual(
            (page.headers["X-Extra"], page.headers["Content-Disposition"]), (None, 'attachment; filename="plan.html"')
        )
        self.refused(self.ask("GET", "/v1/jobs/x'%20OR%20'1'='1"), 404)


class Limits(ApiTest):
    def test_a_large_body_gets_413_however_its_size_shows(self):
        large = b" " * (64 * MEBIBYTE + 1)
        for body, headers in [
            (large, {}),
            (iter([large]), {}),
            (gzip.compress(large, 1), {"Content-Encoding": "gzip"}),
            (b"", {"Content-Length": str(1 << 40)}),
            (b"", {"Content-Length": str(len(large)), "Expect": "100-continue"}),
        ]:
            self.refused(self.ask("POST", "/v1/jobs", body, headers), 413, "64 MiB")
        self.refused(self.ask("POST", "/v1/jobs", LIST, time=3601, **FIRM), 413, "3600")
        self.refused(self.ask("POST", "/v1/jobs", LIST, name="x" * 9000), 414, "multipart")

    def test_a_full_queue_gives_429_until_there_is_room(self):
        small = json.dumps(
            {
                "horizon": {"days": 1},
                "depots": [{"id": "d", "x": 0, "y": 0}],
                "vehicles": [{"id": "v"}],
                "customers": [],
            }
        )
        jobs = [self.server.add(ROUNDS, **SLOW)] + [self.server.add(small) for _ in range(255)]
        answer = self.ask("POST", "/v1/jobs", small)
        self.refused(answer, 429, "256")
        self.assertIn("Retry-After", answer.headers)
        self.ask("DELETE", jobs.pop())
        jobs.append(self.server.add(small))
        newest = self.ask("GET", "/v1/jobs").json["jobs"]
        oldest = self.ask("GET", "/v1/jobs", before=newest[-1]["id"]).json["jobs"]
        self.assertEqual([job["id"] for job in newest + oldest], [job[-32:] for job in reversed(jobs)])


class Description(ApiTest):
    def setUp(self):
        super().setUp()
        self.spec = self.ask("GET", "/openapi.json", headers={"Authorization": None}).json
        self.operations = {
            (method.upper(), path): one for path, item in self.spec["paths"].items() for method, one in item.items()
        }

    def test_it_is_valid_and_has_every_route_of_the_source(self):
        openapi_spec_validator.validate(self.spec)
        source = "".join(file.read_text() for file in (TESTS.parent / "src/server/routes").glob("*_routes.cpp"))
        table = re.findall(r'\{"([A-Z]+)", "(/[^"]+)"', source)
        self.assertEqual(
            {*table, ("GET", "/health"), ("GET", "/openapi.json"), ("POST", "/v1/token")}, set(self.operations)
        )

    def test_every_route_of_jobs_answers_as_described_and_only_with_its_token(self):
        first = self.server.plan(**FORTNIGHT)
        for (method, path), operation in self.operations.items():
            if not re.match("/health|/openapi|/v1/(token|server|previews|jobs)", path):
                continue
            job = self.server.plan(after=first[-32:], day_price=0, driver_price=0, **FORTNIGHT)
            self.ask("POST", f"{job}/edits", {})
            day = visits(self.plan_of(job), "a")[0][0]
            kind = operation.get("requestBody", {}).get("$ref", "").split("/")[-1]
            body = {
                "Problem": LIST,
                "Edit": {"moves": [{"id": "a", "day": day, "to_day": 6, "to_vehicle": "vehicle-1"}]},
            }.get(kind)
            target, flags = path.format(id=job[-32:], extension="csv"), FORTNIGHT if kind == "Problem" else {}
            stranger = self.ask(method, target, body, {"Authorization": None}, **flags)
            self.assertEqual(stranger.status, 200 if operation.get("security") == [] else 401, path)
            answers = [
                stranger,
                self.ask(method, target, body, **flags),
                self.ask(method, path.format(id="0", extension="csv"), body),
            ]
            self.assertLess(answers[1].status, 300, answers[1].body)
            for answer in answers:
                described = operation["responses"][str(answer.status)]
                described = (
                    self.spec["components"]["responses"][str(answer.status)] if "$ref" in described else described
                )
                if schema := described.get("content", {}).get("application/json", {}).get("schema"):
                    jsonschema.validate(answer.json, schema | {"components": self.spec["components"]})
            self.refused(self.ask("PATCH", target), 405 if path.startswith("/v1/") and path != "/v1/token" else 404)

    def test_its_flags_are_those_of_solve_that_name_no_file_and_no_server(self):
        described = set(self.spec["components"]["schemas"]["Flags"]["properties"])
        shown = subprocess.run([self.server.process.args[0], "solve", "--help"], capture_output=True, text=True).stdout
        flags = dict(re.findall(r"^  (?:-\w,)?--([a-z-]+) ?(FILE|URL)?", shown.split("Examples:")[0], re.MULTILINE))
        barred = {name for name, kind in flags.items() if kind} | {"help", "geocoder-rate"}
        self.assertEqual(described - {"name", "after", "straight-lines"}, set(flags) - barred)
        for name in described | barred:
            message = self.ask("POST", f"/v1/previews?{name}=1", LIST).json.get("message", "")
            self.assertEqual("no flag" in message or "may not name" in message, name in barred, name)
