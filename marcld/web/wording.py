"""The site's words, from `messages.toml`."""

import tomllib
from functools import cache
from pathlib import Path

from marcld.text.words import word_table
from marcld.vocab.codes import language_name
from marcld.vocab.relationships import relationship_label

# In the order of each message's texts.
LANGUAGES = ("en", "uk")

_UKRAINIAN_ORDER = str.maketrans({"ґ": "гя", "є": "ея", "і": "ия", "ї": "ияя"})


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def alphabetical(text: str) -> str:
    """A sort key. Unicode has Ukrainian's own letters after я."""
    return text.lower().translate(_UKRAINIAN_ORDER)


class Words(dict[str, str]):
    def __init__(self, language: str) -> None:
        messages = tomllib.loads(Path(__file__).with_name("messages.toml").read_text(encoding="utf-8"))
        super().__init__({key: texts[LANGUAGES.index(language)] for key, texts in messages.items()})
        self._language = language

    def number(self, value: int) -> str:
        return f"{value:,}".replace(",", "\xa0" if self._language == "uk" else ",")

    def counted(self, key: str, count: int) -> str:
        """The message holds the singular and the plural; in Ukrainian, the forms for 1, for 2 and for 5."""
        forms, form = self[key].split("|"), int(count != 1)
        if self._language == "uk":
            last = 0 if 11 <= count % 100 <= 14 else count % 10
            form = 0 if last == 1 else 1 if 2 <= last <= 4 else 2
        return f"{self.number(count)}\xa0{forms[form]}"

    def languages(self, codes: tuple[str, ...], most: int = 6) -> str:
        names = [language_name(code, self._language) for code in codes[:most]]
        return ", ".join(names) + "…" * (len(codes) > most)

    def relationship(self, name: str) -> str:
        """`name` is that of a BIBFRAME property, or of an unconstrained RDA one."""
        if name in self:
            return self[name]
        if self._language == "uk":
            return capitalised(_ukrainian_relationships().get(name, self["relatedTo"]))
        return capitalised(relationship_label(name).removeprefix("is ").removeprefix("has "))


@cache
def _ukrainian_relationships() -> dict[str, str]:
    return {name: terms[0] for name, terms in word_table("relationship", "ukr").items() if terms}


@cache
def words_in(language: str) -> Words:
    return Words(language)
