"""Marks where two texts differ."""

import re
import unicodedata
from difflib import SequenceMatcher
from itertools import pairwise

from markupsafe import Markup, escape

_TOKEN = re.compile(r"\$[a-z0-9](?= )|[\w\u0300-\u036f\ufe20-\ufe23]+|.", re.S)
_CODE = re.compile(r"\$[a-z0-9]")
# The comparison is quadratic, and a contents note can be very long.
_MOST_TOKENS = 600


def field_html(text: str) -> Markup:
    """A field in line notation, with its subfield codes set off."""
    return _html(_TOKEN.findall(text), set())


def with_other_words(text: str, other: str) -> Markup:
    """A text with the words marked that another lacks. Case, punctuation and order make no difference."""
    known, tokens = set(map(_word, _TOKEN.findall(other))), _TOKEN.findall(text)
    words = [at for at, token in enumerate(tokens) if token[0].isalnum()]
    marked = {at for at in words if _word(tokens[at]) not in known}
    for at, following in pairwise(words):
        if {at, following} <= marked and following - at <= 3 and not any(map(_CODE.fullmatch, tokens[at:following])):
            marked.update(range(at, following))
    return _html(tokens, marked)


def with_changes(before: str, after: str) -> tuple[Markup, Markup]:
    """Two versions of a field, with every character marked that was taken out of one or put into the other."""
    old, new = _TOKEN.findall(before), _TOKEN.findall(after)
    matcher = SequenceMatcher(None, old, new, autojunk=len(new) > _MOST_TOKENS)
    shown: tuple[list[Markup], list[Markup]] = [], []
    for change, *ends in matcher.get_opcodes():
        texts = "".join(old[ends[0] : ends[1]]), "".join(new[ends[2] : ends[3]])
        head = _shared_start(*texts)
        tail = _shared_start(*(text[head:][::-1] for text in texts))
        for side, text, tag in zip(shown, texts, ("del", "ins"), strict=True):
            middle = text[head : len(text) - tail] if change != "equal" else ""
            side.append(field_html(text[:head]))
            side.append(Markup(f"<{tag}>{escape(middle)}</{tag}>") if middle else Markup())
            side.append(field_html(text[len(text) - tail :]))
    return Markup().join(shown[0]), Markup().join(shown[1])


def _word(token: str) -> str:
    # An accent counts: it is often all that parts two headings.
    return unicodedata.normalize("NFC", token).casefold()


def _shared_start(one: str, other: str) -> int:
    shortest = min(len(one), len(other))
    return next((at for at in range(shortest) if one[at] != other[at]), shortest)


def _html(tokens: list[str], marked: set[int]) -> Markup:
    parts = []
    for at, token in enumerate(tokens):
        text = f'<span class="code">{token}</span>' if _CODE.fullmatch(token) else str(escape(token))
        parts.append(f"<mark>{text}</mark>" if at in marked else text)
    return Markup("".join(parts).replace("</mark><mark>", ""))
