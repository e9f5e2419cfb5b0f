"""Finds the hosts that a citation names in words, and that nothing else in it contradicts."""

from collections.abc import Iterator
from functools import lru_cache

from marcld.facts.links.citation import Citation, read_citation
from marcld.facts.links.fields import title_lookup_key
from marcld.facts.links.host_names import (
    BOOK,
    SERIAL,
    HostProfile,
    Wording,
    initials_key,
    name_wording,
    word_keys,
    wording,
)
from marcld.facts.record.field import Field, first_side, sides
from marcld.facts.works.volumes import volumes_named
from marcld.graph.links.contradictions import (
    bodies_agree,
    headings_agree,
    numbered_apart,
    patrons_agree,
    places_agree,
    series_agree,
    subtitles_agree,
    tells_a_body,
    uniform_title_agrees,
)
from marcld.graph.links.finder import Finder, is_crowd
from marcld.model.facts import Link, LinkTarget
from marcld.store.links import KeyHolder
from marcld.text.abbreviations import is_transcribed
from marcld.text.numbering import COUNTED, DIVISIONS, Numbering, numberings_differ, numberings_in
from marcld.text.titles import is_generic, title_key
from marcld.text.years import YearSpan

# More candidates than this are narrowed down by another key before they are compared one by one.
_FEW = 30

_title_key = lru_cache(1000)(title_key)


def hosts_in_words(link: Link, rid: int, finder: Finder) -> list[KeyHolder]:
    """The records that the best reading of a citation fits. Several are rivals, or all ran in other years."""
    in_other_years: list[KeyHolder] = []
    crowd: list[KeyHolder] = []
    seen = {rid}
    for named in _named(link, finder):
        if is_crowd(named):
            crowd = named
            continue
        found = [host for host in named if host.rid not in seen and fits_description(link, host, finder)]
        seen.update(host.rid for host in named)
        if current := in_year(link, found):
            return current
        in_other_years = in_other_years or found
    return in_other_years if len(in_other_years) > 1 else crowd


def in_year(link: Link, hosts: list[KeyHolder]) -> list[KeyHolder]:
    return [host for host in hosts if not link.year or YearSpan(*host.as_target.years).allows(link.year)]


def _named(link: Link, finder: Finder) -> Iterator[list[KeyHolder]]:
    """The holders of each reading of the title, from the surest: written out, abbreviated, then loosely cited."""
    citations = list(map(read_citation, sides(link.public_field)))
    for key in link.title_keys:
        holders = finder.holders(title_lookup_key(key))
        if is_crowd(holders) or len(holders) > _FEW:
            near = [host for cited in citations for host in _filed(SERIAL, name_wording(cited.name), cited, finder)]
            if near and not is_crowd(near):
                holders = [host for host in dict.fromkeys(near) if key in host.as_target.title_keys]
        yield holders
    for citation in citations:
        name = citation.name
        readings = [name_wording(name, text) for text in dict.fromkeys((name.subtitle, name.body, ""))]
        # A record of the one issue or volume serves where there is none of the whole.
        for volume in dict.fromkeys([0, *(number.first for number in _volumes(citation)[:2])]):
            for is_loose in (False, True):
                for cited in readings:
                    yield _abbreviated_as(cited, citation, volume, finder, is_loose=is_loose)


def _volumes(citation: Citation) -> list[Numbering]:
    return numberings_in(citation.location_text, COUNTED)


def _abbreviated_as(
    cited: Wording, citation: Citation, volume: int, finder: Finder, *, is_loose: bool
) -> list[KeyHolder]:
    serials = [] if volume else _filed(SERIAL, cited, citation, finder)
    if is_crowd(serials):
        return serials
    books = finder.holders(initials_key(BOOK, cited, volume))
    # `Water data. Ohio` is no abbreviation of `Water data for Ohio`, but the title that followed it.
    must_be_cut = is_transcribed(citation.name.title) and not citation.name.series
    called = []
    for holder in serials + ([] if is_crowd(books) else books):
        if (asked := (holder.rid, cited, is_loose, must_be_cut)) not in finder.verdicts:
            host = finder.profile_of(holder.rid)
            finder.verdicts[asked] = is_called(cited, host, is_loose=is_loose, must_be_cut=must_be_cut)
        if finder.verdicts[asked]:
            called.append(holder)
    return called


