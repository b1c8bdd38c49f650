"""The rondo command."""

import os
import signal
import sys

from . import _native


def main() -> int:
    # The program has its own way with Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main([os.fsencode(word) for word in sys.argv])


if __name__ == "__main__":
    sys.exit(main())
