"""The parts of a heading that say who is meant: name, dates, and the keys that they are compared by."""

import re

from marcld.text.folding import fold, is_cyrillic, loose
from marcld.text.romanisation import latin_forms

PATRONYMIC = re.compile(r"(?:[oei]v[iy]t?ch?|[oei]vna|[iy]chna|[оеєі]в[иі]ч|[оеі]вна|[иі]чна|іч)$")

_YEAR = r"(?:ca |c |approximately |approx |бл |близько |ок )?([0-9]{3,4})"
_DASH = re.compile(r"\s*[-‐‑‒–—−]\s*")
_SPAN = re.compile(rf"(?:{_YEAR})? ?to ?(?:{_YEAR})?(?: (?:рр|р|гг|г))?")
_BORN = re.compile(rf"(?:b|born|geb|né|née|n|нар|н|род|р) {_YEAR}(?: р| г)?(?: to)?")
_DIED = re.compile(rf"(?:d|died|gest|m|пом|ум) {_YEAR}(?: р| г)?")
_LIFE = re.compile(r"([0-9]{3,4})?-([0-9]{3,4})?")


def dates_key(text: str) -> str:
    """`b. 1901` and `1901-` are one; what is no plain span of years stays as folded words."""
    words = loose(_DASH.sub(" to ", text))
    if span := _SPAN.fullmatch(words):
        return f"{span[1] or ''}-{span[2] or ''}" if span[1] or span[2] else ""
    if born := _BORN.fullmatch(words):
        return f"{born[1]}-"
    died = _DIED.fullmatch(words)
    return f"-{died[1]}" if died else words


def life_span(dates: str) -> tuple[int, int]:
    """Years of birth and death, each 0 if unknown."""
    match = _LIFE.fullmatch(dates)
    return (int(match[1] or 0), int(match[2] or 0)) if match else (0, 0)


def dates_conflict(one: str, other: str) -> bool:
    if not one or not other or one == other:
        return False
    (born, died), (other_born, other_died) = life_span(one), life_span(other)
    if not (born or died) or not (other_born or other_died):
        return True
    if (born and other_born and born != other_born) or (died and other_died and died != other_died):
        return True
    born, died = born or other_born, died or other_died
    return bool(born and died) and not 0 < died - born < 115


def short_names(name: str, is_person: bool) -> list[str]:
    """A person's surname and first initial, or a body's whole name; for Cyrillic, also romanised."""
    if is_person and "," in name:
        surname, _, forenames = name.partition(",")
        name = f"{surname} {fold(forenames)[:1]}"
        cut = 1 if fold(forenames) else 0
    else:
        cut = 0
    key = loose(name)
    if not is_cyrillic(key):
        return [key.removeprefix("al ") if is_person else key] if key else []
    forms = latin_forms(name)
    if cut:
        # `Ю` is `iu` or `yu`, of which an initial is the first letter.
        forms = [form[: form.rfind(" ") + 2] for form in forms]
    return list(dict.fromkeys([key, *forms]))


def forenames_fit(one: str, other: str) -> bool:
    """Folded words: an initial fits its name, and a patronymic or a middle name may be absent."""
    return all(
        word == theirs or (min(len(word), len(theirs)) == 1 and word[0] == theirs[0])
        for word, theirs in zip(one.split(), other.split(), strict=False)
    )
