"""The comparisons that say whether two headings are one agent or subject. See docs/reference/agents.md."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from marcld.facts.headings.forms import heading_keys
from marcld.graph.entities.rivals import names_agree
from marcld.graph.weighing import Scale, overlap, verdict_on
from marcld.model.entities import Credit
from marcld.model.facts import AGENT_KINDS, HeadingForm
from marcld.names.comparison import Fit, PersonLikeness, compare_persons
from marcld.names.dates import LifeFit, compare_lives, read_life
from marcld.names.identities import identities, identities_conflict
from marcld.names.labels import can_compare_persons
from marcld.names.likeness import as_heard, is_respelt
from marcld.names.persons import read_name
from marcld.names.terms import TermFit, compare_terms
from marcld.text.folding import is_cyrillic
from marcld.vocab.authority_uris import identity_of
from marcld.vocab.scripts import script_of

_MOST_SPELLINGS = 4
_TELLING_WORDS = 3
_SURNAMES = {Fit.SAME: "same", Fit.NEAR: "near", Fit.REMOTE: "remote", Fit.NONE: "other"}
_FORENAMES = {
    Fit.SAME: "same", Fit.WRITTEN_OUT: "fuller", Fit.NO_PATRONYMIC: "patronymic", Fit.NO_MIDDLE_NAME: "more",
    Fit.NEAR: "near", Fit.REMOTE: "remote", Fit.NONE: "other",
}  # fmt: skip
_DATES = {
    LifeFit.SAME_YEARS: "same", LifeFit.SAME: "year", LifeFit.SAME_BIRTH: "year", LifeFit.SAME_DEATH: "year",
    LifeFit.UNCLEAR: "unclear", LifeFit.DIFFERENT: "other", LifeFit.TWO_LIVES: "other",
}  # fmt: skip


class _Books(NamedTuple):
    keys: set[int]
    records: set[int]
    titles: set[str]
    editions: set[int]


class Namesake:
    """Forms of a heading that differ in nothing that could keep them apart, with the books that credit them."""

    def __init__(self, forms: dict[int, HeadingForm], credits: Iterable[Credit] = ()) -> None:
        self.forms, self.credits = forms, list(credits)
        self.id, self.form = next(iter(forms.items()))
        self.is_person = self.form.kind == "person"
        self.life = read_life(self.form.dates)
        self.identities = identities(self.form.authorities + self.form.things + self.form.numbers)
        self.verdicts = {verdict for form in forms.values() for verdict in form.decided}

    @cached_property
    def spellings(self) -> list[HeadingForm]:
        return list({form.names: form for form in self.forms.values()}.values())[:_MOST_SPELLINGS]

    @cached_property
    def names(self) -> set[str]:
        return {key for form in self.forms.values() for key in heading_keys(form)}

    @cached_property
    def identifiers(self) -> set[tuple[str, str]]:
        return set(map(identity_of, self.form.authorities + self.form.things))

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """One for each script."""
        return tuple({script_of(label): label for form in self.spellings for label, _ in form.labels}.values())

    @cached_property
    def cyrillic_surnames(self) -> set[str]:
        """As they sound in Ukrainian and in Russian alike."""
        return {as_heard(name.split()[0]).replace("ьк", "к") for name in self.form.short_names if is_cyrillic(name)}

    @cached_property
    def books(self) -> _Books:
        return _Books(
            {credit.key for credit in self.credits},
            {credit.rid for credit in self.credits},
            {credit.title for credit in self.credits if credit.title},
            {credit.edition for credit in self.credits if credit.edition},
        )


def _decision(one: Namesake, other: Namesake) -> str | None:
    return verdict_on(one.verdicts, other.verdicts)


def _authority(one: Namesake, other: Namesake) -> str | None:
    return "other" if identities_conflict(one.identities, other.identities) else None


def _attribution(one: Namesake, other: Namesake) -> str | None:
    return "other" if one.form.attribution != other.form.attribution else None


def _identifier(one: Namesake, other: Namesake) -> str | None:
    if not (shared := one.identifiers & other.identifiers):
        return None
    forms = (*one.spellings, *other.spellings)
    if any(identity_of(found) in shared for form in forms for found in form.matched):
        return "accepted"
    return (
        "same" if any(names_agree(ours, theirs) for ours in one.spellings for theirs in other.spellings) else "pasted"
    )


def _heading(one: Namesake, other: Namesake) -> str | None:
    if one.names.isdisjoint(other.names):
        return None
    if one.life == other.life:
        return "same"
    return {LifeFit.SAME: "same", LifeFit.SAME_BIRTH: "open"}.get(compare_lives(one.life, other.life))


@lru_cache(1)
def _is_settled(one: Namesake, other: Namesake) -> bool:
    """Whether a decision, an identifier or the very same heading leaves nothing for names and dates to say."""
    return (
        bool(_heading(one, other)) or _identifier(one, other) in ("same", "accepted") or _decision(one, other) == "same"
    )


def _likeness(one: Namesake, other: Namesake) -> PersonLikeness | None:
    are_compared = one.is_person and other.is_person and not _is_settled(one, other)
    return _compare_labels(one.labels, other.labels) if are_compared else None


@lru_cache(100)
def _compare_labels(ours: tuple[str, ...], theirs: tuple[str, ...]) -> PersonLikeness:
    """The worst fit within a script, since an 880 may spell out other forenames; with none, the best across."""
    pairs = [(one, other) for one in ours for other in theirs if can_compare_persons(one, other)]
    within = [(one, other) for one, other in pairs if script_of(one) == script_of(other)]
    found = [compare_persons(read_name(one), read_name(other)) for one, other in within or pairs]
    return (min if within else max)(found, key=lambda likeness: likeness.rank, default=PersonLikeness())


def _surname(one: Namesake, other: Namesake) -> str | None:
    if not (found := _likeness(one, other)):
        return None
    if found.surname in (Fit.SAME, Fit.NONE):
        return _SURNAMES[found.surname]
    if one.cyrillic_surnames & other.cyrillic_surnames:
        return "kindred"
    # Only dates bear out another spelling beside initials, or in Cyrillic, which needs no romanising: Кінь is not Кін.
    is_weak = found.starts_with_initial or (one.cyrillic_surnames and other.cyrillic_surnames)
    is_unsupported = is_weak and compare_lives(one.life, other.life) <= LifeFit.UNKNOWN
    return "loose" if is_unsupported else _SURNAMES[found.surname]


def _forenames(one: Namesake, other: Namesake) -> str | None:
    found = _likeness(one, other)
    if not found or not found.surname:
        return None
    if found.contradiction:
        return "relative"
    if not found.forenames_compared:
        return "none" if found.forenames else "absent"
    if found.starts_with_initial and found.forenames >= Fit.INITIALS:
        return "initial" if found.forenames_compared == 1 else "initials"
    if found.forenames in (Fit.NEAR, Fit.REMOTE) and one.cyrillic_surnames and other.cyrillic_surnames:
        return "kindred"
    # Across scripts, Джейн may be Jane. In one script, Mark is not Mary, unless both years say that it is a slip.
    if _dates(one, other) == "same":
        is_loose = found.forenames is Fit.NONE and found.is_romanised
    else:
        is_loose = found.forenames is Fit.REMOTE and not found.is_romanised
    return "loose" if is_loose else _FORENAMES[found.forenames]


def _name(one: Namesake, other: Namesake) -> str | None:
    found = _likeness(one, other)
    is_full = found and found.fit >= Fit.NO_PATRONYMIC and not found.starts_with_initial
    return "fits" if is_full and not _dates(one, other) else None


def _qualifier(one: Namesake, other: Namesake) -> str | None:
    found = _likeness(one, other)
    if not found or not found.has_other_qualifier:
        return None
    ours, theirs = (read_name(side.labels[0]) for side in (one, other))
    if ours.additions and theirs.additions and ours.additions.isdisjoint(theirs.additions):
        return None if _dates(one, other) == "same" else "other"
    return "generation" if ours.generation != theirs.generation and not _dates(one, other) else None


def _dates(one: Namesake, other: Namesake) -> str | None:
    return None if _is_settled(one, other) else _DATES.get(compare_lives(one.life, other.life))


def _book(one: Namesake, other: Namesake) -> str | None:
    ours, theirs = one.books, other.books
    if not ours.records.isdisjoint(theirs.records):
        return "together"
    if not ours.editions.isdisjoint(theirs.editions):
        return "edition"
    lengths = [len(title.split()) for title in ours.titles & theirs.titles]
    return ("title" if max(lengths) >= _TELLING_WORDS else "short") if lengths else None


def _term(one: Namesake, other: Namesake) -> str | None:
    if one.is_person or _is_settled(one, other):
        return None
    ours, theirs = one.form, other.form
    if ours.kind in AGENT_KINDS:
        is_near = compare_terms(ours.labels[0][0], theirs.labels[0][0], is_name=True) >= TermFit.NEAR
    else:
        # Two thesauri spell a term differently on purpose.
        is_near = overlap(ours.scheme.split(), theirs.scheme.split()) != "other" and is_respelt(
            ours.names[0], theirs.names[0]
        )
    return "near" if is_near else "other"


SAME_AGENT = Scale(
    "agent",
    {
        "decision": _decision,
        "authority": _authority,
        "attribution": _attribution,
        "identifier": _identifier,
        "heading": _heading,
        "surname": _surname,
        "forenames": _forenames,
        "name": _name,
        "qualifier": _qualifier,
        "term": _term,
        "dates": _dates,
        "book": _book,
    },
)
