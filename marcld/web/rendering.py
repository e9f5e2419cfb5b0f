"""Fills the templates. Everything is escaped, unless a function here has built it from escaped text."""

import re
from collections.abc import Iterable
from functools import cache
from html import escape
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from marcld.messages import LANGUAGES, say_in
from marcld.model.cards import Card
from marcld.model.facts import Label
from marcld.text.folding import loose
from marcld.vocab.codes import language_tag
from marcld.vocab.scripts import script_of, tag_for
from marcld.web.negotiation import RDF_FORMATS, RDF_TYPES
from marcld.web.pages.page import Value
from marcld.web.wording import Words

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_LEFT_TO_RIGHT = re.compile("[A-Za-z\u0400-\u04ff]")


def own_script_first(labels: Iterable[Label]) -> tuple[Label, ...]:
    """The labels with the text as it stands in the book, before its romanisation."""
    found = tuple(labels)
    return found if len(found) < 2 else tuple(sorted(found, key=lambda label: script_of(label[0]) == "Latn"))


def titles_of(card: Card) -> tuple[Label, ...]:
    """A card's titles. A record's get its language, so that a screen reader pronounces them rightly."""
    if card.kind != "instance" or len(card.languages) != 1:
        return own_script_first(card.titles)
    return own_script_first((text, tag or _tag(text, card.languages[0])) for text, tag in card.titles)


def _tag(text: str, code: str) -> str:
    tag = tag_for(text, code)
    return language_tag(code) if tag == "und-Latn" else tag


def is_right_to_left(text: str) -> bool:
    """Whether most of its letters are. An Arabic title may well start with a Latin word."""
    if text.isascii() or not _RIGHT_TO_LEFT.search(text):
        return False
    return len(_RIGHT_TO_LEFT.findall(text)) >= len(_LEFT_TO_RIGHT.findall(text))


def _isolated(text: str, language: str = "") -> str:
    if not language and text.isascii():
        return f"<bdi>{escape(text)}</bdi>"
    lang = f' lang="{escape(language)}"' if language else ""
    direction = ' dir="rtl"' if is_right_to_left(text) else ""
    return f"<bdi{lang}{direction}>{escape(text)}</bdi>"


def _scripts(labels: Iterable[Label], address: str = "", after_first: str = "") -> str:
    first, *others = [_isolated(*label) for label in labels] or [""]
    shown = f'<a href="{escape(address)}">{first}</a>' if address else first
    return shown + after_first + "".join([f' <span class="parallel">{other}</span>' for other in others])


def isolated(text: str, language: str = "") -> Markup:
    return Markup(_isolated(text, language))


def scripts(labels: Iterable[Label], address: str = "") -> Markup:
    """The first label, as a link if there is an address, and under it those in other scripts."""
    return Markup(_scripts(labels, address))


def fact(value: Value) -> Markup:
    """A value's labels, with its note after the first."""
    note = f' <span class="note">{_isolated(value.note)}</span>' if value.note else ""
    return Markup(_scripts(value.labels, value.address, note))


def list_entry(card: Card, words: Words, prefix: str | None, note: str = "") -> Markup:
    """A card in a list; a link unless `prefix` is None. A page has dozens, and a macro would be most of its cost."""
    title = _scripts(titles_of(card), "" if prefix is None else prefix + card.path)
    about = " · ".join(filter(None, (note and f"<b>{_isolated(note)}</b>", _details(card, words))))
    return Markup(f'{title}<span class="about">{about}</span>')


def edition(card: Card, prefix: str, title: str) -> Markup:
    """An edition under its work or expression: its imprint, and its title only where that differs."""
    link, statement = f'<a href="{escape(prefix + card.path)}">', _imprint(card)
    if statement and _is_same_title(card, title):
        return Markup(f"{link}{_isolated(statement)}</a>")
    return Markup(f'{link}{_isolated(*titles_of(card)[0])}</a> <span class="note">{_isolated(statement)}</span>')


def _imprint(card: Card) -> str:
    stated, published = ("", "", *card.statements)[-2:]
    return f"{stated.removesuffix('.')}. {published}" if stated else published or card.year


def _details(card: Card, words: Words) -> str:
    """The line under a title in a list."""
    if card.kind == "instance":
        material = "" if card.material == "book" else words[card.material]
        parts = [material, card.creator, _imprint(card)]
    elif card.kind == "work":
        editions = words.counted("n-editions", card.records) if card.records else words[card.material or "work"]
        parts = [card.creator, editions, words.languages(card.languages, 4)]
    else:
        parts = [words[card.kind]]
    return " · ".join([_isolated(part) for part in parts if part])


def _is_same_title(card: Card, title: str) -> bool:
    return any(loose(text.partition(" : ")[0]) == loose(title) for text, _ in card.titles)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False}
    media_types = {name: media_type for media_type, name in reversed(RDF_TYPES.items())}
    environment.globals.update(
        {function.__name__: function for function in (scripts, isolated, titles_of, fact, list_entry, edition)},
        rdf_formats=RDF_FORMATS,
        media_types=media_types,
        language_names={language: say_in(language, "site.own-name") for language in LANGUAGES},
    )
    return environment


def render(template: str, **values: object) -> bytes:
    return _environment().get_template(template).render(values).encode(errors="replace")
