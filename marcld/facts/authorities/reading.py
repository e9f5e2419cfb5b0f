"""Reads an authority record, and leaves out what is private in it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from marcld.facts.authorities.keys import (
    BY_FORMER_NUMBER,
    BY_IDENTIFIER,
    BY_NUMBER,
    identifier_key,
    text_keys,
    tree_of,
)
from marcld.facts.authorities.numbers import cited_numbers, own_number
from marcld.facts.headings.forms import read_authority_heading
from marcld.facts.headings.thesauri import scheme_of_authority
from marcld.facts.links.fields import RecordSource
from marcld.facts.record.field import Field, PublicRecord, first_side, public_field_of, tag_of, values_of
from marcld.facts.record.identity import Identity, plain_id
from marcld.model.authorities import Authority, HeadingTree
from marcld.model.facts import AGENT_KINDS, LIVE, HeadingForm
from marcld.model.privacy import LAST_BIRTH_OF_THE_DEAD, WITHHELD_OF_THE_LIVING
from marcld.model.record import join_subfields
from marcld.names.comparison import Fit, compare_persons
from marcld.names.dates import read_life
from marcld.names.persons import read_name
from marcld.text.years import ANTIQUITY, year_of_date, years_in
from marcld.vocab.authority_uris import is_thing, is_uri, read_identifier

CLASS_TAGS = ("050", "053", "055", "060", "065", "070", "080", "082", "083")
_STATEMENT_TAGS = (*CLASS_TAGS, "046", "368", "370", "372", "373", "374", "377", "678", "680")
_RESERVED_KINDS = ("person", "family", "work")
# The values of 008/09 for a reference or a node label, which establishes nothing.
_REFERENCES = ("b", "c", "e", "g")
# Nobody is at work much younger.
_YOUNGEST_AUTHOR = 15


class FiledAuthority(NamedTuple):
    """An authority record, and the (key, place) pairs that lead to it. One that ties nothing has only numbers."""

    authority: Authority | None
    keys: set[tuple[str, int]]
    label: str = ""
    # How many fields that would be published of anyone else were left out.
    withheld: int = 0


@lru_cache(6000)
def heading_of(public_field: str, scheme: str) -> HeadingTree | None:
    """An authority's 1XX, 4XX, 5XX or 7XX."""
    forms = read_authority_heading(public_field, scheme)
    # A name whose title cannot be read must not pass for the name alone.
    if not forms or (forms[-1].form.kind in AGENT_KINDS and values_of(public_field, "t")):
        return None
    return tree_of(forms)


def is_displayed(field: Field) -> bool:
    """Whether a 4XX or 5XX is for the public, which $w/3 can deny."""
    return field.first("w")[3:4] not in ("a", "b", "c", "d")


def file_authority(record: PublicRecord, identity: Identity, home: RecordSource) -> FiledAuthority:
    numbers = {identity.id, identity.system_number, plain_id(record.control("001"))} - {""}
    keys = {(own_number(home.source, number), BY_NUMBER) for number in numbers}
    fields = [field for field in record.fields if field]
    main = next((field for field in fields if tag_of(field)[0] == "1"), "")
    scheme = _scheme(record, main) if main else ""
    heading = heading_of(main, scheme) if main else None
    is_obsolete = record.leader[5] == "o"
    if not heading or identity.state != LIVE or is_obsolete or record.fixed[9:10] in _REFERENCES:
        return FiledAuthority(None, keys, heading.form.labels[0][0] if heading else "")
    kind, subject = heading.form.kind, main_part(heading).form
    is_living = subject.kind == "person" and _may_be_living(subject, record)
    withheld = set(WITHHELD_OF_THE_LIVING).difference(home.config.publish) if is_living else set()
    others = _other_headings(fields, main, heading, scheme)
    unmasking = [
        place
        for place, other in enumerate(others.values(), 1)
        if "400" in withheld and not _has_surname_of(subject, main_part(other).form)
    ]
    undisplayed = [place for place, field in enumerate(others, 1) if not is_displayed(first_side(field))]
    statements = record.fields_with(*_STATEMENT_TAGS)
    identifiers, things = _identifiers(record, heading, [first_side(field) for field in (main, *others)], home)
    authority = Authority(
        kind=kind,
        headings=(main, *others),
        hidden=tuple(sorted({*unmasking, *undisplayed})),
        scheme=scheme,
        identifiers=identifiers,
        things=things,
        close_matches=() if _is_name(kind) else _close_matches(fields),
        see_also=tuple([field for field in fields if tag_of(field)[0] == "5" and heading_of(field, "")]),
        statements=tuple([field for field in statements if tag_of(field) not in withheld]),
        is_reserved=any(part.form.kind in _RESERVED_KINDS for part in (heading, *heading.parts)),
        is_guarded="500" in withheld,
        is_undifferentiated=kind == "person" and record.fixed[32:33] == "b",
    )
    keys |= {(key, place) for place, one in enumerate((heading, *others.values())) for key in text_keys(one)}
    keys |= {(identifier_key(found), BY_IDENTIFIER) for found in (*identifiers, *things, *_control_number(record))}
    keys |= {(number, BY_FORMER_NUMBER) for number in _former_numbers(record, home)}
    left_out = len(unmasking) + len(statements) - len(authority.statements)
    return FiledAuthority(authority, keys, heading.form.labels[0][0], left_out)


