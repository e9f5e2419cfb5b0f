"""The works that a contents note lists."""

import re

from marcld.facts.record.field import PublicRecord
from marcld.names.keys import short_names
from marcld.text import numbering, titles
from marcld.text.punctuation import trim

_BETWEEN_ENTRIES = re.compile(r" ?--+ ?| [–—] |\.- | ; ")
_AFTER_TITLE = re.compile(r" : | = | \(")
_LEADING_NUMBER = re.compile(r"\A[\s.,:\]]*(?:[0-9]{1,3}[.)] )?")
_MOST_ENTRIES = 200
_MOST_WORDS_OF_A_NAME = 4


def contents_of(record: PublicRecord, language: str, is_personal: bool) -> tuple[tuple[tuple[str, ...], str], ...]:
    """The short names of its author, or none for the record's own, with the key of each title."""
    found = []
    for field in record.all("505"):
        text = field.join("atr")
        if not is_personal and " / " not in text:
            continue
        for entry in _BETWEEN_ENTRIES.split(text)[:_MOST_ENTRIES]:
            title, slash, author = entry.partition(" / ")
            names = _short_names(author) if slash else ()
            if names or (is_personal and not slash):
                key = titles.title_key(_bare_title(title), language)
                if not (titles.is_generic(key) or titles.is_collective(key) or titles.is_a_section(key)):
                    found.append((names, key))
    return tuple(dict.fromkeys(found))


def _bare_title(entry: str) -> str:
    entry = entry.strip()
    if volume := numbering.opening_numbering(entry):
        entry = entry[volume.end :]
    return _AFTER_TITLE.split(_LEADING_NUMBER.sub("", entry))[0]


def _short_names(statement: str) -> tuple[str, ...]:
    """Those of one name in direct order."""
    words = trim(statement).replace(".", ". ").split()
    if not 1 < len(words) <= _MOST_WORDS_OF_A_NAME or not words[0][0].isupper():
        return ()
    return tuple(short_names(f"{words[-1]}, {words[0]}", True))
