"""The elements of a reference, read from a record's public fields and from those of its host."""

import re
from dataclasses import dataclass, field

from marcld.catalog.search.traits import kind_of
from marcld.facts.links.citation import read_citation, without_medium
from marcld.facts.record.field import Field, PublicRecord
from marcld.facts.record.material import is_online
from marcld.facts.record.part_titles import is_bare_title, name_of_part, name_of_whole
from marcld.model.cards import Card
from marcld.store import records
from marcld.store.search import cards_at
from marcld.text.folding import is_cyrillic, loose
from marcld.text.numbering import COUNTED, Level, numberings_in
from marcld.text.places import full_place
from marcld.text.punctuation import punctuated, trim, unwrap, with_whole_brackets
from marcld.text.words import any_of, word_set
from marcld.text.years import run_of_years
from marcld.vocab.iris import web_iri
from marcld.web.pages.hosts import Host, hosts_of, own_side, rid_at
from marcld.web.pages.places import PlaceInHost, citation_word, place_in_text
from marcld.web.references.people import Responsibility, responsibility_of
from marcld.web.rendering import titles_of
from marcld.web.visit import Visit

_TITLE_MARKS = {"a": ".", "b": " :", "n": ".", "p": ".", "np": ","}
_UNKNOWN = re.compile(rf"(?<![\w.])(?<!\. ){any_of('imprint.unknown')}\.?\]?$", re.I)
_PAGES = re.compile(
    rf"(?<![0-9\[-])([0-9]+)(?=(?:[ ,]*\[[0-9]+\]|, ?[0-9ivxlIVXL]+)* ?{any_of('caption.page', 'citation.pages')}\b)",
    re.I,
)
_SUBJECT_TAGS = ("600", "610", "611", "630", "650", "651", "653")


@dataclass
class CitedItem:
    title: str
    # A kind of `catalog.search.traits`.
    kind: str = "book"
    path: str = ""
    # That of its captions: one of `places.LANGUAGES`.
    wording: str = "en"
    people: Responsibility = field(default_factory=lambda: Responsibility([], False, [], "", []))
    edition: str = ""
    town: str = ""
    publisher: str = ""
    # The date as the imprint has it, and its first year.
    date: str = ""
    year: str = ""
    # Of a volume of a set, or of a part: its numbers. And the volume's own name.
    place: PlaceInHost = field(default_factory=PlaceInHost)
    volume_title: str = ""
    host: "CitedItem | None" = None
    pages: str = ""
    series: str = ""
    series_number: str = ""
    thesis: str = ""
    university: str = ""
    numbers: tuple[str, ...] = ()
    doi: str = ""
    address: str = ""
    languages: tuple[str, ...] = ()
    subjects: tuple[str, ...] = ()
    summary: str = ""


class ReferenceReader:
    def __init__(self, visit: Visit) -> None:
        self._store, self._role_words = visit.store, visit.config.role_words
        self._hosts: dict[str, CitedItem] = {}

    def read(self, card: Card, *, is_host: bool = False) -> CitedItem:
        rid = rid_at(self._store, card.path)
        record = records.bodies(self._store, [rid])[rid].record
        found, hosts = _described(record, card, self._role_words), hosts_of(self._store, rid)
        host = max(hosts, key=lambda one: (bool(one.place.value(Level.PAGE)), bool(one.rid)), default=None)
        whole = cards_at(self._store, [host.path]).get(host.path) if host and host.rid else None
        if whole and not found.title:
            found.title = titles_of(whole)[0][0]
        if not found.title:
            found.title, found.place, found.volume_title = card.label, PlaceInHost(), ""
        is_issue = bool(found.place.elements) and not found.volume_title
        if host and not is_host and ((record.leader[7] in "ab" and not is_issue) or host.place.value(Level.PAGE)):
            self._put_in_host(found, host, titles_of(card)[0][0], is_in_serial=record.leader[7] == "b")
        elif host and found.place.elements and (whole.material == "serial" if whole else record.leader[7] == "b"):
            # An issue of a journal is cited as the journal.
            found.kind, found.place = "serial", found.place.within(host.place)._replace(year="")
            found.date = found.year = host.place.year[:4] or found.year
        return found

    def _put_in_host(self, part: CitedItem, link: Host, label: str, *, is_in_serial: bool) -> None:
        if link.rid and link.path not in self._hosts:
            self._hosts[link.path] = self.read(cards_at(self._store, [link.path])[link.path], is_host=True)
        host = self._hosts[link.path] if link.rid else _cited(link, part.wording, is_in_serial=is_in_serial)
        if not host.title:
            part.place = link.place if link.place.elements else part.place
            return
        if part.place.elements:
            part.title = label
        part.kind, part.host, part.volume_title = "article", host, ""
        part.place = link.place.within(host.place)
        is_dated = host.kind != "serial" or host.place.elements
        part.year = link.place.year[:4] or (host.year if is_dated else "") or part.year
        part.date = link.place.year or part.year


def _side(record: PublicRecord, *tags: str) -> Field:
    fields = record.fields_with(*tags)
    return own_side(fields[0]) if fields else Field(tags[0], "")


