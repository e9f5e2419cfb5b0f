"""Settles which record keeps an ID that several have."""

from marcld.model.facts import LIVE
from marcld.store import records
from marcld.store.database import Store


def settle_duplicates(store: Store, first_rid: int = 0) -> int:
    """Identical copies count once; of different records, the lowest hash keeps the ID. Returns the copies dropped.

    A live record goes before a deleted one, so that a stub cannot push it off its IRI.
    """
    copies, renamed = [], {}
    for holders in records.sharing_ids(store, first_rid):
        seen: set[str] = set()
        for holder in sorted(holders, key=lambda holder: holder.state != LIVE):
            if holder.hash in seen:
                copies.append(holder.rid)
            elif seen:
                renamed[holder.rid] = f"{holder.base_id}~{holder.hash}"
            seen.add(holder.hash)
    records.rename(store, renamed)
    records.delete(store, copies)
    return len(copies)
