"""A reference in RIS, with the tags that Zotero reads for each type."""

from collections.abc import Iterator

from marcld.text.numbering import Level
from marcld.vocab.codes import language_tag
from marcld.web.references.lines import one_line
from marcld.web.references.reading import CitedItem

# Zotero takes SER for a book, and JFULL for an article.
_TYPES = {
    "book": "BOOK", "thesis": "THES", "serial": "SER", "article": "JOUR", "map": "MAP", "score": "MUSIC",
    "sound": "SOUND", "film": "VIDEO", "image": "ART", "software": "COMP",
}  # fmt: skip
_EDITORS = {"edt", "edc", "com"}


def entry(reference: CitedItem, address: str, shelf_mark: str) -> str:
    """`address` is that of the record's page."""
    tagged = [*_tagged(reference), ("CN", shelf_mark), ("UR", reference.address or address)]
    lines = [f"{tag}  - {text}" for tag, value in tagged if (text := one_line(value))]
    return "\r\n".join([*lines, "ER  - ", "", ""])


def _tagged(own: CitedItem) -> Iterator[tuple[str, str]]:
    host, people = own.host, own.people
    kind = "CHAP" if host and host.kind != "serial" else _TYPES.get(own.kind, "GEN")
    yield "TY", kind
    yield from (("AU", one.name) for one in people.authors)
    if not people.authors:
        # A comma would make a person of it.
        yield "AU", people.body.replace(",", "")
    editors = (host.people if host and kind == "CHAP" else people).others
    yield from (("A3" if kind == "BOOK" else "ED", one.name) for one in editors if one.roles & _EDITORS)
    yield from (("A4", one.name) for one in people.others if "trl" in one.roles)
    yield "TI", ". ".join(filter(None, [own.title, own.volume_title]))
    yield "T2", (host.title.partition(" : ")[0] if kind == "JOUR" else host.title) if host else own.series
    yield "PY", own.year
    volume, issue = own.place.value(Level.VOLUME), own.place.value(Level.NUMBER, Level.ISSUE, Level.PART)
    if not volume and own.place.value(Level.NUMBER):
        volume = own.place.value(Level.ISSUE)
    # Only an article has an issue. For a chapter, Zotero takes IS for the number of volumes.
    yield from [("VL", volume), ("IS", issue)] if kind == "JOUR" else [("VL", volume or issue)]
    first, _, last = own.place.value(Level.PAGE).partition("–")
    yield from [("SP", first), ("EP", last)] if host or first else [("SP", own.pages)]
    published = host or own
    if kind != "JOUR":
        yield from [("ET", published.edition), ("CY", published.town), ("PB", own.university or published.publisher)]
    yield "M1", own.series_number if kind == "BOOK" else ""
    yield "M3", own.thesis if kind == "THES" else ""
    yield from (("SN", number) for number in published.numbers[:1])
    yield from [("DO", own.doi), ("AB", own.summary)]
    yield from (("LA", language_tag(code)) for code in own.languages[:1])
    yield from (("KW", subject) for subject in own.subjects)
