"""The encoding of a UNIMARC record in ISO 2709. Its leader says nothing of that, and its 100 is often wrong."""

import re

from marcld.files.encodings import guess_code_page, is_mostly_utf8
from marcld.files.iso5426 import ISO_5426, reads_as_iso5426

# Positions 26-29 of 100 $a.
_DECLARED = re.compile(rb"\x1fa[0-9]{4}[^\x1e\x1f]{22}([0-9]{2})(..)")
# RUSMARC's codes.
_CODE_PAGES = {b"79": "cp866", b"89": "cp1251", b"99": "koi8-u"}
_EXTENDED_LATIN = b"03"


def unimarc_encoding(body: bytes, expected: str) -> str:
    """The bytes decide. Where they are too few, the 100 does, and then `expected`: the page of the rest of the file."""
    if is_mostly_utf8(body):
        return "utf-8"
    declared = match.groups() if (match := _DECLARED.search(body)) else ()
    if reads_as_iso5426(body, is_declared=_EXTENDED_LATIN in declared):
        return ISO_5426
    return guess_code_page(body, next((_CODE_PAGES[code] for code in declared if code in _CODE_PAGES), expected))
