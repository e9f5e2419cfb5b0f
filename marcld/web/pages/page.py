"""What the page of a record, a work or a heading holds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from marcld.model.cards import Card
from marcld.model.facts import Label
from marcld.store.listings import ListItem
from marcld.web.pages.narrowing import ShownFacets


class Value(NamedTuple):
    labels: tuple[Label, ...]
    address: str = ""
    note: str = ""
    # That of the catalogue's own entity, where the value is one.
    path: str = ""


class WorkResult(NamedTuple):
    work: Card
    # The first few of those that match, and how many more do.
    editions: list[Card]
    more: int


@dataclass
class Section:
    """One page of a list."""

    name: str
    title: str
    items: list[ListItem]
    total: int
    page: int = 1
    size: int = 0
    is_ordered: bool = False
    # Where the rest is, for a list that is only begun here.
    rest: str = ""
    # The same works as `items`, with their editions, for a list that is narrowed or sorted.
    results: list[WorkResult] = field(default_factory=list)
    # The path of the item that is this very page.
    current: str = ""
    # Gives the list's first so many records or works, for a list that can be taken away as references.
    members: Callable[[int], list[Card]] | None = None

    @property
    def pages(self) -> int:
        return max(1, -(-self.total // self.size)) if self.size else 1

    @property
    def span(self) -> slice:
        return slice((self.page - 1) * self.size, self.page * self.size)


class ShownExpression(NamedTuple):
    """An expression, on its work's page."""

    path: str
    language: str
    heading: Value
    editions: Section


@dataclass
class Page:
    path: str
    # A message's key.
    kind: str
    titles: tuple[Label, ...]
    byline: tuple[Label, ...] = ()
    # By label. The inner keys are the values, in order and each once.
    facts: dict[str, dict[Value, None]] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)
    facets: ShownFacets | None = None
    versions: list[ShownExpression] = field(default_factory=list)
    # A row for each copy, by column.
    copies: list[dict[str, list[Value]]] = field(default_factory=list)
    # What is said above the copies: sentences, each perhaps followed by a value.
    copy_notes: list[tuple[str, Value | None]] = field(default_factory=list)
    # The paging of the versions and the copies.
    version_list: Section | None = None
    copy_list: Section | None = None
    # A record's own reference, in pieces, each with whether it is set in italics.
    reference: list[tuple[str, bool]] = field(default_factory=list)
    schema: dict[str, Any] = field(default_factory=dict)

    def add(self, label: str, values: list[Value]) -> None:
        if values := [value for value in values if value.labels]:
            self.facts.setdefault(label, {}).update(dict.fromkeys(values))


def plain(text: str, address: str = "", note: str = "") -> Value:
    return Value(((text, ""),) if text else (), address, note)
