"""Records and headings as the columns of a comparison."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from marcld.facts.headings.thesauri import LCSH
from marcld.facts.record.linkage import read_linkage
from marcld.messages import say
from marcld.model.decisions import ABOUT_HEADINGS, WORK
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC, HeadingForm
from marcld.model.record import Record, is_control, line_notation
from marcld.store import entities, records, works
from marcld.store.loads import originals, updating
from marcld.store.records import Place
from marcld.store.review import findings, questions
from marcld.store.search import cards_of_records
from marcld.vocab.iris import path_segment, record_path, text_of_segment
from marcld.vocab.scripts import script_of
from marcld.web.staff.differences import field_html, with_other_words
from marcld.web.visit import Visit

_SAMPLES, _MOST_FORMS = 5, 6
# The rows in which records are compared, in order. What fits none is folded away.
_ROWS = {
    "creator": "1[01].", "title": "245", "uniform": "130|24[0-3]", "variant": "246|740", "edition": "250",
    "imprint": "26[04]", "extent": "300", "series": "4[49]0|8[0-3].", "numbers": "02[02]", "language": "041",
    "dates": "362", "contributors": "7[0-3].", "links": "7[678].|LKR", "thesis": "502",
}  # fmt: skip
_ROW_OF_TAG = re.compile("|".join(f"(?P<{name}>{tags})" for name, tags in _ROWS.items()))


class Line(NamedTuple):
    text: str
    # What stands before the text: a field's tag and indicators, or a record's year.
    tag: str = ""
    address: str = ""
    note: str = ""


class Column(NamedTuple):
    title: str
    # By the key of a row's name, or by a tag.
    cells: dict[str, list[Line]]
    address: str = ""
    note: str = ""
    # What the form sends if this candidate is chosen.
    choice: str = ""


class ComparedRow(NamedTuple):
    name: str
    cells: list[list[tuple[Line, Markup]]]
    differs: bool

    @property
    def is_minor(self) -> bool:
        return not self.name.islower()


def compared(columns: Sequence[Column]) -> list[ComparedRow]:
    """The columns' rows. The first column is marked against all the others, and each of those against the first."""
    names = dict.fromkeys(name for column in columns for name, lines in column.cells.items() if lines)
    order = {
        name: at
        for at, name in enumerate((*_ROWS, "heading", "forms", "thesaurus", "identifiers", "evidence", "records"))
    }
    rows = []
    for name in sorted(names, key=lambda name: (order.get(name, len(order)), name)):
        cells = [column.cells.get(name, []) for column in columns]
        others = [[line for lines in cells[1:] for line in lines], *[cells[0]] * (len(cells) - 1)]
        shown = list(map(_marked, cells, others))
        differs = any("<mark>" in html for lines in shown for _, html in lines)
        rows.append(ComparedRow(name, shown, differs))
    return rows


def _marked(lines: list[Line], others: list[Line]) -> list[tuple[Line, Markup]]:
    """Of a field and its 880, only the one in a script that the other side has is compared."""
    words = " ".join(line.text for line in others)
    shared = set(map(_script, lines)).intersection(map(_script, others))
    has_880 = any(line.tag.startswith("880") for line in lines)

    def is_compared(line: Line) -> bool:
        return bool(others) and not line.address and not (has_880 and shared and _script(line) not in shared)

    return [
        (line, with_other_words(line.text, words) if is_compared(line) else field_html(line.text)) for line in lines
    ]


def _script(line: Line) -> str:
    return script_of(re.sub(r"\$\w ", "", line.text))


def record_address(visit: Visit, record_id: str, kind: str = BIBLIOGRAPHIC) -> str:
    if kind == AUTHORITY:
        return visit.url(f"staff/authority/{path_segment(record_id)}")
    return visit.url(f"staff/{record_path(record_id)}", kind=kind if kind != BIBLIOGRAPHIC else "")


def named_record(visit: Visit, record_id: str, finding_key: str = "") -> Line:
    """A record that a ruling names, which may be gone. A finding's key tells an authority from a book."""
    places = [one.place for one in findings.with_key(visit.store, finding_key)] if finding_key else []
    place = places[0] if places else questions.place_of(visit.store, record_id, BIBLIOGRAPHIC)
    if not place or not place.rid:
        return Line(record_id)
    return Line(place.title or place.id, "", record_address(visit, place.id, place.kind), place.id)


def as_loaded(visit: Visit, rid: int) -> list[Record]:
    """A record as it was loaded. There are several, where different records have one ID."""
    return originals.with_id_of(visit.store, rid)


def lines_of(record: Record) -> list[Line]:
    return [Line(record.typed.leader, "LDR"), *(field_line(*field) for field in record.typed.fields)]


