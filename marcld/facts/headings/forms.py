"""Reads a heading field into forms: of an agent, a subject with its components, or a work with its creator."""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from marcld.facts.headings.meeting import near_keys
from marcld.facts.headings.thesauri import scheme_for
from marcld.facts.headings.uniform_titles import heading_evidence
from marcld.facts.packing import form_id, hash_key, pack
from marcld.facts.record.field import Field, sides, tag_of, with_value
from marcld.model.facts import HeadingForm, Label, WorkEvidence
from marcld.model.record import join_subfields
from marcld.names.keys import dates_key, short_names, years_in_key
from marcld.names.remarks import without_remark
from marcld.text.folding import fold
from marcld.text.punctuation import punctuated, trim, trim_name
from marcld.vocab.authority_uris import identity_of, is_uri, read_identifier
from marcld.vocab.codes import language_tag

NAME_TAGS = ("100", "110", "111", "600", "610", "611", "700", "710", "711", "800", "810", "811", "400", "410", "411")
TITLE_TAGS = ("440", "630", "730", "830")
_TERM_KINDS = {"647": "event", "648": "temporal", "650": "topic", "651": "place", "655": "genre", "656": "occupation"}
HEADING_TAGS = frozenset((*NAME_TAGS, *TITLE_TAGS, *_TERM_KINDS))

# The subfields of a name, by the last two digits of its tag.
NAME_CODES = {"00": "abcdjq", "10": "abcdgn", "11": "acdegnq"}
# What stands before each subfield of a body's name, and of a meeting's.
_BODY_MARKS = {ending: {code: "." if code in "abeq" else "," for code in NAME_CODES[ending]} for ending in ("10", "11")}
_TERM_MARKS = {"a": "", "b": "", "c": ",", "d": ","}
# A genre's $c is the code of a facet.
_GENRE_MARKS = {"a": "", "b": "", "d": ""}
_SUBDIVISION_KINDS = {"v": "genre", "x": "topic", "y": "temporal", "z": "place"}
_DATES_IN_NAME = re.compile(r"[ ,(]+([0-9]{4} ?[-–—] ?(?:[0-9]{4})?)\)?$")

Subfields: TypeAlias = list[tuple[str, str]]
# One script's share of a heading or of one of its components, and its language tag.
Side: TypeAlias = tuple[Subfields, str]


class PackedHeading(NamedTuple):
    """A form, ready for the store."""

    id: int
    form: HeadingForm
    packed: bytes
    # Forms that share none of these cannot be one entity.
    keys: tuple[int, ...]
    evidence: WorkEvidence | None = None


@lru_cache(6000)
def read_heading(public_field: str, variants: tuple[Label, ...] = ()) -> tuple[PackedHeading, ...]:
    """The forms of a bibliographic heading. Its own comes last, after those that it is made of. None if it is empty."""
    # A series has the same forms whatever the volume, so it is read once for all of them.
    if tag_of(public_field)[0] in "48" and (as_first := with_value(public_field, "v", "1")) != public_field:
        return read_heading(as_first, variants)
    fields = sides(public_field)
    first = fields[0]
    if first.tag[0] == "6":
        return _subject(fields, scheme_for(first.tag, first.ind2, first.first("2")), variants)
    return _main_term(first, [(field.subfields, field.language) for field in fields], "", variants)


def read_authority_heading(public_field: str, scheme: str = "") -> tuple[PackedHeading, ...]:
    """The forms of an authority's 1XX, 4XX, 5XX or 7XX: those that the same heading has as the subject of a book."""
    fields = [_as_subject(field) for field in sides(public_field)]
    return _subject(fields, scheme, ()) if fields[0].tag in HEADING_TAGS else ()


def _as_subject(field: Field) -> Field:
    tag = "6" + field.tag[1:]
    # An X30 counts its non-filing characters in the second indicator, and a 630 in the first.
    indicators = field.ind2 + field.ind1 if tag == "630" else field.ind1 + field.ind2
    # A term's $g is its qualifier, without which namesakes would be one.
    subfields = [("b" if code == "g" and tag in _TERM_KINDS else code, value) for code, value in field.subfields]
    return Field(tag, join_subfields(indicators, subfields), field.language)


