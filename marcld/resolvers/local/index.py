"""Builds the index of an authority file once, and opens it again while the file is unchanged."""

import json
import os
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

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
from marcld.resolvers.local.marc import NO_AUTHORITY, read_authority
from marcld.resolvers.local.rdf import Dump, rdf_format

FORMAT = 3
UNREADABLE = "unreadable"

_SCHEMA = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -64000;
CREATE TABLE about (data TEXT);
CREATE TABLE authority (id INTEGER PRIMARY KEY, iri TEXT UNIQUE, data TEXT);
CREATE TABLE name (key TEXT, id INT, PRIMARY KEY (key, id)) WITHOUT ROWID;
CREATE TEMP TABLE unsorted (key TEXT, id INT);
"""
_MESSAGES_KEPT = 10


def open_index(
    path: str, folder: Path, config: Config, encoding: str, progress: Callable[[int, int], None]
) -> tuple[sqlite3.Connection, dict[str, Any]]:
    """The database, and what is known of it: `count`, `skipped` by reason, `messages` and `is_new`."""
    if not os.path.exists(path) and path != "-":
        raise InputError(f"{path}: there is no such file.")
    if not os.path.isfile(path) and not os.path.isdir(path):
        raise UsageError(f"--authorities {path}: an index is kept of it, so it must be a file or a folder.")
    source = Path(path).resolve()
    index = folder / f"{public_key(ascii(str(source)))}.sqlite"
    state = _state(source, config, encoding)
    about = _about(index)
    is_new = about.get("state") != state
    try:
        if is_new:
            _remove_orphans(folder)
            about = _build(path, index, {"source": str(source), "state": state}, config, encoding, progress)
        return _connect(index), about | {"is_new": is_new}
    except sqlite3.Error as error:
        raise OutputError(f"The index of {path} cannot be written in {folder}: {error}. Try another --cache.") from None


def _connect(index: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{index.resolve().as_uri()}?mode=ro", uri=True)


def _state(source: Path, config: Config, encoding: str) -> str:
    """All that the index depends on."""
    files = [file for file in (sorted(source.rglob("*")) if source.is_dir() else [source]) if file.is_file()]
    stamps = [(str(file), (found := file.stat()).st_size, found.st_mtime_ns, found.st_ctime_ns) for file in files]
    naming = config.id_field, config.id_prefix, config.new_id_prefix, config.aleph_libraries, config.organisation
    settings = *naming, config.suppressed_when
    return public_key(ascii((FORMAT, VERSION, stamps, settings, encoding)))


def _about(index: Path) -> dict[str, Any]:
    """Nothing for an index that is absent or damaged."""
    with suppress(sqlite3.Error, TypeError, ValueError), closing(_connect(index)) as database:
        return dict(json.loads(database.execute("SELECT data FROM about").fetchone()[0]))
    return {}


def _remove_orphans(folder: Path) -> None:
    for index in folder.glob("*.sqlite"):
        source = _about(index).get("source")
        if source and not os.path.exists(source):
            with suppress(OSError):
                index.unlink()


def _build(
    path: str, index: Path, about: dict[str, Any], config: Config, encoding: str, progress: Callable[[int, int], None]
) -> dict[str, Any]:
    unfinished = index.with_suffix(f".{os.urandom(6).hex()}.tmp")
    skipped, count = Counter[str](), 0
    messages: list[str] = []
    try:
        with closing(sqlite3.connect(unfinished)) as database:
            database.executescript(_SCHEMA)
            for found in _authorities(path, database, config, encoding, messages, progress):
                if isinstance(found, str):
                    skipped[found] += 1
                elif reason := _add(database, found, messages):
                    skipped[reason] += 1
                else:
                    count += 1
            if not count and skipped.keys() <= {UNREADABLE, NO_AUTHORITY}:
                reasons = "".join(f" {reason.capitalize()}: {number:,}." for reason, number in skipped.items())
                raise InputError(
                    f"{path}: it holds no authorities, as MARC records with Leader/06 z or as SKOS or MADS.{reasons}"
                )
            database.execute("INSERT OR IGNORE INTO name SELECT * FROM unsorted ORDER BY 1, 2")
            about = about | {"count": count, "skipped": dict(skipped), "messages": messages[:_MESSAGES_KEPT]}
            database.execute("INSERT INTO about VALUES (?)", (json.dumps(about),))
            database.commit()
        unfinished.replace(index)
    finally:
        unfinished.unlink(missing_ok=True)
    return about


def _authorities(
    path: str,
    database: sqlite3.Connection,
    config: Config,
    encoding: str,
    messages: list[str],
    progress: Callable[[int, int], None],
) -> Iterator[Candidate | str]:
    dump, dumps, others = Dump(database), list[str](), list[str]()
    progress(0, total := total_size([path]))
    for stream in open_streams(path):
        if format_ := rdf_format(stream):
            dump.read(stream, format_)
        (dumps if format_ else others).append(stream.name)
    yield from dump.authorities()
    if dumps and not others:
        return

    def on_skip(message: str) -> None:
        if not message.startswith(tuple(f"{name} was skipped" for name in dumps)):
            messages.append(message)

    done = 0
    try:
        for batch in batches(path, encoding, on_skip):
            for record in parse(batch):
                if isinstance(record, Unreadable):
                    cause = record.fault.variant.replace("_", " ")
                    messages.append(f"{record.file}, record {record.number} cannot be read ({cause}).")
                yield UNREADABLE if isinstance(record, Unreadable) else read_authority(record, config)
            progress(done := done + batch.progress, total)
    except InputError:
        # An archive of dumps may have a note beside them, and no MARC at all.
        if done or not dumps:
            raise


def _add(database: sqlite3.Connection, found: Candidate, messages: list[str]) -> str:
    """Why it was left out, if it was."""
    values = found.label, found.kind, found.variants, found.born, found.died, found.same_as, found.titles, found.doubt
    data = json.dumps(values, ensure_ascii=False, separators=(",", ":"))
    added = database.execute("INSERT OR IGNORE INTO authority (iri, data) VALUES (?, ?)", (found.iri, data))
    if added.rowcount:
        database.executemany("INSERT INTO unsorted VALUES (?, ?)", [(key, added.lastrowid) for key in _keys(found)])
        return ""
    first = json.loads(database.execute("SELECT data FROM authority WHERE iri = ?", (found.iri,)).fetchone()[0])[0]
    if first != found.label:
        messages.append(f"{found.label} is left out, since {first} has the same ID ({found.iri}).")
    return "with the ID of an earlier record"


def _keys(found: Candidate) -> set[str]:
    labels = found.label, *found.variants
    result = set(map(keys.identifier_key, (found.iri, *found.same_as)))
    if found.kind is HeadingKind.PERSON:
        names = [read_name(label) for label in labels]
        life = names[0].life or Life(found.born or 0, found.died or 0)
        return result.union(keys.life_keys(names[0], life), *map(keys.person_keys, names))
    return result.union(*map(keys.work_keys if found.kind is HeadingKind.WORK else keys.term_keys, labels))
