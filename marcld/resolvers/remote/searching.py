"""What the services share: their kinds of heading, the words to search for, paging, and loosely typed JSON."""

import re
import tomllib
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from marcld.client import HttpClient
from marcld.names.persons import read_name
from marcld.names.terms import unqualified
from marcld.resolvers.interface import Heading, HeadingKind
from marcld.text.years import year_of_date

_WORD = re.compile(r"\w+(?:['’]\w+)*")
_TIES = re.compile("[\u0361\ufe20-\ufe23ʹʺ]")

KINDS = tomllib.loads(Path(__file__).with_name("kinds.toml").read_text(encoding="utf-8"))


class WorldwideService:
    """A resolver for a service that knows the whole world's namesakes."""

    is_worldwide = True

    def __init__(self, client: HttpClient) -> None:
        self.client = client


def search_text(heading: Heading) -> str:
    """A person's surname and first forename, so that fuller and shorter forms are both found."""
    if heading.kind is HeadingKind.PERSON:
        surname, comma, forenames = read_name(heading.label).text.partition(", ")
        return surname + comma + re.split(r"[ .]", forenames)[0]
    if heading.kind is HeadingKind.WORK and heading.creator:
        return f"{read_name(heading.creator).text.partition(',')[0]} {heading.name}"
    return heading.label


def search_words(heading: Heading) -> list[str]:
    """The words of `search_text`, with no sign that a query language could take for its own."""
    text = unqualified(search_text(heading)).strip() or heading.label
    words = _WORD.findall(unicodedata.normalize("NFC", _TIES.sub("", text)))
    return [word for word in words if len(word) > 1] or words


class Hits(NamedTuple):
    """What a service has for one query: its own hits, or the candidates that were made of them."""

    found: list[Any]
    # The service has more.
    is_cut_off: bool = False


def pages(fetch: Callable[[int], tuple[list[Any], int]], most: int) -> Hits:
    """The hits on the first `most` pages. `fetch` takes the number so far, and gives the next ones and the total."""
    found: list[Any] = []
    previous: list[Any] = []
    total = 0
    for _ in range(most):
        hits, total = fetch(len(found))
        if not isinstance(hits, list):
            raise TypeError("the hits are not a list")
        if not hits or hits == previous:
            break
        found, previous = found + hits, hits
        if len(found) >= total:
            break
    return Hits(found, len(found) < total)


def listed(value: Any) -> list[Any]:
    """A value as a list: several services give a bare value where there is only one."""
    return value if isinstance(value, list) else [] if value is None else [value]


def year_of(dates: Any) -> int | None:
    """The year of one date or of several, if they all agree on it."""
    years = {year_of_date(str(date)) for date in listed(dates)} - {None}
    return years.pop() if len(years) == 1 else None
