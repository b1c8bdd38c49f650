"""What the tests of the program share."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

RONDO = os.environ["RONDO"]
TESTS = Path(__file__).resolve().parent.parent
EXAMPLES = TESTS.parent / "examples"
QUICK = ("--iterations", "2000")


def rondo(*arguments, **options):
    return subprocess.run([RONDO, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.plan = self.folder / "plan.json"

    def run_rondo(self, *arguments):
        """Runs it in the test's folder, and expects it to succeed."""
        self.expect(rondo(*arguments, cwd=self.folder), 0)

    def expect(self, result, status, text=""):
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertIn(text, result.stdout if status < 2 else result.stderr)
