"""Streams records through a change and writes them so that they are safe to load back. For `enrich` and `mend`."""

import gzip
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from typing import BinaryIO, cast

from marcld.checks.finding import why_unreadable
from marcld.facts.record.identity import identify
from marcld.files.output import atomic_output
from marcld.mending.delivery import Account, Delivery, Listener, without_gz
from marcld.mending.editing import with_fields, written_fields
from marcld.mending.newer_export import NewerExport
from marcld.messages import say
from marcld.model.config import Config
from marcld.model.errors import InputError
from marcld.model.facts import AUTHORITY
from marcld.model.findings import Code
from marcld.model.record import Record, Unreadable, as_aleph_number, line_notation
from marcld.pipeline.options import Options
from marcld.records import writing
from marcld.records.reading import batches, parse, read_records
from marcld.records.writing import ALEPH, RecordWriter, UnwritableRecord, record_writer


def rewrite(
    options: Options,
    delivery: Delivery,
    change: Callable[[Record], Record],
    listener: Listener,
    also_read: tuple[str, ...] = (),
    on_held_back: Callable[[Record], None] = lambda _: None,
    *,
    converts: bool = False,
) -> Account:
    """Writes the library's own records through `change`, which returns the same record where it has nothing to do.

    Unless it `converts`, a record that was read as UNIMARC is refused: written, it would be MARC 21.
    """
    config, inputs = options.configuration(), [*options.files_read, *delivery.newer, *also_read]
    with _writing(config, delivery, listener, inputs) as run, ExitStack() as stack:
        if delivery.newer:
            newer = read_records(delivery.newer, options.encoding or "", listener.tell, config, options.dialect)
            run.newer = stack.enter_context(closing(NewerExport(newer, config, delivery.item_tag)))
        run.take(_own_records(options, config, listener), change, on_held_back, converts=converts)
        if run.readable == 0:
            raise InputError(say("unimarc.not_rewritten" if run.converted else "intake.nothing_read"))
    return run.account


def rewrite_records(
    records: Iterable[Record],
    config: Config,
    delivery: Delivery,
    change: Callable[[Record], Record],
    listener: Listener,
    on_held_back: Callable[[Record], None],
) -> Account:
    """As `rewrite`, for records that come from a catalogue and not from files."""
    with _writing(config, delivery, listener, []) as run:
        run.take(records, change, on_held_back, converts=False)
    return run.account


@contextmanager
def _writing(config: Config, delivery: Delivery, listener: Listener, inputs: list[str]) -> Iterator["_Writing"]:
    with ExitStack() as stack:
        # The undo file is closed first, so that there is never an output without it.
        # A dry run still encodes each record, and so reports those that the format cannot hold.
        output, undo_file = (
            stack.enter_context(atomic_output(path if path and not delivery.dry_run else os.devnull, inputs))
            for path in (delivery.output, delivery.undo_path)
        )
        writer = stack.enter_context(_writer(output, delivery.output, delivery))
        undo = stack.enter_context(_writer(undo_file, delivery.undo_path, delivery))
        yield (run := _Writing(config, delivery, listener, writer, undo))
        undo_file.is_precious = run.account.changed > 0


