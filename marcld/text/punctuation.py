"""ISBD's punctuation between elements: taken off where they are parted, and put in where they are joined."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from marcld.text.words import word_set, words

# The innermost round brackets, with what they hold as the group.
IN_BRACKETS = re.compile(r"\(([^()]*)\)")

_SEPARATORS = " ,;:/=\u060c\u061b\u3000，；：／＝"
_SPACED_SEPARATORS = frozenset((" +", " -", " –", " —"))
_AFTER_NAME = word_set("punctuation.after_name", str)
_ABBREVIATIONS = {form for word in words("punctuation.abbreviation") for form in (word, word[0].upper() + word[1:])}
_PARTING = frozenset(_SEPARATORS + "+-–—([")
_BRACKET = re.compile(r"[][()]")
_OPENING = {"]": "[", ")": "("}
_EMPTY_BRACKETS = re.compile(r" ?(?:\[ *\]|\( *\))")
_LAST_WORD = re.compile(r"[^\s(\[,;:/\"«“-]*$")


def trim_separator(text: str) -> str:
    """The text without ISBD's separator at its end. A full stop stays, as a sentence needs it."""
    text = text.rstrip(_SEPARATORS)
    return text[:-2].rstrip(_SEPARATORS) if text[-2:] in _SPACED_SEPARATORS else text


def trim(text: str) -> str:
    """The text without its separator or final full stop, unless that ends an abbreviation or an ellipsis."""
    if text[-1:].isalnum():
        return text
    trimmed = text if text[-1:] == "." else trim_separator(text)
    if trimmed[-1:] != ".":
        return trimmed
    if trimmed[-2:] == "..":
        return trimmed if trimmed.endswith(("...", "!..", "?..")) else trimmed[:-1]
    # Before a comma, a full stop can only belong to the word.
    if text[-2:] == ".," and trimmed[-2:-1].isalpha():
        return trimmed
    return trimmed if _ends_in_abbreviation(trimmed[-20:-1].rpartition(" ")[2]) else trimmed[:-1].rstrip(_SEPARATORS)


def trim_name(text: str) -> str:
    """A person's name trimmed. `Jan`, `Al` and `Ed` are names there, and no abbreviations."""
    trimmed = trim(text)
    word = _LAST_WORD.search(trimmed[-20:-1]) if trimmed.endswith(".") else None
    is_forename = word and word[0].istitle() and word[0].isalpha() and len(word[0]) > 1 and word[0] not in _AFTER_NAME
    return trimmed[:-1] if is_forename and not text.endswith(".,") else trimmed


@lru_cache(4000)
def _ends_in_abbreviation(text: str) -> bool:
    word = found[0] if (found := _LAST_WORD.search(text)) else ""
    if not word[-1:].isalpha() and not "\u0300" <= word[-1:] <= "\u036f" and word[-1:] != "\ufe21":
        return False
    last = word.rpartition(".")[2]
    if "." in word and len(last) <= 2:
        return True
    if len(word) == 1:
        return word.lower() != word.upper() and word not in words("punctuation.one_letter")
    return (word[1:2] in ("\ufe20", "\u0361") and len(word) <= 4) or not _ABBREVIATIONS.isdisjoint((word, last))


def unwrap(text: str) -> str:
    """The text without brackets round the whole, or one whose other half is in another subfield."""
    for opening, closing in ("()", "[]"):
        if opening in text or closing in text:
            opened, closed = text.count(opening), text.count(closing)
            if opened == closed == 1 and text[0] == opening and text[-1] == closing:
                text = text[1:-1]
            elif opened > closed and text[0] == opening:
                text = text[1:]
            elif closed > opened and text[-1] == closing:
                text = text[:-1]
    return text.strip()


def punctuated(subfields: Iterable[tuple[str, str]], marks: Mapping[str, str]) -> str:
    """The subfields that `marks` names, joined, with its mark before each one that the record left without any.

    A key is a subfield's code, or the codes of two that follow one another.
    """
    text = before = ""
    for code, value in subfields:
        if code not in marks:
            continue
        if text:
            mark = marks.get(before + code, marks[code])
            if not mark or text[-1] in _PARTING or value[0] in "(.,;:/=" or (mark == "." and text[-1] in ".?!。"):
                text = f"{text} {value}"
            else:
                text = f"{trim(text)}{mark} {value}"
        else:
            text = value
        before = code
    return text


def with_whole_brackets(texts: list[str]) -> list[str]:
    """The elements of one statement, each with both halves of the brackets that span it: `[Lyon :`, `s.n.]`."""
    whole = texts.copy()
    unclosed: dict[str, list[int]] = {"[": [], "(": []}
    for at, text in enumerate(texts):
        for bracket in _BRACKET.findall(text):
            if bracket in unclosed:
                unclosed[bracket].append(at)
            elif waiting := unclosed[_OPENING[bracket]]:
                for inside in range(waiting.pop(), at):
                    whole[inside] = _closed(whole[inside], bracket)
                    whole[inside + 1] = _OPENING[bracket] + whole[inside + 1]
            elif bracket == "]":  # a lone round one may follow the number of an item
                whole[at] = "[" + whole[at]
    for at in unclosed["["]:
        whole[at] = _closed(whole[at], "]")
    return [new if new == old else _EMPTY_BRACKETS.sub("", new) for new, old in zip(whole, texts, strict=True)]


def _closed(text: str, bracket: str) -> str:
    inside = trim(text)
    return inside + bracket + text[len(inside) :]
