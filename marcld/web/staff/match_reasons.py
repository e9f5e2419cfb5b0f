"""Shows the reasons of a matches file, which are in the language of whoever ran `reconcile`, in the reader's."""

import re
from functools import cache
from string import Formatter

from marcld.messages import LANGUAGES, say, texts
from marcld.web.wording import capitalised

_START = 6


def retold(reason: str) -> list[str]:
    """The clauses of a reason. One that marcld did not write stays as it is."""
    return [capitalised(_clause(part).removesuffix(".")) + "." for part in _boundary().split(reason) if part]


def _clause(text: str) -> str:
    for key, pattern in _patterns():
        if found := pattern.fullmatch(text.removesuffix(".")):
            return say(key, **{name: _clause(value) for name, value in found.groupdict().items()})
    return text


def _wordings() -> list[tuple[str, str]]:
    found = ((key, text) for language in LANGUAGES for key, text in texts(language).items())
    return [(key, text) for key, text in found if key.startswith(("match.", "match-")) and isinstance(text, str)]


@cache
def _boundary() -> re.Pattern[str]:
    starts = {re.escape(capitalised(text.partition("{")[0][:_START])) for _, text in _wordings() if text[0] != "{"}
    return re.compile(rf"; |\. (?={'|'.join(sorted(starts))})")


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    """Those without details come first, since a detail fits any words."""
    found = []
    for key, text in sorted(_wordings(), key=lambda item: ("{" in item[1], item[1][0] == "{")):
        pieces = Formatter().parse(text.removesuffix("."))
        pattern = "".join(re.escape(words) + (f"(?P<{name}>.+)" if name else "") for words, name, _, _ in pieces)
        found.append((key, re.compile(pattern, re.I)))
    return found
