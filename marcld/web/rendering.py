"""Fills the templates. Everything is escaped, unless a function here has built it from escaped text."""

import re
from collections.abc import Iterable
from html import escape
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from marcld.messages import LANGUAGES, say_in
from marcld.model.cards import Card
from marcld.model.facts import Label
from marcld.rdf.formats import MEDIA_TYPES
from marcld.text.folding import loose
from marcld.vocab.codes import language_tag
from marcld.vocab.scripts import script_of, tag_for
from marcld.web.negotiation import RDF_FORMATS

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_LEFT_TO_RIGHT = re.compile("[A-Za-z\u0400-\u04ff]")


def own_script_first(labels: Iterable[Label]) -> tuple[Label, ...]:
    """The labels with the text as it stands in the book, before its romanisation."""
    return tuple(sorted(labels, key=lambda label: script_of(label[0]) == "Latn"))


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
    letters = _RIGHT_TO_LEFT.findall(text)
    return bool(letters) and len(letters) >= len(_LEFT_TO_RIGHT.findall(text))


def isolated(text: str, language: str = "") -> Markup:
    """A text whose direction does not disturb its neighbours."""
    lang = f' lang="{escape(language)}"' if language else ""
    direction = ' dir="rtl"' if is_right_to_left(text) else ""
    return Markup(f"<bdi{lang}{direction}>{escape(text)}</bdi>")


def scripts(labels: Iterable[Label], address: str = "", note: str = "") -> Markup:
    """The first label, as a link if there is an address; then the note; and under them the labels in other scripts."""
    first, *others = [isolated(*label) for label in labels] or [Markup()]
    shown = f'<a href="{escape(address)}">{first}</a>' if address else first
    noted = f' <span class="note">{isolated(note)}</span>' if note else ""
    return Markup("".join([shown, noted, *(f' <span class="parallel">{other}</span>' for other in others)]))


def has_title(card: Card, title: str) -> bool:
    return any(loose(text.partition(" : ")[0]) == loose(title) for text, _ in card.titles)


_templates = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_templates.policies["json.dumps_kwargs"] = {"ensure_ascii": False}
_templates.globals.update(
    {function.__name__: function for function in (scripts, isolated, titles_of, has_title, is_right_to_left)},
    rdf_formats=RDF_FORMATS,
    media_types=MEDIA_TYPES,
    language_names={language: say_in(language, "site.own-name") for language in LANGUAGES},
)


def render(template: str, **values: object) -> bytes:
    return _templates.get_template(template).render(values).encode(errors="replace")
