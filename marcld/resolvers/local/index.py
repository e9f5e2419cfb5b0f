"""Builds the index of an authority file once, and opens it again while the file is unchanged."""

import os
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from marcld.messages import Message, say
from marcld.model.config import Config
from marcld.model.errors import InputError, OutputError, UsageError
from marcld.model.keys import public_key
from marcld.model.record import Unreadable
from marcld.model.version import VERSION
from marcld.names.dates import Life
from marcld.names.persons import read_name
from marcld.records.reading import batches, parse
from marcld.records.streams import open_streams, total_size
from marcld.resolvers.interface import Candidate, HeadingKind
from marcld.resolvers.local import keys
from marcld.resolvers.local.database import AuthorityIndex, IndexAccount, account_of
from marcld.resolvers.local.marc import NO_AUTHORITY, read_authority
from marcld.resolvers.local.rdf import Dump, rdf_format

FORMAT = 4
UNREADABLE = "unreadable"

_NOTES_KEPT = 10


def open_index(
    path: str, folder: Path, config: Config, encoding: str, progress: Callable[[int, int], None]
) -> tuple[AuthorityIndex, IndexAccount, bool]:
    """The index of an authority file, its account, and whether it had to be built."""
    if not os.path.exists(path) and path != "-":
        raise InputError(say("authority-file.absent", path=path))
    if not os.path.isfile(path) and not os.path.isdir(path):
        raise UsageError(say("authority-file.no_file", path=path))
    source = Path(path).resolve()
    target, state = folder / f"{public_key(ascii(str(source)))}.sqlite", _state(source, config, encoding)
    if (account := account_of(target)) and account.state == state:
        return AuthorityIndex(target), account, False
    _remove_orphans(folder)
    unfinished = target.with_suffix(f".{os.urandom(6).hex()}.tmp")
    try:
        with closing(AuthorityIndex(unfinished, create=True)) as index:
            count, skipped, notes = _fill(index, _authorities(path, config, encoding, progress))
            if not count and skipped.keys() <= {UNREADABLE, NO_AUTHORITY}:
                raise InputError(f"{say('authority-file.empty', path=path)} {left_out(skipped)}".strip())
            index.finish(account := IndexAccount(str(source), state, count, skipped, notes))
        unfinished.replace(target)
    except sqlite3.Error as error:
        raise OutputError(say("authority-file.unwritable", path=path, folder=folder, cause=error)) from None
    finally:
        unfinished.unlink(missing_ok=True)
    return AuthorityIndex(target), account, True


def left_out(skipped: dict[str, int]) -> str:
    """A sentence on the records that an index lacks, if there are any."""
    reasons = "; ".join(say(f"authority-skipped.{reason}", count=count) for reason, count in skipped.items())
    return reasons and say("reconcile.left_out", reasons=reasons)


def _state(source: Path, config: Config, encoding: str) -> str:
    """All that the index depends on."""
    files = [file for file in (sorted(source.rglob("*")) if source.is_dir() else [source]) if file.is_file()]
    stamps = [(str(file), (found := file.stat()).st_size, found.st_mtime_ns, found.st_ctime_ns) for file in files]
    naming = config.id_field, config.id_prefix, config.new_id_prefix, config.aleph_libraries, config.organisation
    settings = *naming, config.suppressed_when, config.withhold, config.publish
    return public_key(ascii((FORMAT, VERSION, stamps, settings, encoding)))


def _remove_orphans(folder: Path) -> None:
    for index in folder.glob("*.sqlite"):
        if (account := account_of(index)) and not os.path.exists(account.source):
            with suppress(OSError):
                index.unlink()


def _fill(
    index: AuthorityIndex, authorities: Iterator[Candidate | Message | str]
) -> tuple[int, dict[str, int], list[tuple[str, dict[str, Any]]]]:
    count, skipped, notes = 0, Counter[str](), list[Message]()
    for found in authorities:
        if isinstance(found, Message):
            notes.append(found)
        elif isinstance(found, str):
            skipped[found] += 1
        elif index.add(found, _keys(found)):
            count += 1
        else:
            skipped["repeated"] += 1
            if (first := index.label(found.iri)) != found.label:
                notes.append(Message("authority-file.one_id", {"label": found.label, "first": first, "iri": found.iri}))
    return count, skipped, [(note.key, dict(note.details)) for note in notes[:_NOTES_KEPT]]


def _authorities(
    path: str, config: Config, encoding: str, progress: Callable[[int, int], None]
) -> Iterator[Candidate | Message | str]:
    """Each authority of a file, each reason to leave a record out, and each note for the user."""
    dumps, others, passed_over = list[str](), list[str](), list[str]()
    progress(done := 0, total := total_size([path]))
    with closing(Dump()) as dump:
        for stream in open_streams(path):
            if format_ := rdf_format(stream):
                dump.read(stream, format_)
            (dumps if format_ else others).append(stream.name)
        yield from dump.authorities()
    try:
        for batch in batches(path, encoding, passed_over.append, config) if others or not dumps else ():
            for record in parse(batch):
                if isinstance(record, Unreadable):
                    yield Message("authority-file.unreadable", {"path": record.file, "number": record.number})
                    yield Message(f"record-unreadable.{record.fault.variant}", record.fault.details)
                yield UNREADABLE if isinstance(record, Unreadable) else read_authority(record, config)
            progress(done := done + batch.progress, total)
    except InputError:
        # An archive of dumps may have a note beside them, and no MARC at all.
        if done or not dumps:
            raise
    for name in others:
        if any(name in note for note in passed_over):
            yield Message("authority-file.passed_over", {"path": name})


def _keys(found: Candidate) -> set[str]:
    labels = found.label, *found.variants
    result = set(map(keys.identifier_key, (found.iri, *found.same_as)))
    if found.kind is HeadingKind.PERSON:
        names = [read_name(label) for label in labels]
        life = names[0].life or Life(found.born or 0, found.died or 0)
        return result.union(keys.life_keys(names[0], life), *map(keys.person_keys, names))
    return result.union(*map(keys.work_keys if found.kind is HeadingKind.WORK else keys.term_keys, labels))
