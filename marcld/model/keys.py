"""The keys that marcld publishes in IRIs, or writes into files that users keep.

Each encoder spells out what goes into its key, so that a type can gain a field, and move no IRI. The bytes are
frozen, and `tests/test_keys.py` holds them. New evidence may only be appended, and only where it is present.
"""

from collections.abc import Iterable, Mapping
from hashlib import blake2b
from typing import TypeAlias
from zlib import crc32

from marcld.model.decisions import Decision
from marcld.model.facts import AGENT_KINDS, Distinction, DistinctionKind, HeadingForm, Verdict, WorkEvidence

_Value: TypeAlias = "str | int | tuple[_Value, ...]"

# How each kind is spelt in a work's name. A kind that is not here stays out of it.
_SPELLINGS: dict[DistinctionKind, str] = {
    "alone": "alone", "collective-title": "collective", "selection": "collective {}", "year": "year {}",
    "area": "area {}", "instalment": "part {}", "volume": "volume {}", "abstract": "abstract",
    "adaptation": "adaptation {}",
}  # fmt: skip


def public_key(text: str) -> str:
    """Any text as sixteen hexadecimal digits."""
    return _digest(text.encode()).hex()


def record_version(content: str) -> str:
    """The hash of a record's content: the ID of a record that has none, and its version in a fixes file."""
    return _digest(content.encode().translate(None, b" ")).hex()


def content_key(public_field: str) -> str:
    """The part of a node's name that comes from its field, so that editing one field renames no other's nodes.

    Spaces after the indicators do not count, since file formats differ in those round a subfield code.
    """
    data = public_field.encode()
    return hex(crc32(data[:5] + data[5:].replace(b" ", b"")))[2:]


def link_key(relation: str, target_id: str) -> str:
    """The part of a relation node's name that comes from the link."""
    return f"{crc32(f'{relation} {target_id}'.encode()):08x}"


def entity_name(form: HeadingForm) -> str:
    """What an agent's or a subject's KEY is made of. Entities that share it are namesakes."""
    return f"{form.family} {form.names[0]}|{form.dates}"


def namesake_name(form: HeadingForm, identities: Mapping[str, set[str]], verdicts: Iterable[Verdict]) -> str:
    """`entity_name` for one of several namesakes, with what keeps it apart: authorities' numbers, and decisions."""
    distinctions = [f"{authority} {' '.join(sorted(numbers))}" for authority, numbers in identities.items()]
    distinctions += [f"{row} {side}" for row, side in verdicts]
    return f"{entity_name(form)}|{'|'.join(sorted(distinctions))}"


def entity_path(kind: str, name: str) -> str:
    """`agent/KEY` or `subject/KEY`, from `entity_name` or `namesake_name`."""
    return f"{'agent' if kind in AGENT_KINDS else 'subject'}/{public_key(name)}"


def work_name(creator_path: str, evidence: WorkEvidence, member_name: str, *, is_heading: bool) -> str:
    """What a work's KEY is made of, given the record or heading that stands for the work."""
    if evidence.uniform:
        parts = [evidence.uniform[0], "", _spelt(evidence.distinctions if is_heading else evidence.nature)]
    elif evidence.proper and not evidence.has("alone"):
        parts = [evidence.proper[0], evidence.subtitle, _spelt(evidence.distinctions), *evidence.contributors]
    else:
        parts = ["", member_name]
    return "|".join([creator_path, evidence.category or "text", *parts])


def work_key(name: str, namesake: str = "") -> str:
    """A work hub's KEY. If another work has taken `name`, `namesake` is a record's ID or a `heading_name`."""
    return public_key(f"{name}|{namesake}" if namesake else name)


def expression_key(work: str, languages: Iterable[str], translators: Iterable[str], content: str) -> str:
    """An expression hub's KEY, from that of its work."""
    return public_key(f"{work}|{' '.join(languages)}|{','.join(translators)}|{content}")


def heading_name(form: HeadingForm, evidence: WorkEvidence, creator: HeadingForm | None) -> str:
    """The number that tells a heading of a work from its namesakes, as an ID does a record."""
    creator_number = _number(_form_bytes(creator, ())) if creator else 0
    marks = _spelt(evidence.distinctions)
    # The constants stand for what only a record can say.
    said: tuple[_Value, ...] = (
        creator_number, evidence.titles, evidence.uniform, (), (), "", evidence.identifiers, "", marks, (),
        evidence.is_serial, evidence.languages, "", evidence.is_translation, (), "", evidence.things, evidence.details,
        0, ("", ""), False, (),
    )  # fmt: skip
    if issn := dict(evidence.distinctions).get("issn"):
        said += ((("issn", issn),),)
    return str(_number(_form_bytes(form, (creator_number,) if creator else ()) + _encoded(said)))


def match_key(form: HeadingForm, distinctions: Iterable[str]) -> str:
    """A heading's `key` in a matches file. `distinctions` are its own identifiers and its thesaurus."""
    return "h" + public_key("|".join([entity_name(form), *distinctions]))


def decision_key(decision: Decision) -> str:
    """The name of a row of the decisions file, which ends up in the KEYs of the namesakes that it parts."""
    return "decision " + public_key(repr((decision.about, decision.is_same, decision.one, decision.other)))


def finding_key(record_id: str, code: str, about: str) -> str:
    """A finding's `key` in a report, by which a baseline knows it again."""
    return "f" + public_key(f"{record_id}|{code}|{about}")


def _spelt(distinctions: Iterable[Distinction]) -> str:
    return "; ".join([_SPELLINGS[kind].format(value) for kind, value in distinctions if kind in _SPELLINGS])


def _digest(data: bytes) -> bytes:
    return blake2b(data, digest_size=8).digest()


def _number(data: bytes) -> int:
    return -1 - (int.from_bytes(_digest(data)) >> 1)


def _form_bytes(form: HeadingForm, parts: tuple[int, ...]) -> bytes:
    return _encoded((
        form.kind, form.labels, form.names, form.dates, form.authorities, form.things, form.scheme, parts,
        form.variants, form.short_names, form.name, form.matched, form.decided,
    ))  # fmt: skip


def _encoded(value: _Value) -> bytes:
    """A value with its type and length. These are the bytes of `marshal` version 2, which Python may change."""
    if isinstance(value, str):
        text = value.encode(errors="surrogatepass")
        return b"u" + _word(len(text)) + text
    if isinstance(value, tuple):
        return b"(" + _word(len(value)) + b"".join(map(_encoded, value))
    if isinstance(value, bool):
        return b"T" if value else b"F"
    if -(2**31) <= value < 2**31:
        return b"i" + _word(value)
    digits = [(abs(value) >> shift & 0x7FFF).to_bytes(2, "little") for shift in range(0, value.bit_length(), 15)]
    return b"l" + _word(len(digits) if value > 0 else -len(digits)) + b"".join(digits)


def _word(number: int) -> bytes:
    return number.to_bytes(4, "little", signed=True)
