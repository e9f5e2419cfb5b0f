"""Cataloguers' remarks that end a heading and are no part of it, such as LC's `[from old catalog]`."""

import re

from marcld.text.words import any_of, word_set

_REMARK = re.compile(rf"\.? *\[?{any_of('person.remark')}\]?\.?$", re.I)
_ENDINGS = tuple(f"{remark}{end}" for remark in word_set("person.remark", str.lower) for end in ("", "]", "]."))


def without_remark(text: str) -> str:
    """A label, or its folded name or dates, without a remark."""
    return (_REMARK.sub("", text) or text) if text.endswith(_ENDINGS) else text
