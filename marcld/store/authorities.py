"""The library's own authorities, the headings that are tied to them, and the references between them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marcld.facts.packing import pack, unpack, unpack_as
from marcld.model.authorities import Authority, HeadingTree, Reference, Tie
from marcld.model.facts import HeadingForm, WorkEvidence
from marcld.store.database import Row, Store
from marcld.store.records import PLACE_COLUMNS, Place

_HELD = "SELECT rid, id, record.source, title, data FROM authority JOIN record USING (rid)"
_PATH = "published_authority LEFT JOIN resolution USING (form) LEFT JOIN placement ON member = form"


class HeldAuthority(NamedTuple):
    rid: int
    id: str
    source: str
    label: str
    facts: Authority


class Filing(NamedTuple):
    """An authority record under a key. It may be one that ties nothing."""

    rid: int
    place: int


class StoredForm(NamedTuple):
    form: HeadingForm
    evidence: WorkEvidence | None


class TieInRecord(NamedTuple):
    tie: Tie
    form: int
    # The record's own heading, which is the form or has it as a part.
    heading: int
    place: Place


def any_held(store: Store) -> bool:
    return bool(store.value("SELECT 1 FROM authority"))


def kinds_held(store: Store) -> set[tuple[str, str]]:
    """Each kind of heading that some source has authorities of, with the source."""
    return set(store.execute("SELECT DISTINCT kind, source FROM authority"))


def has_kinds(store: Store, kinds: Iterable[str], source: str) -> bool:
    return any(store.value("SELECT 1 FROM authority WHERE kind = ? AND source = ?", kind, source) for kind in kinds)


def has_works(store: Store) -> bool:
    return bool(store.value("SELECT 1 FROM authority WHERE kind = 'work'"))


def held(store: Store, members: Iterable[int]) -> dict[int, HeldAuthority]:
    """The authorities among these members."""
    return {row[0]: _held(row) for row in store.among(f"{_HELD} WHERE rid IN ?", members)}


def published_with_ids(store: Store, ids: Iterable[str]) -> dict[str, HeldAuthority]:
    """The authorities that entities or hubs name, by their IDs."""
    query = f"{_HELD} WHERE rid IN (SELECT rid FROM published_authority WHERE published_authority.id IN ?)"
    return {row[1]: _held(row) for row in store.among(query, ids)}


def _held(row: Row) -> HeldAuthority:
    return HeldAuthority._make((*row[:-1], unpack_as(Authority, row[-1])))


def filed_under(store: Store, key: int) -> list[Filing]:
    return list(map(Filing._make, store.execute("SELECT rid, place FROM authority_key WHERE key = ?", (key,))))


def holders(store: Store, keys: Iterable[int]) -> list[int]:
    """The authorities whose authorised forms have these keys."""
    return store.column("SELECT rid FROM authority_key WHERE key IN ? AND place = 0", keys)


def keys_of(store: Store, members: Iterable[int]) -> set[int]:
    return set(store.column("SELECT key FROM authority_key WHERE rid IN ?", members))


def sharing_headings(store: Store, rid: int | None = None) -> Iterator[list[int]]:
    """The groups of authorities whose authorised forms have one key: all, or those with one authority."""
    own = "" if rid is None else f"AND key IN (SELECT key FROM authority_key WHERE rid = {rid:d})"
    query = (
        f"SELECT DISTINCT group_concat(rid) FROM authority_key WHERE place = 0 {own} GROUP BY key HAVING count(*) > 1"
    )
    return (list(map(int, listed.split(","))) for (listed,) in store.execute(query))


def seekers(store: Store, *, with_records: bool) -> Iterator[int]:
    """All that may look for an authority: forms, authorities with their references, and records with their titles."""
    queries = ["SELECT id FROM form", "SELECT rid FROM authority"]
    queries += ["SELECT member FROM claim WHERE member > 0"] if with_records else []
    return (member for query in queries for (member,) in store.execute(query))


def watchers(store: Store, keys: Iterable[int]) -> set[int]:
    return set(store.column("SELECT member FROM authority_watch WHERE key IN ?", keys))


def forms_as_read(store: Store, ids: Iterable[int]) -> dict[int, StoredForm]:
    """Forms as their records give them, before any tie."""
    query = """
        SELECT id, original, form.data, claim.data FROM form LEFT JOIN claim ON member = id
        LEFT JOIN tie ON tie.form = id WHERE id IN ?
    """
    found = {}
    for id_, original, *data in store.among(query, ids):
        form, evidence = unpack(original) if original else data
        found[id_] = StoredForm(unpack_as(HeadingForm, form), evidence and unpack_as(WorkEvidence, evidence))
    return found


def trees(store: Store, ids: Iterable[int]) -> dict[int, HeadingTree]:
    """`forms_as_read`, each with its parts."""
    found = forms_as_read(store, ids)
    parts = {part for one in found.values() for part in one.form.parts}
    below = trees(store, parts) if parts else {}
    return {id_: HeadingTree(*one, tuple([below[part] for part in one.form.parts])) for id_, one in found.items()}


def evidence_of(store: Store, members: Iterable[int]) -> dict[int, WorkEvidence]:
    rows = store.among("SELECT member, data FROM claim WHERE member IN ?", members)
    return {member: unpack_as(WorkEvidence, data) for member, data in rows}


def tie_row(form_id: int, tie: Tie, heading: HeadingTree, *, is_remarkable: bool) -> Row:
    original = pack(tuple(heading.form)), heading.evidence and pack(tuple(heading.evidence))
    return form_id, is_remarkable, pack(tuple(tie)), pack(original)


def make_way_for_ties(store: Store) -> None:
    """Takes out the forms that staged ties rewrite, so that a merge puts the new rows in their place."""
    store.stage("tie", [])
    store.execute("DELETE FROM form WHERE id IN (SELECT form FROM staged_tie)")
    store.execute("DELETE FROM claim WHERE member IN (SELECT form FROM staged_tie)")


def rewritten(store: Store, members: Iterable[int]) -> list[int]:
    return store.column("SELECT form FROM tie WHERE form IN ?", members)


def drop_rows_of_forms(store: Store, forms: list[int]) -> None:
    """Takes out forms that are about to be stored again, and leaves who uses them."""
    for rows in ("form WHERE id", "claim WHERE member", "form_key WHERE member", "claim_key WHERE member"):
        store.among(f"DELETE FROM {rows} IN ?", forms)


def forget_search(store: Store, members: Iterable[int]) -> None:
    """Forgets what these members looked for, and what they found."""
    for rows in ("tie WHERE form", "naming WHERE member", "reference WHERE source", "authority_watch WHERE member"):
        store.among(f"DELETE FROM {rows} IN ?", members)


def records_to_check(store: Store, forms: Iterable[int] | None) -> list[int]:
    """The records whose headings have a remarkable tie among these forms, or among all."""
    query = f"""
        WITH RECURSIVE user (member) AS (
            SELECT form FROM tie WHERE is_remarkable {"" if forms is None else "AND form IN ?"}
            UNION SELECT use.member FROM user JOIN use ON use.form = user.member
        )
        SELECT member FROM user WHERE member > 0
    """
    return [rid for (rid,) in (store.execute(query) if forms is None else store.among(query, forms))]


def remarkable_ties(store: Store, rid: int | None = None) -> Iterator[TieInRecord]:
    """The ties that have a problem, or are to a see-from form, in one record or in all."""
    start = "is_remarkable" if rid is None else f"is_remarkable AND form IN ({_FORMS_OF_RECORD})"
    query = f"""
        WITH RECURSIVE user (origin, form, member) AS (
            SELECT form, form, member FROM tie CROSS JOIN use USING (form) WHERE {start}
            UNION SELECT origin, use.form, use.member FROM user JOIN use ON use.form = user.member
        )
        SELECT tie.data, origin, user.form, {PLACE_COLUMNS} FROM user JOIN tie ON tie.form = origin
        JOIN record ON record.rid = member WHERE ?1 IS NULL OR record.rid = ?1
    """
    for tie, form, heading, *place in store.execute(query, (rid,)):
        yield TieInRecord(unpack_as(Tie, tie), form, heading, Place._make(place))


_FORMS_OF_RECORD = """
    WITH RECURSIVE used (member) AS (SELECT ?1 UNION SELECT form FROM used JOIN use USING (member)) SELECT * FROM used
