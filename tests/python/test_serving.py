"""The server inside Python, as the wheel's command runs it."""

import os
import signal
import sys
from pathlib import Path

import rondo
from served import FORTNIGHT, ServerTest, has_ended, wait_until


class Serving(ServerTest):
    def test_searches_have_processes_of_their_own_wherever_the_package_lies(self):
        script = self.folder / "command.py"
        script.write_text(
            f"import os, sys\nsys.path.insert(0, {str(Path(rondo.__file__).parent.parent)!r})\n"
            f"os.chdir({str(self.folder / 'work')!r})\nfrom rondo.__main__ import main\nsys.exit(main())\n"
        )
        (self.folder / "work").mkdir()
        (self.folder / "work/rondo.py").write_text("raise SystemExit('the working folder was searched')\n")
        server = self.serve(program=(sys.executable, script), environment={"PYTHONPATH": ""})
        server.plan(**FORTNIGHT)

        stopped = server.add_slow()
        server.ask("POST", f"{stopped}/stop")
        self.assertEqual(server.wait(stopped)["state"], "done")

        killed = server.add_slow()
        os.kill(*server.searches(), signal.SIGKILL)
        self.assertIn("killed from outside", server.wait(killed)["message"])

        server.add_slow()
        (search,) = server.searches()
        server.end(signal.SIGKILL)
        wait_until(lambda: has_ended(search))
