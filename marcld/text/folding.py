"""Keys under which different spellings of one text are equal."""

import re
import unicodedata

_LATIN, _CYRILLIC = "aceiopxyïABCEHIKMOPTXÏ", "асеіорхуїАВСЕНІКМОРТХЇ"
_TO_CYRILLIC, _TO_LATIN = str.maketrans(_LATIN, _CYRILLIC), str.maketrans(_CYRILLIC, _LATIN)
# A code in small letters may have been typed in capitals. Nobody types н for h, which is on another key.
_TO_CODE = str.maketrans(_CYRILLIC.lower() + "јѕь", _LATIN.lower() + "jsb") | {ord("н"): "н", ord("ї"): "ї"}
_TO_DIGITS = str.maketrans("lLIІoOоО", "11110000")
_TO_ZEROS = {letter: digit for letter, digit in _TO_DIGITS.items() if digit == ord("0")}
_HAS_CYRILLIC = re.compile("[\u0400-\u04ff]")
_MIXED_WORD = re.compile(r"\b(?=\w*?[A-Za-zïÏ])(?=\w*?[\u0400-\u04ff])\w{2,60}\b")
# Apostrophes, the signs that romanisation puts for ь, ayn and hamza, ligature ties, and Arabic's stretching line.
_UNSPOKEN = re.compile("['`´‘’ʹʺʻʼʾʿ′\u00ad\u0361\ufe20-\ufe23\u0640\u200c\u200d]")
_MARKS = "\u0300-\u036f\u0591-\u05c7\u0610-\u061a\u064b-\u065f\u0670"
_ACCENT = re.compile(f"[{_MARKS}]")
# The vowel signs of the Indic scripts and Thai are letters, though `\w` does not think so.
_WORD = re.compile(rf"(?:[^\W_]|[{_MARKS}\u0900-\u0963\u0966-\u0eff\u3099\u309a♭♯])+(?:\+\+?|#)?")
_ASCII_FOLDED = bytes(code if chr(code).isalnum() else 32 for code in range(256)).lower()
_PLAIN_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ґ": "г", "ة": "ه", "ى": "ي"}
    | {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
)


def is_cyrillic(text: str) -> bool:
    return not text.isascii() and bool(_HAS_CYRILLIC.search(text))


def mend_lookalikes(text: str) -> str:
    """The text with each word that mixes Latin and Cyrillic in one script, where look-alike letters allow it."""
    return _MIXED_WORD.sub(_one_script, text) if is_cyrillic(text) else text


def as_latin(code: str) -> str:
    """A code in Latin letters: `КМА01` typed on a Cyrillic keyboard is `KMA01`."""
    return code if code.isascii() else code.translate(_TO_LATIN)


def as_small_code(code: str) -> str:
    """A code in small Latin letters, as those of subfields and the leader are: a Cyrillic `С` is `c`."""
    return code.lower().translate(_TO_CODE)


def as_digits(number: str) -> str:
    """A number with digits for the letters typed in it: `1OO` is `100`."""
    return number.translate(_TO_DIGITS)


def with_zeros(indicators: str) -> str:
    """As `as_digits`, where only the letter O can be a slip."""
    return indicators.translate(_TO_ZEROS)


def _one_script(word: re.Match[str]) -> str:
    as_cyrillic = word[0].translate(_TO_CYRILLIC)
    if not re.search("[A-Za-z]", as_cyrillic):
        return as_cyrillic
    latin = word[0].translate(_TO_LATIN)
    return word[0] if is_cyrillic(latin) else latin


def fold(text: str) -> str:
    """A text's words without case or punctuation. Accents stay: they tell names apart."""
    # Most text is plain ASCII, for which a table of bytes is much quicker.
    if text.isascii() and "+" not in text and "#" not in text:
        return b" ".join(text.encode().translate(_ASCII_FOLDED, b"'`").split()).decode()
    text = unicodedata.normalize("NFKC", _UNSPOKEN.sub("", mend_lookalikes(text)).casefold())
    return " ".join(_WORD.findall(text))


def loose(text: str) -> str:
    """A text's words without case, punctuation or accents."""
    return without_accents(fold(text))


def without_accents(folded: str) -> str:
    if folded.isascii():
        return folded
    return _ACCENT.sub("", unicodedata.normalize("NFD", folded)).translate(_PLAIN_LETTERS)
