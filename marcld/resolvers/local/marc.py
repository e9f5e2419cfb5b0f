"""A MARC 21 authority record as a candidate."""

from marcld.facts.headings.forms import read_authority_heading
from marcld.facts.record.field import Field, first_side, public_field_of, tag_of
from marcld.facts.record.identity import identify
from marcld.facts.record.public import FIELD_END, normalised
from marcld.model import facts
from marcld.model.config import Config
from marcld.model.facts import HeadingForm
from marcld.model.record import Record
from marcld.resolvers.interface import Candidate, HeadingKind, kind_of
from marcld.text.punctuation import trim
from marcld.text.years import year_of_date
from marcld.vocab.authority_uris import read_identifier
from marcld.vocab.iris import path_segment

# An IRI that starts so is relative to the base, which the index must outlive a change of.
LOCAL = "authority/"
_TAGS_READ = ("0", "1", "4", "67", "880")
NO_AUTHORITY = "no_authority"


def read_authority(record: Record, config: Config) -> Candidate | str:
    """The candidate, with the key of its doubt; or the key of the reason why the record gives none."""
    text = normalised(record)
    identity = identify(record, config, text)
    if identity.kind != facts.AUTHORITY:
        return NO_AUTHORITY
    if identity.state != facts.LIVE:
        return identity.state
    fields = [_field(field) for field in text.split(FIELD_END) if tag_of(field).startswith(_TAGS_READ)]
    first = {field.tag: field for field in reversed(fields)}
    control = {tag: field.content for tag, field in first.items() if tag.startswith("00")}
    forms = [(field, form) for field in fields if field.tag[0] in "14" and (form := _form(field))]
    main, form = next(((field, form) for field, form in forms if field.tag[0] == "1"), (None, None))
    coded = control.get("008", "")
    # 008/09 b and c mark a reference, which establishes nothing.
    if not main or not form or coded[9:10] in ("b", "c"):
        return "no_heading"
    label, kind = form.labels[0][0], kind_of(form)
    if kind is HeadingKind.WORK and main.all("flos"):
        return "expression"
    # A body may be seen from a jurisdiction's name, but a person is not seen from a work's.
    forms = [(field, other) for field, other in forms if (other.kind == "work") == (form.kind == "work")]
    variants = [other.labels[0][0] for _, other in forms] + [_without_place(field) for field, _ in forms]
    is_person = kind is HeadingKind.PERSON
    dated = first.get("046") if is_person else None
    return Candidate(
        LOCAL + path_segment(identity.id),
        label,
        kind,
        tuple(dict.fromkeys(variant for variant in variants if variant and variant != label)),
        year_of_date(dated.first("f")) if dated else None,
        year_of_date(dated.first("g")) if dated else None,
        _identifiers(fields, control.get("003", config.organisation).strip(), control.get("001", "").strip()),
        tuple([field.first("a") for field in fields if field.tag in ("670", "672")]) if is_person else (),
        "undifferentiated" if is_person and coded[32:33] == "b" else "",
    )


def _field(public_field: str) -> Field:
    """An 880 counts as the field that it names."""
    field = first_side(public_field)
    if field.tag == "880":
        field.tag = field.first("6")[:3] or "880"
    return field


def _form(field: Field) -> HeadingForm | None:
    found = read_authority_heading(public_field_of(field.tag, field.content))
    # A name whose title cannot be read must not pass for the name alone.
    return found[-1].form if found and not (field.first("t") and found[-1].form.kind in facts.AGENT_KINDS) else None


def _without_place(field: Field) -> str:
    """Some files note a body's seat in $c, which headings leave out. With $d or $n it is a meeting's place."""
    if field.tag[1:] != "10" or not field.first("c") or field.all("dntvxyz"):
        return ""
    return trim(field.join("ab"))


def _identifiers(fields: list[Field], agency: str, number: str) -> tuple[str, ...]:
    written = [f"({agency}){number}"] if agency and number else []
    for field in fields:
        if field.tag == "024":
            written += [f"({field.first('2') or 'uri'}){value}" for value in field.all("a")] + field.all("01")
        elif field.tag in ("010", "035"):
            written += field.all("a")
        elif field.tag[0] == "1":
            written += field.all("01")
    return tuple(dict.fromkeys(filter(None, map(read_identifier, written))))