def _described(record: PublicRecord, card: Card, role_words: tuple[tuple[str, str], ...]) -> CitedItem:
    statement, series, thesis = _side(record, "245"), _side(record, "490", "440"), _side(record, "502")
    is_in_cyrillic = is_cyrillic(titles_of(card)[0][0])
    wording = "en" if not is_in_cyrillic else "ru" if card.languages[:1] == ("rus",) else "uk"
    found = CitedItem("", kind_of(record, card), card.path, wording, year=card.year, languages=card.languages)
    found.people = responsibility_of(record, statement.join("c"), role_words)
    _read_title(found, statement, record)
    _read_imprint(found, record)
    found.edition = trim(_side(record, "250").first("a"))
    found.pages = str(max(map(int, _PAGES.findall(_side(record, "300").first("a")[:200])), default=""))
    found.series, found.series_number = unwrap(trim(series.first("a"))), unwrap(trim(series.first("v")))
    if word_set("search.thesis").isdisjoint(loose(found.title).split()):
        _read_thesis(found, thesis, is_published=bool(record.text("020a")))
    found.numbers = tuple(dict.fromkeys(text.split()[0] for text in record.texts("020a", "022a")))
    found.doi = next((one.first("a") for one in record.all("024") if one.first("2").lower() == "doi"), "")
    addresses = [one.first("u") for one in record.all("856") if one.ind2 in "0 " and is_online(record)]
    found.address = next((web_iri(one) for one in addresses if one.startswith(("http://", "https://"))), "")
    subjects = (own_side(one).all("abtvxyz") for one in record.fields_with(*_SUBJECT_TAGS))
    found.subjects = tuple(dict.fromkeys(" -- ".join(map(trim, parts)) for parts in subjects if parts))
    found.summary = _side(record, "520").first("a")
    return found


def _read_thesis(found: CitedItem, note: Field, *, is_published: bool) -> None:
    """What a 502 says, for a title that does not. A thesis that came out as a book is cited as one."""
    if is_published:
        found.kind = "book" if found.kind == "thesis" else found.kind
        return
    degree, found.university = trim(note.first("b")), trim(note.first("c"))
    found.thesis = trim(note.first("a")) or (degree and citation_word("thesis", found.wording).format(degree))


def _read_title(found: CitedItem, statement: Field, record: PublicRecord) -> None:
    """The title, and apart from it a volume's number and name. It is left empty if only the host can give it."""
    subfields = [(code, without_medium(text)) for code, text in statement.subfields if code in "abnp"]
    subfields = [(code, text) for code, text in subfields if text]
    title = trim(punctuated(subfields, _TITLE_MARKS))
    numbered = [at for at, (code, text) in enumerate(subfields) if code == "n" and numberings_in(text, COUNTED)]
    if is_bare_title(title, record):
        found.title, found.volume_title = name_of_whole(record), name_of_part(record)
        found.place = place_in_text(title)
    elif numbered and numbered[0]:
        before, after = subfields[: numbered[0]], subfields[numbered[0] :]
        found.title = trim(punctuated(before, _TITLE_MARKS))
        found.place = place_in_text(" ".join(text for code, text in after if code == "n"))
        found.volume_title = trim(punctuated([one for one in after if one[0] != "n"], _TITLE_MARKS))
    else:
        found.title = title


def _read_imprint(found: CitedItem, record: PublicRecord) -> None:
    stated = [own_side(one) for one in record.fields_with("260", "264")]
    imprint = min(stated, key=lambda one: one.tag == "264" and one.ind2 != "1", default=Field("260", ""))
    parts = [(code, text) for code, text in imprint.subfields if code in "abc"]
    whole = with_whole_brackets([trim(text) for _, text in parts])
    known = [(code, unwrap(text).strip(" :;,")) for (code, _), text in zip(parts, whole, strict=True)]
    known = [(code, text) for code, text in known if text and not _UNKNOWN.search(text)]
    # Only the first publisher, and the towns that stand before it.
    first = next((at for at, (code, _) in enumerate(known) if code == "b"), len(known))
    towns = [town.strip() for code, text in known[:first] if code == "a" for town in text.split(";")]
    found.town = " ; ".join(_town(town, found.wording) for town in towns if town)
    found.publisher = next((text for _, text in known[first : first + 1]), "")
    date = next((text for code, text in known if code == "c"), "")
    run = run_of_years(date)
    found.date = run or found.year or date
    first_year, last_year = record.fixed[7:11], record.fixed[11:15]
    if not run and record.fixed[6:7] in ("c", "d") and (first_year + last_year).isdigit() and first_year != last_year:
        found.date = f"{first_year}–{last_year if record.fixed[6] == 'd' else ''}"


def _town(town: str, wording: str) -> str:
    return full_place(town) if wording == "uk" else town


def _cited(link: Host, wording: str, *, is_in_serial: bool) -> CitedItem:
    """A host that is not in the catalogue, as the part cites it."""
    assert link.field
    citation = read_citation(link.field)
    name, is_lkr = citation.name, link.field.tag == "LKR"
    numbers = () if is_lkr else tuple(map(trim, link.field.all("xz")))
    has_issue = bool(link.place.value(Level.NUMBER)) or (not is_lkr and bool(link.field.first("x")))
    is_serial = has_issue or (not name.place and (is_in_serial or bool(link.place.value(Level.VOLUME, Level.ISSUE))))
    host = CitedItem(citation.description.partition(" / ")[0], "serial" if is_serial else "book", numbers=numbers)
    host.people = host.people._replace(statements=[trim(name.body)] if name.body else [])
    host.town, host.publisher, host.edition = _town(name.place, wording), citation.publisher, trim(citation.edition)
    return host
