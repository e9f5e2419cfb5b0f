"""Puts help, and what Typer itself says, into the user's language."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from typer.core import TyperCommand, TyperGroup

from marcld.messages import DEFAULT_LANGUAGE, current_language, say, texts
from marcld.model.language import chosen_language


def language_among(arguments: Sequence[str]) -> str:
    """The language of a command line. Help and mistakes need it before the line is parsed."""
    words = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--lang=") else [word])]
    return chosen_language(next((after for word, after in pairwise(words) if word == "--lang"), None))


def translated(text: str) -> str:
    """Typer has no translations, so its own phrases are found in its English text, and replaced."""
    phrases = {str(phrase): key for key, phrase in texts(DEFAULT_LANGUAGE).items() if key.startswith("parser.")}
    if current_language() == DEFAULT_LANGUAGE:
        return text
    # Help is wrapped, so any space may have become a new line.
    patterns = (r"\s+".join(map(re.escape, phrase.split())) for phrase in sorted(phrases, key=len, reverse=True))
    return re.sub("|".join(patterns), lambda found: say(phrases[" ".join(found[0].split())]), text)


class Program(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return translated(super().get_help(ctx))


class Subcommand(TyperCommand):
    """A command with its help from the message catalogue: from its own table, else from the shared one."""

    def __init__(self, name: str, **settings: Any) -> None:
        super().__init__(name, **settings)
        self.help = self.short_help = say(f"help-{name}.command")
        for parameter in settings["params"]:
            own = f"help-{name}.{parameter.name}"
            parameter.help = say(own if own in texts(current_language()) else f"help.{parameter.name}")

    def get_help(self, ctx: Any) -> str:
        # An argument's Python type tells a librarian nothing.
        return translated(re.sub(r"<(list\[)?str\]?>", lambda found: " " * len(found[0]), super().get_help(ctx)))
