"""What has changed in a catalogue's graph since an earlier load."""

from hashlib import blake2b

from marcld.catalog.reading import Snapshot
from marcld.store.catalogue import changes_after, journal_entry, setting


def version(snapshot: Snapshot, load: int | None = None) -> str:
    """Names the graph of one load. A restored copy of the folder reuses load numbers, but not these names."""
    load = snapshot.load if load is None else load
    digest = blake2b(f"{setting(snapshot.store, 'identity')} {snapshot.context.database.name}".encode(), digest_size=12)
    digest.update(journal_entry(snapshot.store, load))
    return f"{load} {digest.hexdigest()}"


def changes_since(snapshot: Snapshot, earlier: str) -> tuple[list[bytes], list[bytes]] | None:
    """The N-Triples lines that went and came, or None if the journal does not reach back to that version."""
    number = earlier.partition(" ")[0]
    if not (number.isascii() and number.isdigit() and len(number) < 10) or version(snapshot, int(number)) != earlier:
        return None
    changes = changes_after(snapshot.store, int(number))
    if len(changes) != snapshot.load - int(number):
        return None
    removed: set[bytes] = set()
    added: set[bytes] = set()
    for change in changes:
        went, came = (set(triples.splitlines(keepends=True)) for triples in change)
        removed, added = (removed - came) | (went - added), (added - went) | (came - removed)
    return sorted(removed), sorted(added)
