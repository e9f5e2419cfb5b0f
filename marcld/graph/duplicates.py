"""Settles which version of a record counts, and which record keeps an ID that several have."""

from marcld.facts.record.identity import KOHA
from marcld.facts.record.version import superseded
from marcld.model.facts import DELETED, LIVE
from marcld.store import records, versions
from marcld.store.database import Store
from marcld.store.loads import updating
from marcld.store.records import IdHolder


def superseded_rows(store: Store) -> set[int]:
    """The records of a run that give way to another version in the same run."""
    losers: set[int] = set()
    for rivals in versions.rivals(store):
        losers.update(superseded({row: version for row, version in rivals.items() if row not in losers}))
    return losers


def drop_superseded(store: Store) -> int:
    """Takes out the superseded records, and the headings that only they had. Returns how many records."""
    if losers := superseded_rows(store):
        records.delete(store, list(losers))
        _drop_unused_forms(store)
    return len(losers)


def _drop_unused_forms(store: Store) -> None:
    """Reads every record's headings, since a conversion does not note who uses a form."""
    used, parts = records.heading_forms(store), records.parts_of_forms(store)
    while added := {part for form in used for part in parts[form]} - used:
        used |= added
    updating.delete_forms(store, list(parts.keys() - used))


def settle_duplicates(store: Store, first_rid: int = 0) -> int:
    """Identical copies count once, and all but one of different records get a longer ID. Returns the copies dropped."""
    copies, renamed = [], {}
    for holders in records.sharing_ids(store, first_rid):
        seen: set[str] = set()
        for holder in _by_right_to_the_id(holders):
            if holder.hash in seen:
                copies.append(holder.rid)
            elif seen:
                renamed[holder.rid] = f"{holder.base_id}~{holder.hash}"
            seen.add(holder.hash)
    records.rename(store, renamed)
    records.delete(store, copies)
    return len(copies)


def _by_right_to_the_id(holders: list[IdHolder]) -> list[IdHolder]:
    """A stub cannot push a live record off its IRI, nor a duplicate made in Koha its original. Then the lowest hash."""
    ranked = sorted(holders, key=lambda holder: holder.state != LIVE)
    if all(holder.system == KOHA for holder in holders):
        ranked.sort(key=lambda holder: (holder.state == DELETED, len(holder.system_number), holder.system_number))
    return ranked
