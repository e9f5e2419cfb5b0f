"""The titles by which a record can be matched: its title proper, and that of the original which it translates."""

import re
from functools import lru_cache
from itertools import pairwise

from marcld.facts.headings.uniform_titles import filing_title, non_filing
from marcld.facts.record.field import Field, PublicRecord, first_side, first_value, has_subfield, tag_of
from marcld.model.facts import Label
from marcld.text import titles
from marcld.text.folding import loose
from marcld.text.punctuation import trim, with_whole_brackets
from marcld.text.words import any_of, word_set

_NOTES = frozenset(("246", "500"))
_ALTERNATIVE_TITLE = re.compile(rf"{any_of('work.or')},? ", re.I)
_CYRILLIC_SENTENCES = re.compile(r"[а-яіїєґ]\. [А-ЯІЇЄҐ]")
# An initial before the slash, or a role after it, shows one more statement of responsibility and no title.
_TITLE_AFTER_NAMES = re.compile(
    rf"\A[^/=]*?(?:\w\w|\])\. [A-ZА-ЯІЇЄҐ](?!\.)[^/=;]{{0,300}} / (?!(?i:{any_of('work.editor')}))"
)
_AFTER_TITLE = re.compile(r" [/:;=] |\. [-–—] |\"--| \.\.\. |, [0-9]{4}\.?$")
# Before ISBD, a semicolon with no space before it led to the subtitle.
_BEFORE_SUBTITLE = re.compile(r" : |(?<=\w); ")
_QUOTED = re.compile(r'["«“]([^"«»“”]+)["»”]')
_OPENING_END = re.compile(r"[,:;]|(?<=\w{3})\. ")
_CLAUSE_END = re.compile(r"[.,;:] | / ")


class TitleProper:
    """The 245, in each script."""

    def __init__(self, record: PublicRecord) -> None:
        language = record.fixed[35:38].strip(" |")
        self.labels: list[Label] = []
        self.keys: list[str] = []
        self.parallel_keys: list[str] = []
        self.subtitle = self.responsibility = ""
        self.names_several = False
        for side, field in enumerate(record.sides("245")):
            title, other, parallel = _title_and_rest(field)
            if title:
                self.labels.append((title, field.language))
                self.keys += titles.title_keys(filing_title(title.lstrip(". "), non_filing(field.ind2)), language)
            if parallel:
                self.parallel_keys += titles.title_keys(parallel)
            if side == 0:
                self.names_several = _names_another(field, other)
                self.subtitle = titles.title_key(_before_responsibility(other), language) if other else ""
                self.responsibility = field.first("c")
        if "246" in record and not has_subfield(record.field("245"), "np"):
            for field in record.all("246"):
                self.parallel_keys += titles.title_keys(field.join("anp")) if field.ind2 == "1" else ()
        if len(self.keys) > 1:
            self.keys = list(dict.fromkeys(self.keys))


def _title_and_rest(field: Field) -> tuple[str, str, str]:
    """The title with its parts, the subtitle, and the parallel title."""
    parts, other, parallel = field.all("afgknps"), field.join("b"), ""
    title, has_parts = trim(" ".join(parts)), len(parts) > 1 and len(field.all("anp")) > 1
    if "[" in title or "]" in title:
        title = with_whole_brackets([title])[0]
    # Old records keep the whole title in $a.
    if not other and not has_parts and len(pieces := _BEFORE_SUBTITLE.split(title.partition(" / ")[0], 1)) == 2:
        title, other = pieces
    if "=" in field.content:
        if field.first("a").endswith("=") or field.first("h").endswith("="):
            parallel, _, other = other.partition(" : ")
        else:
            other = other.partition(" = ")[0]
    # A parallel title of the whole is not that of one part.
    return title, other, "" if has_parts else parallel.partition(" = ")[0]


def _names_another(field: Field, other: str) -> bool:
    """Whether a second work is named: in $c, after ISBD's semicolon, or after a full stop in Cyrillic records."""
    if " / " in (responsibility := field.first("c")) and _TITLE_AFTER_NAMES.match(responsibility):
        return True
    if not has_subfield(field.content, "b"):
        return False
    before, after = next(((one[1], two[1]) for one, two in pairwise(field.subfields) if two[0] == "b"), ("", ""))
    if before.endswith(" ;"):
        return not _ALTERNATIVE_TITLE.match(other)
    if not _CYRILLIC_SENTENCES.match(f"{before[-2:]} {after[:1]}"):
        return False
    first = loose(other).partition(" ")[0]
    return not titles.names_only_a_genre(first) and first not in word_set("title.form")


def _before_responsibility(subtitle: str) -> str:
    """Old records run on from the subtitle into `translated by…`."""
    clauses = _CLAUSE_END.split(subtitle)
    for at, clause in enumerate(clauses):
        if titles.opens_responsibility(clause):
            return " ".join(clauses[:at])
    return subtitle


def stated_originals(record: PublicRecord, language: str) -> list[str]:
    """The keys of the original's title, from 765, from a 246 or from a note."""
    stated = [field.first("s") or field.first("t") for field in record.all("765")]
    for position in record.positions(_NOTES):
        stated += _originals_in(record.fields[position])
    # Several originals make a collection, which is none of them.
    if not stated or len({loose(title) for title in stated}) != 1 or " ; " in stated[0]:
        return []
    title = trim(_AFTER_TITLE.split(stated[0].lstrip(". "))[0])
    # Many works are translated from one author's collected works.
    if titles.is_collective(titles.title_key(title.partition(". ")[0])):
        return []
    return titles.title_keys(title, language)


@lru_cache(2000)
def _originals_in(public_field: str) -> tuple[str, ...]:
    if tag_of(public_field) == "246":
        if not has_subfield(public_field, "i"):
            return ()
        field = first_side(public_field)
        return (field.join("anp"),) if titles.after_original_phrase(field.first("i") + " .") == "." else ()
    note = first_value(public_field, "a")
    rest = titles.after_original_phrase(note)
    return tuple(_title_in_note(rest, after_colon=":" in note.removesuffix(rest)[-3:])) if rest else ()


def _title_in_note(rest: str, *, after_colon: bool) -> list[str]:
    """`Translation of` may go on with no title at all, but with `the second edition` or `London, 1990`."""
    if (rest[0].islower() and (rest.islower() or not after_colon)) or (rest[0].isdigit() and not after_colon):
        return _QUOTED.findall(rest)[:1]
    opening = loose(_OPENING_END.split(rest)[0])
    is_edition = not word_set("title.edition").isdisjoint(opening.split()[:8])
    return [] if is_edition or opening in word_set("title.place") else [rest]
