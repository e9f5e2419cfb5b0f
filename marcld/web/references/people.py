"""Who wrote a publication, and who else its title page names."""

import re
from typing import NamedTuple

from marcld.facts.headings.contributors import roles_of
from marcld.facts.record.field import PublicRecord, tag_of
from marcld.text.folding import loose
from marcld.text.punctuation import trim, trim_name
from marcld.text.words import any_of, word_set
from marcld.vocab.roles import roles_of_words
from marcld.web.pages.hosts import own_side

_AUTHORS = {"aut", "cre", "dis", "cmp", "ctg"}
_OTHERS = re.compile(rf"\b{any_of('person.others')}\b", re.I)
_CREDITED = re.compile(rf"\[?\w+{any_of('person.credited')}\b")
_WORD = re.compile(r"[^\s,\[\]]+")
# A letter with its marks, or two under one tie.
_INITIAL = re.compile(r"(-?)(\w(?:\ufe20\w\ufe21|\u0361\w|[\u0300-\u036f]*))[^\s.-]*")


class NamedPerson(NamedTuple):
    # As in the heading: `Франко, Іван Якович`.
    name: str
    roles: frozenset[str]

    @property
    def surname(self) -> str:
        return self.name.partition(",")[0].strip()

    @property
    def initials(self) -> str:
        found = _INITIAL.findall(self.name.partition(",")[2].partition("(")[0].partition(",")[0])
        return "".join(f"{hyphen or ' '}{letter}." for hyphen, letter in found if not letter.islower()).strip()


class Responsibility(NamedTuple):
    authors: list[NamedPerson]
    # Whether the record says that there are more than it names.
    has_more_authors: bool
    others: list[NamedPerson]
    body: str
    # The title page's statements, without that of the authors.
    statements: list[str]


def responsibility_of(record: PublicRecord, stated: str, role_words: tuple[tuple[str, str], ...]) -> Responsibility:
    statements = [trim(text.strip()) for text in stated.split(";") if text.strip()]
    first = next(iter(statements), "")
    named = loose(_authors_in(first))
    authors: dict[str, NamedPerson] = {}
    others: dict[str, NamedPerson] = {}
    for field in record.fields_with("100", "700"):
        side = own_side(field)
        if not side.first("a") or (tag_of(field) == "700" and side.first("t")):
            continue
        roles = frozenset(role.code or role.label for role in roles_of(field, role_words)) - {"ctb"}
        person = NamedPerson(trim_name(" ".join([side.first("a"), *side.all("b")])), roles)
        # An added entry with no role is an author only if the title page names it as one.
        is_named = f" {loose(person.surname)} " in f" {named} " if stated else "100" in record
        is_author = not roles.isdisjoint(_AUTHORS) if roles else tag_of(field) == "100" or is_named
        (authors if is_author else others).setdefault(person.name, person)
    bodies = [trim(own_side(field).join("ab")) for field in record.fields_with("110", "111")]
    has_more = bool(_OTHERS.search(first)) and any(
        named or loose(one.surname) in loose(first) for one in authors.values()
    )
    if has_more:
        statements[0] = ""
    elif authors and named and (len(authors) == 1 or any(loose(one.surname) in named for one in authors.values())):
        # One author's name may be spelt otherwise on the title page. A body there is kept by its lower-case words.
        rest = first[len(_authors_in(first)) :]
        if not rest or _authors_in(first).rstrip().endswith(","):
            # With no name in it, the rest only describes the author.
            statements[0] = "" if rest.islower() else rest
    return Responsibility(
        list(authors.values()), has_more, list(others.values()), "".join(bodies[:1]), list(filter(None, statements))
    )


def _authors_in(statement: str) -> str:
    """The start of a statement of responsibility, as far as it can name authors."""
    opening = statement.lstrip("[").partition(" ")[0]
    is_role = len(opening) > 2 and any(role.code not in ("", *_AUTHORS) for role in roles_of_words(opening))
    if _CREDITED.match(statement) or (is_role and (opening.endswith((".", ":")) or len(opening) > 3)):
        return ""
    found = next((word for word in _WORD.finditer(statement) if _brings_in_others(word[0])), None)
    return statement[: found.start()] if found else statement


def _brings_in_others(word: str) -> bool:
    return len(word) > 1 and word.islower() and word not in word_set("person.among_names", str)
