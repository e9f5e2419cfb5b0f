"""The languages of a record, from 008 and 041."""

from functools import lru_cache

from marcld.facts.record.field import Field, PublicRecord, first_side
from marcld.vocab.codes import is_language, language_codes


def languages_of(record: PublicRecord) -> tuple[tuple[str, ...], str, bool]:
    """The languages of the text, the main one first; that of the original; and whether it is a translation."""
    return _languages(record.fixed[35:38], record.field("041"))


def known_codes(values: list[str]) -> list[str]:
    return [code for value in values for code in language_codes(value) if is_language(code)]


def cites_another_list(field: Field) -> bool:
    """Whether a 041's codes are not MARC's. Indicator 7 says so, but not with MARC's codes and no list named."""
    return field.ind2 == "7" and (bool(field.first("2")) or not all(map(is_language, field.all("a"))))


def language_subfields(field: Field) -> list[tuple[str, str]]:
    """A 041's subfields. Until $h came in 1980, a translation's $a ran on with its source languages: `engger`."""
    if field.ind1 != "1" or cites_another_list(field) or len(field.all("adh")) != 1 or len(field.first("a")) < 6:
        return field.subfields
    codes = known_codes(field.all("a"))
    others = [subfield for subfield in field.subfields if subfield[0] != "a"]
    return [("h" if at else "a", code) for at, code in enumerate(codes)] + others


@lru_cache(1000)
def _languages(main: str, coded: str) -> tuple[tuple[str, ...], str, bool]:
    codes, originals, is_translation = known_codes([main]), [], False
    if coded and not cites_another_list(field := first_side(coded)):
        subfields = language_subfields(field)
        codes += known_codes([value for code, value in subfields if code in "ad"])
        originals, is_translation = known_codes([value for code, value in subfields if code == "h"]), field.ind1 == "1"
    languages = tuple(dict.fromkeys(code for code in codes if code not in ("und", "mul", "zxx")))
    original = originals[-1] if len(set(originals)) == 1 and originals[0] not in ("und", "mul") else ""
    return languages, original, is_translation or bool(original and original not in languages)
