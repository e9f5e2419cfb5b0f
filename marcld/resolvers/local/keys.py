"""The keys under which an authority is indexed and a heading is looked up. Changing one means a new index FORMAT."""

from marcld.names.dates import Life
from marcld.names.persons import PersonalName, readings
from marcld.names.terms import unqualified
from marcld.text.folding import loose
from marcld.text.romanisation import latin_forms
from marcld.text.titles import title_key
from marcld.vocab.authority_uris import identity_of


def person_keys(name: PersonalName) -> set[str]:
    """A surname and a first forename, so that those of one surname, and of one initial, are neighbours in the index.

    Cyrillic is filed under its romanisations, where it meets itself too.
    """
    found = set()
    for surname, forenames in readings(name, in_latin=True):
        forename = forenames[0] if forenames else ""
        found.add(f"p {surname} {forename[0] + '.' if forename.endswith('.') else forename}")
    return found


def life_keys(name: PersonalName, life: Life) -> set[str]:
    """Both years and the start of the surname, which find it in another spelling."""
    return {f"d {life} {surname[:2]}" for surname, _ in readings(name, in_latin=True)} if life.is_closed else set()


def term_keys(label: str) -> set[str]:
    """The whole, and the words without qualifiers in any order."""
    forms = [form for text in {label, unqualified(label)} for form in latin_forms(text)]
    return {"t " + " ".join(sorted(form.split())) for form in forms if form}


def work_keys(label: str) -> set[str]:
    """The first word and the last, since the creator's name between them may be more or less full."""
    forms = [form.split() for text in {loose(label), title_key(label), label} for form in latin_forms(text)]
    return {f"w {words[0]} {words[-1]}" for words in forms if words}


def identifier_key(identifier: str) -> str:
    return "i " + " ".join(identity_of(identifier))
