"""The keys under which an authority is indexed and a heading is looked up. Changing one means a new index FORMAT."""

from marcld.names.parts import life_span
from marcld.names.persons import Name, Reading, readings, romanised
from marcld.names.terms import unqualified
from marcld.text.folding import loose
from marcld.text.romanisation import latin_forms
from marcld.text.titles import title_key
from marcld.vocab.authority_uris import identity_of


def latin_readings(name: Name) -> tuple[Reading, ...]:
    """Cyrillic is filed under its romanisations, where it meets itself too."""
    return romanised(name) if name.is_cyrillic else readings(name)


def person_key(reading: Reading) -> str:
    """In this order, those of one surname, and of one initial within it, are neighbours in the index."""
    forename = reading.forenames[0] if reading.forenames else ""
    return f"p {reading.surname} {forename[0] + '.' if forename.endswith('.') else forename}"


def life_keys(name: Name, dates: str) -> set[str]:
    """Finds a surname in another spelling."""
    return {f"d {dates} {reading.surname[:2]}" for reading in latin_readings(name)} if all(life_span(dates)) else set()


def term_keys(label: str) -> set[str]:
    """The whole, and the words without qualifiers in any order."""
    bare = unqualified(label)
    return {
        "t " + " ".join(sorted(form.split()))
        for text in ((label,) if bare == label else (label, bare))
        for form in latin_forms(text)
        if form
    }


def work_keys(label: str) -> set[str]:
    """The first word and the last, since the creator's name between them may be more or less full."""
    forms = [form.split() for text in {loose(label), title_key(label), label} for form in latin_forms(text)]
    return {f"w {words[0]} {words[-1]}" for words in forms if words}


def identifier_key(identifier: str) -> str:
    return "i " + " ".join(identity_of(identifier))
