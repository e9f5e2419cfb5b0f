"""The IRIs that merges, splits and deletions have retired, and where each now leads."""

from pathlib import Path
from typing import BinaryIO

from marcld.files.spreadsheet import read_rows, write_rows
from marcld.graph.owners import KIND_OF_SEGMENT
from marcld.messages import say
from marcld.model.errors import InputError
from marcld.store.database import Store
from marcld.store.loads import retired
from marcld.store.loads.published import is_live

FORMAT = 1

_LONGEST_CHAIN = 50


def successor_of(store: Store, path: str) -> str | None:
    """Where a path that is not live leads now. Empty if it is gone, and None if it never was."""
    current = retired.successor(store, path)
    for _ in range(_LONGEST_CHAIN):
        if not current or is_live(store, current):
            return current
        current = retired.successor(store, current) or ""
    return ""


def write_retired(store: Store, base: str, stream: BinaryIO) -> None:
    paths = (path for path in retired.paths(store) if not is_live(store, path))
    rows = ((base + path, (now := successor_of(store, path)) and base + now, FORMAT) for path in paths)
    write_rows(stream, ("iri", "successor", "format"), rows)


def read_retired(path: str | Path) -> dict[str, str]:
    """The successor of each path in a file that `write_retired` wrote."""
    rows = {}
    for number, row in read_rows(path, ("iri", "successor"), FORMAT):
        paths = ["/".join(row[column].split("/")[-2:]) for column in ("iri", "successor")]
        if not paths[0] or any(found and found.partition("/")[0] not in KIND_OF_SEGMENT for found in paths):
            raise InputError(say("load.not_our_iris", path=path, number=number))
        rows[paths[0]] = paths[1]
    return rows
