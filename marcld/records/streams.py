"""Opens what the user named (files, folders, archives, standard input) as streams of plain bytes."""

import codecs
import gzip
import lzma
import os
import shutil
import sys
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

from marcld.files.encodings import wide_encoding
from marcld.files.output import STANDARD_STREAM
from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import InputError

HEAD_BYTES = 256 * 1024
# What a damaged archive or a failing disk raises in the middle of a read.
READ_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
# And what a password, or nonsense in an archive's list of members, raises besides.
_OPENING_ERRORS = (*READ_ERRORS, RuntimeError, ValueError, OverflowError)
_OFFICE_MEMBERS = ("[Content_Types].xml", "META-INF/manifest.xml")


@dataclass
class Stream:
    name: str
    head: bytes
    # Gives the bytes after the head, and then b"".
    read: Callable[[int], bytes]
    # How many bytes of the file on disk have been consumed.
    consumed: Callable[[], int]
    # A member of a folder or an archive is skipped, not refused, when it is not MARC.
    is_member: bool = False
    # Set when the bytes are those of this file, so that a worker can read a part of it.
    path: str = ""
    was_wide: bool = False
    # Why the stream cannot be read at all.
    failure: str = ""
    # Whether that is damage, behind which there may be records.
    is_damaged: bool = False


@dataclass
class _Meter:
    """One for each file on disk, so that many small members cannot expand further than one large one."""

    packed: int = 0
    unpacked: int = 0

    def count(self, size: int, name: str, depth: int) -> None:
        if not depth:
            self.packed += size
            return
        self.unpacked += size
        if self.unpacked > max(limits.FREE_EXPANSION_BYTES, limits.ARCHIVE_EXPANSION * self.packed):
            raise InputError(say("input.expands", file=name, limit=limits.ARCHIVE_EXPANSION))


@dataclass(frozen=True)
class _Origin:
    """Where some bytes come from."""

    name: str
    consumed: Callable[[], int]
    meter: _Meter
    is_member: bool = False
    # How many archives they are inside.
    depth: int = 0
    # The file on disk, if they are all of it and it can be read again.
    path: str = ""

    def inside(self, member: str = "") -> "_Origin":
        """Gzip's one member has no name of its own."""
        inner = replace(self, depth=self.depth + 1, path="")
        return replace(inner, name=f"{self.name}/{_printable(member)}", is_member=True) if member else inner

    def failed(self, cause: str) -> Stream:
        return Stream(self.name, b"", lambda _: b"", self.consumed, self.is_member, failure=cause)

    def damaged(self, error: BaseException) -> Stream:
        return replace(self.failed(str(error) or say("unusable.ends_too_soon")), is_damaged=True)


def total_size(paths: list[str]) -> int:
    """Bytes on disk; 0 for what cannot be measured."""
    return sum(os.path.getsize(file) for path in paths for file in _files_in(path) if os.path.isfile(file))


def open_streams(path: str) -> Iterator[Stream]:
    if path == STANDARD_STREAM:
        if sys.stdin is None:
            raise InputError(say("input.closed"))
        yield from _unpack(sys.stdin.buffer, _Origin(say("input.standard_input"), lambda: 0, _Meter()))
        return
    for file in _files_in(path):
        try:
            handle = open(file, "rb")  # noqa: SIM115  (only the opening is to be caught)
        except FileNotFoundError:
            raise InputError(say("typed.missing", path=_printable(file))) from None
        except OSError as error:
            raise InputError(say("input.refused", file=_printable(file), cause=str(error.strerror).lower())) from None
        with handle:
            origin = _Origin(_printable(file), lambda: 0, _Meter(), os.path.isdir(path))
            if handle.seekable():
                origin = replace(origin, consumed=handle.tell, path=os.path.realpath(file))
            yield from _unpack(handle, origin)


def _files_in(path: str) -> list[str]:
    return [str(file) for file in sorted(Path(path).rglob("*")) if file.is_file()] if os.path.isdir(path) else [path]


