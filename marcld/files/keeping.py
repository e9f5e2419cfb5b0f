"""Tells an untouched output, which may simply be replaced, from any other file, of which a copy is kept first.

An output is *sealed*: the microseconds of its time of modification are set to a checksum of its content. Whatever
program saves it breaks the seal. So no list of outputs is needed, and no format has to make room for a mark.
"""

import filecmp
import logging
import os
import shutil
import time
import zlib
from contextlib import suppress
from enum import IntEnum
from itertools import count
from pathlib import Path

from marcld.messages import say
from marcld.model import limits

_MICROSECOND, _SECOND = 1000, 1_000_000_000
# A large graph is not read to its end: its size stands for the rest.
_BYTES_SUMMED = 16 * limits.MEGABYTE


class Seal(IntEnum):
    # It can be made again from the input.
    PLAIN = 0
    # It cannot: an undo file, or a list with decisions.
    PRECIOUS = 1


def seal(file: Path, kind: Seal) -> None:
    now = time.time_ns()
    with suppress(OSError):  # Where times cannot be set, the file will count as edited.
        os.utime(file, ns=(now, now - (now - _fraction(file, kind)) % _SECOND))


def keep_earlier(file: Path, successor: Path, *, is_superseded: bool) -> None:
    """Copies a file that is about to be replaced, unless nothing would be lost."""
    if not file.exists() or not file.stat().st_size:
        return
    kind = next((kind for kind in Seal if _fraction(file, kind) == file.stat().st_mtime_ns % _SECOND), None)
    if kind is Seal.PLAIN or (kind is Seal.PRECIOUS and is_superseded) or filecmp.cmp(file, successor, shallow=False):
        return
    label = "reviewed" if kind is None else "earlier"
    logging.getLogger(__name__).warning(say(f"output.kept_{label}", path=file, copy=_copy(file, label)))


def _fraction(file: Path, kind: Seal) -> int:
    with file.open("rb") as stream:
        checksum = zlib.crc32(stream.read(_BYTES_SUMMED), file.stat().st_size)
    return (checksum + kind) * _MICROSECOND % _SECOND


def _copy(file: Path, label: str) -> Path:
    suffix = "".join(file.suffixes[-2:]) if file.suffix.lower() == ".gz" else file.suffix
    names = (file.with_name(f"{file.name.removesuffix(suffix)}.{label}-{number}{suffix}") for number in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    copy.touch(0o600, exist_ok=False)  # Fails if another run has just taken the name.
    try:
        shutil.copyfile(file, copy)
    except BaseException:
        copy.unlink()
        raise
    with suppress(OSError):
        shutil.copystat(file, copy)
    return copy
