"""A MARC 21 authority record as a candidate."""

import re

from marcld.facts.record.field import Field
from marcld.facts.record.identity import identify
from marcld.facts.record.public import FIELD_END, normalised
from marcld.model import facts
from marcld.model.config import Config
from marcld.model.record import Record
from marcld.resolvers.interface import Candidate, HeadingKind
from marcld.text.punctuation import trim, trim_name
from marcld.text.titles import without_carrier
from marcld.vocab.authority_uris import read_identifier
from marcld.vocab.iris import path_segment

# An IRI that starts so is relative to the base, which the index must outlive a change of.
LOCAL = "authority/"
NO_AUTHORITY = "not authority records"
UNDIFFERENTIATED = "the record stands for several people of this name"

_KINDS = {
    "00": HeadingKind.PERSON, "10": HeadingKind.BODY, "11": HeadingKind.MEETING, "30": HeadingKind.WORK,
    "47": HeadingKind.MEETING, "48": HeadingKind.PERIOD, "50": HeadingKind.TOPIC, "51": HeadingKind.PLACE,
    "55": HeadingKind.GENRE,
}  # fmt: skip
_NAME_CODES = {"00": "abcdjq", "10": "abcdgn", "11": "acdegnq"}
_YEAR = re.compile(r"\[?([0-9]{4})")


def read_authority(record: Record, config: Config) -> Candidate | str:
    """The candidate, or in a few words why the record gives none."""
    text = normalised(record)
    identity = identify(record, text, config)
    if identity.kind != facts.AUTHORITY:
        return NO_AUTHORITY
    if identity.state != facts.LIVE:
        return identity.state
    written = text.split(FIELD_END)
    control = {field[:3]: field[3:] for field in written if field.startswith("00")}
    fields = [_field(field) for field in written if field[0] in "01468" and not field.startswith("00")]
    main = next((field for field in fields if field.tag[0] == "1" and field.tag[1:] in _KINDS), None)
    coded = control.get("008", "")
    # 008/09 b and c mark a reference, which establishes nothing.
    if not main or coded[9:10] in ("b", "c") or not (label := _label(main)):
        return "without an established heading"
    kind = _kind(main)
    if kind is HeadingKind.WORK and main.all("flos"):
        return "translations or versions of a work"
    others = [field for field in fields if field.tag[0] in "14" and field.tag[1:] in _KINDS and field is not main]
    # A body may be seen from a jurisdiction's name, but a person is not seen from a work's.
    others = [field for field in others if (_kind(field) is HeadingKind.WORK) == (kind is HeadingKind.WORK)]
    variants = [*map(_label, others), *(_without_place(field) for field in (main, *others))]
    is_person = kind is HeadingKind.PERSON
    dated = next((field for field in fields if field.tag == "046"), None) if is_person else None
    return Candidate(
        LOCAL + path_segment(identity.id),
        label,
        kind,
        tuple(dict.fromkeys(variant for variant in variants if variant and variant != label)),
        _year(dated, "f"),
        _year(dated, "g"),
        _identifiers(fields, control.get("003", config.organisation).strip(), control.get("001", "").strip()),
        tuple([field.first("a") for field in fields if field.tag in ("670", "672")]) if is_person else (),
        UNDIFFERENTIATED if is_person and coded[32:33] == "b" else "",
    )


def _field(text: str) -> Field:
    """An 880 counts as the field that it names."""
    field = Field(text[:3], text[3:])
    if field.tag == "880":
        field.tag = field.first("6")[:3] or "880"
    return field


def _kind(field: Field) -> HeadingKind:
    codes = {code for code, _ in field.subfields}
    if not codes.isdisjoint("vxyz"):
        return HeadingKind.TOPIC
    if "t" in codes and field.tag[1:] in _NAME_CODES:
        return HeadingKind.WORK
    return HeadingKind.FAMILY if field.tag[1:] == "00" and field.ind1 == "3" else _KINDS[field.tag[1:]]


def _label(field: Field) -> str:
    """From the subfields that make the label of a bibliographic heading."""
    ending = field.tag[1:]
    name: list[str] = []
    title: list[str] = []
    for code, value in field.subfields:
        if title or code == "t" or ending == "30":
            title += [value] * (code in "atdgkmnpr")
        elif code in _NAME_CODES.get(ending, "abcdg"):
            name.append(value)
    label = (trim_name if ending == "00" else trim)(" ".join(name))
    if title:
        label = (label and label.removesuffix(".") + ". ") + without_carrier(trim(" ".join(title)))
    return "--".join([label, *map(trim, field.all("vxyz"))]) if label else ""


def _without_place(field: Field) -> str:
    """Some files note a body's seat in $c, which headings leave out. With $d or $n it is a meeting's place."""
    if field.tag[1:] != "10" or not field.first("c") or field.all("dntvxyz"):
        return ""
    return trim(field.join("ab"))


def _year(field: Field | None, code: str) -> int | None:
    found = _YEAR.match(field.first(code)) if field else None
    return int(found[1]) if found else None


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
