"""A server of the test's own, on loopback, and a client for it."""

import contextlib
import http.client
import json
import os
import re
import signal
import sqlite3
import subprocess
import time
import uuid
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from program import EXAMPLES, RONDO, ProgramTest

TOKEN = "test-token"
LIST = """ID,Name,Latitude,Longitude,Frequency,Service (min),Opening hours
a,Acorn,52.10,5.10,weekly,20,
b,Birch,52.11,5.11,weekly,20,
c,Cedar,52.20,5.30,weekly,20,Mon-Thu 8-17
d,Dahlia,52.21,5.31,2x per week,20,
"""
# A vehicle has time for five of these six in a week.
CROWDED = "ID,Latitude,Longitude,Frequency,Service (min)\n" + "".join(f"{id},52.1,5.1,weekly,400\n" for id in "abcdef")
FIRM = {"depot": "52.09,5.11", "vehicles": 2, "workdays": "mon-fri", "shift": "08:00-17:00"}
FORTNIGHT = FIRM | {"start": "2027-01-04", "days": 14, "iterations": 2000, "threads": 1}
ROUNDS = (EXAMPLES / "coffee-rounds.csv").read_bytes()
SLOW = FIRM | {"vehicles": 4, "time": 600, "threads": 1}


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def multipart(fields):
    """Each field is a name and a text, or a name and a pair of a file's name and its bytes."""
    boundary = uuid.uuid4().hex
    body = b""
    for name, value in fields:
        file, content = (
            (f'; filename="{value[0]}"', value[1]) if isinstance(value, tuple) else ("", str(value).encode())
        )
        body += (
            f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"{file}\r\n\r\n'.encode() + content + b"\r\n"
        )
    return body + f"--{boundary}--\r\n".encode(), {"Content-Type": f"multipart/form-data; boundary={boundary}"}


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.02)
    return result


class Server:
    def __init__(self, folder, *flags, token=TOKEN, environment=None, program=(RONDO,), port=0):
        self.token = token
        command = [*program, "serve", "--port", port, "--data", folder / "data", *flags]
        command += ["--token", token] if token else []
        quiet = {"RONDO_CACHE": str(folder / "cache"), "BROWSER": "", "DISPLAY": "", "WAYLAND_DISPLAY": ""}
        self.process = subprocess.Popen(
            [*map(str, command)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | quiet | (environment or {}),
        )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.process.communicate()[1]
        self.port = urlsplit(self.address).port

    def end(self, how=signal.SIGTERM):
        """Gives what it has printed on standard error."""
        if self.process.stderr.closed:
            return ""
        self.process.send_signal(how)
        return self.process.communicate(timeout=120)[1]

    def searches(self):
        """The ids of the processes that search for it."""
        found = []
        for file in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                if re.match(rf"\d+ \(rondo-search\) [^Z] {self.process.pid} ", file.read_text()):
                    found.append(int(file.parent.name))
        return found

    def ask(self, method, path, body=None, headers=None, **flags):
        query = urlencode({name.rstrip("_").replace("_", "-"): value for name, value in flags.items()}, doseq=True)
        body = json.dumps(body) if isinstance(body, dict) else body
        headers = {"Authorization": f"Bearer {self.token}"} | (headers or {})
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            sent = {name: value for name, value in headers.items() if value is not None}
            connection.request(
                method, path + (f"?{query}" if query else ""), body.encode() if isinstance(body, str) else body, sent
            )
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def add(self, problem=LIST, **flags):
        """Gives the path of the new job."""
        answer = self.ask("POST", "/v1/jobs", problem, **flags)
        assert answer.status == 202, answer.body
        return f"/v1/jobs/{answer.json['id']}"

    def wait(self, job, *states):
        return wait_until(lambda: (now := self.ask("GET", job).json)["state"] in (states or ("done", "failed")) and now)

    def add_slow(self):
        """Gives the path of a job whose search has a plan and goes on for minutes."""
        job = self.add(ROUNDS, **SLOW)
        wait_until(lambda: self.ask("GET", job).json["cost"])
        return job

    def plan(self, problem=LIST, **flags):
        job = self.add(problem, **flags)
        status = self.wait(job)
        assert status["state"] == "done", status
        return job


def has_ended(process):
    try:
        return ") Z " in Path(f"/proc/{process}/stat").read_text()
    except OSError:
        return True


def visits(plan, customer):
    return [
        (route["day"], route["vehicle"])
        for route in plan["routes"]
        for stop in route["stops"]
        if stop.get("id") == customer
    ]


class ServerTest(ProgramTest):
    def serve(self, *flags, **options):
        self.server = Server(self.folder, *flags, **options)
        self.addCleanup(self.server.end)
        return self.server

    def database(self):
        (self.folder / "data").mkdir(exist_ok=True)
        return contextlib.closing(sqlite3.connect(self.folder / "data/rondo.sqlite", isolation_level=None))

    def refused(self, answer, status, text=""):
        self.assertEqual(answer.status, status, answer.body)
        self.assertIn(text, answer.json["message"])
