"""Makes and undoes rulings. Each is on the disk before it is confirmed, and the graph follows it afterwards."""

import logging
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import NamedTuple

from marcld.catalog.folder import Folder, timestamp
from marcld.catalog.load import judging
from marcld.catalog.load.judging import Conflict, Precedent
from marcld.catalog.load.loading import catch_up
from marcld.catalog.reading import Snapshot
from marcld.checks.finding import Finding
from marcld.files.decisions_file import decision_of
from marcld.model.decisions import Decision
from marcld.model.errors import MarcldError
from marcld.model.rulings import AcceptedFix, Intended, MatchRuling, Remembered, Ruling, question_of
from marcld.pipeline.build import reporting_disk_errors
from marcld.store.database import Store
from marcld.store.review import rulings


class Receipt(NamedTuple):
    """What came of deciding, or of undoing."""

    done: list[Remembered]
    # Each ruling that was not taken, with the earlier one that answers its question or contradicts it.
    refused: dict[Ruling, Remembered]
    # Becomes True when the catalogue follows, and False if that is left to a load which is running.
    applied: Future[bool]


class Workbench:
    """The rulings on one catalogue. Any number of threads and processes may use them, also during a load."""

    def __init__(self, path: str | Path) -> None:
        self._folder = Folder(path)
        self._folder.database()
        self._thread = ThreadPoolExecutor(1)

    def close(self) -> None:
        """Waits until the catalogue follows what was decided here."""
        self._thread.shutdown()

    def decide(self, wanted: Iterable[Ruling], who: str) -> Receipt:
        """Takes some rulings as one act. They outrank the rows of files, but not an earlier ruling."""
        when, refused = timestamp(), {}
        with self._opened(to_write=True) as store:
            standing = rulings.standing(store)
            precedent, answers = Precedent(standing), {question_of(one.ruling): one for one in standing}
            taken = []
            for ruling in dict.fromkeys(decision_of(*one) if isinstance(one, Decision) else one for one in wanted):
                if earlier := answers.get(question_of(ruling)) or _contradicted(ruling, precedent):
                    refused[ruling] = earlier
                else:
                    answers[question_of(ruling)] = made = Remembered(0, 0, ruling, who, when)
                    precedent.rule(made)
                    taken.append(ruling)
            done = rulings.add(store, taken, who, when)
        return Receipt(done, refused, self.apply())

    def undo(self, numbers: Iterable[int], who: str) -> Receipt:
        """Takes back the rulings with these numbers. One that is undone already is not among those done."""
        with self._opened(to_write=True) as store:
            done = rulings.undo(store, numbers, who, timestamp())
        return Receipt(done, {}, self.apply())

    def apply(self) -> Future[bool]:
        """Has the catalogue follow the rulings, in the background. Deciding and undoing call it."""
        return self._thread.submit(self._catch_up)

    def _catch_up(self) -> bool:
        try:
            return catch_up(self._folder)
        except MarcldError as error:
            # Nobody need be waiting for the result.
            logging.getLogger(__name__).warning(str(error))
            raise

    @property
    def is_behind(self) -> bool:
        """Whether some rulings have yet to show in the catalogue."""
        return judging.is_behind(self._folder)

    def answers(self) -> dict[tuple[str, ...], Remembered]:
        """The standing rulings by `question_of`, oldest first. A snapshot may not follow the latest yet."""
        return {question_of(one.ruling): one for one in judging.memory_of(self._folder).standing}

    def history(self, offset: int = 0, limit: int = 100) -> list[Remembered]:
        """Standing and undone rulings, the latest first."""
        with self._opened() as store:
            return rulings.latest(store, offset, limit)

    def remembered(self) -> AbstractContextManager[Store]:
        """The rulings at one moment, for the queries of `store.review.rulings`."""
        return self._opened()

    def conflicts(self, snapshot: Snapshot) -> list[Conflict]:
        """The rows from files that rulings have set aside."""
        return judging.in_force(judging.from_files(snapshot.store), judging.memory_of(self._folder).standing)[1]

    @contextmanager
    def _opened(self, *, to_write: bool = False) -> Iterator[Store]:
        with (
            reporting_disk_errors(self._folder.path),
            rulings.opened(self._folder.workbench, to_write=to_write) as store,
        ):
            yield store


def _contradicted(ruling: Ruling, precedent: Precedent) -> Remembered | None:
    if isinstance(ruling, MatchRuling) and ruling.is_accepted:
        return precedent.against(ruling.match)
    return precedent.against(ruling) if isinstance(ruling, Decision) else None


def intended(finding: Finding) -> Intended:
    return Intended(finding.key, finding.field, finding.code.value, finding.record)


def accepted_fix(finding: Finding) -> AcceptedFix:
    """The finding's own fix. For one that the cataloguer edited, `_replace(fix=...)`."""
    return AcceptedFix(*intended(finding), finding.fix, finding.fix_record, finding.fix_replaces, finding.version)
