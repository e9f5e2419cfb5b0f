"""Makes the record that the rules see: see `field.py`."""

import re
import unicodedata
from collections.abc import Iterator

from marcld.facts.record.field import PublicRecord, content_of, has_subfield, public_field_of, tag_of, with_parallels
from marcld.facts.record.linkage import read_linkage, words_of
from marcld.facts.record.pairing import Pairing
from marcld.model.config import Config
from marcld.model.findings import Fault
from marcld.model.privacy import Privacy, privacy
from marcld.model.record import SUBFIELD, Record, indicators_of, is_control, join_subfields, split_subfields
from marcld.text.folding import loose
from marcld.text.numbering import starts_with_number
from marcld.text.titles import names_only_a_genre
from marcld.vocab.scripts import tag_for

FIELD_END = "\x1e"

# Non-filing marks, and the marks that steer text direction.
_INVISIBLE = re.compile("[\x88\x89\x98\x9c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_ODD_SPACE = re.compile("[\xa0\u2007\u202f\u2028\u2029]")
_NON_FILING = re.compile(f"<<([^<>{SUBFIELD}{FIELD_END}]*)>>")
_CATALOGUED_IN_UKRAINIAN = re.compile(f"{SUBFIELD}b *ukr", re.I)
_ANY_CARETS = re.compile(r" ?\^[ ^]*")
_PLAIN_CARETS = re.compile(r" ?\^{2,} ?|\A\^|\^\Z")
_AFTER_MEDIUM = re.compile(rf"({SUBFIELD}h *\[[^\]{SUBFIELD}]*\]) *([:=;/.]) *([^\W_][^{SUBFIELD}]*)")
# These are copied from the book, and so are in its language. A name or a note need not be.
_TRANSCRIBED = ("245", "250", "260", "264", "490", "505")


def normalised(record: Record) -> str:
    """All fields as one text, each with its tag."""
    text = FIELD_END.join([tag + content for tag, content in record.fields])
    if not text.isascii():
        # None of the invisible marks and odd spaces counts as printable.
        if not text.replace(FIELD_END, "").replace(SUBFIELD, "").isprintable():
            text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text))
        text = unicodedata.normalize("NFC", text)
    return _NON_FILING.sub(r"\1", text) if "<" in text else text


def profile_of(cataloguing_source: str, config: Config) -> str:
    if config.profile:
        return config.profile
    return "ua" if _CATALOGUED_IN_UKRAINIAN.search(cataloguing_source) else "none"


def public_record(record: Record, text: str, config: Config, faults: list[Fault]) -> PublicRecord:
    """The record as the rules see it. `text` is `normalised(record)`, and faults of 880s are added to `faults`."""
    fields, rules = text.split(FIELD_END), privacy(config)
    if "^" in text:
        fields = [_without_carets(field) if "^" in field else field for field in fields]
    public, tags, guarded = fields.copy(), [tag for tag, _ in record.fields], rules.tags
    has_linkage = "880" in tags or has_subfield(text, "6")
    has_only_hidden_items = rules.hides_every_item(record.fields)
    for position, tag in enumerate(tags):
        if tag == "245" or tag in guarded:
            # With no item left, their shelf mark would be taken for a copy.
            kept = "" if tag == "090" and has_only_hidden_items else _public_content(tag, fields[position], rules)
            public[position] = kept and public_field_of(tag, kept)
            tags[position] = kept and tag
    if has_linkage:
        pairing = Pairing(fields, record.fields)
        faults += pairing.faults
        _join_parallels(pairing, fields, public, rules)
        tags = list(map(tag_of, public))
    result = PublicRecord(record.leader, public, "", tags)
    result.profile = profile_of(result.field("040"), config)
    return result


def _public_content(tag: str, field: str, rules: Privacy) -> str:
    content = rules.public_content(tag, content_of(field))
    if tag != "245":
        return content
    if "]" in content:
        content = _AFTER_MEDIUM.sub(_coded, content)
    return _with_parallel_parts_apart(content) if "=" in content else content


def _with_parallel_parts_apart(content: str) -> str:
    """A 245 in which the $n and $p of a parallel title are in its $b, and so no parts of the title proper."""
    subfields: list[tuple[str, str]] = []
    has_parts = in_parallel = False
    for code, value in split_subfields(content):
        last_code, last = subfields[-1] if subfields else ("", "")
        follows_sign = last.rstrip().endswith("=") or value.lstrip().startswith("=")
        if code in "np" and in_parallel:
            subfields[-1] = last_code, f"{last.rstrip()} {value.lstrip()}"
        elif code in "np" and has_parts and follows_sign:
            # In `$n Part 2 = $n Partie 2, $p Cargo`, the title proper goes on.
            subfields.append(("b", value))
            in_parallel = code != last_code
        else:
            subfields.append((code, value))
            in_parallel = code == "b" and has_parts and (follows_sign or " = " in value)
            has_parts = has_parts or code in "np"
    return join_subfields(indicators_of(content), subfields)


def _without_carets(field: str) -> str:
    """Aleph writes a blank that it must keep as `^`. In running text, a single one may be a power or an accent."""
    tag = tag_of(field)
    if is_control(tag):
        return field
    carets = _ANY_CARETS if tag == "010" or "250" <= tag < "400" else _PLAIN_CARETS
    content = content_of(field)
    subfields = [(code, text if code in "u019" else carets.sub(" ", text)) for code, text in split_subfields(content)]
    return public_field_of(tag, join_subfields(indicators_of(content), subfields))


def _coded(after_medium: re.Match[str]) -> str:
    """A 245's `$h [Текст]` and what was typed on after it, with the code that the punctuation shows."""
    medium, mark, text = after_medium.groups()
    if mark == "/":
        return f"{medium} /{SUBFIELD}c{text}"
    code = _code_after_full_stop(text.partition(" / ")[0]) if mark == "." else "b"
    return f"{medium}{mark if mark == '.' else ' ' + mark}{SUBFIELD}{code}{text.replace(' / ', f' /{SUBFIELD}c', 1)}"


def _code_after_full_stop(text: str) -> str:
    if names_only_a_genre(loose(text)):
        return "b"
    return "n" if starts_with_number(text) else "p"


def _join_parallels(pairing: Pairing, fields: list[str], public: list[str], rules: Privacy) -> None:
    language = next((content_of(field)[35:38] for field in fields if tag_of(field) == "008"), "")

    def public_sides(tag: str, positions: list[int]) -> Iterator[tuple[str, str]]:
        for position in positions:
            content = _public_content(tag, public[position], rules)
            # The 880's own $6 may name a more private tag than its partner has.
            if content := rules.public_content(read_linkage(content).tag, content):
                yield tag_for(words_of(content), language if tag in _TRANSCRIBED else ""), content

    for regular, positions in pairing.partners.items():
        if public[regular]:
            public[regular] = with_parallels(public[regular], public_sides(tag_of(fields[regular]), positions))
        for position in positions:
            public[position] = ""
    withheld = {tag_of(field) for field, kept in zip(fields, public, strict=True) if not kept}
    for position, tag in pairing.alone.items():
        is_private = tag in withheld or not public[pairing.suspects.get(position, position)]
        found = [] if is_private else list(public_sides(tag, [position]))
        public[position] = with_parallels(public_field_of(tag, ""), found) if found else ""