def field_line(tag: str, content: str) -> Line:
    text, start = line_notation(tag, content), 3 if is_control(tag) else 6
    return Line(text[start + 1 :], text[:start])


def pair_columns(visit: Visit, about: str, ends: Sequence[int]) -> list[Column]:
    """The records or headings that a decision is about."""
    if about in ABOUT_HEADINGS:
        return [_heading_column(visit, end) for end in ends]
    if about == WORK:
        return [_member_column(visit, end) for end in ends]
    return [record_column(visit, records.place(visit.store, end)) for end in ends]


def record_column(visit: Visit, place: Place, note: str = "") -> Column:
    found, cells = as_loaded(visit, place.rid), dict[str, list[Line]]()
    body = records.body(visit.store, place.rid) if len(found) > 1 else None
    if body:
        # Of namesakes by ID, it is the one whose fields the catalogue describes.
        found.sort(key=lambda record: -sum(tag + content in body.record.fields for tag, content in record.fields))
    record = found[0]
    # A UNIMARC field is shown as it was typed, in the row of the MARC 21 field that was made of it.
    for at, (tag, content) in enumerate(record.fields):
        own = read_linkage(content).tag or tag if tag == "880" else tag
        row = _ROW_OF_TAG.fullmatch(own)
        lines = cells.setdefault((row and row.lastgroup) or own.upper(), [])
        source = record.unimarc.sources[at] if record.unimarc else at
        if source >= 0 and (line := _unlinked(field_line(*record.typed.fields[source]))) not in lines:
            lines.append(line)
    return Column(place.id, cells, record_address(visit, place.id, place.kind), note)


def _unlinked(line: Line) -> Line:
    """Without its $6, which would be marked as a difference and is none."""
    return line._replace(text=re.sub(r"^\$6 \S+ ", "", line.text))


def _member_column(visit: Visit, rid: int) -> Column:
    """A record with some others of its work, since a decision moves them too."""
    store = visit.store
    (placed,) = works.placements(store, [rid])
    size = questions.records_in_work(store, placed.work)
    column = record_column(visit, records.place(store, rid), say("desk.n-in-work", count=size) if size > 1 else "")
    fellows = questions.first_in_work(store, placed.work, _SAMPLES)
    column.cells["fellows"] = record_lines(visit, [one for one in fellows if one != rid])
    return column


def record_lines(visit: Visit, rids: list[int]) -> list[Line]:
    cards = cards_of_records(visit.store, rids).values()
    return [
        Line(card.label, card.year, visit.url(f"staff/{card.path}"), card.creator)
        for card in sorted(cards, key=lambda card: (card.year, card.path))
    ]


def _heading_column(visit: Visit, form_id: int) -> Column:
    """A heading with the other forms, the identifiers and some records of its agent or subject."""
    store = visit.store
    path = entities.paths_of(store, [form_id])[form_id]
    forms = entities.forms(store, updating.forms_of_entities(store, [path]))
    cells = heading_cells(visit, forms[form_id], list(forms.values()))
    cells["records"] = record_lines(visit, questions.first_users(store, "entity", path, _SAMPLES))
    size = say("desk.n-records", count=questions.count_users(store, "entity", path))
    return Column(visit.words[forms[form_id].kind], cells, visit.url(f"staff/{path}"), size)


def heading_cells(visit: Visit, form: HeadingForm, forms: list[HeadingForm]) -> dict[str, list[Line]]:
    own = [text for text, _ in form.labels]
    others = sorted({text for one in forms for text, _ in (*one.labels, *one.variants)} - {*own})
    identifiers = sorted({found for one in forms for found in one.authorities + one.things})
    return {
        "heading": list(map(Line, own)),
        "forms": list(map(Line, others[:_MOST_FORMS])),
        "identifiers": [identifier_line(visit, found) for found in identifiers],
        "thesaurus": [Line(_thesaurus(form.scheme))] if form.scheme else [],
    }


def _thesaurus(scheme: str) -> str:
    return "lcsh" if scheme == LCSH else text_of_segment(scheme.strip('<>"').rpartition("/")[2])


def identifier_line(visit: Visit, identifier: str) -> Line:
    own = identifier.removeprefix(visit.base)
    if own != identifier:
        # It may be of an authority file that was matched against, and never loaded.
        is_held = questions.place_of(visit.store, text_of_segment(own.removeprefix(f"{AUTHORITY}/")), AUTHORITY)
        return Line(own, address=visit.url(f"staff/{own}") if is_held else "")
    return Line(identifier, address=identifier if identifier.startswith(("http://", "https://")) else "")
