"""The `coordinator` command."""

import os
import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    # Python's handler would only note a Ctrl-C, for an interpreter that never runs again.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.run_command(os.path.abspath(sys.argv[0]), sys.argv)
