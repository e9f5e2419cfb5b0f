"""Makes standard SPARQL of a ready query's file, by putting in the pieces that the queries share, and the values.

A file with the comments `# columns:` and `# order:` only finds records, as `?instance`. `description.rq` is put
around it, and adds the bibliographic columns. `%NAME(languages ?x)%` is the name of the language `?x`.
"""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from textwrap import indent

from marcld.catalog.query.sparql import Term, syntax_only
from marcld.rdf.layout import prefixes_for

_SETTING = re.compile(r"^# (columns|order): (.*)\n", re.M)
_OPENING_COMMENTS = re.compile(r"(?:#.*\n)*")
_NAME = re.compile(r"%NAME\((\w+) (\?\w+)\)%")
# No graph holds the names of LC's codes, so a query gets them as one text: `|eng=English|ukr=Ukrainian|`.
_LOOK_UP = r'STRBEFORE(STRAFTER($\1, CONCAT("|", STRAFTER(STR(\2), STR(\1:)), "=")), "|")'
_VARIABLE = re.compile(r"\?\w+")
_PLACEHOLDER = re.compile(r"\$(\w+)")
_SELECTED = re.compile(r"\bSELECT\b[^{(]*", re.I)
_PARAMETER_COMMENT = re.compile(r"^# parameter: .*\n(?:#\n)?", re.M)


def composed(source: str) -> str:
    """A file's query, whole. Its values are still `$name`."""
    if settings := dict(_SETTING.findall(source)):
        source = _SETTING.sub("", source)
        question = _OPENING_COMMENTS.sub("", source, count=1)
        source = source.removesuffix(question) + _described(question, settings["columns"], settings["order"])
    return _NAME.sub(_LOOK_UP, source)


def _described(question: str, columns: str, order: str) -> str:
    text = _description()
    described = re.findall(r"AS (\?\w+)", text)
    keys = dict.fromkeys(name for name in _VARIABLE.findall(f"{columns} {order}") if name not in described)
    margin = text.partition("%QUESTION%")[0].rpartition("\n")[2]
    pieces = {"COLUMNS": columns, "KEYS": " ".join(keys), "ORDER": order, "QUESTION": indent(question, margin).strip()}
    return re.sub(r"%([A-Z]+)%", lambda slot: pieces[slot[1]], text)


@cache
def _description() -> str:
    return Path(__file__).with_name("description.rq").read_text(encoding="utf-8")


@lru_cache(64)
def _places(text: str) -> tuple[re.Match[str], ...]:
    return tuple(_PLACEHOLDER.finditer(syntax_only(text)))


@lru_cache(64)
def placeholders(text: str) -> frozenset[str]:
    """The names that a query has as `$name`, and does not select."""
    selected = _PLACEHOLDER.findall(" ".join(_SELECTED.findall(syntax_only(text))))
    return frozenset(found[1] for found in _places(text) if found[1] not in selected)


def filled(text: str, values: Mapping[str, Term]) -> str:
    """The query with a term in place of each `$name`. Every engine then starts from it, as none must from VALUES."""
    for found in reversed(_places(text)):
        if found[1] in values:
            # Some engines read \u before they read strings, and would find one in an escaped backslash and a u.
            term = re.sub(r"(?<=\\\\)[uU]", lambda letter: f"\\U{ord(letter[0]):08X}", str(values[found[1]]))
            text = text[: found.start()] + term + text[found.end() :]
    return text


def without_parameters(text: str) -> str:
    return _PARAMETER_COMMENT.sub("", text)


def with_prefixes(text: str, base: str) -> str:
    """The query with a declaration of each usual prefix that it uses and does not declare."""
    syntax = syntax_only(text)
    wanted = set(re.findall(r"(?<![\w?$:-])(\w+):", syntax)).difference(re.findall(r"(?i)PREFIX\s*(\w+):", syntax))
    return "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in prefixes_for(base).items() if name in wanted) + text
