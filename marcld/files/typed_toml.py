"""TOML as people type it: with a word processor's quotation marks and spaces, or a title above."""

import re
import tomllib
from collections.abc import Collection
from typing import Any

from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import UsageError

# Strings and comments are matched first, so that nothing inside them is changed.
_TOKEN = re.compile(
    r"""(?P<kept>"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*)"""
    r"""|(?P<curly>[“„”][^“„”"\n]*+[”“"]|«[^«»"\n]*+»|‘[^‘’"\n]*+’)"""
    r"|(?P<space>[\xa0\u202f])"
    r"|(?P<dot>\.)"
)
# TOML allows only Latin letters in a key without quotation marks.
_CYRILLIC_KEY = re.compile(r"(?m)^[ \t]*+([А-яІЇЄҐЁіїєґё][^=\"'#\n]*+)(?==)")
_MARKDOWN_FENCE = re.compile(r"(?m)^```\w*+[ \t]*+$")
_TITLE = re.compile(r"\s*+[^\W\d_][^=\[\]\"'#\n]*+\n")


def parse_toml(text: str, keys: Collection[str]) -> dict[str, Any]:
    """The tables of a typed file. A first line that starts with one of `keys` is a mistyped setting, not a title."""
    text = _MARKDOWN_FENCE.sub("", text)
    if sum(token.lastgroup == "dot" for token in _TOKEN.finditer(text)) > limits.TOML_KEY_PARTS:
        raise UsageError(say("config.deep_keys"))
    text = _CYRILLIC_KEY.sub(lambda key: f'"{key[1].strip()}" ', _TOKEN.sub(_plain, _without_title(text, keys)))
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise UsageError(say("config.not_toml", cause=error)) from None
    except RecursionError:
        raise UsageError(say("config.deep_brackets")) from None


def _plain(token: re.Match[str]) -> str:
    if token.lastgroup == "curly":
        return f'"{token[0][1:-1]}"'
    return " " if token.lastgroup == "space" else token[0]


def _without_title(text: str, keys: Collection[str]) -> str:
    title = _TITLE.match(text)
    if not title or "=" not in text or title[0].split()[0].lower().rstrip(":") in keys:
        return text
    # The lines keep their numbers.
    return "\n" * title[0].count("\n") + text[title.end() :]
