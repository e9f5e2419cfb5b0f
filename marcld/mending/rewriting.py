"""Streams records through a change and writes them so that they are safe to load back. For `enrich` and `mend`."""

import gzip
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO, cast

from marcld.checks.finding import worded
from marcld.facts.record.identity import Identity, identify
from marcld.facts.record.public import normalised
from marcld.files.output import STANDARD_STREAM, atomic_output
from marcld.mending.editing import differences, with_fields, written_fields
from marcld.model.config import Config
from marcld.model.errors import InputError, UsageError
from marcld.model.record import Record, Unreadable, line_notation
from marcld.pipeline.options import Options, path_list
from marcld.records.reading import batches, parse, read_records
from marcld.records.streams import total_size
from marcld.records.writing import ALEPH, RecordWriter, UnwritableRecord, format_for, format_named, record_writer
from marcld.store.records import Place


@dataclass(frozen=True)
class Delivery:
    """What is written, and where."""

    output: str | None = None
    to: str | None = None
    changed_only: bool = False
    undo: str | None = None
    newer: tuple[str, ...] = ()
    dry_run: bool = False
    # The tag under which Aleph added the items at export.
    item_tag: str = "Z30"

    def __post_init__(self) -> None:
        if not self.output and not self.dry_run:
            raise UsageError("Name the file to write with -o, or see the changes first with --dry-run.")
        if self.output:
            self.format_of(self.output)
        if self.undo:
            self.format_of(self.undo)
        if self.undo and self.output and os.path.realpath(self.undo) == os.path.realpath(self.output):
            raise UsageError(f"{self.undo} is also the output. Give the undo file another name.")
        if len(self.item_tag) != 3:
            raise UsageError(f"--item-tag takes a tag of three characters, such as Z30, and not {self.item_tag!r}.")

    @property
    def leaves_out_unchanged(self) -> bool:
        """Where there is a newer export, the unchanged records of this one may be stale."""
        return self.changed_only or bool(self.newer)

    @property
    def undo_path(self) -> str | None:
        if self.undo or not self.leaves_out_unchanged or not self.output or self.output == STANDARD_STREAM:
            return self.undo
        if os.path.exists(self.output) and not os.path.isfile(self.output):
            return None
        name = Path(_without_gz(self.output))
        return f"{name.with_suffix('')}.undo{name.suffix}{self.output[len(_without_gz(self.output)) :]}"

    def format_of(self, path: str) -> str:
        return format_named(self.to) if self.to else format_for(_without_gz(path))


@dataclass(frozen=True)
class Listener:
    """Where a run's words go, as they come."""

    tell: Callable[[str], None]
    # The lines of a dry run.
    show: Callable[[list[str]], None]


@dataclass
class Account:
    read: int = 0
    changed: int = 0
    written: int = 0
    # Left as they were, because a change would not have been safe to load.
    held_back: int = 0
    # Unreadable, or more than the format can hold.
    failed: int = 0


def rewrite(
    options: Options,
    delivery: Delivery,
    change: Callable[[Record], Record],
    listener: Listener,
    also_read: tuple[str, ...] = (),
    on_held_back: Callable[[Record], None] = lambda _: None,
) -> Account:
    """`change` returns the same record where it has nothing to do. Only the library's own records are written."""
    config, inputs = options.configuration(), [*options.files_read, *delivery.newer, *also_read]
    with ExitStack() as stack:
        # The undo file is closed first, so that there is never an output without it.
        # A dry run still encodes each record, and so reports those that the format cannot hold.
        output, undo_file = (
            stack.enter_context(atomic_output(path if path and not delivery.dry_run else os.devnull, inputs))
            for path in (delivery.output, delivery.undo_path)
        )
        writer = stack.enter_context(_writer(output, delivery.output, delivery))
        undo = stack.enter_context(_writer(undo_file, delivery.undo_path, delivery))
        run = _Run(config, delivery, listener, writer, undo)
        if delivery.newer:
            run.newer = stack.enter_context(closing(_NewerExport(options, config, delivery, listener)))
        for record in _own_records(options, listener):
            run.account.read += 1
            if isinstance(record, Unreadable):
                run.fail(f"{_why_unreadable(record)} It is not in the output.")
            elif (changed := change(record)) is record:
                run.pass_on(record)
            elif not run.deliver(record, changed):
                on_held_back(record)
                run.pass_on(record)
        if run.readable == 0:
            raise InputError("No record could be read.")
        undo_file.is_precious = run.account.changed > 0
    return run.account


