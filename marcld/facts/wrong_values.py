"""Values that are plainly wrong: standard numbers, UDC numbers, years, and text in two scripts or garbled."""

import re
from collections.abc import Iterator
from unicodedata import normalize

from marcld.facts.record.field import PublicRecord, subfields_of
from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import RawField, indicators_of, is_control, join_subfields, split_subfields
from marcld.text.folding import as_latin, is_cyrillic, mend_lookalikes
from marcld.text.garbling import garbled_word
from marcld.text.punctuation import trim
from marcld.text.years import PRINTING, years_in

_LINKS = ("760", "762", "765", "767", "770", "772", "773", "774", "775", "776", "777", "780", "785", "786", "787")
# The subfields that hold a number as valid. Those for wrong and cancelled ones are not among them.
_NUMBERS = (
    {"020": {"a": "ISBN"}, "022": {"a": "ISSN", "l": "ISSN"}}
    | {tag: {"x": "ISSN"} for tag in ("440", "490", "800", "810", "811", "830")}
    | {tag: {"x": "ISSN", "z": "ISBN"} for tag in _LINKS}
)
_NUMBER = re.compile(r"[0-9](?:[0-9]|[-–‐]| (?=[0-9X](?![0-9]*[.,][0-9])))*X?")
_SHORTEST_NUMBER = 6

_UDC_FAULTS = {
    "letter": re.compile(r"(?<=[0-9])[lIІOoОоЗ](?=\.?[0-9])|(?<=[0-9]\.)[lIІOoОоЗ](?=[0-9])|^[lIІOОЗ](?=[0-9])"),
    "sign": re.compile(r"^[^\"(]*[0-9],[0-9]|[0-9]\.[./][0-9]|&\w+;|\(\)"),
    "no_number": re.compile(r"^\D*$"),
}
_WORD = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f])+")
_NUMERAL_AND_WORD = re.compile("[IVXLCІХ]{2,}[а-яіїє]+")
_ROMAN_NUMERAL = re.compile("[IVXІХ]+")
_YEAR = re.compile("[0-9]{4}")


def wrong_values(record: PublicRecord, raw: list[RawField]) -> Iterator[Fault]:
    for position in record.positions(_NUMBERS):
        yield from _number_faults(record.tags[position], record.fields[position], position)
    for position in record.positions(("080",)) if "080" in record else ():
        yield from _udc_faults(record.fields[position], position)
    yield from _date_faults(record)
    for position, (tag, content) in enumerate(raw):
        if not _may_be_miswritten(content):
            continue
        if (record.fields[position] or tag == "880") and tag.isdigit() and not is_control(tag):
            yield from _text_faults(tag, content, position)


def _number_faults(tag: str, field: str, position: int) -> Iterator[Fault]:
    from stdnum import isbn, issn  # only checks pay for the import

    for code, text in subfields_of(field):
        kind = _NUMBERS[tag].get(code)
        found = _NUMBER.search(as_latin(text.upper())) if kind else None
        if not kind or not found:
            continue
        is_valid = isbn.is_valid if kind == "ISBN" else issn.is_valid
        # A volume's number or a price may follow after a space.
        pieces = re.sub("[-–‐]", "", found[0]).split()
        readings = ["".join(pieces[:end]) for end in range(1, min(len(pieces), 6) + 1)]
        if len(readings[-1]) >= _SHORTEST_NUMBER and not any(map(is_valid, readings)):
            details = {"kind": kind, "value": found[0].strip(" -")}
            yield Fault(Code.NUMBER_INVALID, tag, "own" if tag < "100" else "cited", details, position)


def _udc_faults(field: str, position: int) -> Iterator[Fault]:
    for number in [value for code, value in subfields_of(field) if code == "a"]:
        variant = next((name for name, fault in _UDC_FAULTS.items() if fault.search(number)), "")
        is_paired = number.count("(") == number.count(")") and number.count("[") == number.count("]")
        if variant or not is_paired or len(re.findall('["“”„«»]', number)) % 2:
            yield Fault(Code.UDC_MALFORMED, "080", variant or "brackets", {"value": number}, position)


def _date_faults(record: PublicRecord) -> Iterator[Fault]:
    """A serial's 008 gives the years that it covers, and a set's imprint may be one volume's, so neither is judged."""
    kind, first, second = record.fixed[6:7], record.fixed[7:11], record.fixed[11:15]
    if kind not in ("s", "t", "r", "e") or not _YEAR.fullmatch(first) or not PRINTING <= int(first) < 9999:
        return
    position = record.position("008")
    if kind == "r" and years_in(second) and first < second:
        yield Fault(Code.DATE_CONFLICT, "008", "reprint", {"first": first, "second": second}, position)
        return
    dates = list(dict.fromkeys(map(trim, record.texts("260c", "264c"))))
    stated = "; ".join(dates)
    years = years_in(stated)
    if not years or int(first) in years or (kind == "r" and second in stated):
        return
    # The 008 may be that of a printing, a reproduction or the original.
    if int(first) in years_in(" ".join(record.texts("260abg", "264ab", "533d", "534c"))):
        return
    # A year that is supplied, or of copyright, or of another calendar, may be one out.
    margin = 0 if all(map(_YEAR.fullmatch, dates)) else 1
    is_run = bool(re.search("[0-9] ?[-–/]", stated))
    if int(first) < min(years) - margin or (int(first) > max(years) + margin and not is_run):
        yield Fault(Code.DATE_CONFLICT, "008", "imprint", {"coded": first, "stated": stated}, position)


def _may_be_miswritten(content: str) -> bool:
    return not content.isascii() or "(B" in content or "????" in content


def _text_faults(tag: str, content: str, position: int) -> Iterator[Fault]:
    subfields = split_subfields(content)
    text = " ".join([value for code, value in subfields if _holds_words(code)])
    if word := garbled_word(text):
        yield Fault(Code.TEXT_GARBLED, tag, "before", {"word": word}, position)
    elif is_cyrillic(text) and (mixed := [word for word in _WORD.findall(text) if _in_one_script(word) != word]):
        mended = [
            (code, _WORD.sub(lambda word: _in_one_script(word[0]), value) if _holds_words(code) else value)
            for code, value in subfields
        ]
        fix = Fix(tag, join_subfields(indicators_of(content), mended), position)
        yield Fault(Code.SCRIPT_MIXED, tag, "words", {"words": ", ".join(dict.fromkeys(mixed))}, position, fix)


def _holds_words(code: str) -> bool:
    return code.islower() and code not in "uw"


def _in_one_script(written: str) -> str:
    word = normalize("NFC", written)
    mended = mend_lookalikes(word)
    if mended == word or _NUMERAL_AND_WORD.fullmatch(word):
        return written
    # Where either script could spell the word, most of its letters decide.
    latin = as_latin(word)
    is_mostly_latin = 2 * len([letter for letter in word if letter.isascii()]) > len(word)
    return latin if not is_cyrillic(latin) and (is_mostly_latin or _ROMAN_NUMERAL.fullmatch(word)) else mended
