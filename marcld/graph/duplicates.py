"""Settles which record keeps an ID that several have."""

from itertools import groupby

from marcld.model.facts import LIVE
from marcld.store import records
from marcld.store.database import Store


def settle_duplicates(store: Store, first_rid: int = 0) -> int:
    """Identical copies count once; of different records, the lowest hash keeps the ID. Returns the copies dropped.

    A live record goes before a deleted one, so that a stub cannot push it off its IRI.
    """
    rows = store.execute(
        f"""
        SELECT kind, base_id, record.rid, hash FROM record LEFT JOIN body USING (rid)
        WHERE record.rid >= ?1 AND (kind, base_id) IN (
            SELECT kind, base_id FROM record WHERE rid >= ?1 GROUP BY base_id, kind HAVING count(*) > 1
        )
        ORDER BY kind, base_id, state != '{LIVE}', hash, source, body.data
        """,
        (first_rid,),
    ).fetchall()
    copies, renamed = [], []
    for _, holders in groupby(rows, key=lambda row: row[:2]):
        seen: set[str] = set()
        for _, identifier, rid, content_hash in holders:
            if content_hash in seen:
                copies.append(rid)
            elif seen:
                renamed.append((f"{identifier}~{content_hash}", rid))
            seen.add(content_hash)
    store.connection.executemany("UPDATE record SET id = ? WHERE rid = ?", renamed)
    records.delete(store, copies)
    return len(copies)
