#!/usr/bin/env python3
"""Has many clients send jobs to a server at once. Measures what is lost, how soon a status comes, and the memory.

Twenty clients send 200 jobs in all, each the example list with 0.3 s of search. A client asks for its job's status ten
times a second, on a new connection each time. The clients share the cores with the server.
"""

import argparse
import http.client
import json
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from judge import ROOT, Command, accepted

TOKEN = "benchmark"
PROBLEM = ROOT / "examples/coffee-rounds.csv"
FIRM = {"depot": "52.11,5.06", "vehicles": "4", "workdays": "mon-fri", "shift": "07:30-16:30", "capacity": "600"}
POLL_PAUSE = 0.1


@contextmanager
def serving(rondo: Path, data: Path) -> Iterator[tuple[str, int]]:
    """The address and the process id of a server of its own."""
    command: Command = [rondo, "serve", "--port", "0", "--data", data, "--token", TOKEN, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield server.stdout.readline().strip() if server.stdout else "", server.pid
        finally:
            server.terminate()


class Load:
    def __init__(self, port: int | None, process_id: int, seconds: float, folder: Path) -> None:
        self.port, self.process_id, self.seconds, self.folder = port, process_id, seconds, folder
        self.status_times: list[float] = []
        self.accept_times: list[float] = []
        # The server's resident megabytes after each job that has finished.
        self.memory: list[float] = []
        self.lock = threading.Lock()

    def ask(self, method: str, path: str, body: bytes | None = None) -> tuple[bytes, float]:
        """The answer, and the milliseconds from connecting until its last byte."""
        start = time.perf_counter()
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, path, body, {"Authorization": f"Bearer {TOKEN}"})
        response = connection.getresponse()
        answer = response.read()
        connection.close()
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {response.status} {answer.decode()}")
        return answer, 1000 * (time.perf_counter() - start)

    def resident_megabytes(self) -> float:
        status = Path(f"/proc/{self.process_id}/status").read_text(encoding="ascii")
        return int(status.split("VmRSS:")[1].split()[0]) / 1024

    def run_job(self, seed: int) -> Path | None:
        """Sends a job, asks for its status until it has ended, and gives its plan."""
        query = urlencode(FIRM | {"time": self.seconds, "seed": seed})
        answer, taken = self.ask("POST", f"/v1/jobs?{query}", PROBLEM.read_bytes())
        self.accept_times.append(taken)
        job, state = f"/v1/jobs/{json.loads(answer)['id']}", "queued"
        while state in ("queued", "running"):
            time.sleep(POLL_PAUSE)
            answer, taken = self.ask("GET", job)
            self.status_times.append(taken)
            state = json.loads(answer)["state"]
        if state != "done":
            return None
        plan = self.folder / f"{seed}.json"
        plan.write_bytes(self.ask("GET", f"{job}/plan.json")[0])
        with self.lock:
            self.memory.append(self.resident_megabytes())
        return plan


def describe(name: str, times: list[float]) -> str:
    percentiles = statistics.quantiles(times, n=100)
    figures = f"median {percentiles[49]:.1f} ms, 99% {percentiles[98]:.1f} ms, worst {max(times):.1f} ms"
    return f"{name:<8}{len(times)} requests; {figures}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--jobs", type=int, default=200)
    parser.add_argument("--time", type=float, default=0.3, help="seconds of search for each job")
    parser.add_argument("--referee", type=Path, help="a second checker, called as REFEREE PROBLEM PLAN")
    parser.add_argument("--rondo", type=Path, default=ROOT / "build/rondo", help="the program to run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with (
            serving(arguments.rondo, folder) as (address, process_id),
            ThreadPoolExecutor(arguments.clients) as clients,
        ):
            load = Load(urlsplit(address).port, process_id, arguments.time, folder)
            plans = [plan for plan in clients.map(load.run_job, range(arguments.jobs)) if plan]
        problem = folder / "problem.json"
        flags = [f"--{flag}={value}" for flag, value in FIRM.items()]
        subprocess.run([arguments.rondo, "convert", PROBLEM, *flags, "-o", problem], capture_output=True, check=True)
        checkers = [[arguments.rondo, "check"], *([[arguments.referee]] if arguments.referee else [])]
        sound = sum(all(accepted([*checker, problem, plan]) for checker in checkers) for plan in plans)
    quarter = max(1, len(load.memory) // 4)
    medians = [statistics.median(load.memory[first : first + quarter]) for first in range(0, len(load.memory), quarter)]
    print(
        f"jobs    {arguments.jobs} sent by {arguments.clients} clients, {len(plans)} done, {sound} valid and complete"
    )
    print(describe("status", load.status_times))
    print(describe("accept", load.accept_times))
    print("memory  " + ", ".join(f"{median:.1f}" for median in medians) + " MB, the median in each quarter of the jobs")
    return 0 if sound == arguments.jobs else 1


if __name__ == "__main__":
    sys.exit(main())
