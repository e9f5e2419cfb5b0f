"""The keys that a heading's name and dates are filed under. Published IRIs hold them, so they must not change."""

from marcld.names.dates import DateGrammar
from marcld.text.folding import fold, is_cyrillic, loose
from marcld.text.romanisation import latin_forms

# Not from the word files, so that a word added there moves no IRI.
_FROZEN_DATES = DateGrammar(
    about="ca|c|approximately|approx|бл|близько|ок",
    born="b|born|geb|n|нар|н|род|р",
    died="d|died|gest|m|пом|ум",
    after_year="рр|р|гг|г",
)


def dates_key(text: str) -> str:
    """A person's dates as `1901-1988`, `1901-` or `-1988`, or else as folded words. Compare them with `read_life`."""
    born, died, words = _FROZEN_DATES.read(text)
    return f"{born}-{died}" if born or died else words


def years_in_key(key: str) -> int:
    """How many of the two years a `dates_key` gives as such."""
    return len([year for year in key.split("-") if year]) if "-" in key else 0


def short_names(name: str, is_person: bool) -> list[str]:
    """A person's surname and first initial, or a body's whole name; for Cyrillic, also romanised."""
    initial = ""
    if is_person and "," in name:
        surname, _, forenames = name.partition(",")
        initial = fold(forenames)[:1]
        name = f"{surname} {initial}"
    key = loose(name)
    if not is_cyrillic(key):
        return [key.removeprefix("al ") if is_person else key] if key else []
    forms = latin_forms(name)
    if initial:
        # `Ю` is `iu` or `yu`, of which an initial is the first letter.
        forms = [form[: form.rfind(" ") + 2] for form in forms]
    return list(dict.fromkeys([key, *forms]))
