"""Writes what the graph knows of each LKR as standard fields, so that the links outlive Aleph."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from marcld.checks import link_fixes
from marcld.facts.record.field import Field
from marcld.facts.record.identity import identify
from marcld.facts.record.numbers import read_numbers
from marcld.facts.record.public import profile_of
from marcld.graph.context import Context
from marcld.graph.links.finder import Finder
from marcld.graph.links.shared_items import SHARED_ITEM
from marcld.mending.editing import editable_field, insert_fields, with_fields, written_fields
from marcld.mending.field_edits import plain
from marcld.mending.link_fields import answering_relation, linking_field, related_parts
from marcld.mending.renumbering import Renumbering, control_number, set_control_field
from marcld.messages import say
from marcld.model import facts
from marcld.model import links as status
from marcld.model.facts import Link
from marcld.model.links import FollowedLink, Outcome
from marcld.model.record import RawField, Record, join_subfields, line_notation, split_exactly, with_subfield
from marcld.names.likeness import numbers_in
from marcld.store import records
from marcld.store.links import all_followed_links, duplicates_with_key, followed_links, incoming_edges
from marcld.store.records import Place
from marcld.store.scratch import ValuesByKey
from marcld.vocab.relations import BOUND_WITH, HOLDINGS_OF, SHARES_ITEM

_FAILED = (status.DANGLING, status.DELETED, status.AMBIGUOUS, status.SELF, status.EXTERNAL, status.NO_ITEM)
# The last of several 785s with this indicator is the successor, so one more would change what the others say.
_MERGED_TO_FORM = "7857"


class _Answer(NamedTuple):
    """What a record should say in return for another's LKR."""

    source: Place
    relation: str
    link: Link


class _Move:
    """One record on its way. A host may have thousands of links, so each thing is looked up and not looked for."""

    def __init__(self, record: Record, place: Place, profile: str, links: list[FollowedLink]) -> None:
        self.record, self.place, self.profile = record, place, profile
        self.fields = written_fields(record)
        self.added: dict[RawField, None] = {}
        # The tag and the target of each link that it will have in a standard field.
        self.stated: set[tuple[str, int]] = set()
        self.renumbered: set[int] = set()
        self.has_merger = any(map(_is_merger, self.fields))
        self._standard: defaultdict[int, list[Link]] = defaultdict(list)
        for link, outcome in links:
            if link.tag != "LKR":
                self._standard[outcome.target].append(link)
        # Where each content is, and each 880 by its $w.
        self.positions: defaultdict[str, list[int]] = defaultdict(list)
        self.parallels: defaultdict[str, list[int]] = defaultdict(list)
        for position, (tag, content) in enumerate(record.fields if self._standard else ()):
            if tag != "LKR":
                self.positions[content].append(position)
            for number in Field(tag, content).all("w") if tag == "880" else ():
                self.parallels[number].append(position)

    def add(self, field: RawField) -> None:
        self.added[field] = None
        self.has_merger = self.has_merger or _is_merger(field)

    def twin(self, relation: str, target: int, parts: str = "") -> Link | None:
        """The standard field that says the same, or says it more exactly. Of several, one that cites these parts."""
        twins = [link for link in self._standard[target] if link.relation.startswith(relation)]
        return max(twins, key=lambda link: _cites(Field(link.tag, link.written), parts), default=None)


