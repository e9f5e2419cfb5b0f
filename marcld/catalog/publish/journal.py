"""What has changed in a catalogue's graph since an earlier load."""

import zlib
from hashlib import blake2b

from marcld.catalog.folder import setting
from marcld.catalog.reading import Snapshot


def version(snapshot: Snapshot, load: int | None = None) -> str:
    """Names the graph of one load. A restored copy of the folder reuses load numbers, but not these names."""
    load = snapshot.load if load is None else load
    digest = blake2b(f"{setting(snapshot.store, 'identity')} {snapshot.context.database.name}".encode(), digest_size=12)
    for removed, added in snapshot.store.execute("SELECT removed, added FROM journal WHERE load = ?", (load,)):
        digest.update(removed + added)
    return f"{load} {digest.hexdigest()}"


def changes_since(snapshot: Snapshot, earlier: str) -> tuple[list[bytes], list[bytes]] | None:
    """The N-Triples lines that went and came, or None if the journal does not reach back to that version."""
    number = earlier.partition(" ")[0]
    if not (number.isascii() and number.isdigit() and len(number) < 10) or version(snapshot, int(number)) != earlier:
        return None
    if snapshot.store.value("SELECT count(*) FROM journal WHERE load > ?", int(number)) != snapshot.load - int(number):
        return None
    removed: set[bytes] = set()
    added: set[bytes] = set()
    for row in snapshot.store.execute(
        "SELECT removed, added FROM journal WHERE load > ? ORDER BY load", (int(number),)
    ):
        went, came = (set(zlib.decompress(packed).splitlines(keepends=True)) for packed in row)
        removed, added = (removed - came) | (went - added), (added - went) | (came - removed)
    return sorted(removed), sorted(added)
