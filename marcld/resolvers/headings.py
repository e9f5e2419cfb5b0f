"""The catalogue's distinct headings, each with what its records say. They stay in the store until asked for."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from marcld.facts.decisions import match_key
from marcld.facts.headings.thesauri import CHILDRENS, LCSH
from marcld.model.facts import HeadingForm, Outline, WorkEvidence, unpack_as
from marcld.names.parts import life_span
from marcld.names.persons import read_name
from marcld.resolvers.evidence import Question, Use
from marcld.resolvers.interface import Heading, HeadingKind
from marcld.resolvers.local.keys import latin_readings, person_key
from marcld.store.database import Store
from marcld.vocab.scripts import script_of

_KINDS = {
    "organization": HeadingKind.BODY, "jurisdiction": HeadingKind.BODY, "event": HeadingKind.MEETING,
    "temporal": HeadingKind.PERIOD, "occupation": HeadingKind.TOPIC, "complex": HeadingKind.TOPIC,
}  # fmt: skip
_STILL_APPEARING = 9999
_THESAURI = {LCSH: "lcsh", CHILDRENS: "lcshac"}
# A heading's records are those that use it, or use something that it is part of.
_GATHER = """
CREATE INDEX temp.spelling_key ON spelling (key);
CREATE INDEX temp.person_key ON person (key);
CREATE TEMP TABLE reach AS
    WITH RECURSIVE up (key, member) AS (
        SELECT key, member FROM spelling JOIN use USING (form)
        UNION SELECT key, use.member FROM up JOIN use ON use.form = up.member
    )
    SELECT key, rid FROM up JOIN record ON rid = member;
CREATE INDEX temp.reach_key ON reach (key, rid);
CREATE TEMP TABLE heading AS
    SELECT key, count(*) AS records, rid, title, min((title = '') || id)
    FROM reach JOIN record USING (rid) GROUP BY key;
"""


class Entry(NamedTuple):
    key: str
    question: Question
    form: HeadingForm
    records: int
    sample_rid: int
    sample_title: str


class Headings:
    """From a store that was built with `keeps_uses`. The most used come first, since a quota may end a run early."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._labels_under = lru_cache(2000)(self._read_labels)
        store.execute("CREATE TEMP TABLE spelling (key TEXT, form INT, name TEXT)")
        store.execute("CREATE TEMP TABLE person (key TEXT, label TEXT)")
        store.execute("BEGIN")
        for id_, data in store.execute("SELECT id, data FROM form"):
            form = unpack_as(HeadingForm, data)
            store.execute("INSERT INTO spelling VALUES (?, ?, ?)", (match_key(form), id_, form.names[0]))
            if form.kind == "person":
                label = form.labels[0][0]
                store.connection.executemany("INSERT INTO person VALUES (?, ?)", [(key, label) for key in _keys(label)])
        store.execute("COMMIT")
        store.connection.executescript(_GATHER)

    def __len__(self) -> int:
        return int(self._store.value("SELECT count(*) FROM heading"))

    def __iter__(self) -> Iterator[Entry]:
        # Namesakes follow each other, so that their candidates are still in memory.
        rows = self._store.execute(
            "SELECT key, records, rid, title, claim.data, form.data FROM heading JOIN spelling USING (key) "
            "JOIN form ON form.id = spelling.form LEFT JOIN claim ON claim.member = rid "
            "ORDER BY records DESC, name, key"
        )
        for (key, records, rid, title, claim), group in groupby(rows, lambda row: row[:5]):
            forms = sorted((unpack_as(HeadingForm, row[5]) for row in group), key=_best_kept)
            languages = unpack_as(WorkEvidence, claim).languages if claim else ()
            heading = self._heading(forms, languages[0] if languages else "")
            question = Question(
                heading,
                partial(self._uses, key),
                partial(self._neighbours, heading.label),
                any(form.kind == "jurisdiction" for form in forms),
            )
            yield Entry(key, question, forms[0], records, rid, title)

    def _heading(self, forms: list[HeadingForm], language: str) -> Heading:
        form = forms[0]
        label = form.labels[0][0]
        # An 880 in the heading's own script is more often paired wrongly than another name for it.
        others = {text for one in forms for text, _ in one.labels[1:] if script_of(text) != script_of(label)}
        kind = _KINDS.get(form.kind) or HeadingKind(form.kind)
        if form.kind == "jurisdiction" and ". " not in label:
            kind = HeadingKind.PLACE
        creator = self._form(form.parts[0]).labels[0][0] if form.kind == "work" and form.parts else ""
        born, died = life_span(form.dates)
        schemes = {one.scheme for one in forms if one.scheme}
        thesauri = {_THESAURI.get(scheme) or scheme[:-1].rpartition("/")[2] for scheme in schemes}
        return Heading(
            kind,
            label,
            form.name or label,
            born or None,
            died or None,
            creator,
            tuple(sorted(others)),
            tuple(sorted({found for one in forms for found in one.authorities + one.things})),
            language,
            tuple(sorted(thesauri)),
        )

    def _form(self, id_: int) -> HeadingForm:
        return unpack_as(HeadingForm, self._store.value("SELECT data FROM form WHERE id = ?", id_))

    def _uses(self, key: str) -> list[Use]:
        records = self._store.execute("SELECT title, outline FROM reach JOIN record USING (rid) WHERE key = ?", (key,))
        years = [(title, unpack_as(Outline, outline).years[1]) for title, outline in records]
        return sorted({Use(title, 0 if year == _STILL_APPEARING else year) for title, year in years})

    def _neighbours(self, label: str) -> list[str]:
        return sorted({other for key in _keys(label) for other in self._labels_under(key)} - {label})

    def _read_labels(self, key: str) -> list[str]:
        return [label for (label,) in self._store.execute("SELECT label FROM person WHERE key = ?", (key,))]


def _keys(label: str) -> set[str]:
    return set(map(person_key, latin_readings(read_name(label))))


def _best_kept(form: HeadingForm) -> tuple[object, ...]:
    label = form.labels[0][0]
    return label.isupper() or label.islower(), -len(form.labels), label, form
