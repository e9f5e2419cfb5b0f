"""Reads a small file that a person typed or saved, in whatever encoding their editor chose."""

import os
from pathlib import Path

from marcld.files.encodings import decode_text
from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import InputError


def read_typed(path: str | Path, limit: int = limits.TYPED_FILE_BYTES) -> str:
    try:
        with open(path, "rb") as file:
            # A pipe has no size, so it is measured by reading.
            size, blocks = os.fstat(file.fileno()).st_size, []
            while size <= limit and (block := file.read(limits.MEGABYTE)):
                blocks.append(block)
                size = max(size, (len(blocks) - 1) * limits.MEGABYTE + len(block))
    except FileNotFoundError:
        raise InputError(say("typed.missing", path=path)) from None
    except OSError as error:
        raise InputError(f"{path}: {str(error.strerror).lower()}.") from None
    if size > limit:
        raise InputError(say("typed.too_large", path=path, megabytes=limit // limits.MEGABYTE))
    data = b"".join(blocks)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(say("typed.office", path=path))
    text = decode_text(data).replace("\ufeff", "").rstrip("\x1a")
    return with_plain_line_ends(text)


def with_plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def for_terminal(text: str) -> str:
    """The text without what could move the cursor, or turn the line round."""
    if text.isprintable():
        return text
    return "".join(
        letter if letter.isprintable() or letter == "\n" else " " if letter.isspace() else "?" for letter in text
    )
