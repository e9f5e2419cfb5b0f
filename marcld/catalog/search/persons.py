"""Terms that find a person by initials, or by the sound of a name that is written in another script."""

from collections.abc import Iterable, Iterator

from marcld.names.likeness import consonants
from marcld.names.persons import PersonalName
from marcld.text.folding import loose

# Fewer consonants than this are shared by too many surnames.
_SHORTEST_SOUND = 4


def initial_term(letter: str) -> str:
    return f"§i{letter}"


def short_name_term(surname: str, forename: str) -> str:
    """That of a person whose heading has only the forename's initial."""
    return f"§n{loose(surname)}·{loose(forename)[:1]}".replace(" ", "")


def sound_term(words: Iterable[str], *, is_cyrillic: bool) -> str:
    """That of a surname, with a forename before or after it, as written in this script. Empty if it says too little."""
    sounds = sorted(consonants(word) for word in words)
    return f"§{'c' if is_cyrillic else 'l'}{'·'.join(sounds)}" if len("".join(sounds)) >= _SHORTEST_SOUND else ""


def surname_of(name: PersonalName) -> str:
    return " ".join(name.words[: name.surname_words or None])


def person_terms(name: PersonalName) -> Iterator[str]:
    words = [word for word in map(loose, name.words) if word.isalpha()]
    surname, forenames = words[: name.surname_words or 1], words[name.surname_words or 1 :]
    yield from (initial_term(word[0]) for word in forenames)
    if surname:
        yield sound_term(surname[-1:], is_cyrillic=name.is_cyrillic)
    if forenames and len(forenames[0]) > 1:
        yield sound_term([surname[-1], forenames[0]], is_cyrillic=name.is_cyrillic)
    elif forenames:
        yield short_name_term(surname[-1], forenames[0])
