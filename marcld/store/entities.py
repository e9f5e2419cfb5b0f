"""The forms of headings, the agents and subjects that they are, and which form is which."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marcld.facts.packing import pack, unpack, unpack_as
from marcld.model.decisions import AGENT, SUBJECT
from marcld.model.entities import Agent, Credit, HeadingPair, IdentifierConflict
from marcld.model.facts import AGENT_KINDS, HeadingForm
from marcld.store.database import Row, Store
from marcld.store.records import PLACE_COLUMNS, Place


class ResolvedAgent(NamedTuple):
    path: str
    agent: Agent


class ConflictInRecord(NamedTuple):
    conflict: IdentifierConflict
    form: HeadingForm
    # The ID of the record's own heading, which is the form or has it as a component.
    heading: int
    place: Place


class DoubtfulHeadings(NamedTuple):
    """Two headings that are probably one, as a decisions file names them, with the keys of the reasons."""

    about: str
    one: str
    other: str
    score: float
    reasons: tuple[str, ...]


def forms(store: Store, ids: Iterable[int]) -> dict[int, HeadingForm]:
    rows = store.among("SELECT id, data FROM form WHERE id IN ?", ids)
    return {id_: unpack_as(HeadingForm, data) for id_, data in rows}


def all_forms(store: Store) -> Iterator[HeadingForm]:
    return (unpack_as(HeadingForm, data) for (data,) in store.execute("SELECT data FROM form"))


def entities(store: Store, paths: Iterable[str]) -> dict[str, HeadingForm]:
    """Each entity as one form, which holds all that its headings say."""
    rows = store.among("SELECT path, data FROM entity WHERE path IN ?", paths)
    return {path: unpack_as(HeadingForm, data) for path, data in rows}


def entity(store: Store, path: str) -> HeadingForm:
    return entities(store, [path])[path]


def paths_of(store: Store, form_ids: Iterable[int]) -> dict[int, str]:
    return dict(store.among("SELECT form, entity FROM resolution WHERE form IN ?", form_ids))


def named_paths(store: Store, form_ids: Iterable[int]) -> dict[int, str]:
    """The path of the entity, or of the work, that each form names."""
    ids = set(form_ids)
    return paths_of(store, ids) | dict(
        store.among("SELECT member, 'hub/' || work FROM placement WHERE member IN ?", ids)
    )


def agents(store: Store, form_ids: Iterable[int]) -> dict[int, ResolvedAgent]:
    rows = store.among("SELECT form, entity, agent FROM resolution WHERE form IN ? AND agent IS NOT NULL", form_ids)
    return {form: ResolvedAgent(path, unpack_as(Agent, agent)) for form, path, agent in rows}


def credits(store: Store, form_ids: Iterable[int]) -> dict[int, list[Credit]]:
    found: dict[int, list[Credit]] = {}
    query = "SELECT credit.*, edition FROM credit LEFT JOIN edition USING (rid) WHERE member IN ?"
    for credit in map(Credit._make, store.among(query, form_ids)):
        found.setdefault(credit.form, []).append(credit)
    return found


def doubtful_headings(store: Store) -> list[DoubtfulHeadings]:
    """The likeliest pair of headings for each two entities that may be one, the likeliest first."""
    query = """
        SELECT own.entity, their.entity, one.data, another.data, score, reasons FROM heading_pair AS pair
        JOIN resolution AS own ON own.form = pair.form JOIN resolution AS their ON their.form = other
        JOIN form AS one ON one.id = pair.form JOIN form AS another ON another.id = other
        WHERE own.entity != their.entity
    """
    found = []
    for path, other_path, *packed, score, reasons in store.execute(query):
        one, other = (unpack_as(HeadingForm, data) for data in packed)
        names = sorted((named_apart(one, other), named_apart(other, one)))
        about = AGENT if one.kind in AGENT_KINDS else SUBJECT
        found.append((sorted((path, other_path)), DoubtfulHeadings(about, names[0], names[1], score, unpack(reasons))))
    best: dict[tuple[str, ...], DoubtfulHeadings] = {}
    for paths, pair in sorted(found, key=lambda item: (-item[1].score, item[1])):
        if pair.one != pair.other:
            best.setdefault(tuple(paths), pair)
    return list(best.values())


def named_apart(form: HeadingForm, other: HeadingForm) -> str:
    """A heading as a decision names it beside another."""
    label, identifiers = form.labels[0][0], form.authorities + form.things
    return f"{label} <{identifiers[0]}>" if identifiers and form.names[0] == other.names[0] else label


def identifier_conflicts(store: Store, rid: int | None = None) -> Iterator[ConflictInRecord]:
    """The headings whose identifier stands on another name too, in one book or in all. An authority has no body."""
    query = f"""
        WITH RECURSIVE user (conflict, origin, form, member) AS (
            SELECT conflict, form, form, member FROM resolution JOIN use USING (form) WHERE conflict IS NOT NULL
            UNION SELECT conflict, origin, use.form, use.member FROM user JOIN use ON use.form = user.member
        )
        SELECT conflict, form.data, user.form, {PLACE_COLUMNS} FROM user JOIN form ON form.id = origin
        JOIN record ON record.rid = member WHERE (?1 IS NULL OR record.rid = ?1)
        AND EXISTS (SELECT 1 FROM body WHERE body.rid = record.rid)
    """
    for conflict, form, heading, *place in store.execute(query, (rid,)):
        yield ConflictInRecord(
            unpack_as(IdentifierConflict, conflict), unpack_as(HeadingForm, form), heading, Place._make(place)
        )


class ResolutionRows:
    """What a worker has decided, as rows for its parent to stage."""

    def __init__(self) -> None:
        self.tables: dict[str, list[Row]] = {"resolution": [], "entity": [], "heading_pair": []}

    def add_entity(self, path: str, entity: HeadingForm) -> None:
        self.tables["entity"].append((path, pack(tuple(entity))))

    def add_pairs(self, pairs: Iterable[HeadingPair]) -> None:
        self.tables["heading_pair"] += [(*pair[:-1], pack(pair.reasons)) for pair in pairs]

    def add_form(
        self, form_id: int, path: str, agent: Agent | None, alias: tuple[str, ...], conflict: IdentifierConflict | None
    ) -> None:
        """Says which entity a form is. `alias` holds the agent's short names, if the form has others."""
        packed = agent and pack(tuple(agent)), pack(alias) if alias else None, conflict and pack(tuple(conflict))
        self.tables["resolution"].append((form_id, path, *packed))
