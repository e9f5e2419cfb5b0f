"""The command line: one module for each command. Only that of the command that is asked for is imported."""

import gc
import sys


def main() -> None:
    # Importing makes many objects that last, and no garbage.
    gc.set_threshold(100_000)
    try:
        from marcld.cli import app
    except KeyboardInterrupt:
        # Too early for the handlers that `app` sets.
        print("marcld: Stopped. Nothing was changed.", file=sys.stderr)
        sys.exit(130)
    app.main()
