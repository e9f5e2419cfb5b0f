"""Which records are versions of one record, and which version counts. docs/reference/catalog.md has the rules."""

import re
from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar

from marcld.facts.record.identity import KOHA, Identity, full_id, oai_number
from marcld.facts.record.numbers import agency_code
from marcld.facts.record.portrait import PORTRAYING_TAGS, Portrait, portrait_of
from marcld.model.facts import DELETED, LIVE
from marcld.model.record import RawField, Record

Row = TypeVar("Row", bound=Hashable)

# As much of yyyymmddhhmmssf as a 005 gives.
_STAMP = re.compile("(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9]{1,8}")
# A dirty file may give thousands of books one 001. Past this many, only equal portraits are found.
MOST_COMPARED = 50

_portrait_of = lru_cache(10_000)(portrait_of)


class Version(NamedTuple):
    """What tells a record from others that have its ID or its number."""

    source: str
    kind: str
    id: str
    state: str
    hash: str
    # Aleph or Koha, and the record's number there.
    system: str
    number: str
    oai: str
    organisation: str  # 003
    stamp: str  # 005
    # An OAI-PMH deletion, which has nothing but its identifier.
    is_notice: bool
    fields: tuple[RawField, ...]

    @classmethod
    def of(cls, record: Record, source: str, identity: Identity) -> "Version":
        fields = tuple([field for field in record.fields if field[0] in PORTRAYING_TAGS])
        first, system, number = dict(record.fields), identity.system, identity.system_number
        is_notice = not record.fields
        if is_notice and not system and oai_number(record.oai_identifier).isdigit():
            system, number = KOHA, oai_number(record.oai_identifier)
        return cls(
            source, identity.kind, full_id(source, identity.id), identity.state, identity.hash, system, number,
            record.oai_identifier, first.get("003", ""), first.get("005", ""), is_notice, fields,
        )  # fmt: skip

    @property
    def portrait(self) -> Portrait:
        return _portrait_of(self.kind, self.fields)

    @property
    def likeness(self) -> Hashable:
        """What most versions of a record have exactly alike."""
        return (self.system, self.number) if self.system else self.portrait

    @property
    def time(self) -> str:
        """The digits of a 005 that is a date."""
        found = _STAMP.match(re.sub("[^0-9]", "", self.stamp))
        return found[0] if found else ""


def are_versions(one: Version, other: Version) -> bool:
    if one.source != other.source:
        return False
    if one.is_notice or other.is_notice:
        return _deletes(one, other) if one.is_notice else _deletes(other, one)
    if one.kind != other.kind or are_numbered_apart(one, other) or are_of_two_libraries(one, other):
        return False
    if one.system and one.system == other.system:
        return True
    return one.id == other.id and (bool(one.oai and one.oai == other.oai) or _share_a_control_number(one, other))


def are_numbered_apart(one: Version, other: Version) -> bool:
    """Whether a library system holds both, as when a record was duplicated with the field that gives its ID."""
    return bool(one.system) and one.system == other.system and one.number != other.number


def are_of_two_libraries(one: Version, other: Version) -> bool:
    """Whether two records have a number in common only by chance."""
    ours, theirs = agency_code(one.organisation), agency_code(other.organisation)
    if ours == theirs:
        return False
    if one.portrait.titles and other.portrait.titles:
        return one.portrait.is_plainly_not(other.portrait)
    return bool(ours and theirs and (one.portrait.titles or other.portrait.titles))


def is_older(one: Version, other: Version) -> bool:
    """Whether the first version is known to come before the second."""
    ours, theirs = one.time, other.time
    if ours and ours == theirs:
        # A harvested deletion keeps the 005 of what it deleted, and only a harvest can tell that it is back.
        return one.state == LIVE and not one.oai and other.state == DELETED and bool(other.oai)
    return ours[: len(theirs)] < theirs[: len(ours)]


def superseded(versions: Mapping[Row, Version]) -> list[Row]:
    """Of records that came together, those that give way to a later version, or else to a hidden or deleted one."""
    losers = []
    for family in _families(versions):
        latest = versions[family[0]]
        undecided = {row for row in family if not is_older(versions[row], latest)}
        winners = {row for row in undecided if versions[row].state != LIVE} or undecided
        losers += [row for row in family if row not in winners]
    return losers


def _families(versions: Mapping[Row, Version]) -> list[list[Row]]:
    """The versions of each record, the latest first."""
    families: list[list[Row]] = []
    alike: dict[Hashable, list[Row]] = {}
    for row, version in sorted(versions.items(), key=lambda item: _recency(item[1]), reverse=True):
        likeness = version.likeness
        candidates = [alike[likeness], *families[:MOST_COMPARED]] if likeness in alike else families[:MOST_COMPARED]
        family = next((family for family in candidates if are_versions(version, versions[family[0]])), [])
        if not family:
            families.append(family)
        family.append(row)
        alike[likeness] = family
    return families


def _recency(version: Version) -> tuple[str, bool, str, str, str]:
    return version.time, not version.is_notice, version.hash, version.number, version.oai


def _deletes(notice: Version, other: Version) -> bool:
    if notice.oai == other.oai:
        return True
    if notice.system and notice.system == other.system:
        is_harvested_by_number = not other.oai or oai_number(other.oai) == oai_number(notice.oai)
        return notice.kind == other.kind and notice.number == other.number and is_harvested_by_number
    return not other.oai and (notice.kind, notice.id) == (other.kind, other.id)


def _share_a_control_number(one: Version, other: Version) -> bool:
    """A 001 is often copied with a record, so it counts only where all else agrees."""
    if agency_code(one.organisation) != agency_code(other.organisation):
        return False
    if one.portrait.titles and other.portrait.titles:
        return one.portrait.is_plainly(other.portrait)
    # The stub of a deleted record describes nothing.
    is_stub = any(version.state != LIVE and not version.portrait.titles for version in (one, other))
    return is_stub and bool(one.organisation.strip() or (one.time and other.time))
