"""Looks up the records that links may lead to."""

from collections.abc import Hashable
from functools import lru_cache

from marcld.facts.links.host_names import HostProfile, host_profile
from marcld.facts.record.field import PublicRecord
from marcld.graph.context import Context
from marcld.model.facts import LIVE
from marcld.store import records
from marcld.store.links import KeyHolder, key_holders

# A title or a number that more records have than this names none of them.
_MOST_CANDIDATES = 200
_REMEMBERED = 2000


class Finder:
    """Looks keys up, and remembers them: a link must be resolved again when one of them comes or goes."""

    def __init__(self, context: Context) -> None:
        self.store = context.store
        self.asked: set[str] = set()
        # The parts of one host ask the same again and again.
        self._holders = lru_cache(_REMEMBERED)(self._read_holders)
        self.record_of = lru_cache(_REMEMBERED)(self._read_record)
        self.profile_of = lru_cache(_REMEMBERED)(self._read_profile)
        # Whether a citation's words, without the part's own numbers, were found to fit a host.
        self.verdicts: dict[Hashable, bool] = {}

    def holders(self, key: str) -> list[KeyHolder]:
        self.asked.add(key)
        return self._holders(key)

    def _read_holders(self, key: str) -> list[KeyHolder]:
        found = key_holders(self.store, key, _MOST_CANDIDATES + 1)
        if len(found) > _MOST_CANDIDATES:
            # Which rows came first is chance, so none of them may count.
            return [found[0]._replace(rid=-at, id="…", state=LIVE, rank=0) for at in (1, 2)]
        return found

    def _read_record(self, rid: int) -> PublicRecord:
        body = records.body(self.store, rid)
        return body.record if body else PublicRecord(" " * 24, [], "")

    def _read_profile(self, rid: int) -> HostProfile:
        return host_profile(self.record_of(rid))


def is_crowd(holders: list[KeyHolder]) -> bool:
    """Whether these only stand for the too many records that have a key."""
    return bool(holders) and holders[0].rid < 0
