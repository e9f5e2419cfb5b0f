"""The distinct headings that `reconcile` asks about, gathered in temporary tables with the records that have them."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from marcld.facts.packing import unpack_as
from marcld.model.facts import HeadingForm, LinkTarget, WorkEvidence
from marcld.store.database import Store


class DistinctHeading(NamedTuple):
    key: str
    forms: dict[int, HeadingForm]
    records: int
    sample_rid: int
    sample_title: str
    sample_languages: tuple[str, ...]


def gather(store: Store, key_of: Callable[[HeadingForm], str], person_keys: Callable[[str], Iterable[str]]) -> int:
    """Groups the forms by `key_of`, files each person's label under `person_keys`, and counts the headings."""
    store.execute("CREATE TEMP TABLE spelling (key TEXT, form INT, name TEXT)")
    store.execute("CREATE TEMP TABLE person (key TEXT, label TEXT)")
    store.execute("BEGIN")
    for id_, data in store.execute("SELECT id, data FROM form"):
        form = unpack_as(HeadingForm, data)
        store.execute("INSERT INTO spelling VALUES (?, ?, ?)", (key_of(form), id_, form.names[0]))
        if form.kind == "person":
            label = form.labels[0][0]
            store.insert("person", [(key, label) for key in person_keys(label)])
    store.execute("COMMIT")
    store.run_script("headings")
    return int(store.value("SELECT count(*) FROM heading"))


def most_used_first(store: Store) -> Iterator[DistinctHeading]:
    # Namesakes follow each other, so that their candidates are still in memory.
    rows = store.execute(
        "SELECT key, records, rid, title, claim.data, form.id, form.data FROM heading JOIN spelling USING (key) "
        "JOIN form ON form.id = spelling.form LEFT JOIN claim ON claim.member = rid ORDER BY records DESC, name, key"
    )
    for (key, records, rid, title, evidence), group in groupby(rows, lambda row: row[:5]):
        languages = unpack_as(WorkEvidence, evidence).languages if evidence else ()
        forms = {row[5]: unpack_as(HeadingForm, row[6]) for row in group}
        yield DistinctHeading(key, forms, records, rid, title, languages)


def titles_and_years(store: Store, key: str) -> list[tuple[str, int]]:
    """The title of each of a heading's records, with the last year in which it may have appeared."""
    rows = store.execute("SELECT title, outline FROM reach JOIN record USING (rid) WHERE key = ?", (key,))
    return [(title, unpack_as(LinkTarget, outline).years[1]) for title, outline in rows]


def persons_under(store: Store, person_key: str) -> list[str]:
    return [label for (label,) in store.execute("SELECT label FROM person WHERE key = ?", (person_key,))]
