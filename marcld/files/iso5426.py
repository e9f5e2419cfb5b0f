"""ISO 5426, the extended Latin of older UNIMARC files, as a codec that can only decode.

Python has none, and the one on PyPI does not run on Python 3. The table agrees with that of YAZ.
"""

import codecs
import re
from unicodedata import normalize

ISO_5426 = "iso5426"

# In the table of a charmap codec, this stands for a byte that is no character.
_NONE = "\ufffe"
_TABLE = "".join(map(chr, range(0x80))) + (
    "........\x88\x89......"
    "........\x98...\x9c..."
    ".¡„£$¥†§′‘“«♭©℗®"
    "ʻʼ‚...‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d.\u0360.."
    ".ÆĐ...Ĳ.ŁØŒ.Þ..."
    ".æđð.ıĳ.łøœßþ..."
).replace(".", _NONE)
# A mark comes before its letter. No letter has many, and `normalize` is quadratic in their number.
_MARKS_AND_LETTER = re.compile("([\u0300-\u036f]{1,4})([^\x1e\x1f])")
_MARK_ON_ITS_LETTER = re.compile(
    rb"[\xc1-\xc3\xc5\xc6\xc8\xc9][aeiouAEIOU]|\xc2[cnsyzCNSYZ]|\xc4[anoANO]|\xc7[ezEZI]|\xca[auAU]|\xcd[ouOU]"
    rb"|\xcf[cdenrstzCDENRSTZ]|[\xd0\xd2][cstCST]|\xd3[aeAE]|\x88[^\x88\x89]{1,12}\x89"
)
# Words of Cyrillic or Greek; and Latin-1's small letters, which would be capitals inside a word, or nothing.
_OF_A_CODE_PAGE = re.compile(rb"[\xc0-\xff]{4}|[a-z][\xe0-\xf0]|[\xe0\xe3-\xe5\xe7\xeb\xed-\xf0\xf4\xf7\xfd-\xff]")


def reads_as_iso5426(data: bytes, *, is_declared: bool) -> bool:
    signs, others = len(_MARK_ON_ITS_LETTER.findall(data)), len(_OF_A_CODE_PAGE.findall(data))
    return signs > 2 * others or (is_declared and not others)


def _decode(data: bytes, errors: str = "strict") -> tuple[str, int]:
    text, length = codecs.charmap_decode(data, errors, _TABLE)
    return normalize("NFC", _MARKS_AND_LETTER.sub(r"\2\1", text)), length


def find_codec(name: str) -> codecs.CodecInfo | None:
    """For `codecs.register`."""
    if name.replace("_", "") != ISO_5426:
        return None
    return codecs.CodecInfo(codecs.ascii_encode, _decode, name=ISO_5426)  # type: ignore[arg-type]