"""


def named_by(store: Store, members: Iterable[int]) -> set[int]:
    """The authorities that these forms and records name."""
    return set(store.column("SELECT authority FROM naming WHERE member IN ?", members))


def places_named(store: Store, members: Iterable[int]) -> list[Filing]:
    """The headings of these authorities by which published records name them."""
    return list(
        map(Filing._make, store.among("SELECT DISTINCT authority, place FROM naming WHERE authority IN ?", members))
    )


def references_from(store: Store, sources: Iterable[int]) -> list[Reference]:
    return list(map(Reference._make, store.among("SELECT * FROM reference WHERE source IN ?", sources)))


def references_of(store: Store, members: Iterable[int]) -> list[Reference]:
    """The public references that have one of these authorities at either end."""
    query = "SELECT * FROM reference WHERE (source IN ? OR target IN ?) AND is_public"
    return list(map(Reference._make, store.among(query, members)))


def dangling_references(store: Store, rid: int | None = None) -> list[Reference]:
    query = f"SELECT * FROM reference WHERE target = 0 {'' if rid is None else f'AND source = {rid:d}'}"
    return list(map(Reference._make, store.execute(query)))


def references_by(store: Store, relation: str, sources: Iterable[int] | None) -> list[Reference]:
    """The references, of some authorities or of all, that state a relation from either end."""
    query = f"SELECT * FROM reference WHERE '{relation}' IN (relation, inverse) AND (is_public OR source = target)"
    rows = store.execute(query) if sources is None else store.among(f"{query} AND source IN ?", sources)
    return list(map(Reference._make, rows))


def reached_by(store: Store, relation: str, members: Iterable[int]) -> set[int]:
    """These authorities, and all that a chain of one relation leads to from them."""
    query = f"""
        WITH RECURSIVE reached (rid) AS (
            SELECT rid FROM authority WHERE rid IN ?
            UNION SELECT target FROM reached JOIN reference ON source = rid WHERE relation = '{relation}' AND is_public
            UNION SELECT source FROM reached JOIN reference ON target = rid WHERE inverse = '{relation}' AND is_public
        )
        SELECT rid FROM reached
    """
    return set(store.column(query, members))


def with_dependants(store: Store, members: Iterable[int]) -> set[int]:
    """These authorities, and the reserved ones that may be published only because these refer to them."""
    query = """
        WITH RECURSIVE reached (rid) AS (
            SELECT rid FROM authority WHERE rid IN ?
            UNION SELECT target FROM reached JOIN reference ON reference.source = reached.rid
            JOIN authority ON authority.rid = target WHERE is_public AND is_reserved
        )
        SELECT rid FROM reached
    """
    return set(store.column(query, members))


def publishable(store: Store, among: Iterable[int] | None = None) -> list[int]:
    """Of all authorities, or of some that include their dependants, those that are open or that are named."""
    inside, outside = (
        ("1", "0") if among is None else ("authority.rid IN ?", "reference.source NOT IN (SELECT * FROM inside)")
    )
    query = f"""
        WITH RECURSIVE inside AS (SELECT rid FROM authority WHERE {inside}), shown (rid) AS (
            SELECT rid FROM authority WHERE {inside} AND (
                NOT is_reserved OR EXISTS (SELECT 1 FROM naming WHERE naming.authority = authority.rid) OR EXISTS (
                    SELECT 1 FROM reference JOIN published_authority AS other ON other.rid = reference.source
                    WHERE target = authority.rid AND is_public AND {outside}
                )
            )
            UNION SELECT target FROM shown JOIN reference ON reference.source = shown.rid
            JOIN authority ON authority.rid = target WHERE is_public AND is_reserved
        )
        SELECT rid FROM shown
    """
    return sorted(rid for (rid,) in (store.execute(query) if among is None else store.among(query, among)))


def withdraw(store: Store, members: Iterable[int]) -> None:
    """Makes authorities unpublished, and no longer the users of their forms."""
    store.among("DELETE FROM published_authority WHERE rid IN ?", members)
    store.among("DELETE FROM use WHERE member IN ?", members)


def published_count(store: Store, base_ids: Iterable[str] | None = None) -> int:
    """How many authorities are published: of all, or of those that came with these IDs."""
    query = "SELECT count(*) FROM published_authority JOIN record USING (rid)"
    return int(store.value(query) if base_ids is None else store.column(f"{query} WHERE base_id IN ?", base_ids)[0])


def paths(store: Store, members: Iterable[int]) -> dict[int, str]:
    """The entity or the hub that each of these authorities identifies, if it is published."""
    path = "coalesce(entity, 'hub/' || coalesce(nullif(expression, ''), work))"
    return dict(store.among(f"SELECT rid, {path} FROM {_PATH} WHERE rid IN ?", members))


def owners(store: Store, members: Iterable[int]) -> tuple[set[str], set[str]]:
    """The paths of the entities, and the KEYs of the works, that these authorities identify."""
    rows = store.among(f"SELECT entity, work FROM {_PATH} WHERE rid IN ?", members)
    return {entity for entity, _ in rows if entity}, {work for _, work in rows if work}
