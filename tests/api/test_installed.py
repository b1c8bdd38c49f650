"""What `cmake --install` lays out."""

import subprocess
from pathlib import Path

from program import QUICK, RONDO, TESTS, ProgramTest


def run(*words):
    result = subprocess.run([*map(str, words)], capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


class Installed(ProgramTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder / "prefix"
        run("cmake", "--install", Path(RONDO).parent, "--prefix", self.prefix)

    def test_an_outside_program_finds_the_library(self):
        build = self.folder / "build"
        run("cmake", "-S", TESTS / "outside", "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run("cmake", "--build", build)
        self.assertRegex(run(build / "outside"), "20 bakery\nnowhere.json: cannot read")

    def test_only_the_interface_is_exported(self):
        symbols = run("nm", "-DC", "--defined-only", next(self.prefix.rglob("librondo.so"))).splitlines()
        self.assertGreater(len(symbols), 20)
        self.assertEqual([symbol for symbol in symbols if "rondo::v1::" not in symbol], [])

    def test_the_program_has_its_page_its_manual_and_its_completion(self):
        example, page = self.prefix / "share/doc/rondo/examples/coffee-machines.json", self.folder / "page.html"
        run(self.prefix / "bin/rondo", "solve", example, *QUICK, "--report", page)
        self.assertIn("Leaflet", page.read_text())
        self.assertIn(r"\-\-plan\-days", (self.prefix / "share/man/man1/rondo.1").read_text())
        script = self.prefix / "share/bash-completion/completions/rondo"
        ask = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _rondo rondo "${@: -1}"; echo "${COMPREPLY[@]}"'
        for words, offered in ("sw", "sweep"), ("solve x --freez", "--freeze"), ("generate ord", "orders"):
            self.assertEqual(run("bash", "-c", ask, script, "rondo", *words.split()).strip(), offered)
