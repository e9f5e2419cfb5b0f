"""The command line: one module for each command. Only that of the command that is asked for is imported."""

import gc
import sys

from marcld.model.errors import MarcldError


def main() -> None:
    # Importing makes many objects that last, and no garbage.
    gc.set_threshold(100_000)
    try:
        from marcld.cli import app
    except KeyboardInterrupt:
        # Too early for the handlers that `app` sets.
        print("marcld: Stopped. Nothing was changed.", file=sys.stderr)
        sys.exit(130)
    except MarcldError as error:
        # A library's own word files are read on import.
        from marcld.cli.wording import language_among
        from marcld.messages import speaking

        with speaking(language_among(sys.argv[1:])):
            print(f"marcld: {error}", file=sys.stderr)
        sys.exit(2)
    app.main()
