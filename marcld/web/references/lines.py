"""Keeps record text on its own line of a file."""

import re

# Controls, and the marks that would turn the direction of what follows.
_UNPRINTED = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufeff]")


def one_line(text: str) -> str:
    """The text without anything that a reader could take for the end of a line."""
    return " ".join(_UNPRINTED.sub(" ", text).split())
