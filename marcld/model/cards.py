"""What a list shows of a record, a work or a heading, so that no list has to describe its members in full."""

from typing import NamedTuple

from marcld.model.facts import Label


class Card(NamedTuple):
    path: str
    # instance, work, or the kind of a heading's form.
    kind: str
    # In each script.
    titles: tuple[Label, ...]
    # The KEY of a record's or a work's hub.
    work: str = ""
    creator: str = ""
    # Edition and imprint.
    statements: tuple[str, ...] = ()
    year: str = ""
    languages: tuple[str, ...] = ()
    material: str = ""
    # How many records a work has.
    records: int = 0

    @property
    def label(self) -> str:
        return self.titles[0][0]

    @property
    def imprint(self) -> str:
        """The edition statement and the imprint, or else the year."""
        stated, published = ("", "", *self.statements)[-2:]
        return f"{stated.removesuffix('.')}. {published}" if stated else published or self.year