def _subject(fields: list[Field], scheme: str, variants: tuple[Label, ...]) -> tuple[PackedHeading, ...]:
    own = _components(fields[0].subfields)
    alike = [(own, fields[0].language)]
    for field in fields[1:]:
        if len(pieces := _components(field.subfields)) == len(own):
            alike.append((pieces, field.language))
    found = _main_term(fields[0], [(piece[0], language) for piece, language in alike], scheme, variants)
    if len(own) == 1:
        return found
    numbers, parts = _numbers_of_components(own), list(found[-1:])
    for at in range(1, len(own)):
        terms = tuple([(piece[at][0][1], language) for piece, language in alike])
        parts += _term(_SUBDIVISION_KINDS[own[at][0][0]], terms, scheme, numbers[at] if numbers else ())
    if len(parts) < 2:
        return (*found[:-1], *parts)
    # An identifier at the very end is that of the whole heading; one further in is that of what it follows.
    return (*found[:-1], *parts, _complex(parts, fields, [] if numbers else own[-1], scheme))


def heading_keys(form: HeadingForm) -> list[str]:
    """A form's names, each with its kind, under which it meets other forms."""
    return [f"{form.family} {without_remark(name)}" for name in form.names]


def store(form: HeadingForm, evidence: WorkEvidence | None = None) -> PackedHeading:
    packed = pack(tuple(form))
    if evidence:
        return PackedHeading(form_id(packed + pack(tuple(evidence))), form, packed, (), evidence)
    keys = heading_keys(form) + near_keys(form)
    if form.authorities or form.things or form.decided:
        keys += [" ".join(identity_of(found)) for found in form.authorities + form.things]
        keys += [row for row, _ in form.decided]
    return PackedHeading(form_id(packed), form, packed, tuple(map(hash_key, keys)))


def identifiers(subfields: Subfields) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The identifiers of a heading: those of authority records, and those of the thing itself."""
    authorities: set[str] = set()
    things: set[str] = set()
    for code, value in subfields:
        if code in "01" and (found := read_identifier(value)):
            (things if code == "1" and is_uri(found) else authorities).add(found)
    if not authorities and not things:
        return (), ()
    return tuple(sorted(authorities)), tuple(sorted(things - authorities))


def _agent_kind(tag: str, indicator: str) -> str:
    if tag[1:] == "00":
        return "family" if indicator == "3" else "person"
    if tag[1:] == "11":
        return "meeting"
    return "jurisdiction" if indicator == "1" else "organization"


def _components(subfields: Subfields) -> list[Subfields]:
    pieces: list[Subfields] = [[]]
    for subfield in subfields:
        if subfield[0] in "vxyz":
            pieces.append([subfield])
        else:
            pieces[-1].append(subfield)
    return pieces


def _numbers_of_components(pieces: list[Subfields]) -> list[tuple[str, ...]]:
    """Some agencies put their own number after every component, and then the last is not that of the whole."""
    if len(pieces[0]) < 2 or len(pieces[-1]) < 2:
        return []
    numbers = [identifiers(piece)[0] for piece in pieces]
    return numbers if all(found and not is_uri(found[0]) for found in numbers[-2:]) else []


def _main_term(
    field: Field, written: list[Side], scheme: str, variants: tuple[Label, ...]
) -> tuple[PackedHeading, ...]:
    tag = field.tag
    if tag in _TERM_KINDS:
        marks = _GENRE_MARKS if tag == "655" else _TERM_MARKS
        terms = [(punctuated(side, marks), language) for side, language in written]
        if "/" in (source := field.first("2")) and not terms[0][1]:
            # A thesaurus in several languages, as `yso/swe`.
            terms[0] = terms[0][0], language_tag(source.partition("/")[2])
        return _term(_TERM_KINDS[tag], tuple(terms), scheme, *identifiers(written[0][0]))
    if tag in TITLE_TAGS:
        return _work(field, written, None, scheme, variants)
    cuts = [next((at for at, (code, _) in enumerate(side) if code == "t"), len(side)) for side, _ in written]
    names = [(side[:cut], language) for (side, language), cut in zip(written, cuts, strict=True)]
    # A 1XX stays its record's creator, whatever title follows.
    if cuts[0] == len(written[0][0]) or tag[0] == "1":
        return _agent(field, names, scheme, variants)
    creator = _agent(field, names, "", variants)
    titles = [(side[cut:], language) for (side, language), cut in zip(written, cuts, strict=True)]
    return creator + _work(field, titles, creator[0] if creator else None, scheme, ())


def _agent(field: Field, written: list[Side], scheme: str, variants: tuple[Label, ...]) -> tuple[PackedHeading, ...]:
    ending = field.tag[1:]
    kind, codes, is_person = _agent_kind(field.tag, field.ind1), NAME_CODES[ending], ending == "00"
    labels, names, shorts, dates, plain_name = [], [], [], [], ""
    for subfields, language in written:
        if not is_person:
            name = surname_first = trim(" ".join([value for code, value in subfields if code in codes]))
            label = trim(punctuated(subfields, _BODY_MARKS[ending]))
        else:
            subfields = _without_second_name(subfields)
            label = trim_name(_personal_name([subfield for subfield in subfields if subfield[0] in codes]))
            name = trim(" ".join([value for code, value in subfields if code in "abcjq"]))
            surname_first = " ".join([value for code, value in subfields if code in "ab"])
            years = " ".join([value for code, value in subfields if code == "d"])
            if not years and (inside := _DATES_IN_NAME.search(name)):
                name, years = name[: inside.start()], inside[1]
                surname_first = _DATES_IN_NAME.sub("", trim(surname_first))
            dates.append(dates_key(years) if years else "")
        if key := fold(name):
            labels.append((label, language))
            names.append(key)
            shorts += short_names(surname_first, is_person)
            plain_name = plain_name or name
    if not labels:
        return ()
    life = next(filter(years_in_key, dates), dates[0]) if dates else ""
    authorities, things = identifiers([subfield for subfields, _ in written for subfield in subfields])
    keys, shorts = tuple(dict.fromkeys(names)), list(dict.fromkeys(shorts))
    form = HeadingForm(
        kind, tuple(labels), keys, life, authorities, things, scheme, (), variants, tuple(shorts), plain_name
    )
    if is_person and (attribution := fold(" ".join([value for code, value in written[0][0] if code == "j"]))):
        form = form._replace(attribution=attribution)
    return (store(form),)


def _without_second_name(subfields: Subfields) -> Subfields:
    """A second $a in a personal name is a mistyped code, most often for the role."""
    first = next((at for at, (code, _) in enumerate(subfields) if code == "a"), 0)
    return [subfield for at, subfield in enumerate(subfields) if subfield[0] != "a" or at == first]


def _personal_name(subfields: Subfields) -> str:
    """Puts back the comma before a person's titles and dates, which some records leave to the display."""
    text = ""
    for code, value in subfields:
        needs_comma = code in "cd" and text[-1:] not in ("", ",", "\u060c") and value[0] != "("
        text = f"{trim_name(text)}, {value}" if needs_comma else f"{text} {value}"
    return text[1:]