class _Run:
    def __init__(
        self,
        config: Config,
        delivery: Delivery,
        listener: Listener,
        writer: RecordWriter | None,
        undo: RecordWriter | None,
    ) -> None:
        self._config, self._delivery, self._listener, self._writer, self._undo = (
            config,
            delivery,
            listener,
            writer,
            undo,
        )
        self._needs_numbers = ALEPH in [delivery.format_of(path) for path in (delivery.output, delivery.undo) if path]
        self.newer: _NewerExport | None = None
        self.account = Account()
        self.readable = self._last_failed = 0

    def fail(self, message: str) -> None:
        # A record that fails with its changes may fail without them too.
        self.account.failed += self._last_failed != self.account.read
        self._last_failed = self.account.read
        self._listener.tell(message)

    def pass_on(self, record: Record) -> None:
        self.readable += 1
        # A harvest's notice of a deletion has no fields, and is no record to load.
        if self._writer and record.fields and not self._delivery.leaves_out_unchanged:
            try:
                self._writer.write(self._numbered(record, record))
                self.account.written += 1
            except UnwritableRecord as error:
                self.fail(f"{self._name(record)} is not in the output: {error.cause}")

    def deliver(self, before: Record, after: Record) -> bool:
        if objection := self._objection(before):
            self.account.held_back += 1
            self._listener.tell(f"{self._name(before)} was skipped: {objection}.")
            return False
        item_tag = self._delivery.item_tag
        outgoing = [
            (self._writer, _without(after, item_tag) if self._delivery.leaves_out_unchanged else after),
            (self._undo, _without(before, item_tag)),
        ]
        try:
            encoded = [(writer, writer.encode(self._numbered(record, before))) for writer, record in outgoing if writer]
        except UnwritableRecord as error:
            self.fail(f"{self._name(before)} cannot be written with its changes: {error.cause}")
            return False
        for writer, data in encoded:
            writer.stream.write(data)
        self.readable += 1
        self.account.changed += 1
        self.account.written += 1
        if self._delivery.dry_run:
            self._listener.show([self._name(before), *_before_and_after(before, after), ""])
        return True

    def _objection(self, record: Record) -> str:
        if any(fault.variant == "bad_bytes" for fault in record.faults):
            return "some of its bytes could not be read, and loading it back would lose them. Try --encoding"
        return self.newer.objection(record) if self.newer else ""

    def _numbered(self, record: Record, original: Record) -> Record:
        """Aleph needs the system number, which another format may have held in 001 or in an OAI header."""
        if not self._needs_numbers or any(tag == "SYS" for tag, _ in reversed(record.fields)):
            return record
        identity = _identity(original, self._config)
        number = [("SYS", identity.system_number.zfill(9))] * (identity.origin == "aleph")
        return with_fields(record, written_fields(record) + number)

    def _name(self, record: Record) -> str:
        return f"Record {_identity(record, self._config).id} ({record.file}, {record.number})"


class _NewerExport:
    """What each record is like now, kept on disk. Items do not count: they change with every loan."""

    def __init__(self, options: Options, config: Config, delivery: Delivery, listener: Listener) -> None:
        self._config, self._item_tag = config, delivery.item_tag
        self._database = sqlite3.connect("")
        self._database.execute("CREATE TABLE version (id, kind, hash, PRIMARY KEY (id, kind, hash)) WITHOUT ROWID")
        records = read_records(delivery.newer, options.encoding or "", listener.tell)
        rows = (self._version(record) for record in records if isinstance(record, Record))
        self._database.executemany("INSERT OR IGNORE INTO version VALUES (?, ?, ?)", rows)

    def _version(self, record: Record) -> tuple[str, str, str]:
        kept = [field for field in record.fields if field[0] not in (self._item_tag, "952")]
        identity = _identity(replace(record, fields=kept), self._config)
        return identity.id, identity.kind, identity.hash

    def objection(self, record: Record) -> str:
        identifier, kind, content_hash = self._version(record)
        query = "SELECT hash FROM version WHERE id = ? AND kind = ?"
        hashes = [found for (found,) in self._database.execute(query, (identifier, kind))]
        if content_hash in hashes:
            return ""
        return "it has been edited in the meantime" if hashes else "the newer export does not have it"

    def close(self) -> None:
        self._database.close()


def _identity(record: Record, config: Config) -> Identity:
    return identify(record, normalised(record), config)


def _without(record: Record, tag: str) -> Record:
    return with_fields(record, [field for field in written_fields(record) if field[0] != tag])


def _without_gz(path: str) -> str:
    return path[:-3] if path.lower().endswith(".gz") else path


def _before_and_after(before: Record, after: Record) -> Iterator[str]:
    for old, new in differences(before, after):
        yield from (f"- {line_notation(*field)}" for field in old)
        yield from (f"+ {line_notation(*field)}" for field in new)


def _why_unreadable(record: Unreadable) -> str:
    message = worded(record.fault, Place(0, "", "", "", record.file, record.number, "", ""), "en").message
    return message + (f" (Its ID is {record.identifier}.)" if record.identifier else "")


def _own_records(options: Options, listener: Listener) -> Iterator[Record | Unreadable]:
    paths, done = path_list(options.files), 0
    total = total_size(paths)
    for path in paths:
        for batch in batches(path, options.encoding or "", listener.tell):
            yield from parse(batch)
            done += batch.progress
            options.progress("Writing records", done, total)


@contextmanager
def _writer(stream: BinaryIO, path: str | None, delivery: Delivery) -> Iterator[RecordWriter | None]:
    if not path:
        yield None
        return
    with ExitStack() as stack:
        if path != _without_gz(path):
            stream = cast(BinaryIO, stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0)))
        yield stack.enter_context(record_writer(stream, delivery.format_of(path)))
