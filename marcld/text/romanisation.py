"""Cyrillic in Latin letters, for comparing only: the results have no accents or soft signs."""

import re

from marcld.text.folding import fold, is_cyrillic, without_accents

_COMMON = dict(zip("абвдезйклмнопрстуфіїэёґў", "abvdeziklmnoprstufiieegu", strict=True)) | {
    "ж": "zh", "х": "kh", "ц": "ts", "ч": "ch", "ш": "sh", "щ": "shch", "ю": "iu", "я": "ia", "є": "ie",
    "ы": "y", "ь": "", "ъ": "", "ѣ": "ie", "ѳ": "f", "ѵ": "y", "ј": "j", "љ": "lj", "њ": "nj", "ћ": "c",
    "ђ": "d", "џ": "dz",
}  # fmt: skip
_ALA_LC_UKRAINIAN = str.maketrans(_COMMON | {"г": "h", "и": "y"})
_ALA_LC_RUSSIAN = str.maketrans(_COMMON | {"г": "g", "и": "i"})
_ISO_9 = str.maketrans(_COMMON | dict(zip("гижхцчшщюяєй", "gizhccssuaej", strict=True)))
# Ukraine's system of 2010 is ALA-LC but for these, which it writes with `y` at the start of a word.
_NATIONAL_INITIAL = re.compile(r"\b[єїйюя]|зг")
_NATIONAL = {"є": "ye", "ї": "yi", "й": "y", "ю": "yu", "я": "ya", "зг": "zgh"}
_UKRAINIAN_LETTER = re.compile("[іїєґ]")
_RUSSIAN_LETTER = re.compile("[ыэёъѣ]")


def is_ukrainian(text: str) -> bool:
    """Whether a text has a letter that Ukrainian has and Russian lacks."""
    return bool(_UKRAINIAN_LETTER.search(text.lower()))


def latin_forms(text: str, language: str = "") -> list[str]:
    """A text folded, in each system that fits the MARC language code; the letters themselves outrank the code."""
    folded = fold(text)
    if not is_cyrillic(folded):
        return [without_accents(folded)]
    if _RUSSIAN_LETTER.search(folded):
        language = "rus"
    elif is_ukrainian(folded):
        language = "ukr"
    forms = []
    if language not in ("rus", "bul"):
        national = _NATIONAL_INITIAL.sub(lambda letter: _NATIONAL[letter[0]], folded)
        forms += [folded.translate(_ALA_LC_UKRAINIAN), national.translate(_ALA_LC_UKRAINIAN)]
    if language != "ukr":
        forms.append(folded.translate(_ALA_LC_RUSSIAN))
    forms.append(folded.translate(_ISO_9))
    return list(dict.fromkeys(map(without_accents, forms)))


def from_everyday_english(word: str) -> list[str]:
    """What the tables may write for a name that English spells with `y`, as in `Yuriy` and `Dostoevsky`."""
    if not (word.isascii() and "y" in word):
        return []
    plain = re.sub("y(?=[aue])", "i", word)
    return [plain, *(re.sub("(?<=[^aeiouy])y$", ending, plain) for ending in ("yi", "ii")), re.sub("y$", "i", plain)]
