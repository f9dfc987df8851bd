"""The `subdivision-solver` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command line, and return its exit code."""
    # The command handles Ctrl-C itself; Python's handler would add a traceback at the end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["subdivision-solver", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