def _work(
    field: Field, written: list[Side], creator: PackedHeading | None, scheme: str, variants: tuple[Label, ...]
) -> tuple[PackedHeading, ...]:
    authorities, things = identifiers([subfield for subfields, _ in written for subfield in subfields])
    evidence = heading_evidence(field, written, creator.id if creator else 0, authorities, things, variants)
    if not evidence:
        return ()
    lead = creator.form.labels[0][0].removesuffix(".") + ". " if creator else ""
    (title, language), *parallels = evidence.titles
    labels = ((lead + title, language), *parallels)
    form = HeadingForm(
        kind="work",
        labels=labels,
        names=(fold(labels[0][0]),),
        authorities=authorities,
        things=things,
        scheme=scheme,
        parts=(creator.id,) if creator else (),
        variants=variants,
        short_names=creator.form.short_names if creator else (),
        name=title,
    )
    return (store(form, evidence),)


@lru_cache(6000)
def _term(
    kind: str, terms: tuple[Label, ...], scheme: str, authorities: tuple[str, ...], things: tuple[str, ...] = ()
) -> tuple[PackedHeading, ...]:
    labels = tuple((label, language) for text, language in terms if (label := trim(text)))
    names = tuple(dict.fromkeys(name for label, _ in labels if (name := fold(label))))
    return (store(HeadingForm(kind, labels, names, "", authorities, things, scheme)),) if names else ()


def subdivided(parts: list[HeadingForm]) -> tuple[str, str]:
    """The label and the name of the heading that is made of these."""
    return "--".join([part.labels[0][0] for part in parts]), "--".join([part.names[0] + part.dates for part in parts])


def _complex(parts: list[PackedHeading], fields: list[Field], ending: Subfields, scheme: str) -> PackedHeading:
    label, name = subdivided([part.form for part in parts])
    labels, names = [(label, fields[0].language)], [name]
    for field in fields[1:]:
        unsaid = "ce" if field.tag == "655" else "e"
        pieces = [
            " ".join(v for code, v in piece if code.islower() and code not in unsaid)
            for piece in _components(field.subfields)
        ]
        if label := "--".join(filter(None, map(trim, pieces))):
            labels.append((label, field.language))
            names.append("--".join(map(fold, label.split("--"))))
    authorities, things = identifiers(ending)
    ids = tuple([part.id for part in parts])
    return store(
        HeadingForm("complex", tuple(labels), tuple(dict.fromkeys(names)), "", authorities, things, scheme, ids)
    )
