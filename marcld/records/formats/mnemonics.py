"""MARCMaker's names for characters, from the Library of Congress's MARCMaker and MARCBreaker manual."""

import re

from marcld.records.formats.marc8 import decode_marc8
from marcld.vocab.tables import table

_MNEMONIC = re.compile(r"\{(U\+[0-9A-Fa-f]{4,5}|[A-Za-z0-9]{2,9})\}")
# Marks stand before their letter, and a tie spans two letters.
_MARC8_RUN = re.compile(r"(?:(?:\{[A-Za-z0-9]{2,9}\})+[ -z]?)+")
_SIGNS = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "amp": "&", "lt": "<", "gt": ">"}
_MARC8_BYTES = {name: int(code, 16) for name, code in table("mnemonics")}


def spelt_out(text: str) -> str:
    """Replaces mnemonics such as `{dollar}` and `{acute}e`."""
    if "{" not in text:
        return text
    text = _decoded(text) if "{esc}" in text and text.isascii() else _MARC8_RUN.sub(lambda run: _decoded(run[0]), text)
    return _MNEMONIC.sub(_sign, text)


def _decoded(text: str) -> str:
    return decode_marc8(_MNEMONIC.sub(_marc8_byte, text).encode("latin-1"))


def _marc8_byte(match: re.Match[str]) -> str:
    if match[1] in _MARC8_BYTES:
        return chr(_MARC8_BYTES[match[1]])
    return chr(int(match[1], 16)) if re.fullmatch("[A-F][0-9A-F]", match[1]) else match[0]


def _sign(match: re.Match[str]) -> str:
    if not match[1].startswith("U+"):
        return _SIGNS.get(match[1], match[0])
    code = int(match[1][2:], 16)
    return match[0] if code < 0x20 or 0xD800 <= code <= 0xDFFF else chr(code)