@dataclass
class _Writing:
    """The writing of one output and its undo file."""

    _config: Config
    _delivery: Delivery
    _listener: Listener
    _writer: RecordWriter | None
    _undo: RecordWriter | None
    newer: NewerExport | None = None
    account: Account = field(default_factory=Account)
    readable: int = 0
    converted: int = 0
    _last_failed: int = 0

    def take(
        self,
        records: Iterable[Record | Unreadable],
        change: Callable[[Record], Record],
        on_held_back: Callable[[Record], None],
        *,
        converts: bool,
    ) -> None:
        for record in records:
            self.account.read += 1
            if isinstance(record, Unreadable):
                self.fail(say("rewrite.unreadable", cause=why_unreadable(record)))
            elif record.unimarc and not converts:
                self.refuse_converted(record)
            elif any(fault.code is Code.TEXT_GARBLED for fault in record.faults):
                self.refuse_garbled(record)
            elif (changed := change(record)) is record:
                self.pass_on(record)
            elif not self.deliver(record, changed):
                on_held_back(record)
                self.pass_on(record)

    def fail(self, message: str) -> None:
        # A record that fails with its changes may fail without them too.
        if self._last_failed != self.account.read:
            self.account.failed += 1
        self._last_failed = self.account.read
        self._listener.tell(message)

    def refuse_garbled(self, record: Record) -> None:
        """Even an unchanged record is written in Unicode, which would make its misreading last."""
        self.fail(say("rewrite.garbled", record=self._name(record)))

    def refuse_converted(self, record: Record) -> None:
        self.converted += 1
        self.fail(say("unimarc.refused", record=self._name(record)))

    def pass_on(self, record: Record) -> None:
        self.readable += 1
        # A harvest's notice of a deletion has no fields, and is no record to load.
        if self._writer and record.fields and not self._delivery.leaves_out_unchanged:
            try:
                self._writer.write(self._numbered(record, record))
                self.account.written += 1
            except UnwritableRecord as error:
                self.fail(say("rewrite.unwritable", record=self._name(record), cause=error.cause))

    def deliver(self, before: Record, after: Record) -> bool:
        if objection := self._objection(before):
            self.account.held_back += 1
            self._listener.tell(say(objection, record=self._name(before)))
            return False
        item_tag = self._delivery.item_tag
        # Aleph keeps the items apart, and adds them only at export.
        stored_before, stored_after = _without(before, item_tag), _without(after, item_tag)
        outgoing = [
            (self._writer, stored_after if self._delivery.leaves_out_unchanged else after),
            (self._undo, stored_before),
        ]
        try:
            if self._goes_to_aleph(before):
                writing.refuse_too_large_for_aleph(stored_before, stored_after)
            encoded = [(writer, writer.encode(self._numbered(record, before))) for writer, record in outgoing if writer]
        except UnwritableRecord as error:
            self.fail(say("rewrite.changes_unwritable", record=self._name(before), cause=error.cause))
            return False
        for writer, data in encoded:
            writer.stream.write(data)
        self.readable += 1
        self.account.changed += 1
        self.account.written += 1
        if self._delivery.dry_run:
            self._listener.show([self._name(before), *_before_and_after(before, after), ""])
        return True

    def _goes_to_aleph(self, record: Record) -> bool:
        """Whether a record is bound for Aleph. A whole export in another format may be on its way to Koha."""
        delivery = self._delivery
        if (delivery.output or delivery.to) and delivery.format_of(delivery.output or "") == ALEPH:
            return True
        return delivery.leaves_out_unchanged and identify(record, self._config).origin == "aleph"

    def _objection(self, record: Record) -> str:
        """The key of the message that says why a record must not be changed, if there is a reason."""
        if any(fault.variant == "bad_bytes" for fault in record.faults):
            return "rewrite.bad_bytes"
        return self.newer.objection(record) if self.newer else ""

    def _numbered(self, record: Record, original: Record) -> Record:
        """The record with the system number for Aleph, which another format may hold in 001 or an OAI header."""
        if not self._delivery.writes_for_aleph or any(tag == "SYS" for tag, _ in reversed(record.fields)):
            return record
        identity = identify(original, self._config)
        number = [("SYS", as_aleph_number(identity.system_number))] if identity.origin == "aleph" else []
        return with_fields(record, written_fields(record) + number)

    def _name(self, record: Record) -> str:
        identity = identify(record, self._config)
        key = "authority.record" if identity.kind == AUTHORITY else "rewrite.record"
        return say(key, id=identity.id, file=record.file, number=record.number)


def _without(record: Record, tag: str) -> Record:
    return with_fields(record, [(own, content) for own, content in written_fields(record) if own != tag])


def _before_and_after(before: Record, after: Record) -> Iterator[str]:
    old, new = written_fields(before), written_fields(after)
    for operation, start, end, new_start, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if operation != "equal":
            yield from (f"- {line_notation(*one)}" for one in old[start:end])
            yield from (f"+ {line_notation(*one)}" for one in new[new_start:new_end])


def _own_records(options: Options, config: Config, listener: Listener) -> Iterator[Record | Unreadable]:
    total, done, is_warned = replace(options, sources={}).size, 0, False
    for path in options.own_inputs:
        for batch in batches(path, options.encoding or "", listener.tell, config, dialect=options.dialect):
            for record in parse(batch):
                if isinstance(record, Record) and record.oai_identifier and not is_warned:
                    is_warned = True
                    listener.tell(say("rewrite.harvested", file=record.file))
                yield record
            done += batch.progress
            options.progress(say("rewrite.progress"), done, total)


@contextmanager
def _writer(stream: BinaryIO, path: str | None, delivery: Delivery) -> Iterator[RecordWriter | None]:
    if not path:
        yield None
        return
    with ExitStack() as stack:
        if path != without_gz(path):
            stream = cast(BinaryIO, stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0)))
        yield stack.enter_context(record_writer(stream, delivery.format_of(path)))
