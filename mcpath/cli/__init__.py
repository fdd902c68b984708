"""The `mcpath` command."""

import atexit
import gc
import sys
from collections.abc import Sequence

from mcpath.cli.exits import Exit

_ALLOCATIONS_PER_COLLECTION = 200_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line (by default, that of this process) and return its exit status."""
    if arguments is None:
        # mcpath owns this process. Start-up makes many objects but no garbage: collect less often.
        gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
        atexit.register(gc.freeze)
    try:
        # Imported here so that Ctrl-C during start-up does not print a traceback.
        from mcpath.cli.app import run

        return run(sys.argv[1:] if arguments is None else list(arguments))
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return Exit.INTERRUPTED