def _filed(kind: str, cited: Wording, citation: Citation, finder: Finder) -> list[KeyHolder]:
    """The records with these initials. Where they are many, those that share a rare word or the town."""
    key = initials_key(kind, cited)
    holders = finder.holders(key)
    if not is_crowd(holders) and len(holders) <= _FEW:
        return holders
    # Every record that fits has each word of the title, while it need not state its body or town.
    by_title = [found for found in map(finder.holders, word_keys(key, cited.words, [])) if not is_crowd(found)]
    holders = min(by_title, key=len, default=holders)
    if is_crowd(holders) or len(holders) > _FEW:
        body = wording(f"{citation.heading} {citation.name.body} {citation.name.qualifier}").words
        others = map(finder.holders, word_keys(key, body, [citation.name.place]))
        known = sorted((found for found in others if found and not is_crowd(found)), key=len)
        rare = [found for found in known if len(found) <= _FEW] or known[:1]
        return list(dict.fromkeys(holder for found in rare for holder in found)) or holders
    return holders


def is_called(cited: Wording, host: HostProfile, *, is_loose: bool, must_be_cut: bool = False) -> bool:
    """Whether each cited word stands for the word in its place in one of a host's names."""
    return any(
        len(name.words) == len(cited.words)
        and not (must_be_cut and [word.text for word in name.words] == [word.text for word in cited.words])
        and all(
            # The host's own acronym may be spelt out, if its bodies show what it stands for.
            ours.stands_for(theirs)
            or (theirs.is_of_acronym and any(map(ours.stands_for, wording(" ".join(host.bodies)).words)))
            for ours, theirs in zip(cited.words, name.words, strict=True)
        )
        and patrons_agree(cited, name)
        for name in (host.looser_wordings if is_loose else host.wordings)
    )


def fits_description(link: Link, holder: KeyHolder, finder: Finder) -> bool:
    """Whether nothing in the field but its year contradicts a record that has its title."""
    field = first_side(link.public_field) if link.public_field else Field(link.tag, link.written)
    cited, uniform = read_citation(field), field.first("s")
    said = (holder.rid, cited.description, cited.name.place, cited.heading, cited.publisher, cited.edition, uniform)
    if said not in finder.verdicts:
        finder.verdicts[said] = _words_agree(cited, uniform, holder, finder)
    return (
        finder.verdicts[said] and _may_be_host(link, holder.as_target) and not is_another_volume(link, holder, finder)
    )


def _words_agree(cited: Citation, uniform_title: str, holder: KeyHolder, finder: Finder) -> bool:
    target, record, host = holder.as_target, finder.record_of(holder.rid), finder.profile_of(holder.rid)
    name, own = cited.name, host.names[0]
    # A title that matched whole has had all its words compared.
    is_whole = _title_key(cited.description) in target.title_keys
    bodies = [cited.heading, cited.publisher, *(() if is_whole else (name.subtitle, name.body, name.qualifier))]
    held = [*host.bodies, own.subtitle]
    # Anybody's `Наукові записки` are a certain body's only if the record names that body or its town.
    is_anybodys = not own.series and is_generic(_title_key(own.title)) and not tells_a_body(held)
    return (
        places_agree(name.place, host.places, host.bodies)
        and bodies_agree(bodies, held, own.title)
        and not (is_anybodys and tells_a_body(bodies) and not (name.place and host.places))
        and (is_whole or series_agree(name, own))
        and headings_agree(cited.heading, " ".join(record.texts("110ab")))
        and uniform_title_agrees(uniform_title, record.texts("130anps", "240anps", "245abnp"))
        and subtitles_agree(name.subtitle, own.subtitle, is_serial=target.level in "si")
        and not numbered_apart(cited.edition, " ".join(record.texts("250a")))
    )


def _may_be_host(link: Link, host: LinkTarget) -> bool:
    if link.creator and host.creator and not any(word.startswith(link.creator) for word in host.creator.split()):
        return False
    # A host with an ISSN of its own, other than the link's, is another journal of that name.
    kinds = {key[:4] for key in link.standard_numbers}
    return not any(key[:4] in kinds for key in host.standard_numbers)


def is_another_volume(link: Link, host: KeyHolder, finder: Finder, *, plainly: bool = False) -> bool:
    """Whether a link cites another volume than the host. A set's volumes share its ISBN, and often its title.

    It does so `plainly` only if both use one kind of caption: `Ч. 2` may well be a part of `Т. 1`.
    """
    if not link.public_field or host.as_target.level in "si":
        return False
    citation = read_citation(first_side(link.public_field))
    cited = numberings_in(f"{citation.description}, {citation.location_text}", DIVISIONS)
    held = volumes_named(finder.record_of(host.rid)) if cited else []
    if plainly and {number.level for number in cited}.isdisjoint(number.level for number in held):
        return False
    return numberings_differ(cited, held)
