"""What a uniform title says of its work: in 130 and 240, or in a heading that names a work."""

import re
from typing import NamedTuple

from marcld.facts.record.field import Field
from marcld.facts.record.numbers import issn_key
from marcld.model.facts import Distinction, Label, WorkEvidence
from marcld.text.folding import loose
from marcld.text.punctuation import punctuated, trim, unwrap
from marcld.text.titles import is_collective, is_generic, title_keys, without_carrier
from marcld.text.words import any_of, word_set
from marcld.vocab.codes import language_named

# These name the work. The others ($l language, $f date, $s version, $o arranged, $h medium) name an expression.
WORK_CODES = "atdgkmnpr"
# What stands before each subfield of a uniform title.
TITLE_MARKS = dict.fromkeys("atfghklnps", ".") | dict.fromkeys(("d", "m", "r", "np", "mn", "nn"), ",") | {"o": ";"}
_WORK_MARKS = {codes: mark for codes, mark in TITLE_MARKS.items() if codes[-1] in WORK_CODES}
_AND = re.compile(f"&| {any_of('phrase.and')} ")
_LANGUAGE_AND_DATE = re.compile(r"\. ([^\W\d]+)(?:\. ([0-9]{3}[0-9?-]+))?\.?$")


class UniformTitle(NamedTuple):
    titles: tuple[Label, ...]
    keys: tuple[str, ...]
    languages: tuple[str, ...]
    # `Works`, `Poems. Selections`: a gathering, which is another one each time.
    is_collective: bool
    # It has a subfield that names an expression, so its identifier is not the work's.
    names_expression: bool
    details: tuple[tuple[str, str], ...]


def uniform_title(written: list[tuple[list[tuple[str, str]], str]], skip: int, language: str) -> UniformTitle:
    """What the sides of a uniform title say. `skip` is the count of non-filing characters of the first."""
    written = [(_with_language_coded(subfields), tag) for subfields, tag in written]
    titles: list[Label] = []
    keys: list[str] = []
    for subfields, tag in written:
        if title := without_carrier(trim(punctuated(subfields, _WORK_MARKS))):
            title = unwrap(title) if title[0] == "(" else title
            keys += title_keys(filing_title(title, 0 if titles else skip), language)
            titles.append((title, tag))
    first = written[0][0]
    details = tuple((code, trim(value)) for code, value in first if code in "dflmnprsx" and trim(value))
    named = [value for code, value in first if code == "l"]
    languages = [language_named(name) for value in named for name in _AND.split(value)]
    # `Selections` is often coded as a part.
    kinds = {"k": "title.collective", "p": "title.selections"}
    selected = any(loose(value) in word_set(kinds[code]) for code, value in first if code in kinds)
    main = next((value for code, value in first if code in "at"), "")
    is_gathering = selected or (is_collective(loose(main)) and not any(code in "np" for code, _ in first))
    is_expression = any(code in "lfso" for code, _ in first)
    found = tuple(sorted(filter(None, languages)))
    return UniformTitle(tuple(titles), tuple(dict.fromkeys(keys)), found, is_gathering, is_expression, details)


def _with_language_coded(subfields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Old records leave `. English. 1924` in the title's own subfield, or put the year in $d."""
    if len(subfields) == 1 and (ending := _LANGUAGE_AND_DATE.search(subfields[0][1])) and language_named(ending[1]):
        code, text = subfields[0]
        coded = [(code, text[: ending.start()]), ("l", ending[1]), ("f", ending[2])]
        return coded if ending[2] else coded[:-1]
    if len(subfields) > 2 and (subfields[-2][0], subfields[-1][0]) == ("l", "d"):
        return [*subfields[:-1], ("f", subfields[-1][1])]
    return subfields


def filing_title(title: str, skip: int) -> str:
    """A title without its non-filing characters. A count that would cut a word in two is wrong, and is ignored."""
    return title[skip:] if 0 < skip < len(title) and not title[skip - 1].isalnum() else title


def non_filing(indicator: str) -> int:
    return int(indicator) if "0" <= indicator <= "9" else 0


def heading_evidence(
    field: Field,
    written: list[tuple[list[tuple[str, str]], str]],
    creator: int,
    authorities: tuple[str, ...],
    things: tuple[str, ...],
    variants: tuple[Label, ...],
) -> WorkEvidence | None:
    indicator = {"440": field.ind2, "630": field.ind1, "730": field.ind1, "830": field.ind2}.get(field.tag, "")
    title = uniform_title(written, non_filing(indicator), "")
    # Many bodies issue a "Research report", and a 440 has no qualifier to say whose.
    if not title.keys or (field.tag == "440" and is_generic(title.keys[0])):
        return None
    distinctions: list[Distinction] = [("collective-title", "")] if title.is_collective else []
    if field.tag == "440" and field.first("x"):
        distinctions += _valid_issn(field.first("x"))
    return WorkEvidence(
        creator,
        title.titles,
        uniform=title.keys,
        identifiers=authorities,
        distinctions=tuple(distinctions),
        is_serial=field.tag[0] in "48",
        languages=title.languages,
        is_translation=title.names_expression,
        things=things,
        details=title.details + tuple(("variant", label) for label, _ in variants),
    )


def _valid_issn(written: str) -> list[Distinction]:
    """A 440 has only its ISSN to tell it from a namesake. An 8XX is unique, and may have the online ISSN instead."""
    from stdnum import issn

    number = issn_key(written).removeprefix("issn ")
    return [("issn", number)] if issn.is_valid(number) else []