class LinkMover:
    """Moves each record's links and number to standard fields, by a store whose links have been followed."""

    def __init__(self, context: Context, tell: Callable[[str], None]) -> None:
        self._store, self._config, self._tell = context.store, context.config, tell
        self._finder = Finder(context)
        self.numbering = Renumbering.of(context.config)
        self.counts: Counter[str] = Counter()
        records.index_by_content(self._store)
        self._answers = ValuesByKey[_Answer]()
        for source, links in all_followed_links(self._store):
            for link, outcome in links:
                if link.tag == "LKR" and outcome.target and (relation := answering_relation(link.relation)):
                    self._answers.add(outcome.target, _Answer(source, relation, link))

    def close(self) -> None:
        self._answers.close()

    def moved(self, record: Record) -> Record:
        identity = identify(record, self._config)
        if identity.state == facts.DELETED:
            return record
        if identity.kind not in (facts.BIBLIOGRAPHIC, facts.HOLDINGS):
            self.counts[identity.kind] += 1
            return record
        place = records.place_of_content(self._store, identity.kind, identity.id, identity.hash)
        if not place or not self._keeps_its_id(place, identity.id):
            cause = "move.same_id" if place else "move.file_changed"
            self._lose(cause, id=identity.id, file=record.file, number=record.number)
            return record
        profile = profile_of(dict(record.fields).get("040", ""), self._config)
        self._finder.asked.clear()
        links = followed_links(self._store, [place.rid]).get(place.rid, [])
        move = _Move(record, place, profile, links)
        self._list_unread(move, links, identity.state)
        if identity.kind == facts.HOLDINGS:
            self._move_holdings(move, links)
        else:
            self._move_links(move, links)
        insert_fields(move.fields, move.added)
        self.numbering.apply(move.fields, identity.id)
        return with_fields(record, move.fields)

    def _keeps_its_id(self, place: Place, identifier: str) -> bool:
        """Whether a record holds its ID. Of duplicates, one that an earlier run numbered does, whatever its hash."""
        keys = [number.key for number in read_numbers(self.numbering.prefix + control_number(identifier))[0]]
        kind = records.kind_of(self._store, place.rid)
        numbered = [rid for key in keys for rid in duplicates_with_key(self._store, key, identifier, kind)]
        return numbered == [place.rid] or (place.id == identifier and (not numbered or place.rid in numbered))

    def _move_links(self, move: _Move, links: list[FollowedLink]) -> None:
        standard = [followed for followed in links if followed.link.tag != "LKR"]
        for link, outcome in standard:
            if outcome.status == status.RESOLVED and outcome.target:
                move.stated.add((_tag(link.relation), outcome.target))
                self._renumber(move, link, outcome.target)
            elif outcome.status in (status.AMBIGUOUS, status.SELF) and any(ours for *_, ours in link.numbers):
                self._list(move, link.written, f"{outcome.status}_w", link.tag)
        is_bound = any(link.relation == BOUND_WITH and outcome.target for link, outcome in links)
        for link, outcome in links:
            if link.tag != "LKR":
                continue
            if outcome.target:
                self._carry(move, link, outcome, is_shown=not (is_bound and link.relation == SHARES_ITEM))
            elif link.relation != SHARES_ITEM or outcome.status != status.DANGLING:
                # What is resolved and has no target is an ITM to the record's own item.
                if outcome.status != status.RESOLVED:
                    self._list(move, link.written, outcome.status)
            elif not is_bound:
                self._list(move, link.written, "no_owner")
        for answer in sorted(self._answers[move.place.rid], key=lambda answer: answer.source.id):
            self._answer(move, *answer)

    def _carry(self, move: _Move, link: Link, outcome: Outcome, *, is_shown: bool) -> None:
        target = records.place(self._store, outcome.target)
        number = self._citation(target, move.place)
        parts = related_parts(link, move.profile)
        twin = move.twin(link.relation, target.rid, parts)
        if not number:
            self._list(move, link.written, "no_number")
            return
        if not twin and link.relation == _MERGED_TO_FORM and move.has_merger:
            self._list(move, link.written, "second_merger")
            return
        barcodes = self._barcodes(outcome)
        if any(link.enumeration) and len(barcodes) < len(set(outcome.items) - {SHARED_ITEM}):
            self._list(move, link.written, "no_barcode")
        if twin:
            self._complete(move, twin, target, [("g", [parts]), ("o", barcodes)])
        else:
            new = linking_field(link.relation, link, target.title, number, barcodes, move.profile, is_shown=is_shown)
            move.add(new)
        move.stated.add((_tag(link.relation), target.rid))
        self.counts["carried"] += 1

    def _answer(self, move: _Move, source: Place, relation: str, link: Link) -> None:
        number = self._citation(source, move.place)
        if not number or (_tag(relation), source.rid) in move.stated:
            return
        if twin := move.twin(_tag(relation), source.rid):
            self._complete(move, twin, source, [])
        elif relation == _MERGED_TO_FORM and move.has_merger:
            self._lose("move.no_785", id=move.place.id, other=source.id)
        else:
            move.add(linking_field(relation, link, source.title, number, [], move.profile))
        move.stated.add((_tag(relation), source.rid))

    def _complete(self, move: _Move, twin: Link, target: Place, subfields: list[tuple[str, list[str]]]) -> None:
        """Adds to a standard field that the record has already what only the LKR said."""
        self._renumber(move, twin, target.rid)
        for position in move.positions[twin.written]:
            tag, content = move.fields[position]
            for code, values in subfields:
                said = Field(tag, content)
                if not said.first(code) or (code == "g" and not _cites(said, values[0])):
                    for value in filter(None, values):
                        content = with_subfield(content, code, value, before="w")
            move.fields[position] = tag, content

    def _renumber(self, move: _Move, link: Link, target_rid: int) -> None:
        """Puts the target's new number in the first $w, which Koha follows. An old local one may now be another's."""
        target = records.place(self._store, target_rid)
        number = self._citation(target, move.place)
        if not number or target.source:
            return
        followed = (number, control_number(target.id))
        stale = {text for _, text, is_ours in link.numbers if is_ours and text not in followed}
        parallels = [at for text in stale for at in move.parallels[text]]
        paired = [at for at in parallels if Field(*move.record.fields[at]).first("6").startswith(link.tag)]
        for position in (*move.positions[link.written], *paired):
            if position not in move.renumbered:
                move.renumbered.add(position)
                mended = _with_first_number(editable_field(move.record, position), followed, stale)
                move.fields[position] = mended or move.fields[position]

    def _move_holdings(self, move: _Move, links: list[FollowedLink]) -> None:
        owners = [outcome.target for link, outcome in links if link.relation == HOLDINGS_OF and outcome.target]
        owner = records.place(self._store, owners[0]) if owners else None
        if owner and not owner.source and self._citation(owner, move.place):
            set_control_field(move.fields, "004", control_number(owner.id))
        else:
            owner = None
        for link, outcome in (followed for followed in links if followed.link.tag == "LKR"):
            if owner and link.relation == HOLDINGS_OF and outcome.target == owner.rid:
                self.counts["carried"] += 1
            else:
                self._list(move, link.written, outcome.status if outcome.status in _FAILED else "holdings")

    def _list_unread(self, move: _Move, links: list[FollowedLink], state: str) -> None:
        read = {plain(link.written) for link, _ in links}
        for tag, content in move.record.fields:
            if tag == "LKR" and plain(content) not in read and Field(tag, content).subfields:
                self._list(move, content, "unusable" if state == facts.LIVE else "suppressed")

    def _barcodes(self, outcome: Outcome) -> list[str]:
        """The barcodes of a link's items, which may be in their owner's holdings or administrative record."""
        if not outcome.items:
            return []
        holdings = [edge.source for edge in incoming_edges(self._store, [outcome.target], [HOLDINGS_OF])]
        owners = [records.link_target(self._store, rid) for rid in (outcome.target, *holdings)]
        return sorted({barcode for found in owners for name, barcode in found.barcodes if name in outcome.items})

    def _citation(self, target: Place, citing: Place) -> str:
        if target.source:
            return link_fixes.citation(self._finder, self._store, target, citing)
        number = self.numbering.citation(target.id)
        return number if not target.id.endswith(f"~{target.hash}") and read_numbers(number)[0] else ""

    def _list(self, move: _Move, content: str, cause: str, tag: str = "LKR") -> None:
        self._lose("move.field", id=move.place.id, field=line_notation(tag, content), cause=say(f"not-moved.{cause}"))

    def _lose(self, key: str, **details: object) -> None:
        self.counts["lost"] += 1
        self._tell(say(key, **details))

    def totals(self) -> Iterator[str]:
        yield say("move.totals", carried=self.counts["carried"], lost=self.counts["lost"])
        if self.counts[facts.ADMINISTRATIVE]:
            yield say("move.administrative", count=self.counts[facts.ADMINISTRATIVE])
        yield say("move.numbering", **self.numbering._asdict())


def _cites(field: Field, parts: str) -> bool:
    """Whether a field cites these parts. Another year, issue or page is another citation."""
    return set(numbers_in(parts)) <= set(numbers_in(field.join("dgq")))


def _is_merger(field: RawField) -> bool:
    tag, content = field
    return tag == "785" and Field(tag, content).ind2 == "7"


def _tag(relation: str) -> str:
    """The tag of a relation's field, without the indicator that some have."""
    return relation[:3]


def _with_first_number(original: RawField, followed: tuple[str, str], stale: set[str]) -> RawField | None:
    indicators, subfields = split_exactly(original[1])
    numbers = {at: value.strip() for at, (code, value) in enumerate(subfields) if code == "w"}
    first = min(numbers, default=len(subfields))
    if numbers.get(first) in followed and stale.isdisjoint(numbers.values()):
        return None
    kept = [subfield for at, subfield in enumerate(subfields) if numbers.get(at) not in (*followed, *stale)]
    return original[0], join_subfields(indicators, [*kept[:first], ("w", followed[0]), *kept[first:]])
