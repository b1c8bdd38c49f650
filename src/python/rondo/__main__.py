"""The rondo command."""

import os
import signal
import sys

from . import _native


def main() -> int:
    # The program has its own way with Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The server starts the command anew for each search, which must find this very package wherever it is run.
    script = f"import sys; sys.path[:] = {[*map(str, sys.path)]!a}; from rondo.__main__ import main; sys.exit(main())"
    program = [sys.executable or "", "-c", script]
    return _native.main([os.fsencode(word) for word in sys.argv], [os.fsencode(word) for word in program])


if __name__ == "__main__":
    sys.exit(main())