def main_part(heading: HeadingTree) -> HeadingTree:
    """What a heading begins with: the heading itself, the term before its subdivisions, or its work's author."""
    return main_part(heading.parts[0]) if heading.parts else heading


def _is_name(kind: str) -> bool:
    return kind in AGENT_KINDS or kind == "work"


def _scheme(record: PublicRecord, main: str) -> str:
    """The thesaurus of a subject. A name belongs to none, whatever subject list it may be used in."""
    heading, source = heading_of(main, ""), first_side(main).first("2")
    if not heading or _is_name(heading.form.kind):
        return ""
    return scheme_of_authority(tag_of(main), record.fixed[11:12], source, record.text("040f"))


def _other_headings(fields: list[str], main: str, heading: HeadingTree, scheme: str) -> dict[str, HeadingTree]:
    """The see-from forms, an unlinked 880 of the 1XX, and the forms that other files have for a name."""
    kind = heading.form.kind
    starts = "147" if _is_name(kind) else "14"
    found = {field: heading_of(field, scheme) for field in fields if tag_of(field)[0] in starts and field != main}
    # A body may be seen from a jurisdiction's name, but a person is not seen from a work's.
    return {field: one for field, one in found.items() if one and (one.form.kind == "work") == (kind == "work")}


def _may_be_living(person: HeadingForm, record: PublicRecord) -> bool:
    life = read_life(person.dates)
    if life.died or record.texts("046g"):
        return False
    born = life.born or year_of_date(record.text("046f"))
    if not born and (active := years_in(life.words, ANTIQUITY)):
        born = min(active) - _YOUNGEST_AUTHOR
    return not born or born > LAST_BIRTH_OF_THE_DEAD


def _has_surname_of(person: HeadingForm, other: HeadingForm) -> bool:
    """Whether another form has one of a person's surnames, in any spelling or romanisation."""
    ours, theirs = ([read_name(text) for text, _ in form.labels] for form in (person, other))
    return all(any(compare_persons(one, name).surname >= Fit.NEAR for one in ours) for name in theirs)


def _identifiers(
    record: PublicRecord, heading: HeadingTree, headings: list[Field], home: RecordSource
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The identifiers of known agencies: those of their records, and those of the thing itself."""
    written = [("0", value) for value in (*record.texts("010a", "035a"), *_control_number(record))]
    for field in record.all("024"):
        written += [("0", f"({field.first('2') or 'uri'}){value}") for value in field.all("a")]
        written += field.subfields
    equivalents = [field for field in headings if field.tag[0] in ("17" if _is_name(heading.form.kind) else "1")]
    written += [subfield for field in equivalents for subfield in field.subfields]
    found = [(code, read_identifier(value)) for code, value in written if code in "01"]
    uris = [(code, uri) for code, uri in found if uri and is_uri(uri) and not uri.startswith(home.config.base)]
    things = {uri for code, uri in uris if code == "1" or is_thing(uri)}
    return tuple(sorted({uri for _, uri in uris} - things)), tuple(sorted(things))


def _control_number(record: PublicRecord) -> list[str]:
    """The 001 as a $0 would give it, with the agency of the 003."""
    agency, number = record.control("003").strip(), record.control("001").strip()
    return [found for found in [read_identifier(f"({agency}){number}")] if found]


def _former_numbers(record: PublicRecord, home: RecordSource) -> Iterator[str]:
    """The library's own numbers in 035, where a merge leaves those of the records that it took in."""
    for value in record.texts("035az"):
        field = public_field_of("035", join_subfields("  ", [("0", value)]))
        yield from cited_numbers(field, home, is_koha=False, agency=record.control("003").strip())


def _close_matches(fields: list[str]) -> tuple[str, ...]:
    written = [value for field in fields if tag_of(field)[0] == "7" for value in values_of(field, "01")]
    return tuple(sorted({uri for uri in map(read_identifier, written) if uri and is_uri(uri)}))
