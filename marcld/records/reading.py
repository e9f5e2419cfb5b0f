"""Files to records, in two steps: cutting is quick and done in order, and parsing may be done anywhere."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from marcld.messages import say
from marcld.model import limits
from marcld.model.config import Config
from marcld.model.errors import InputError
from marcld.model.privacy import privacy
from marcld.model.record import Record, Unreadable
from marcld.records.cutting import pieces
from marcld.records.detection import FORMATS, Unusable, encodings_of, format_of
from marcld.records.dialects import REFUSED, UNIMARC, dialect_of
from marcld.records.formats.base import Damage, Encodings, repaired
from marcld.records.repair import repair
from marcld.records.streams import Stream, open_streams
from marcld.records.unimarc.crosswalk import to_marc21
from marcld.records.unimarc.privacy import unimarc_privacy

# In these, text above the first record is not part of the format.
_FORMATS_WITHOUT_HEADER = ("iso2709", "aleph", "marcmaker", "lines")
# In these, a record that was cut short cannot pass for a whole one.
_FORMATS_WITH_END_MARK = ("iso2709", "marcxml", "json")
# For a format that shows where it ends: how such a file starts, and how it ends when it is whole.
_EXPORTED_LINES = re.compile(b""), re.compile(rb"[\r\n][ \t\f\v\x00\x1a]*\Z")
_END_MARKS = {
    "iso2709": (re.compile(b""), re.compile(rb"\D\Z")),
    "aleph": _EXPORTED_LINES,
    "marcmaker": _EXPORTED_LINES,
    "marcxml": (re.compile(rb"[<:](?:collection|OAI-PMH)[\s>]"), re.compile(rb"</[\w:.-]*(?:collection|OAI-PMH)\s*>")),
    "json": (re.compile(rb"\A(?:\xef\xbb\xbf)?\s*\["), re.compile(rb"\}\s*\]\s*\Z")),
}
_DEFAULTS = Config()
_BATCH_RECORDS = 500
_BATCH_BYTES = 2 * limits.MEGABYTE


@dataclass(frozen=True)
class RecordsAtHand:
    """Records that are in no file: a program's, or a catalogue's. They are input wherever a path is."""

    name: str
    read: Callable[[], Iterable[Record | Unreadable]]

    def __str__(self) -> str:
        return self.name


@dataclass
class Batch:
    """Consecutive records of one file, not yet parsed."""

    file: str
    format: str
    encodings: Encodings
    # It tells the readers what is private.
    config: Config
    first_number: int = 1
    pieces: list[bytes | Damage] = field(default_factory=list)
    # The file on disk that holds the pieces one after another from `offset`, if there is one.
    path: str = ""
    offset: int = 0
    # The sizes of pieces that are left in the file, for a worker to read.
    sizes: list[int] = field(default_factory=list)
    has_heading: bool = False
    # Bytes of the input on disk that this batch used up.
    progress: int = 0
    # As the user named it. Empty: each record shows its own.
    dialect: str = ""
    # Records at hand, which need no parsing.
    parsed: list[Record | Unreadable] = field(default_factory=list)

    @property
    def count(self) -> int:
        return len(self.pieces) + len(self.parsed)

    def record_in(self, piece: bytes) -> Record | None:
        record = FORMATS[self.format].parse(piece, self.encodings, privacy(self.config))
        if record and record.faults and dialect_of(record, self.dialect) == UNIMARC:
            # Whether a mistyped line is private depends on what its tag means.
            return FORMATS[self.format].parse(piece, self.encodings, unimarc_privacy(self.config))
        return record

    def code_pages(self) -> dict[str, str]:
        """For each code page that was guessed so far in parsing, a message that lets a person judge it."""
        return {
            page: say("input.code_page", file=self.file, page=page.upper(), words=" ".join(words))
            for page, words in self.encodings.guessed.items()
        }

    def by_reference(self) -> "Batch":
        if not self.path:
            return self
        return replace(self, pieces=[], sizes=[len(piece) for piece in self.pieces if isinstance(piece, bytes)])


@dataclass
class Gaps:
    """The files of a run behind which there may be more records, though no record failed."""

    # Members of folders and archives that cannot be read.
    skipped: list[str] = field(default_factory=list)
    # Lists of records that are never closed, and exports that stop within a line.
    unfinished: list[str] = field(default_factory=list)
    # The last record of each such export, by its file and number: it may have lost its end.
    cut_records: set[tuple[str, int]] = field(default_factory=set)


def batches(
    path: str | RecordsAtHand,
    encoding: str,
    on_skip: Callable[[str], None],
    config: Config = _DEFAULTS,
    gaps: Gaps | None = None,
    dialect: str = "",
) -> Iterator[Batch]:
    """The batches of a file, folder or archive. `on_skip` is told of each member that cannot be read."""
    if isinstance(path, RecordsAtHand):
        yield from _batches_at_hand(path, config)
        return
    found, refusal = False, say("input.nothing", file=path)
    gaps = gaps or Gaps()
    for stream in open_streams(path):
        if stream.is_damaged and (stream.is_member or found):
            # It counts as a failure, and not as a member that holds no records.
            found = True
            damage = Damage("file_cut_off", cause=stream.failure)
            yield Batch(stream.name, "iso2709", Encodings(), config, pieces=[damage])
            continue
        try:
            for batch in _batches_of(stream, encoding, config, dialect):
                found = True
                yield batch
            if _is_unfinished(stream.head, batch):
                gaps.unfinished.append(stream.name)
                if batch.format not in _FORMATS_WITH_END_MARK:
                    gaps.cut_records.add((stream.name, batch.first_number + len(batch.pieces) - 1))
        except Unusable as error:
            if not stream.is_member:
                raise InputError(say("input.refused", file=stream.name, cause=error)) from None
            gaps.skipped.append(stream.name)
            on_skip(say("input.skipped", file=stream.name, cause=error))
            refusal = say("input.no_marc", path=path, file=stream.name, cause=error)
    if not found:
        raise InputError(refusal)


def _batches_at_hand(records: RecordsAtHand, config: Config) -> Iterator[Batch]:
    # An unreadable one already has its place.
    numbered = (
        replace(one, file=records.name, number=number) if isinstance(one, Record) else one
        for number, one in enumerate(records.read(), 1)
    )
    while some := list(islice(numbered, _BATCH_RECORDS)):
        yield Batch(records.name, "", Encodings(), config, some[0].number, parsed=some)


def parse(batch: Batch) -> Iterator[Record | Unreadable]:
    if batch.parsed:
        yield from batch.parsed
        return
    for number, piece in enumerate(batch.pieces or _pieces_on_disk(batch), batch.first_number):
        try:
            if isinstance(piece, Damage):
                raise piece
            record = batch.record_in(piece)
        except Damage as damage:
            yield _unreadable(damage, batch.file, number)
            continue
        if record is not None:
            if batch.has_heading and number == 1:
                record.faults.append(repaired("", "heading"))
            yield checked(record, batch.file, number, batch.dialect)


def checked(record: Record, file: str, number: int, dialect: str = "") -> Record | Unreadable:
    """The record repaired and in MARC 21, if its dialect is read and it is within the limits."""
    try:
        if (dialect := dialect_of(record, dialect)) in REFUSED:
            raise Damage(dialect, dict(record.fields).get("001", "")[:60])
        if not record.fields and not (record.oai_identifier and record.leader[5:6] == "d"):
            raise Damage("no_fields", record.oai_identifier)
        repair(record)
    except Damage as damage:
        return _unreadable(damage, file, number)
    record.file, record.number = file, number
    return to_marc21(record) if dialect == UNIMARC else record


def _unreadable(damage: Damage, file: str, number: int) -> Unreadable:
    return Unreadable(file, number, damage.fault, "".join(filter(str.isprintable, damage.identifier)))


def read_records(
    paths: Iterable[str | RecordsAtHand],
    encoding: str = "",
    on_skip: Callable[[str], None] = lambda _: None,
    config: Config = _DEFAULTS,
    dialect: str = "",
) -> Iterator[Record | Unreadable]:
    for path in paths:
        for batch in batches(path, encoding, on_skip, config, dialect=dialect):
            yield from parse(batch)


def _pieces_on_disk(batch: Batch) -> list[bytes | Damage]:
    try:
        with open(batch.path, "rb") as file:
            file.seek(batch.offset)
            return [file.read(size) for size in batch.sizes]
    except OSError as error:
        raise InputError(say("input.unreadable_by_worker", file=batch.path, cause=error.strerror)) from None


def _batches_of(stream: Stream, encoding: str, config: Config, dialect: str) -> Iterator[Batch]:
    name = format_of(stream)
    batch = Batch(stream.name, name, encodings_of(stream, name, encoding), config, path=stream.path, dialect=dialect)
    position = size = consumed = 0
    for piece in pieces(stream, FORMATS[name].boundaries, partial(_is_whole, batch=batch)):
        if isinstance(piece, Damage):
            # The pieces no longer follow one another in the file.
            batch.path = ""
        elif not position and batch.first_number == 1 and not batch.pieces and _is_preamble(piece, batch):
            batch.has_heading = name in _FORMATS_WITHOUT_HEADER and bool(piece.strip(b"\xef\xbb\xbf \t\r\n"))
            position = batch.offset = len(piece)
            continue
        else:
            position, size = position + len(piece), size + len(piece)
        batch.pieces.append(piece)
        if len(batch.pieces) == _BATCH_RECORDS or size > _BATCH_BYTES:
            batch.progress, consumed = stream.consumed() - consumed, stream.consumed()
            yield _if_readable(batch)
            following = batch.first_number + len(batch.pieces)
            batch, size = replace(batch, first_number=following, pieces=[], offset=position, has_heading=False), 0
    if batch.pieces:
        batch.progress = stream.consumed() - consumed
        yield _if_readable(batch)
    elif batch.first_number == 1:
        raise Unusable(say("unusable.no_records"))


def _is_unfinished(head: bytes, last: Batch) -> bool:
    """Whether a file lacks the end that its start promises."""
    opening, closing = _END_MARKS.get(last.format, (None, None))
    piece = last.pieces[-1]
    return bool(opening and closing and isinstance(piece, bytes) and opening.search(head) and not closing.search(piece))


def _is_preamble(piece: bytes, batch: Batch) -> bool:
    with suppress(Damage):
        return batch.record_in(piece) is None
    return False


def _is_whole(piece: bytes, batch: Batch) -> bool:
    with suppress(Damage):
        return batch.format in _FORMATS_WITH_END_MARK and bool(batch.record_in(piece))
    return False


def _if_readable(batch: Batch) -> Batch:
    """Refuses a file whose first records are in a dialect that is not read. A stub with no title could be in any."""
    if batch.first_number > 1:
        return batch
    refused, others = Counter[str](), 0
    for record in parse(batch):
        if isinstance(record, Record):
            if "245" in dict(record.fields):
                return batch
            others += 1
        elif record.fault.variant in REFUSED:
            refused[record.fault.variant] += 1
    if refused.total() > others:
        raise Unusable(say(f"unusable.{refused.most_common(1)[0][0]}"))
    return batch
