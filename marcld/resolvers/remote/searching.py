"""What the services share: the words to search for, paging, and loosely typed JSON."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any

from marcld.names.persons import read_name
from marcld.names.terms import unqualified
from marcld.resolvers.interface import Heading, HeadingKind

_WORD = re.compile(r"\w+(?:['’]\w+)*")
_TIES = re.compile("[\u0361\ufe20-\ufe23ʹʺ]")
_YEAR = re.compile(r"\+?0*([1-9][0-9]{2,3})(?:-|$)")


def search_text(heading: Heading) -> str:
    """A person's surname and first forename, so that fuller and shorter forms are both found."""
    if heading.kind is HeadingKind.PERSON:
        surname, comma, forenames = read_name(heading.label).text.partition(", ")
        return surname + comma + re.split(r"[ .]", forenames)[0]
    if heading.kind is HeadingKind.WORK and heading.creator:
        return f"{read_name(heading.creator).text.partition(',')[0]} {heading.name}"
    return heading.label


def search_words(heading: Heading) -> list[str]:
    """With no sign that a query language could take for its own."""
    text = unqualified(search_text(heading)).strip() or heading.label
    words = _WORD.findall(unicodedata.normalize("NFC", _TIES.sub("", text)))
    return [word for word in words if len(word) > 1] or words


def pages(fetch: Callable[[int], tuple[list[Any], int]], most: int) -> Iterator[Any]:
    """`fetch` takes the number of hits so far, and gives the next ones and the total."""
    seen = 0
    previous: list[Any] = []
    for _ in range(most):
        hits, total = fetch(seen)
        if not isinstance(hits, list):
            raise TypeError("the hits are not a list")
        if hits == previous:
            return
        yield from hits
        seen, previous = seen + len(hits), hits
        if not hits or seen >= total:
            return


def listed(value: Any) -> list[Any]:
    """Several services give a bare value where there is only one."""
    return value if isinstance(value, list) else [] if value is None else [value]


def year_of(dates: Any) -> int | None:
    """None unless all the dates agree on it."""
    years = {int(found[1]) for date in listed(dates) if (found := _YEAR.match(str(date)))}
    return years.pop() if len(years) == 1 else None
