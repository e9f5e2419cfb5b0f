"""Gathers the forms of one block into entities: the surest pairs first, and never against a rival."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from marcld.facts.headings.forms import heading_keys
from marcld.facts.headings.meeting import near_keys
from marcld.graph.entities.evidence import SAME_AGENT, Namesake
from marcld.graph.partition import connected, likely_pairs
from marcld.graph.weighing import Weighed, verdict_on
from marcld.model.entities import Credit, HeadingPair, IdentifierConflict
from marcld.model.facts import HeadingForm, Verdict
from marcld.names.identities import Identities, identities_conflict
from marcld.vocab.authority_uris import identity_of

# In one entity, in one book or among rivals, a heading is compared with no more than this. So time stays linear.
_MOST_COMPARED = 12
# What a join may rest on, from the firmest. Only a rival that stands as firm withdraws it. Last comes all else.
_GROUNDS = (
    "agent.decision-same", "agent.identifier-accepted", "agent.identifier-same", "agent.heading-same",
    "agent.heading-open",
)  # fmt: skip
# Two headings that differ so are not joined through a third that fits both.
_CONTRARY = {
    "agent.dates-other", "agent.forenames-other", "agent.forenames-loose", "agent.forenames-relative",
    "agent.qualifier-other",
}  # fmt: skip
_PASTED, _RIVAL = "agent.identifier-pasted", "agent.rival"


@dataclass(eq=False)
class Gathering:
    """The headings that are one entity so far."""

    namesakes: list[Namesake]
    forms: dict[int, HeadingForm]
    identities: Identities
    verdicts: set[Verdict]
    # Initials that belong here in one book only.
    guests: dict[int, HeadingForm] = field(default_factory=dict)


class _Weighing(NamedTuple):
    """A weighed pair, with the place in `_GROUNDS` of what it rests on."""

    ground: int
    one: Namesake
    other: Namesake
    weighed: Weighed


def namesakes_among(forms: dict[int, HeadingForm]) -> list[dict[int, HeadingForm]]:
    """The forms in groups that differ in nothing that could keep them apart, or are tied to one authority."""

    def keys_of(member: int) -> list[Hashable]:
        form = forms[member]
        if form.authority:
            return [form.authority]
        marks = form.dates, form.authorities, form.things, form.numbers, form.decided
        return [(key, marks) for key in heading_keys(form)]

    return [{member: forms[member] for member in members} for members in connected(list(forms), keys_of)]


class Joining:
    """The entities of one block, and the pairs that were weighed on the way. The forms come in a fixed order."""

    def __init__(self, groups: list[dict[int, HeadingForm]], credits: Mapping[int, list[Credit]]) -> None:
        self.pairs: list[HeadingPair] = []
        self._credits, self._weigh = credits, cache(SAME_AGENT.weigh)
        # The books of initials speak for no other book, so they are weighed one by one, afterwards.
        self._namesakes = [
            Namesake(forms, (one for id_, form in forms.items() if not form.book for one in credits.get(id_, ())))
            for forms in groups
        ]
        self._of = {
            one: Gathering([one], dict(one.forms), dict(one.identities), set(one.verdicts)) for one in self._namesakes
        }
        pairs = likely_pairs(map(meeting_keys, self._namesakes)) if len(groups) > 1 else ()
        self._matches = _best_first(self._match(self._namesakes[one], self._namesakes[other]) for one, other in pairs)
        self._join_all()
        self._move_initials()

    @property
    def gatherings(self) -> list[Gathering]:
        return [found for found in dict.fromkeys(self._of.values()) if found.forms or found.guests]

    @property
    def conflicts(self) -> dict[int, IdentifierConflict]:
        """For each form whose identifier stands on another entity too, the first such."""
        found: dict[int, IdentifierConflict] = {}
        for _, one, other, weighed in self._matches:
            if _PASTED in weighed.reasons and self._of[one] is not self._of[other]:
                for ours, theirs in (one, other), (other, one):
                    own = ours.form.authorities + ours.form.things
                    shared = min(uri for uri in own if identity_of(uri) in theirs.identifiers)
                    conflict = IdentifierConflict(shared, theirs.form.labels[0][0])
                    found |= {member: min(conflict, found.get(member, conflict)) for member in ours.forms}
        return found

    def _match(self, one: Namesake, other: Namesake) -> _Weighing:
        weighed = self._weigh(one, other)
        ground = next((at for at, sign in enumerate(_GROUNDS) if sign in weighed.reasons), len(_GROUNDS))
        return _Weighing(ground, one, other, weighed)

    def _join_all(self) -> None:
        likely = [match for match in self._matches if match.weighed.is_sure or match.weighed.is_doubtful]
        suitors: dict[Namesake, list[tuple[int, Namesake]]] = {}
        for ground, one, other, _ in likely:
            suitors.setdefault(one, []).append((ground, other))
            suitors.setdefault(other, []).append((ground, one))
        for ground, one, other, _ in self._matches:
            if ground == 0:
                self._unite(one, other)
        for match in likely:
            ground, one, other, weighed = match
            if self._of[one] is self._of[other] or self._are_at_odds(one, other, ground):
                continue
            has_rival = weighed.is_sure and any(
                self._are_at_odds(rival, chosen, ground) and not self._are_at_odds(rival, suited, ground)
                for suited, chosen in ((one, other), (other, one))
                for firmness, rival in suitors[suited][:_MOST_COMPARED]
                if firmness <= ground
            )
            self._note(match, has_rival=has_rival)
            if weighed.is_sure and not has_rival:
                self._unite(one, other)

    def _move_initials(self) -> None:
        """Gives each book's initials to the one entity that the book credits under a fuller name."""
        forms = [(id_, form, one) for one in self._namesakes for id_, form in one.forms.items() if form.book]
        if not forms:
            return
        credited: dict[int, list[Namesake]] = {}
        for namesake in self._namesakes:
            for key in namesake.books.keys:
                credited.setdefault(key, []).append(namesake)
        for id_, form, home in sorted(forms, key=lambda found: -len(found[1].names[0])):
            initials = Namesake({id_: form}, self._credits.get(id_, ()))
            others = dict.fromkeys(
                one for key in sorted(initials.books.keys) for one in credited.get(key, ())[:_MOST_COMPARED]
            )
            self._of[initials] = self._of[home]
            matches = _best_first(self._match(initials, one) for one in others if self._of[one] is not self._of[home])
            if matches and all(side for _, side in form.decided):
                self._move(initials, [match for match in matches if match.weighed.is_sure or match.weighed.is_doubtful])
            for key in initials.books.keys:
                credited.setdefault(key, []).append(initials)

    def _move(self, initials: Namesake, matches: list[_Weighing]) -> None:
        home = self._of[initials]
        self._of[initials] = Gathering([initials], {}, initials.identities, initials.verdicts)
        fitting = [match for match in matches if not self._are_at_odds(initials, match.other, len(_GROUNDS))]
        self._of[initials] = home
        if not fitting:
            return
        best = fitting[0]
        has_rival = any(self._are_at_odds(best.other, match.other, len(_GROUNDS)) for match in fitting)
        self._note(best, has_rival=has_rival)
        if best.weighed.is_sure and not has_rival:
            host = self._of[initials] = self._of[best.other]
            host.guests[initials.id] = home.forms.pop(initials.id)
            host.namesakes.append(initials)

    def _are_at_odds(self, one: Namesake, other: Namesake, ground: int) -> bool:
        """Whether anything in the entities of two headings contradicts a join on this ground."""
        ours, theirs = self._of[one], self._of[other]
        if ours is theirs:
            return False
        is_ruled_out = verdict_on(ours.verdicts, theirs.verdicts) == "other"
        if is_ruled_out or identities_conflict(ours.identities, theirs.identities):
            return True
        # The very same heading belongs wherever its twin was put, and so does one that a cataloguer matched.
        if ground < len(_GROUNDS) and _GROUNDS[ground] in ("agent.heading-same", "agent.identifier-accepted"):
            return False
        return any(
            self._contradict(our, their)
            for our in ours.namesakes[:_MOST_COMPARED]
            for their in theirs.namesakes[:_MOST_COMPARED]
        )

    def _contradict(self, one: Namesake, other: Namesake) -> bool:
        weighed = self._weigh(*sorted((one, other), key=lambda namesake: namesake.form))
        is_contrary = not _CONTRARY.isdisjoint(weighed.reasons) or (_PASTED in weighed.reasons and not one.is_person)
        return weighed.is_forbidden or (is_contrary and not weighed.is_sure)

    def _unite(self, one: Namesake, other: Namesake) -> None:
        smaller, larger = sorted((self._of[other], self._of[one]), key=lambda found: len(found.namesakes))
        if smaller is not larger:
            larger.namesakes += smaller.namesakes
            larger.forms |= smaller.forms
            larger.verdicts |= smaller.verdicts
            for authority, numbers in smaller.identities.items():
                larger.identities[authority] = numbers | larger.identities.get(authority, set())
            self._of |= dict.fromkeys(smaller.namesakes, larger)

    def _note(self, match: _Weighing, *, has_rival: bool) -> None:
        _, one, other, weighed = match
        reasons = (*weighed.reasons, _RIVAL) if has_rival else weighed.reasons
        self.pairs.append(HeadingPair(one.id, other.id, weighed.score, reasons))


def _best_first(matches: Iterable[_Weighing]) -> list[_Weighing]:
    return sorted(matches, key=lambda match: (match.ground, -match.weighed.score, match.one.form, match.other.form))


def meeting_keys(one: Namesake) -> list[Hashable]:
    """What headings must share to be compared: a decision, or their kind with a name, number, near key or book."""
    family = heading_keys(one.form)[0].partition(" ")[0]
    near = {key for form in one.spellings for key in near_keys(form)}
    dated = [(name, one.life.born) for name in one.names]
    return [*{(family, key) for key in (*one.names, *dated, *one.identifiers, *near, *one.books.keys)}, *one.verdicts]
