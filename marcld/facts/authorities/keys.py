"""The keys under which an authority is filed, and by which a heading looks for it."""

from collections.abc import Iterable

from marcld.facts.headings.forms import PackedHeading, heading_keys
from marcld.model.authorities import HeadingTree
from marcld.names.dates import read_life
from marcld.vocab.authority_uris import identity_of

# In place of a heading's place, what else an authority is filed by.
BY_NUMBER, BY_FORMER_NUMBER, BY_IDENTIFIER = -1, -2, -3


def tree_of(forms: tuple[PackedHeading, ...]) -> HeadingTree:
    """A heading whose forms are given components first."""
    trees: dict[int, HeadingTree] = {}
    for one in forms:
        trees[one.id] = HeadingTree(one.form, one.evidence, tuple([trees[part] for part in one.form.parts]))
    return trees[forms[-1].id]


def identifier_key(identifier: str) -> str:
    return " ".join(identity_of(identifier))


def title_keys(creator_names: Iterable[str], titles: Iterable[str]) -> list[str]:
    """The keys of a work. One with no creator has an empty name."""
    return [f"work {name}|{title}" for title in titles for name in creator_names]


def text_keys(heading: HeadingTree) -> list[str]:
    """A person is filed by the year of birth, under which `1901-` meets `1901-1988`."""
    form = heading.form
    if heading.evidence:
        return title_keys(heading.parts[0].form.names if heading.parts else [""], heading.evidence.uniform)
    life = read_life(form.dates) if form.dates else None
    return [f"{key}|{life.born or life if life else ''}" for key in heading_keys(form)]
