"""Who may do what: planners' accounts and sessions, drivers' links, and every route against every role."""

import re

import jsonschema
from served import FIRM, FORTNIGHT, LIST, TOKEN
from served_firm import MONDAY, FirmTest, after, bearer

PASSWORD = "seven green lamps"
ADMITTED = {
    "anyone": {"stranger", "driver", "outsider", "planner", "owner"},
    "drivers": {"driver"},
    "planners": {"outsider", "planner", "owner"},
    "staff": {"planner", "owner"},
    "owner": {"owner"},
}


def audience_of(method, path):
    """It is written apart from the server's own table, so that a slip in either shows."""
    if (
        path in ("/health", "/openapi.json")
        or path.startswith("/v1/calendars")
        or (method, path) == ("POST", "/v1/sessions")
    ):
        return "anyone"
    if path.startswith("/v1/driver"):
        return "drivers"
    if path in ("/v1/server", "/v1/firms", "/v1/sessions", "/v1/password"):
        return "planners"
    return "staff" if path.startswith("/v1/firms/") and (method, path) != ("DELETE", "/v1/firms/{id}") else "owner"


class Roles(FirmTest):
    def setUp(self):
        super().setUp()
        self.serve()

    def sign_in(self, name, password=PASSWORD):
        return self.server.ask("POST", "/v1/sessions", {"name": name, "password": password}, {"Authorization": None})

    def planner(self, name, firms=None):
        self.assertEqual(
            self.server.ask("PUT", f"/v1/planners/{name}", {"password": PASSWORD, "firms": firms}).status, 200
        )
        return self.sign_in(name).json["token"]

    def status_with(self, key, path="/v1/firms"):
        return self.server.ask("GET", path, headers=bearer(key)).status

    def test_every_route_admits_its_roles_and_no_others(self):
        firm, other = self.published(), self.published()
        keys = {"stranger": "guess", "driver": firm.link("vehicle-1"), "owner": TOKEN}
        keys |= {"planner": self.planner("pat", [firm.path[-32:]]), "outsider": self.planner("oz", [other.path[-32:]])}
        paths = self.server.ask("GET", "/openapi.json").json["paths"]
        routes = [(method.upper(), path) for path in paths for method in paths[path] if path != "/v1/token"]
        last = [("DELETE", "/v1/firms/{id}"), ("DELETE", "/v1/sessions")]
        for method, path in [route for route in routes if route not in last] + last:
            for role, key in sorted(keys.items(), key=lambda item: item[0] == "owner"):
                status = self.server.ask(
                    method, path.format(id=firm.path[-32:], extension="json"), {}, bearer(key)
                ).status
                is_driver_gone = (method, path) == last[1] and role == "driver"
                refusal = 401 if role == "stranger" or is_driver_gone else 403
                admitted = role in ADMITTED[audience_of(method, path)]
                self.assertEqual(
                    status if status in (401, 403) else None, None if admitted else refusal, (method, path, role)
                )
                self.assertLess(status, 500)

    def test_the_routes_of_firms_and_people_answer_as_described(self):
        spec = self.server.ask("GET", "/openapi.json").json
        firm, tried = self.published(), set()

        def ask(method, path, body=None, key=TOKEN, id=firm.path[-32:], **flags):
            answer = self.server.ask(method, path.format(id=id, extension="json"), body, bearer(key), **flags)
            self.assertLess(answer.status, 300, answer.body)
            operation = spec["paths"][path][method.lower()]
            parts = [(operation["responses"][str(answer.status)], lambda: answer.json)]
            for part, value in parts + [(operation.get("requestBody"), lambda: body)] * isinstance(body, dict):
                if schema := part.get("content", {}).get("application/json", {}).get("schema"):
                    jsonschema.validate(value(), schema | {"components": spec["components"]})
            self.assertLessEqual(
                {name.rstrip("_") for name in flags},
                {one.get("name") for one in operation.get("parameters", [])} | set(FIRM),
            )
            tried.add((method, path))
            return answer

        own = "/v1/firms/{id}"
        (date, driver), (later, _), *_ = firm.visits("a")
        self.set_date(date)
        ask("PUT", "/v1/planners/{id}", {"password": PASSWORD, "firms": None}, id="pat")
        ask("GET", "/v1/planners")
        session = ask("POST", "/v1/sessions", {"name": "pat", "password": PASSWORD}).json["token"]
        ask(
            "DELETE",
            "/v1/sessions",
            key=ask("POST", "/v1/password", {"old": PASSWORD, "new": PASSWORD}, session).json["token"],
        )
        ask("DELETE", "/v1/planners/{id}", id="pat")
        link = ask("POST", f"{own}/links", {"driver": driver}).json["path"].split("#")[1]
        ask("GET", "/v1/calendars/{id}/days.ics", id=ask("GET", "/v1/driver", key=link).json["calendar"].split("/")[3])
        moves = {"moves": [{"id": "a", "date": later, "to_date": after(later, 1), "to_driver": driver}]}
        ask("POST", f"{own}/quotes", moves)
        ask("POST", f"{own}/publications", {"draft": ask("POST", f"{own}/moves", moves).json["draft"]["number"]})
        marks = {"marks": [{"id": "1", "date": date, "customer": "a", "outcome": "missed"}]}
        ask("POST", "/v1/driver/marks", marks, link)
        ask("POST", f"{own}/marks", marks)
        ask("POST", f"{own}/offers", {"lat": 52.1, "lon": 5.2, "fields": {"frequency": "weekly"}})
        ask("POST", f"{own}/lists", LIST.replace("Acorn", "Ash"))
        revision = ask("POST", f"{own}/changes", {"edits": [{"do": "add_absence", "from": later, "to": later}]}).json[
            "revision"
        ]
        for part in "", "/tables", "/firm.xlsx", "/plan.{extension}", "/problem.json", "/calls", "/costs", "/links":
            ask("GET", own + part)
        for part in "/days", "/history":
            ask("GET", own + part, from_=MONDAY, to=later)
        ask("POST", f"{own}/stop")
        ask("DELETE", f"{own}/changes", from_=revision, revision=revision)
        ask("DELETE", f"{own}/links", driver=driver)
        ask("POST", "/v1/firms", LIST, **FIRM)
        ask("GET", "/v1/firms")
        ask("DELETE", own)
        new = [
            path for path in spec["paths"] if not re.match("/health|/openapi|/v1/(token|server|previews|jobs)", path)
        ]
        self.assertEqual(tried, {(method.upper(), path) for path in new for method in spec["paths"][path]})

    def test_a_planner_sees_the_firms_that_are_granted_or_founded_and_no_job(self):
        granted, _ = self.found(**FIRM), self.found(**FIRM)
        key = self.planner("pat", [granted.path[-32:]])
        own = self.found(headers=bearer(key), **FIRM)
        listed = self.server.ask("GET", "/v1/firms", headers=bearer(key)).json["firms"]
        self.assertEqual([firm["id"] for firm in listed], [granted.path[-32:], own.path[-32:]])
        job = self.server.plan(**FORTNIGHT)[-32:]
        self.refused(self.server.ask("POST", "/v1/firms", None, bearer(key), job=job), 403)
        edit = {"edits": [{"do": "set", "name": "speed", "value": "50"}]}
        self.assertEqual(
            self.server.ask("POST", f"{own.path}/changes", edit, bearer(key)).json["changes"][0]["author"], "pat"
        )

    def test_a_session_ends_with_time_a_new_password_or_its_account(self):
        endings = (
            lambda: self.set_date("2026-12-31"),
            lambda: self.server.ask("PUT", "/v1/planners/pat", {"password": "another long one"}),
            lambda: self.server.ask("DELETE", "/v1/planners/pat"),
        )
        for end in endings:
            key = self.planner("pat")
            self.assertEqual(self.status_with(key), 200)
            stored = b"".join(file.read_bytes() for file in (self.folder / "data").iterdir())
            self.assertEqual([text.encode() in stored for text in (PASSWORD, key, "$argon2id$")], [False, False, True])
            end()
            self.assertEqual(self.status_with(key), 401)
        self.refused(self.server.ask("PUT", "/v1/planners/pat", {"password": "short"}), 400, "10 to")

    def test_wrong_tries_are_limited_alike_for_known_and_unknown_names(self):
        self.planner("pat")
        self.planner("kim")
        for name in "pat", "nobody":
            self.assertEqual([self.sign_in(name, "wrong").status for _ in range(6)], [401] * 5 + [429])
        self.assertEqual((self.sign_in("PAT").status, self.sign_in("kim").status), (429, 201))
        self.set_date("2026-12-31")
        self.assertEqual(self.sign_in("pat").status, 201)

    def test_a_driver_sees_and_marks_only_their_own_stops_until_the_link_is_revoked(self):
        firm = self.published(
            LIST.replace("Opening hours", "Driver")
            .replace(",20,\n", ",20,vehicle-1\n")
            .replace("Mon-Thu 8-17", "vehicle-2")
            .replace("Acorn", '"Acorn; Söhne, ' + "ä" * 60 + '"')
        )
        (date, _), (later, _), *_ = firm.visits("a")
        self.set_date("2027-01-08")
        key = firm.link("vehicle-1")
        own = self.server.ask("GET", "/v1/driver", headers=bearer(key)).json
        self.assertEqual({stop.get("id") for day in own["days"] for stop in day["stops"]}, {None, "a", "b", "d"})

        def send(*marks):
            body = {"marks": [dict(zip(("id", "customer", "date", "outcome"), mark, strict=True)) for mark in marks]}
            return set(self.server.ask("POST", "/v1/driver/marks", body, bearer(key)).json["refused"])

        first = ("1", "a", date, "missed")
        self.assertEqual(send(first, ("2", "c", firm.visits("c")[0][0], "done"), ("3", "a", later, "done")), {"2", "3"})
        self.assertEqual(send(("4", "a", date, "done"), first), set())
        self.assertEqual(firm.days(date, date, customer="a")[0]["stops"][0]["outcome"], "done")

        lines = self.server.ask("GET", own["calendar"], headers={"Authorization": None}).body.split(b"\r\n")
        self.assertTrue(all(len(line) <= 75 and line.decode() is not None for line in lines))
        calendar = b"\n".join(lines).decode().replace("\n ", "")
        self.assertEqual((calendar.count("SUMMARY:Acorn\\; Söhne\\, " + "ä" * 60), "Cedar" in calendar), (4, False))
        self.assertEqual(self.status_with(own["calendar"].split("/")[3], "/v1/driver"), 401)
        newer = firm.link("vehicle-1")
        self.assertEqual([self.status_with(one, "/v1/driver") for one in (key, newer)], [401, 200])
        firm.ask("DELETE", "/links", driver="vehicle-1")
        self.assertEqual((self.status_with(newer, "/v1/driver"), self.status_with("", own["calendar"])), (401, 404))
