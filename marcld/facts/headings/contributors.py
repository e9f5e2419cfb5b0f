"""The roles that a name field gives its agent."""

import re
from functools import lru_cache

from marcld.facts.record.field import sides, tag_of
from marcld.model.record import SUBFIELD
from marcld.vocab.roles import Role, roles_of_code, roles_of_words

_MAY_HAVE_ROLE = re.compile(f"{SUBFIELD}(?:[4ej]|a.*{SUBFIELD}a)")


@lru_cache(4000)
def roles_of(public_field: str, own_words: tuple[tuple[str, str], ...]) -> tuple[Role, ...]:
    """The roles of a name field, from $4 and $e. An 880's words count only if they are known, or are all it has."""
    roles: list[Role] = []
    for field in sides(public_field) if _MAY_HAVE_ROLE.search(public_field) else ():
        # In a meeting's name, $e is a subordinate unit.
        word_code = "j" if field.tag[1:] == "11" else "e"
        found = [role for code in field.all("4") for role in roles_of_code(code)]
        found += [role for words in field.all(word_code) for role in roles_of_words(words, own_words)]
        if field.tag[1:] == "00":
            found += [role for words in field.all("a")[1:] for role in roles_of_words(words, own_words) if role.code]
        roles += [role for role in found if role.code or not roles]
    if tag_of(public_field).startswith("7"):
        # RDA's reviewer is the author of a review. In an added entry it is the book's referee.
        roles = [role._replace(rda="") if role.code == "rev" else role for role in roles]
    return tuple(dict.fromkeys(roles))
