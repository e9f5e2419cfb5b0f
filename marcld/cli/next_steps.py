"""The line that ends a summary: what to do next."""

import os
import shlex
from subprocess import list2cmdline

from marcld.cli.terminal import tell
from marcld.files.output import STANDARD_STREAM
from marcld.messages import current_language, language_of_locale, say


def suggest(step: str, *arguments: str, path: str = "") -> None:
    """Names a step, with a command that can be pasted. There is none for what was read or written as a stream."""
    if not any(word == STANDARD_STREAM or word.startswith("/dev/") for word in (*arguments, path)):
        language = () if current_language() == language_of_locale() else ("--lang", current_language())
        command = (list2cmdline if os.name == "nt" else shlex.join)(["marcld", *arguments, *language])
        tell(say(f"next.{step}", command=command, path=path))
