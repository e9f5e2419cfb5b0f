"""Writing a file so that a failed run leaves whatever was there before."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from marcld.model.errors import OutputError, UsageError

STANDARD_STREAM = "-"

_BUFFER_BYTES = 1 << 18
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EFBIG: "the file is too large for this disk",
    errno.ENOENT: "its folder does not exist",
    errno.ENOTDIR: "its folder does not exist",
    errno.EISDIR: "it is a folder; give a file name",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "permission is denied, or another program has it open",
    errno.EPIPE: "the program that was reading it has stopped",
}


@contextmanager
def atomic_output(path: str | Path, inputs: Iterable[str | Path] = ()) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only when the block ends without an error.

    `-` is standard output. Like a device or a pipe, it is written directly.
    """
    if str(path) == STANDARD_STREAM:
        if sys.stdout is None:
            raise OutputError("Cannot write standard output: it is closed.")
        _refuse_redirection_to_input(inputs)
        with _reported("standard output"):
            sys.stdout.flush()
        writing = _buffered(_standard_output(), "standard output", close=False)
    else:
        with _reported(path):
            existing = _status(path)
            if existing is None or stat.S_ISREG(existing.st_mode):
                refuse_input_as_output(path, inputs)
                writing = _replacing(path, existing)
            else:
                writing = _buffered(io.FileIO(path, "w"), path)
    with writing as file:
        yield file


def refuse_input_as_output(path: str | Path, inputs: Iterable[str | Path]) -> None:
    """Files are compared by identity, so another spelling or a link does not get past."""
    target = Path(os.path.realpath(path))
    for source in inputs:
        if str(source) == STANDARD_STREAM:
            if _is_standard_input(target):
                raise UsageError(f"{path} is also the standard input. Give the output another name.")
        elif _same_file(target, source):
            raise UsageError(f"{path} is also an input. Give the output another name.")
        elif os.path.isdir(source) and _lies_in(Path(path), target, Path(source)):
            raise UsageError(f"{path} is inside the input folder {source}. Write the output somewhere else.")


def _refuse_redirection_to_input(inputs: Iterable[str | Path]) -> None:
    """As in `marcld convert records.mrc -o - >> records.mrc`."""
    for source in inputs:
        with suppress(OSError, ValueError):
            status = os.stat(source)
            if stat.S_ISREG(status.st_mode) and os.path.samestat(status, os.fstat(sys.stdout.fileno())):
                raise UsageError(f"{source} is also the standard output. Send the output somewhere else.")


def _lies_in(path: Path, target: Path, folder: Path) -> bool:
    named_folder = Path(os.path.realpath(path.parent))
    if any(_same_file(parent, folder) for parent in (*target.parents, named_folder, *named_folder.parents)):
        return True
    return target.exists() and any(_same_file(target, member) for member in folder.rglob("*"))


def _same_file(one: str | Path, other: str | Path) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return False


def _is_standard_input(path: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
    except (OSError, ValueError, AttributeError):
        return False


def _status(path: str | Path) -> os.stat_result | None:
    try:
        return os.stat(path)
    except FileNotFoundError:
        if str(path).endswith(("/", os.sep)):
            raise
        return None


def _standard_output() -> BinaryIO:
    # Past Python's own buffer, which would try a failed write again at exit and print a second error.
    buffer = sys.stdout.buffer
    unbuffered: BinaryIO = getattr(buffer, "raw", buffer)
    return unbuffered


@contextmanager
def _replacing(path: str | Path, existing: os.stat_result | None) -> Iterator[BinaryIO]:
    # A symbolic link stays, and the file that it names is replaced.
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    try:
        with _reported(path):
            if existing and not os.access(target, os.W_OK):
                raise OutputError(f"Cannot write {path}: the file is read-only.")
            raw = io.FileIO(temporary, "x")
        if existing:
            with suppress(OSError):  # Not every file system has permissions.
                temporary.chmod(stat.S_IMODE(existing.st_mode))
        with _buffered(raw, path, sync=True) as file:
            yield file
        with _reported(path):
            os.replace(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()


@contextmanager
def _buffered(stream: BinaryIO, name: str | Path, *, close: bool = True, sync: bool = False) -> Iterator[BinaryIO]:
    reporting = _ReportingStream(stream, name)
    file = io.BufferedWriter(reporting, _BUFFER_BYTES)
    try:
        yield file
        file.close()
        with _reported(name):
            if sync:
                os.fsync(stream.fileno())
    finally:
        # With this closed first, what is left in the buffer after a failure is dropped.
        reporting.close()
        if close:
            with suppress(OSError):
                stream.close()


class _ReportingStream(io.RawIOBase):
    """Names the output in its own errors, so that no other error of the caller is taken for one."""

    def __init__(self, stream: BinaryIO, name: str | Path) -> None:
        self._stream = stream
        self._name = name

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        with _reported(self._name):
            return self._stream.write(data)


@contextmanager
def _reported(name: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise output_error(name, error) from error


def output_error(name: str | Path, error: OSError) -> OutputError:
    return OutputError(f"Cannot write {name}: {_CAUSES.get(error.errno or 0) or error.strerror or error}.")
