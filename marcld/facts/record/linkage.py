"""Subfield $6, which ties a field to its 880s."""

import re
from typing import NamedTuple

from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import indicators_of, join_subfields, split_subfields, subfield_values, with_value
from marcld.text.folding import as_latin
from marcld.vocab.scripts import MARC_CODES, declared_script, script_of

_WELL_FORMED = re.compile(r"[0-9A-Z]{3}-[0-9]{2,3}(?:/([^/\s]+)|/(?=/r))?(?:/r)?")
_READABLE = re.compile(r"\W*([0-9]{3}|LKR)\s*[-–—_/ ]?\s*([0-9]{1,3})[\s./]*(.*)")


class Linkage(NamedTuple):
    """What a $6 says. Only `written` is known of one that cannot be read."""

    written: str = ""
    tag: str = ""
    occurrence: int = -1
    script: str = ""
    is_well_formed: bool = False


def read_linkage(content: str) -> Linkage:
    written = "".join(subfield_values(content, "6")[:1]).strip()
    readable = _READABLE.fullmatch(as_latin(written))
    if not readable:
        return Linkage(written)
    script = declared_script(readable[3].partition("/")[0].strip(" ."))
    strict = _WELL_FORMED.fullmatch(written)
    return Linkage(written, readable[1], int(readable[2]), script, bool(strict and (not strict[1] or script)))


def words_of(content: str) -> str:
    return " ".join(value for code, value in split_subfields(content) if code.isalpha())


class LinkedField(NamedTuple):
    """A field that is one side of a pair, or may be meant as one."""

    position: int
    tag: str
    content: str
    # The content before it was normalised, from which a fix starts.
    raw: str
    linkage: Linkage

    def fault(self, code: Code, variant: str, fix: Fix | None = None, **details: str) -> Fault:
        return Fault(code, self.tag, variant, details, self.position, fix)

    def linked_to(self, tag: str, occurrence: int) -> Fix:
        """The field with a well-formed $6."""
        value = f"{tag}-{occurrence:02}"
        if tag != "880" and (script := script_of(words_of(self.content))) not in ("", "Zzzz"):
            value += f"/{MARC_CODES.get(script, script)}{'/r' if script in ('Arab', 'Hebr') else ''}"
        if subfield_values(self.raw, "6"):
            return Fix(self.tag, with_value(self.raw, "6", value), self.position)
        subfields = [("6", value), *split_subfields(self.raw)]
        return Fix(self.tag, join_subfields(indicators_of(self.raw), subfields), self.position)
