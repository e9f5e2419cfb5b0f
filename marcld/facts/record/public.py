"""Makes the record that the rules see: see `field.py`."""

import re
import unicodedata
from itertools import compress, count
from operator import itemgetter

from marcld.facts.record.field import LANGUAGE_END, PARALLEL, PublicRecord
from marcld.facts.record.pairing import pair, read_linkage
from marcld.model.config import Config
from marcld.model.findings import Fault
from marcld.model.privacy import Privacy, privacy
from marcld.model.record import SUBFIELD, Record, split_subfields
from marcld.text.folding import loose
from marcld.text.titles import names_only_a_genre
from marcld.vocab.scripts import tag_for

FIELD_END = "\x1e"

# Non-filing marks, and the marks that steer text direction.
_INVISIBLE = re.compile("[\x88\x89\x98\x9c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_TAG_OF = itemgetter(0)
_HAS_LINKAGE = re.compile(f"{SUBFIELD}6").search
_ODD_SPACE = re.compile("[\xa0\u2007\u202f\u2028\u2029]")
_NON_FILING = re.compile(f"<<([^<>{SUBFIELD}{FIELD_END}]*)>>")
_CATALOGUED_IN_UKRAINIAN = re.compile(f"{SUBFIELD}b *ukr", re.I)
_AFTER_MEDIUM = re.compile(rf"({SUBFIELD}h *\[[^\]{SUBFIELD}]*\]) *([:=;/.]) *([^\W_][^{SUBFIELD}]*)")
_NUMBERED = re.compile(r"(?:\w+\.? ?)?(?:[0-9]|[IVXІХ]+\b)")
# These are copied from the book, and so are in its language. A name or a note need not be.
_TRANSCRIBED = ("245", "250", "260", "264", "490", "505")


def normalised(record: Record) -> str:
    """All fields as one text, each with its tag."""
    text = FIELD_END.join(map("".join, record.fields))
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
    """`text` is `normalised(record)`."""
    fields, rules = text.split(FIELD_END), privacy(config)
    tags = list(map(_TAG_OF, record.fields))
    public, has_880 = fields.copy(), "880" in tags
    has_only_hidden_items = rules.hides_every_item(record.fields)
    for position in compress(count(), map(rules.tags.__contains__, tags)):
        tag, content = tags[position], fields[position][3:]
        # With no item left, their shelf mark would be taken for a copy.
        kept = "" if tag == "090" and has_only_hidden_items else rules.public_content(tag, content)
        public[position], tags[position] = (tag + kept, tag) if kept else ("", "")
    if "245" in tags and f"{SUBFIELD}h" in public[position := tags.index("245")]:
        public[position] = _AFTER_MEDIUM.sub(_coded, public[position])
    if has_880 or _HAS_LINKAGE(text):
        _join_parallels(record, fields, public, rules, faults)
        tags = []
    result = PublicRecord(record.leader, public, "", tags)
    result.profile = profile_of(result.by_tag.get("040", ""), config)
    return result


def _coded(after_medium: re.Match[str]) -> str:
    """Cataloguers type on after `$h [Текст]` without the next code, which the punctuation shows."""
    medium, mark, text = after_medium.groups()
    if mark == "/":
        return f"{medium} /{SUBFIELD}c{text}"
    code = _code_after_full_stop(text.partition(" / ")[0]) if mark == "." else "b"
    return f"{medium}{' ' * (mark != '.')}{mark}{SUBFIELD}{code}{text.replace(' / ', f' /{SUBFIELD}c', 1)}"


def _code_after_full_stop(text: str) -> str:
    if names_only_a_genre(loose(text)):
        return "b"
    return "n" if _NUMBERED.match(text) else "p"


def _join_parallels(record: Record, fields: list[str], public: list[str], rules: Privacy, faults: list[Fault]) -> None:
    pairing = pair(fields, record.fields)
    faults += pairing.faults
    language = next((field[38:41] for field in fields if field.startswith("008")), "")

    def parallel(tag: str, position: int) -> str:
        content = rules.public_content(tag, public[position][3:])
        # The 880's own $6 may name a more private tag than its partner has.
        if (linkage := read_linkage(content)) and linkage.tag != tag:
            content = rules.public_content(linkage.tag, content)
        content = _AFTER_MEDIUM.sub(_coded, content) if tag == "245" else content
        words = " ".join(value for code, value in split_subfields(content) if code.isalpha())
        return content and f"{PARALLEL}{tag_for(words, language * (tag in _TRANSCRIBED))}{LANGUAGE_END}{content}"

    for regular, positions in pairing.partners.items():
        for position in positions:
            if public[regular]:
                public[regular] += parallel(fields[regular][:3], position)
            public[position] = ""
    withheld = {field[:3] for field, kept in zip(fields, public, strict=True) if not kept}
    for position, tag in pairing.alone.items():
        is_private = tag in withheld or (position in pairing.suspects and not public[pairing.suspects[position]])
        content = "" if is_private else parallel(tag, position)
        public[position] = content and tag + content
