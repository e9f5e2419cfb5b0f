"""The site's words, as its templates and pages use them."""

from functools import cache, lru_cache

from babel import Locale

from marcld.messages import say_in, texts
from marcld.text.words import word_table
from marcld.vocab.codes import language_name, language_tag
from marcld.vocab.relationships import relationship_label
from marcld.vocab.roles import relator_term
from marcld.vocab.tables import table

_UKRAINIAN_LABELS = {(kind, key): label for kind, key, label in table("ukrainian_labels")}


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


@lru_cache(10_000)
def _with_count(language: str, name: str, count: int) -> str:
    """Kept, since Babel is slow and a page of facets has a hundred numbers."""
    return say_in(language, f"site.{name}", count=count)


class Words(dict[str, str]):
    """The texts of the table `site` in one language, by their names."""

    def __init__(self, language: str) -> None:
        self._language = language
        for key, text in texts(language).items():
            if key.startswith("site.") and isinstance(text, str):
                self[key.removeprefix("site.")] = text

    def number(self, value: int) -> str:
        return _with_count(self._language, "number", value)

    def noun(self, name: str, count: int) -> str:
        """The form that follows this number."""
        return _with_count(self._language, name, count)

    def counted(self, name: str, count: int) -> str:
        return f"{self.number(count)}\xa0{self.noun(name, count)}"

    def languages(self, codes: tuple[str, ...], most: int = 6) -> str:
        names = [self._language_name(code) for code in codes[:most]]
        return ", ".join(names) + ("…" if len(codes) > most else "")

    def _language_name(self, code: str) -> str:
        if self._language != "uk" or code in word_table("language", "ukr"):
            return language_name(code, self._language)
        return self.term("language", code) or str(Locale("uk").languages.get(language_tag(code), language_name(code)))

    def role(self, code: str) -> str:
        return self.term("role", code) or relator_term(code, self._language)

    def term(self, kind: str, key: str) -> str:
        """The translation of a term that marcld supplies. Empty where the term needs none, or has none."""
        return _UKRAINIAN_LABELS.get((kind, key), "") if self._language == "uk" else ""

    def relationship(self, name: str) -> str:
        """The label of a BIBFRAME property, or of an unconstrained RDA one."""
        if name in self:
            return self[name]
        if self._language == "uk":
            return capitalised(next(iter(word_table("relationship", "ukr").get(name, ())), self["relatedTo"]))
        return capitalised(relationship_label(name).removeprefix("is ").removeprefix("has "))


words_in = cache(Words)
