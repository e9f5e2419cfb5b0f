"""The keys under which differently written headings meet to be compared: their sound, their dates and their books."""

from marcld.facts.packing import hash_key
from marcld.model.entities import Credit
from marcld.model.facts import HeadingForm, WorkEvidence
from marcld.names.dates import read_life
from marcld.names.likeness import consonants, plain_latin
from marcld.text.folding import is_cyrillic
from marcld.text.titles import is_generic

# Cataloguers cut a title in different places, so two records of one edition may share only its start.
_KEY_WORDS = 2
_STEM_LETTERS = 5
_LONGEST_INITIAL = 2


def near_keys(form: HeadingForm) -> list[str]:
    """Keys that a heading shares with others that may be the same, though their names are not."""
    if form.kind == "complex":
        return []
    if form.kind != "person":
        return [" ".join(sorted([word[:_STEM_LETTERS] for word in plain_latin(form.names[0]).split()]))]
    keys = [] if is_initials(form) else [" ".join(plain_latin(name).split()[:2]) for name in form.names]
    if form.dates:
        life = read_life(form.dates)
        for sound in surname_sounds(form):
            keys += [f"{sound} {year}" for year in (life.born, life.died, life.gist) if year]
            if life.is_closed:
                # Two years say so much that the surname may be spelt very freely, as Дюма is for Dumas.
                keys.append(f"{sound[:2]} {life}")
    return keys


def surname_sounds(form: HeadingForm) -> set[str]:
    """The consonants of each word that may be a person's surname."""
    ends = (0,) if "," in form.name else (0, -1)
    return {consonants(name.split()[end]) for name in form.short_names for end in ends}


def is_initials(form: HeadingForm) -> bool:
    """Whether a personal name has forenames, and spells none of them out in any script."""
    if "," in form.name:
        surname_words = form.name.partition(",")[0].replace("-", " ").count(" ") + 1
        forenames = [word for name in form.names for word in name.split()[surname_words:]]
    else:
        forenames = [word for name in form.names for word in sorted(name.split(), key=len)[:-1]]
    return 0 < max(map(len, forenames), default=0) <= _LONGEST_INITIAL


def stands_for_many(form: HeadingForm) -> bool:
    """Whether a heading is so bare that it may be another person in each book."""
    is_marked = form.dates or form.authorities or form.things or form.numbers
    return form.kind == "person" and not is_marked and is_initials(form)


def credits_of(rid: int, evidence: WorkEvidence, persons: dict[int, HeadingForm]) -> list[Credit]:
    """A record's credits: for each of the persons in its 1XX and 7XX, one under each of its titles."""
    # A Cyrillic title is there in its romanisations too.
    keys = [key for key in evidence.uniform + evidence.originals + evidence.proper if not is_cyrillic(key)]
    telling = [key for key in evidence.joining_titles if not is_generic(key)]
    titles = {(" ".join(key.split()[:_KEY_WORDS]), key if key in telling else "") for key in keys}
    return [
        Credit(id_, hash_key(f"{sound}|{start}"), rid, title)
        for id_, form in persons.items()
        for sound in surname_sounds(form)
        for start, title in titles
    ]
