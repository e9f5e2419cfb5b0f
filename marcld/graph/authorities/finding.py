"""Finds the authority of a heading: by its number, as Koha does, or else by its text, as Aleph does."""

from collections.abc import Iterable, Iterator

from marcld.facts.authorities.keys import BY_FORMER_NUMBER, BY_NUMBER, identifier_key, text_keys, title_keys
from marcld.facts.authorities.numbers import id_in, own_number
from marcld.facts.authorities.reading import heading_of
from marcld.facts.headings.forms import subdivided
from marcld.facts.packing import hash_key
from marcld.facts.record.field import tag_of
from marcld.graph.authorities.fitting import (
    are_other_thesauri,
    family_of,
    fits,
    is_one_expression,
    is_too_weak,
    is_written_as,
    stands_within,
)
from marcld.graph.context import Context
from marcld.graph.weighing import verdict_on
from marcld.model.authorities import HeadingTree, Tie
from marcld.model.facts import HeadingForm, WorkEvidence
from marcld.names.dates import read_life
from marcld.names.identities import identities, identities_conflict
from marcld.store import authorities
from marcld.store.authorities import Filing, HeldAuthority


def heading_at(authority: HeldAuthority, place: int) -> HeadingTree:
    found = heading_of(authority.facts.headings[place], authority.facts.scheme)
    assert found  # no other was filed
    return found


def headings_of(authority: HeldAuthority) -> Iterator[HeadingTree]:
    """An authority's headings, by their places. Reading one is dear, and the first is mostly the one sought."""
    return (heading_at(authority, place) for place in range(len(authority.facts.headings)))