def _printable(name: str) -> str:
    """Bytes that the locale cannot decode come as surrogates, which no report can hold."""
    return name.encode("utf-8", "surrogateescape" if os.name == "posix" else "replace").decode("utf-8", "replace")


def _unpack(handle: IO[bytes], origin: _Origin) -> Iterator[Stream]:
    reader = _PatientReader(handle, origin)
    try:
        head = reader.read(HEAD_BYTES)
        is_gzip, is_zip = head.startswith(b"\x1f\x8b"), head.startswith((b"PK\x03\x04", b"PK\x05\x06"))
        if not (is_gzip or is_zip or (head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257])):
            yield _plain(head, reader, origin)
            return
        if origin.depth >= limits.ARCHIVE_NESTING:
            raise InputError(say("input.nested", file=origin.name, limit=limits.ARCHIVE_NESTING))
        whole: Any = reader.put_back(head)
        if is_gzip:
            unpacked: Any = gzip.GzipFile(fileobj=whole, mode="rb")
            yield from _unpack(unpacked, origin.inside())
        elif is_zip:
            # A zip file lists its members at its end, so one that comes through a pipe is saved first.
            with nullcontext(handle) if origin.path else tempfile.TemporaryFile() as file:
                if origin.path:
                    origin.meter.packed = os.path.getsize(origin.path)
                else:
                    shutil.copyfileobj(whole, file)
                yield from _zip_members(file, origin)
        else:
            yield from _tar_members(whole, origin)
    except _OPENING_ERRORS as error:
        yield origin.damaged(error)


def _zip_members(file: IO[bytes], origin: _Origin) -> Iterator[Stream]:
    with zipfile.ZipFile(file) as archive:
        if any(name in _OFFICE_MEMBERS for name in archive.namelist()):
            yield origin.failed(say("unusable.office"))
            return
        for member in archive.infolist():
            if member.flag_bits & 1:
                raise InputError(say("input.locked", file=origin.name))
            if member.filename and not member.is_dir():
                try:
                    with archive.open(member) as handle:
                        yield from _unpack(handle, origin.inside(member.filename))
                except _OPENING_ERRORS as error:
                    yield origin.inside(member.filename).damaged(error)


def _tar_members(file: IO[bytes], origin: _Origin) -> Iterator[Stream]:
    with tarfile.open(fileobj=file, mode="r|") as archive:
        for member in archive:
            if member.isfile() and (handle := archive.extractfile(member)):
                yield from _unpack(handle, origin.inside(member.name or "?"))


def _plain(head: bytes, rest: "_PatientReader", origin: _Origin) -> Stream:
    wide = wide_encoding(head)
    if not wide:
        return Stream(origin.name, head, rest.read, origin.consumed, origin.is_member, origin.path)
    decoder = codecs.getincrementaldecoder(wide)("replace")

    def read_as_utf8(size: int) -> bytes:
        return decoder.decode(rest.read(size)).encode()

    head = decoder.decode(head).encode()
    return Stream(origin.name, head, read_as_utf8, origin.consumed, origin.is_member, was_wide=True)


class _PatientReader:
    """Reads as much as is asked for, and delivers what precedes any damage before it tells of it."""

    def __init__(self, handle: IO[bytes], origin: _Origin) -> None:
        self._origin = origin
        self._read_once: Callable[[int], bytes] = getattr(handle, "read1", handle.read)
        self._unread = memoryview(b"")
        self._error: BaseException | None = None

    def put_back(self, head: bytes) -> "_PatientReader":
        self._unread = memoryview(head)
        return self

    def read(self, size: int) -> bytes:
        data, self._unread = bytearray(self._unread[:size]), self._unread[size:]
        try:
            while not self._error and len(data) < size and (block := self._read_once(size - len(data))):
                self._origin.meter.count(len(block), self._origin.name, self._origin.depth)
                data += block
        except READ_ERRORS as error:
            self._error = error
        if self._error and size and not data:
            raise self._error
        return bytes(data)
