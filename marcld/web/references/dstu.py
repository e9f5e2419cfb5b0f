"""A reference by ДСТУ 8302:2015, in the form that it allows with a full stop, and no dash, between areas."""

from marcld.text.numbering import Level
from marcld.web.pages.places import PlaceInHost, citation_word, element_label
from marcld.web.references.lines import one_line
from marcld.web.references.reading import CitedItem
from marcld.web.wording import capitalised

_MOST_IN_HEADING = 3


def pieces(reference: CitedItem) -> list[tuple[str, bool]]:
    """The reference in pieces, each with whether it is set in italics, as a host's title is."""
    own, host = reference, reference.host
    before = _areas(_heading(own), _joined(" / ", _joined(" : ", own.title, own.thesis), _responsibility(own)))
    online = f"DOI: {own.doi}" if own.doi else f"URL: {own.address}" if own.address else ""
    if not host:
        volume, cited = _numbers(own.place, own.wording)
        volume = _joined(
            " : ", _joined(", ", volume, own.place.year if own.place.year != own.date else ""), own.volume_title
        )
        pages = cited or (f"{own.pages} {citation_word(Level.PAGE, own.wording)}" if own.pages else "")
        series = f"({_joined(' ; ', own.series, own.series_number)})" if own.series else ""
        return [(_areas(before, own.edition, _imprint(own, own.date), volume, pages, series, online), False)]
    numbers, pages = _numbers(own.place, own.wording)
    title, _, subtitle = one_line(host.title).partition(" : ")
    # A journal is known by its title alone.
    is_journal = host.kind == "serial" and (bool(host.path) or not host.town)
    body = "" if is_journal and host.path else _responsibility(host, with_authors=True)
    whole = _joined(" / ", title if is_journal and host.path else _joined(" : ", title, subtitle), body)
    imprint = own.date if is_journal else _imprint(host, own.date)
    after = _areas(
        whole, "" if is_journal else host.edition, imprint, _joined(" : ", numbers, host.volume_title), pages, online
    )
    return [(f"{before} ", False), (title, True), (after.removeprefix(title), False)]


def text(reference: CitedItem) -> str:
    return "".join(piece for piece, _ in pieces(reference))


def _joined(mark: str, *texts: str) -> str:
    return mark.join(filter(None, texts))


def _areas(*areas: str) -> str:
    """Each area closed by one full stop. An open date is parted from it by a space."""
    texts = filter(None, map(one_line, areas))
    return " ".join(area if area[-1] in ".?!…" else f"{area} ." if area[-1] == "–" else f"{area}." for area in texts)


def _is_under_title(reference: CitedItem) -> bool:
    return reference.people.has_more_authors or len(reference.people.authors) > _MOST_IN_HEADING


def _heading(reference: CitedItem) -> str:
    authors = () if _is_under_title(reference) else reference.people.authors
    return ", ".join(_joined(" ", one.surname, one.initials) if one.initials else one.name for one in authors)


def _responsibility(reference: CitedItem, *, with_authors: bool = False) -> str:
    people, authors = reference.people, ""
    names = [_joined(" ", one.initials, one.surname) for one in people.authors]
    if _is_under_title(reference):
        authors = f"{names[0]} {citation_word('others', reference.wording)}"
    elif with_authors:
        authors = ", ".join(names)
    return _joined(" ; ", authors, *people.statements, reference.university) or ("" if names else people.body)


def _imprint(reference: CitedItem, date: str) -> str:
    return _joined(", ", _joined(" : ", reference.town, reference.publisher), date)


def _numbers(place: PlaceInHost, wording: str) -> tuple[str, str]:
    """The volume and issue, and the pages."""
    numbers = (element_label(one, wording) for one in place.elements if one.level != Level.PAGE)
    pages = (element_label(one, wording) for one in place.elements if one.level == Level.PAGE)
    return capitalised(", ".join(numbers)), capitalised(", ".join(pages))
