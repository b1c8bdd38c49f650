"""Follows each page of the manual from top to bottom, as a reader would. docs/contributing.md has the conventions."""

import contextlib
import io
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from commands import BENCHMARKS, COMMANDS, SERVER_ADDRESS
from pages import PAGES, ROOT, anchors, blocks, links, prose, shows
from program import EXAMPLES, RONDO, ProgramTest, rondo
from stand_ins import Search, start_server

HERE = Path(__file__).resolve().parent
UTRECHT = """<osm version="0.6"><node id="1" lat="52.11" lon="5.06"/><node id="2" lat="52.112" lon="5.106"/>
<node id="3" lat="52.099" lon="5.119"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way></osm>"""


class Reader:
    """Somebody with one shell and one Python session, in the current folder. Each method takes one kind of block."""

    def __init__(self, test, prefix):
        self.prefix, self.names, self.printed = prefix, {"__name__": "__main__"}, ""
        self.geocoder = start_server(test, Search).url
        self.shell = subprocess.Popen(
            ["bash"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, start_new_session=True
        )
        test.addCleanup(self.shell.communicate)
        test.addCleanup(os.killpg, self.shell.pid, signal.SIGKILL)
        python = shlex.quote(sys.executable)
        self.shell.stdin.write(f'set -euo pipefail\npython() {{ {python} "$@"; }}\n')
        for name in [*COMMANDS, *BENCHMARKS]:
            self.shell.stdin.write(f'{name}() {{ python -B {shlex.quote(str(HERE))}/commands.py {name} "$@"; }}\n')

    def follow(self, block):
        text = block.text
        if block.language in ("python", "cpp"):
            text = re.sub(r"\b(time ?= ?)\d[\d.]*", r"\g<1>0.5", text)
        if block.file:
            Path(block.file).parent.mkdir(parents=True, exist_ok=True)
            Path(block.file).write_text(text)
        elif block.language == "output":
            assert shows(text, self.printed), f"the block before printed:\n{self.printed}"
        elif block.language != "text":
            kinds = {"sh": self.sh, "python": self.python, "cpp": self.cpp, "json": self.json}
            assert block.language in kinds, "no test runs such a block; name its language, or give it a file="
            self.printed = kinds[block.language](text)

    def sh(self, text):
        text = text.replace("http://localhost:8080", self.geocoder)
        if "127.0.0.1:8420" in text:
            text = text.replace("http://127.0.0.1:8420", Path(SERVER_ADDRESS).read_text())
        text = re.sub(r"(?m)# exit status (\d)\b.*$", r"&& exit 1 || [ $? = \1 ]", text)
        Path(".block").write_text(text)
        print("source .block </dev/null >.printed 2>&1; echo done", file=self.shell.stdin, flush=True)
        succeeded = self.shell.stdout.readline()
        assert succeeded, Path(".printed").read_text()
        return Path(".printed").read_text()

    def python(self, text):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(text, self.names)
        return printed.getvalue()

    def cpp(self, text):
        Path(".block.cpp").write_text(text)
        libraries = next(self.prefix.rglob("librondo.so")).parent
        flags = f"-std=c++20 -I{self.prefix}/include -L{libraries} -Wl,-rpath,{libraries} -lrondo"
        return self.sh(f"c++ .block.cpp {flags} -o .program\n./.program")

    def json(self, text):
        Path(".block.json").write_text(text)
        return self.sh("rondo convert .block.json -o .converted.json")


class Blocks(ProgramTest):
    @classmethod
    def setUpClass(cls):
        prefix = tempfile.TemporaryDirectory()
        cls.addClassCleanup(prefix.cleanup)
        cls.prefix = Path(prefix.name)
        subprocess.run(
            ["cmake", "--install", Path(RONDO).parent, "--prefix", cls.prefix], check=True, capture_output=True
        )

    def follow(self, page):
        shutil.copytree(EXAMPLES, self.folder / "examples")
        (self.folder / "utrecht.osm").write_text(UTRECHT)
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(self.folder)
        own = {"XDG_DATA_HOME": str(self.folder / ".data"), "RONDO_CACHE": str(self.folder / ".cache")}
        own |= {"BROWSER": "true", "MPLBACKEND": "agg", "CMAKE_PREFIX_PATH": str(self.prefix), "no_proxy": "127.0.0.1"}
        with mock.patch.dict(os.environ, own):
            reader = Reader(self, self.prefix)
            for block in blocks(page):
                try:
                    reader.follow(block)
                except Exception as error:
                    raise AssertionError(f"{block.place}: {error}") from error

    def test_daily_use(self):
        """The page's plans also do what it says of them."""
        self.follow(ROOT / "docs/daily-use.md")

        def load(name):
            plan = json.loads(Path(name).read_text())
            return plan, {(stop["id"], r["day"], r["vehicle"]) for r in plan["routes"] for stop in r["stops"]}

        _, first = load("jan-04.json")
        morning, covered = load("jan-12.json")
        self.assertEqual({visit[:2] for visit in first - covered if visit[1] <= 8}, {("0173", 8)})
        self.assertNotIn((9, "vehicle-2"), {visit[1:] for visit in covered})
        self.assertEqual(len(covered), len(first))
        self.assertIn(("0173", "moved", 8), {(one["id"], one["kind"], one["due"]) for one in morning["exceptions"]})

        holiday, moved = load("jan-15.json")
        self.assertEqual({visit for visit in covered ^ moved if visit[1] <= 12}, set())
        due = {one["id"] for one in holiday["exceptions"] if one["due"] == 22}
        on_the_holiday = {name for name, day, _ in covered if day == 22}
        self.assertLessEqual(due, on_the_holiday)
        self.assertLessEqual(on_the_holiday & {name for name, day, _ in covered if day <= 12}, due)

        february, again = load("feb-01.json")
        self.assertEqual((february["start"], february["unserved"]), ("2027-02-01", []))
        self.assertGreater(len(first & again), 0.9 * len(first))

    def test_a_wrong_page_fails(self):
        page = self.folder / "wrong.md"
        for number, wrong in enumerate(
            [
                "```sh\nrondo solve nowhere.json\ntrue\n```",
                "```sh\nrondo --version  # exit status 1\n```",
                "```sh\nmake nothing\n```",
                "```sh\nbench/run.py DATA no-such-set\n```",
                "```python\nprint('two vans')\n```\n```output\nthree vans\n```",
                '```json\n{"horizon": {"weeks": 1}}\n```',
                "```\nrondo solve\n```",
            ]
        ):
            page.write_text(wrong)
            self.folder = page.parent / str(number)
            with self.subTest(wrong), self.assertRaisesRegex(AssertionError, "^wrong.md:"):
                self.follow(page)


for each in PAGES:
    name = f"test_{each.stem.lower().replace('-', '_')}"
    if not hasattr(Blocks, name):
        setattr(Blocks, name, lambda test, page=each: test.follow(page))


class Prose(unittest.TestCase):
    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for link in links(page):
                with self.subTest(page=page.name, link=link):
                    path, _, anchor = link.partition("#")
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists() and (not anchor or anchor in anchors(target)))

    def test_every_flag_exists(self):
        scripts = [*ROOT.glob("bench/*.py"), *ROOT.glob("scripts/*.*")]
        known = rondo("describe", "bash").stdout + "".join(script.read_text() for script in scripts)
        flags = set(re.findall(r"--[a-z][\w-]*", known)) | {"--help"}
        for page in PAGES:
            for code in re.findall(r"`((?:--|rondo |bench/)[^`]*)`", prose(page)):
                with self.subTest(page=page.name, code=code):
                    self.assertLessEqual(set(re.findall(r"--[a-z][\w-]*", code)), flags)
