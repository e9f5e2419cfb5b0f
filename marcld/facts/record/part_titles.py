"""What else names a part whose title statement gives only its number."""

from marcld.facts.links.citation import read_citation
from marcld.facts.record.field import PublicRecord
from marcld.text.numbering import COUNTED, numberings_in, without
from marcld.text.punctuation import trim

_LONGEST_NUMBER = 40


def is_bare_title(title: str, record: PublicRecord) -> bool:
    """Whether a title only numbers a part. `1984` is a book's title, unless it stands in $n or the book has a host."""
    if not record.text("245abp"):
        return True
    if len(title) > _LONGEST_NUMBER or not is_number(title):
        return False
    is_year = len(title) == len("1984") and title.isdigit()
    return bool(numberings_in(title, COUNTED)) or (record.has_any("773", "LKR") and not is_year)


def name_of_part(record: PublicRecord) -> str:
    """A further 245, as records converted from MAB have; a form and dates; or a variant title."""
    names = [field.join("abp") for field in record.all("245")[1:]]
    names += [field.join("kfg") for field in record.all("245")[:1]] + record.texts("246a")
    return _first_name(names)


def name_of_whole(record: PublicRecord) -> str:
    """The title of the host, the set or the series, as this record gives it."""
    hosts = record.all("773") + [field for field in record.all("LKR") if field.first("a").upper() in ("UP", "ANA")]
    names = [read_citation(field).name.title for field in hosts]
    return _first_name(names + record.texts("130a", "240a", "490a", "440a", "830a", "800t", "810t"))


def _first_name(names: list[str]) -> str:
    return next((trim(name) for name in names if not is_number(name)), "")


def is_number(text: str) -> bool:
    return not any(map(str.isalpha, without(text, COUNTED)))
