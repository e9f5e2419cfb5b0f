"""The one way to write a file, so that neither a failed run nor a repeated one destroys what was there."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO, Any

from marcld.files import workbook
from marcld.files.inputs import STANDARD_STREAM as STANDARD_STREAM
from marcld.files.inputs import refuse_input_as_output
from marcld.files.keeping import Seal, keep_earlier, seal
from marcld.messages import say, texts
from marcld.model.errors import OutputError, UsageError

_BUFFER_BYTES = 1 << 18
_OTHER_SPREADSHEETS = (".xls", ".xlsm", ".xlsb", ".ods")
# The mask can be read only by setting it.
os.umask(_UMASK := os.umask(0o077))


class Output(io.BufferedWriter):
    """A file that is being written. Its writer may say what it is worth at any time before the block ends."""

    # It could not be made again, so a later output in its place must keep a copy.
    is_precious = False
    # It holds all that was precious in the earlier output.
    supersedes = False
    # It is marcld's own bookkeeping, which nobody edits.
    is_internal = False
    # That of its path, in small letters. By it a table knows its format.
    suffix = ""
    # It was written as a workbook, which nothing else may be named as.
    is_workbook = False


@contextmanager
def atomic_output(path: str | Path, inputs: Iterable[str | Path] = ()) -> Iterator[Output]:
    """A file that takes the place of `path` only when the block ends without an error.

    What was there is copied first, unless it is an untouched output. `-` is standard output. Like a device or a
    pipe, it is written directly.
    """
    refuse_input_as_output(path, inputs)
    if (suffix := Path(path).suffix.lower()) in _OTHER_SPREADSHEETS:
        raise UsageError(say("output.other_spreadsheet", path=path))

    def guard(earlier: Path, new: Path) -> None:
        if not output.is_internal:
            keep_earlier(earlier, new, is_superseded=output.supersedes)
            seal(new, Seal.PRECIOUS if output.is_precious else Seal.PLAIN)

    # After a failure the raw stream is closed first, so that what is left in the buffer is dropped.
    with _opened(path, guard) as file, _ReportingStream(file, path) as raw:
        output = Output(raw, _BUFFER_BYTES)
        output.suffix = suffix
        yield output
        if suffix == workbook.SUFFIX and not output.is_workbook:
            raise UsageError(say("output.no_table", path=path))
        output.close()


@contextmanager
def _opened(path: str | Path, guard: Callable[[Path, Path], None]) -> Iterator[IO[bytes]]:
    if str(path) == STANDARD_STREAM:
        with reporting_write_errors(path):
            if sys.stdout is None:
                raise OSError(errno.EBADF, "")
            sys.stdout.flush()
        # Past Python's own buffer, which would try a failed write again at exit and print a second error.
        yield getattr(sys.stdout.buffer, "raw", sys.stdout.buffer)
    elif str(path).endswith(("/", os.sep)) or (os.path.exists(path) and not os.path.isfile(path)):
        with reporting_write_errors(path):
            device = io.FileIO(path, "w")
        with device:
            yield device
    else:
        yield from _replacement(path, guard)


def _replacement(path: str | Path, guard: Callable[[Path, Path], None]) -> Iterator[IO[bytes]]:
    target = Path(os.path.realpath(path))  # A symbolic link stays, and the file that it names is replaced.
    with reporting_write_errors(path):
        if target.exists() and not os.access(target, os.W_OK):
            raise OutputError(say("output.read_only", path=path))
        file = NamedTemporaryFile("wb", 0, prefix=f".{target.name[:40]}.", dir=target.parent, delete=False)  # noqa: SIM115
    try:
        yield file
        with reporting_write_errors(path):
            os.fsync(file.fileno())
            file.close()
            guard(target, Path(file.name))
            with suppress(OSError):  # Not every file system has permissions.
                os.chmod(file.name, target.stat().st_mode if target.exists() else 0o666 & ~_UMASK)
            os.replace(file.name, target)
    finally:
        with suppress(OSError):
            file.close()
            os.unlink(file.name)


class _ReportingStream(io.RawIOBase):
    """A stream that names the output in its own errors, so that no other error of the caller is taken for one."""

    def __init__(self, file: IO[bytes], path: str | Path) -> None:
        self._file, self._path = file, path

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        with reporting_write_errors(self._path):
            return self._file.write(data)


@contextmanager
def reporting_write_errors(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        key = f"output.{errno.errorcode.get(error.errno or 0)}"
        cause = say(key) if key in texts("en") else error.strerror or error
        wording = "output.failed_stream" if str(path) == STANDARD_STREAM else "output.failed"
        raise OutputError(say(wording, path=path, cause=cause)) from error