class AuthorityFinder:
    """Looks authorities up for one task. `sought` gathers the keys, since a change under any may change the answer."""

    def __init__(self, context: Context) -> None:
        self._context, self._store = context, context.store
        self._held: dict[int, HeldAuthority | None] = {}
        self.sought: set[int] = set()

    def __getitem__(self, rid: int) -> HeldAuthority:
        found = self._live(rid)
        assert found
        return found

    def _live(self, rid: int) -> HeldAuthority | None:
        if rid not in self._held:
            self._held[rid] = authorities.held(self._store, [rid]).get(rid)
        return self._held[rid]

    def _filed(self, keys: Iterable[str]) -> list[Filing]:
        hashes = set(map(hash_key, keys))
        self.sought |= hashes
        return [filing for key in hashes for filing in authorities.filed_under(self._store, key)]

    def _ordered(self, rids: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted(set(rids), key=lambda rid: (len(self[rid].id), self[rid].id)))

    def tie(self, heading: HeadingTree) -> Tie:
        form = heading.form
        numbers = [*form.numbers, *self._numbers_in_iris(form, form.matched, is_among=False)]
        filed = self._filed([*numbers, *form.cited])
        cited = [rid for rid in self._by_best_number(filed) if self._live(rid)]
        if tie := self._sole([rid for rid in cited if self._is_one_with(heading, rid)], heading):
            return tie
        accepted = self._filed(self._numbers_in_iris(form, form.matched, is_among=True))
        if tie := self._sole([rid for rid, _ in accepted if self._is_of_kind(heading, rid)], heading):
            return tie
        by_text = self._by_identifier(heading) or self._by_text(heading)
        if not numbers or any(stands_within(heading, list(headings_of(self[rid]))) for rid in cited):
            return by_text
        # An undated name may be a namesake's, unless its own authority is known to have gone.
        is_namesake = not filed and form.kind == "person" and not form.dates and not by_text.place
        found = Tie() if is_namesake or by_text.problem else by_text
        return found._replace(problem="mismatch" if cited else "dangling", rivals=self._ordered(cited))

    def _numbers_in_iris(self, form: HeadingForm, among: tuple[str, ...], *, is_among: bool) -> Iterator[str]:
        """The numbers in those `{base}authority/ID` of a form that are among some identifiers, or are not."""
        context = self._context
        for iri in form.authorities:
            if (iri in among) == is_among and (number := id_in(iri, context.config.base)):
                source = next((code for code in context.sources if number.startswith(f"{code}-")), "")
                yield own_number(source, number.removeprefix(f"{source}-") if source else number)

    def _by_best_number(self, filed: list[Filing]) -> list[int]:
        """A number that a merge left in another record counts only while no live record has it as its own."""
        own = [rid for rid, place in filed if place == BY_NUMBER and self._live(rid)]
        return own or [rid for rid, place in filed if place == BY_FORMER_NUMBER]

    def _is_of_kind(self, heading: HeadingTree, rid: int) -> bool:
        found = self._live(rid)
        return bool(found and family_of(heading) in map(family_of, headings_of(found)))

    def _is_one_with(self, heading: HeadingTree, rid: int) -> bool:
        return any(fits(heading, other) for other in headings_of(self[rid]))

    def _sole(self, rids: list[int], heading: HeadingTree) -> Tie | None:
        return Tie(rids[0], self._place_of(heading, rids[0])) if len(set(rids)) == 1 else None

    def _place_of(self, heading: HeadingTree, rid: int) -> int | None:
        return next((at for at, other in enumerate(headings_of(self[rid])) if is_written_as(heading, other)), None)

    def _by_identifier(self, heading: HeadingTree) -> Tie | None:
        """The authority that has a heading's own $0 or $1 of another agency."""
        form = heading.form
        filed = self._filed(identifier_key(one) for one in form.authorities + form.things if one not in form.matched)
        return self._sole([rid for rid, _ in filed if self._is_one_with(heading, rid)], heading)

    def _by_text(self, heading: HeadingTree) -> Tie:
        form = heading.form
        filed = [one for one in self._filed(self._keys(heading)) if self._is_form_of(heading, one)]
        filed = [one for one in filed if self[one.rid].source == form.source] or filed
        possible = [one for one in filed if self._may_be(form, self[one.rid])]
        if not possible:
            # The heading is plainly another's, and must not join these by its name either.
            return Tie(rivals=self._ordered(rid for rid, _ in filed))
        ranks = {
            one: (self[one.rid].facts.scheme != form.scheme and bool(form.scheme), one.place > 0) for one in possible
        }
        best = [one for one in possible if ranks[one] == min(ranks.values())]
        rivals = self._ordered(rid for rid, _ in best)
        if len(rivals) > 1:
            return Tie(problem="several", rivals=rivals)
        rid, place = min(best)
        if self[rid].facts.is_undifferentiated:
            return Tie(problem="undifferentiated", rivals=rivals)
        if is_too_weak(form, self[rid].label):
            return Tie(problem="weak", rivals=rivals)
        # A title's keys include its romanisations, which may be those of another of the headings.
        return Tie(rid, self._place_of(heading, rid) or place)

    def _keys(self, heading: HeadingTree) -> list[str]:
        """A heading's keys, also with each other form of the name or term that it begins with."""
        keys = text_keys(heading)
        for lead in self._other_forms(heading.parts[0]) if heading.parts else ():
            keys += text_keys(with_lead(heading, lead))
        return keys

    def _other_forms(self, heading: HeadingTree) -> list[HeadingTree]:
        rid = self.tie(heading).authority
        return list(headings_of(self[rid])) if rid else []

    def _is_form_of(self, heading: HeadingTree, filing: Filing) -> bool:
        """Whether what a key leaves out agrees too: a year of death, a work's author, an expression's language."""
        other = heading_at(self[filing.rid], filing.place)
        if heading.evidence and other.evidence:
            own = heading_at(self[filing.rid], 0).evidence or other.evidence
            creator = heading.parts[0] if heading.parts else None
            return is_one_expression(heading.evidence, own) and self._has_creator(other, creator)
        return not read_life(heading.form.dates).conflicts_with(read_life(other.form.dates))

    def _has_creator(self, work: HeadingTree, creator: HeadingTree | None) -> bool:
        if not work.parts or not creator:
            return not work.parts and not creator
        tied = {self.tie(one).authority for one in (work.parts[0], creator)}
        if 0 not in tied:
            return len(tied) == 1
        return not read_life(creator.form.dates).conflicts_with(read_life(work.parts[0].form.dates))

    def _may_be(self, form: HeadingForm, authority: HeldAuthority) -> bool:
        """Whether no decision, thesaurus or identifier says that the heading is another."""
        facts = authority.facts
        own = identities(one for one in form.authorities + form.things if one not in form.matched)
        if form.decided:
            established = self._context.annotator.annotated(heading_at(authority, 0).form)
            if verdict_on(set(form.decided), set(established.decided)) == "other":
                return False
        return not are_other_thesauri(form.scheme, facts.scheme) and not identities_conflict(
            own, identities(facts.identifiers + facts.things)
        )

    def is_see_from(self, tie: Tie) -> bool:
        return bool(tie.place and tag_of(self[tie.authority].facts.headings[tie.place])[0] == "4")

    def has_namesakes(self, heading: HeadingTree) -> bool:
        return len({rid for rid, _ in self._filed(text_keys(heading))}) > 1

    def works_named(self, evidence: WorkEvidence, creator: HeadingTree | None) -> Iterator[Filing]:
        """The authorities of the work, and of the expression, that a record or a heading gives the title of."""
        forms = [creator, *self._other_forms(creator)] if creator else []
        names = {name for one in forms for name in one.form.names} or {""}
        for filing in self._filed(title_keys(names, evidence.joining_titles)):
            authority = self[filing.rid]
            own = heading_at(authority, 0).evidence
            is_meant = own and not own.has("collective-title") and own.languages in ((), evidence.languages)
            if is_meant and self._has_creator(heading_at(authority, filing.place), creator):
                yield filing


def with_lead(heading: HeadingTree, lead: HeadingTree) -> HeadingTree:
    """A heading with subdivisions, or of a work, as it would read if it began with another form."""
    parts = (lead, *heading.parts[1:])
    if heading.evidence:
        return heading._replace(parts=parts)
    label, name = subdivided([part.form for part in parts])
    return HeadingTree(heading.form._replace(labels=((label, ""),), names=(name,)), None, parts)
