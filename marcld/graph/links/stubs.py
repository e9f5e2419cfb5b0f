"""Lets the parts that cite one absent host share one stub, however they spell it.

The stub is that of the part with the fullest spelling. Only citations with the same initials are compared in words.
"""

from collections import defaultdict
from collections.abc import Iterable

from marcld.facts.links.citation import HostName, read_citation
from marcld.facts.links.host_names import Wording, name_wording, word_keys, wording
from marcld.facts.record.field import field_key, first_side
from marcld.graph.links.contradictions import bodies_agree, names_a_body, patrons_agree, places_agree, subtitles_agree
from marcld.model.facts import Link
from marcld.model.links import CitedHost
from marcld.store import stubs
from marcld.store.database import Row, Store
from marcld.store.stubs import StubCitation
from marcld.text.abbreviations import TitleWord, initials
from marcld.text.folding import loose
from marcld.text.words import is_word

# A spelling that more stubs than this might share is compared with none.
_MOST_RIVALS = 60
# Among more stubs than this, a spelling is compared with those that share its rarest word.
_FEW = 20


def stub_rows(rid: int, link: Link) -> list[Row]:
    """The row for a link to a host that was not found. One with neither a title nor a number has none."""
    citation = read_citation(first_side(link.public_field))
    name = citation.name
    number = min((key for key, *_ in link.numbers), default="")
    block = initials(name_wording(name).words) or number
    # Proceedings keep their title from year to year.
    is_meeting = any(is_word("citation.meeting", word) for word in loose(citation.description).split())
    body = next(filter(names_a_body, (name.body, citation.heading, name.qualifier, name.subtitle)), "")
    host = CitedHost(
        name.title, name.series, name.subtitle, body, name.place, link.creator if citation.heading != body else "",
        number, min(link.standard_numbers, default=""), citation.location.year if is_meeting else "",
    )  # fmt: skip
    return [stubs.stub_row(rid, link.position, block, field_key(link.public_field), host)] if block else []


def share_stubs(store: Store, blocks: Iterable[str]) -> set[int]:
    """Settles whose stub each citation of these blocks leads to. Returns the records for which that changed."""
    changed: set[int] = set()
    numbers = set(blocks)
    for block in sorted(numbers):
        citing = defaultdict(list)
        for one in stubs.in_block(store, block):
            citing[one.host].append(one)
        moved = []
        for group in _groups(citing):
            members = [one for host in group.spellings for one in citing[host]]
            numbers.update([group.number, *(one.number for one in members)])
            if group.number:
                moved += [one._replace(number=group.number) for one in members if one.number != group.number]
            else:
                moved += _under_one_stub(members, "")
        stubs.save(store, moved)
        changed.update(one.rid for one in moved)
    # One number is one host, whatever it is called.
    for number in numbers - {""}:
        if members := stubs.with_number(store, number):
            stubs.save(store, moved := _under_one_stub(members, number))
            changed.update(one.rid for one in moved)
    return changed


def _under_one_stub(members: list[StubCitation], number: str) -> list[StubCitation]:
    """Those of one host's citations that do not yet lead to the fullest one's stub, as they should be."""
    fullest = min({one.host for one in members}, key=_fullest_first)
    stub = min(one.own for one in members if one.host == fullest)
    return [one._replace(shared=stub, number=number) for one in members if (one.shared, one.number) != (stub, number)]


class _AbsentHost:
    """The spellings of one host, the fullest first, and all that they say of it between them."""

    def __init__(self, host: CitedHost) -> None:
        self.spellings, self._known, self._name = [host], host, _wording(host)

    @property
    def number(self) -> str:
        return self._known.number

    def add(self, host: CitedHost) -> None:
        self.spellings.append(host)
        self._known = CitedHost(*(ours or theirs for ours, theirs in zip(self._known, host, strict=True)))
        name = _wording(host)
        fullest = [
            max(pair, key=lambda word: len(word.text)) for pair in zip(self._name.words, name.words, strict=True)
        ]
        self._name = Wording(tuple(fullest), self._name.patron or name.patron)

    def admits(self, host: CitedHost) -> bool:
        known, name = self._known, _wording(host)
        exact = [
            (getattr(known, part), getattr(host, part)) for part in ("number", "standard_number", "creator", "year")
        ]
        # Anybody may publish `Наукові записки`, so more than the title must be alike.
        is_vouched_for = any(all(pair) for pair in (*exact[:3], (known.place, host.place), (known.body, host.body)))
        is_bare = not any((known.place, known.body, host.place, host.body))
        return (
            len(name.words) == len(self._name.words)
            and all(map(TitleWord.resembles, name.words, self._name.words))
            and all(ours == theirs or not (ours and theirs) for ours, theirs in exact)
            and (is_vouched_for or is_bare or not all(map(_is_generic, self._name.words)))
            and patrons_agree(name, self._name)
            and places_agree(host.place, [known.place], [])
            and bodies_agree([host.body], [known.body], known.title)
            and subtitles_agree(host.subtitle, known.subtitle, is_serial=not host.year)
        )


def _groups(hosts: Iterable[CitedHost]) -> list[_AbsentHost]:
    groups: list[_AbsentHost] = []
    by_key: dict[str, list[_AbsentHost]] = defaultdict(list)
    for host in sorted(hosts, key=_fullest_first):
        words = _wording(host).words + wording(host.body).words
        near = groups
        if len(groups) > _FEW:
            filed = map(by_key.get, [host.number, *word_keys("", words, [host.place])])
            near = min(filter(None, filed), key=len, default=groups)
        fitting = [group for group in near if group.admits(host)] if len(near) <= _MOST_RIVALS else []
        if len(fitting) > 1:
            # Equally doubtful spellings, such as `Вісник` and `Вісник.`, still go together.
            fitting = [group for group in fitting if _plain(group.spellings[0]) == _plain(host)]
        if fitting:
            fitting[0].add(host)
        else:
            groups.append(_AbsentHost(host))
            for key in {host.number, *word_keys("", words, [host.place], to_file=True)} - {""}:
                by_key[key].append(groups[-1])
    return groups


def _wording(host: CitedHost) -> Wording:
    return name_wording(HostName(host.title, host.series))


def _plain(host: CitedHost) -> list[str]:
    return list(map(loose, host))


def _fullest_first(host: CitedHost) -> tuple[int, int, int, CitedHost]:
    letters = sum(len(word.text) for word in _wording(host).words)
    return -letters, host.count(""), -len("".join(host)), host


def _is_generic(word: TitleWord) -> bool:
    return is_word("title.generic", word.text) or is_word("body.common", word.text)
