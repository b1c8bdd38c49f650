"""Who may use the server, and what a request may not name."""

import json
import sys

from program import rondo
from served import FIRM, LIST, ServerTest, multipart, wait_until
from stand_ins import Search, start_server


class Guard(ServerTest):
    def test_only_the_token_opens_the_jobs(self):
        server = self.serve()
        self.assertRegex(server.address, r"^http://127\.0\.0\.1:\d+$")
        for header in None, "", "Bearer ", "Bearer test-toke", "Bearer test-tokem", "Basic  test-token", "test-token":
            answer = server.ask("POST", "/v1/jobs", LIST * 20_000, {"Authorization": header}, **FIRM)
            self.refused(answer, 401, "Bearer")
        self.assertEqual(server.ask("GET", "/v1/jobs").json, {"jobs": []})
        for path in "/", "/main.js", "/health":
            page = server.ask("GET", path, headers={"Authorization": None})
            self.assertEqual((page.status, b"test-token" in page.body), (200, False))
        self.assertNotIn("test-token", server.end())

    def test_another_host_or_origin_is_refused_even_with_the_token(self):
        server = self.serve("--allow-host", "Plans.example")
        for headers, status in [
            ({"Host": f"localhost:{server.port}", "Origin": f"http://localhost:{server.port}"}, 200),
            ({"Host": "[::1]:9000"}, 200),
            ({"Host": "plans.example", "Origin": "https://plans.example"}, 200),
            ({"Host": f"other.example:{server.port}"}, 403),
            ({"Host": "localhost.other.example"}, 403),
            ({"Host": ""}, 403),
            ({"Origin": "http://other.example"}, 403),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Origin": "null"}, 403),
        ]:
            for path in "/v1/jobs", "/":
                self.assertEqual(server.ask("GET", path, headers=headers).status, status, headers)

    def test_without_a_token_one_is_made_up_and_kept_and_the_browser_gets_a_ticket(self):
        browser, opened = self.folder / "browser", self.folder / "opened"
        browser.write_text(f"#!{sys.executable}\nimport sys\nopen({str(opened)!r}, 'w').write(sys.argv[1])\n")
        browser.chmod(0o700)
        server = self.serve(token="", environment={"BROWSER": str(browser)})
        self.refused(server.ask("GET", "/v1/jobs"), 401)
        address, server.token = wait_until(lambda: opened.exists() and opened.read_text()).split("/#ticket=")
        self.assertEqual(address, server.address)
        self.refused(server.ask("GET", "/v1/jobs"), 401)
        token = server.ask("POST", "/v1/token").json["token"]
        self.refused(server.ask("POST", "/v1/token"), 401)
        self.assertIn(f"{address}/#token={token}\n", server.end())
        self.assertEqual((self.folder / "data/rondo.sqlite").stat().st_mode & 0o077, 0)

        opened.unlink()
        server = self.serve("--no-browser", token="", environment={"BROWSER": str(browser)})
        server.token = token
        self.assertEqual(server.ask("GET", "/v1/jobs").status, 200)
        server.end()
        self.assertFalse(opened.exists())

    def test_no_request_can_name_a_file_or_a_server(self):
        server, listener = self.serve(), start_server(self, Search)
        mapping, workbook, listed = self.folder / "mapping.csv", self.folder / "roads.xlsx", self.folder / "list.csv"
        mapping.write_text("Header,Field\nName,id\n")
        listed.write_text(LIST)
        self.expect(
            rondo("convert", listed, "--depot", "52,5", "--set", f"travel.url={listener.url}", "-o", workbook), 0
        )
        problem = rondo("convert", workbook, "-o", "-").stdout
        for route in "/v1/jobs", "/v1/previews":
            for name in (
                "mapping",
                "from",
                "map",
                "report",
                "output",
                "roads",
                "geocoder",
                "url",
                "osrm",
                "travel.url",
                "Mapping",
            ):
                for value in mapping, listener.url:
                    self.refused(server.ask("POST", route, LIST, **FIRM, **{name: value}), 400, name)
                    self.refused(
                        server.ask("POST", route, *multipart([(name, value), ("problem", ("a", b"1"))])), 400, name
                    )
        for body, flags in [
            (problem, {}),
            (workbook.read_bytes(), {}),
            (LIST, FIRM | {"set": f"travel.url={listener.url}"}),
            (LIST, FIRM | {"set": "travel=" + json.dumps({"url": listener.url})}),
        ]:
            self.refused(server.ask("POST", "/v1/jobs", body, **flags), 400, "may not name a server")
        self.refused(server.ask("POST", "/v1/jobs", "", name=listed, **FIRM), 400, "empty")
        self.refused(server.ask("GET", "/../data/rondo.sqlite"), 404)
        self.assertEqual(listener.requests, [])

    def test_a_server_that_cannot_start_says_why(self):
        port, other = self.serve().port, self.folder / "other"
        for flags, status, text in [
            (["--port", port, "--data", other], 3, "another --port"),
            (["--port", 0, "--data", self.folder / "data"], 2, "another rondo serve"),
            (["--port", 0, "--data", self.folder / "data/lock/below"], 3, "cannot write"),
            (["--data", other, "--token", ""], 2, "--token"),
            (["--data", other, "--tiles", "somewhere"], 2, "{z}"),
            (["--data", other, "--geocoder", "localhost"], 2, "--geocoder"),
        ]:
            self.expect(rondo("serve", "--no-browser", *flags), status, text)
