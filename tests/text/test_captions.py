"""Every caption of every language, in every field that can hold it."""

from hashlib import sha1

import pytest

from marcld.facts.links.part_order import part_order
from marcld.facts.record.field import Field
from marcld.model.record import join_subfields
from marcld.text.numbering import DIVISIONS, SCHOOL_YEARS, Level
from marcld.text.words import words

SET = "245 10 $a {title} : $b у 3 т.\n"
BOOK = "245 10 $a {title}\n"
VOLUME_IN_BOOK = {
    "245 $a": "245 10 $a {title}. {volume}",
    "245 $b": "245 10 $a {title} : $b {volume}",
    "245 $c": "245 10 $a {title} / $c О. Гай. {volume}",
    "245 $n": "245 10 $a {title}. $n {volume}",
    "250": BOOK + "250 ## $a {volume}",
    "300": BOOK + "300 ## $a {volume} (120 с.)",
    "500": BOOK + "500 ## $a {volume}.",
    "020": SET + "020 ## $a 5120024688 $q ({volume})",
    "505": SET + "505 0# $a {volume} : Море",
}
VOLUME_IN_LINK = {
    "490": BOOK + "490 0# $a {title} ; $v {volume}",
    "773": BOOK + "773 0# $t {title} $g {volume}",
    "LKR": BOOK + "LKR $a UP $b 9999 $n {title} $m {volume}",
}
GRADE_IN_BOOK = {
    "245": "245 10 $a {title} : $b для {volume}",
    "250": BOOK + "250 ## $a {volume}",
    "521": BOOK + "521 ## $a Для {volume}",
}


def captions(*levels):
    return sorted({word.removesuffix("*").capitalize() for level in levels for word in words(f"caption.{level}")})


def unlike_others(caption):
    """A word for a title or a surname, so that the records of one caption meet no others."""
    return "".join("абвгдежзиклмнопр"[int(digit, 16)] for digit in sha1(caption.encode()).hexdigest()[:12]).title()


def book(number, fields, caption, volume):
    name = unlike_others(caption)
    return f"001 {number}\n100 1# $a {name}, Олена\n" + fields.format(title=f"{name} степу", volume=volume)


def misread_in_works(convert_lines, fields, volumes):
    """The captions for which volume 1 joins volume 2, or two records of volume 2 do not join."""
    records = [
        book(f"{at}-{copy}", fields, caption, written.format(number))
        for at, (caption, written) in enumerate(volumes.items())
        for copy, number in zip("abc", (1, 2, 2), strict=True)
    ]
    groups = convert_lines("\n\n".join(records)).groups("bf:expressionOf/bf:expressionOf", "bf:Hub")
    return [caption for at, caption in enumerate(volumes) if f"{at}-b {at}-c" not in groups]


@pytest.mark.parametrize("field", VOLUME_IN_BOOK | VOLUME_IN_LINK)
def test_two_volumes_are_two_works(convert_lines, field):
    # In an edition statement, `V. 2` is a version.
    volumes = {caption: f"{caption}. {{}}" for caption in captions(*DIVISIONS) if (field, caption) != ("250", "V")}
    assert misread_in_works(convert_lines, (VOLUME_IN_BOOK | VOLUME_IN_LINK)[field], volumes) == []


@pytest.mark.parametrize("field", GRADE_IN_BOOK)
def test_two_grades_are_two_works(convert_lines, field):
    grades = {caption: f"{{}} {caption.lower()}" for caption in captions(*SCHOOL_YEARS)}
    assert misread_in_works(convert_lines, GRADE_IN_BOOK[field], grades) == []


@pytest.mark.parametrize("citation", ["$t {title} $g {volume}, с. 5", "$t {title}. {volume}"], ids=["$g", "$t"])
@pytest.mark.parametrize("field", VOLUME_IN_BOOK)
def test_a_citation_leads_only_to_its_own_volume(convert_lines, field, citation):
    records, expected = [], set()
    for at, caption in enumerate(captions(*DIVISIONS)):
        isbn = f"966{at:06d}"
        isbn += "0123456789X"[sum(weight * int(digit) for weight, digit in enumerate(isbn, 1)) % 11]
        records.append(book(at, f"{VOLUME_IN_BOOK[field]}\n020 ## $a {isbn}", caption, f"{caption}. 1"))
        for number in ("1", "2", "II"):
            records.append(book(f"{at}-{number}", f"773 0# {citation} $z {isbn}", caption, f"{caption}. {number}"))
        expected.add(f"{at}-1")
    parts = convert_lines("\n\n".join(records)).values(
        "?x bf:partOf ?host; bf:hasInstance ?instance . ?host bf:hasInstance ?other"
    )
    assert {part.rpartition("/")[2] for part in parts} == expected


@pytest.mark.parametrize(("tag", "code"), [("773", "g"), ("774", "g"), ("830", "v"), ("LKR", "v")])
def test_parts_sort_by_their_numbers(tag, code):
    for caption in captions(*DIVISIONS, Level.NUMBER, Level.PAGE):
        fields = [Field(tag, join_subfields("  ", [(code, f"{caption}. {number}")])) for number in ("2", "IX", "10")]
        assert list(map(part_order, fields)) == ["00002", "00009", "00010"], caption
