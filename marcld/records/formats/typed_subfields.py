"""Subfields as people type them: `$a Кобзар / $c Шевченко`, with `$$`, `|` or `‡` for the delimiter."""

import re
from functools import lru_cache

from marcld.model.record import join_subfields

DELIMITER = r"(?:\$\$?|[|‡ǂ])"


def subfields_of(tag: str, text: str) -> str:
    if not text:
        return ""
    opening = re.match(rf"({DELIMITER})[^\W_]", text)
    sign = opening[1] if opening else "$"
    text = text if opening else f"$a {text}"
    first, *parts = _delimiter(tag, sign, not text[len(sign) + 1 :][:1].strip()).split(text.replace("\t", " "))
    keeps_case = not (tag < "900" or tag == "LKR") or sign != "$"
    codes = [code if keeps_case else code.lower()[0] for code in parts[::2]]
    return join_subfields(first, [(code, value.strip(" \xa0")) for code, value in zip(codes, parts[1::2], strict=True)])


@lru_cache(1024)
def _delimiter(tag: str, sign: str, is_spaced: bool) -> re.Pattern[str]:
    """What starts a subfield, in a field whose first code is or is not followed by a space."""
    text = [r"(?<=-[0-9][0-9]/)\$1"]  # In `$6 245-01/$1`, the last two signs name a script.
    if is_spaced:
        text.append(rf"{re.escape(sign)}\d\S|(?<=\S){re.escape(sign)}.\S")
    if sign == "$":
        if is_spaced:
            text.append(r"(?<=[A-Z])\$\d")
        if tag in ("020", "037", "245", "246") or tag.startswith("5"):
            text.append(r"\$[1-9]\s[a-zа-яіїє]+\s[^\s$]" if is_spaced else r"\$\d++(?:[.,]\d+)?(?:[\s.,;)]|$)")
        if tag == "245":
            text.append(r"\$[1-59]\s")
    return re.compile(rf"(?={re.escape(sign)})(?:\A|(?!{'|'.join(text)})){re.escape(sign)}([^\W_])")
