"""Runs the command line for `python -m mcpath`."""

import sys

from mcpath.cli import main

if __name__ == "__main__":
    sys.exit(main())
