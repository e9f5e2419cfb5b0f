"""Counts what became of the records and their fields."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TypeVar

from marcld.checks.finding import worded
from marcld.checks.record_checks import unreadable_records
from marcld.graph.intake import Intake
from marcld.messages import current_language, say
from marcld.model.config import Config, MarkRule
from marcld.model.errors import InputError
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC, LIVE
from marcld.model.summary import Summary
from marcld.pipeline.idle_settings import idle_settings, unmatched_marks
from marcld.records.reading import Gaps
from marcld.store import records
from marcld.store.database import Store
from marcld.store.records import RecordCount

AnySummary = TypeVar("AnySummary", bound=Summary)

_FAILURES_SHOWN = 10


@dataclass
class Tally:
    """The counts of a run that the store does not hold."""

    # The records that were read and not kept, by the reason.
    dropped: Counter[str] = field(default_factory=Counter)
    # Those that a catalogue refused, which count as failed.
    refused: int = 0
    withheld: int = 0
    repaired: int = 0
    unimarc: int = 0
    unmapped: Counter[str] = field(default_factory=Counter)
    profiles: Counter[str] = field(default_factory=Counter)
    messages: list[str] = field(default_factory=list)
    gaps: Gaps = field(default_factory=Gaps)
    # The configured marks that the records had, and whether those were the whole catalogue.
    marks: set[MarkRule] = field(default_factory=set)
    has_seen_all: bool = False
    # One message for each code page that was guessed.
    code_pages: dict[str, str] = field(default_factory=dict)

    def add(self, intake: Intake) -> None:
        self.withheld += intake.withheld
        self.repaired += intake.repaired
        self.unimarc += intake.unimarc
        self.unmapped += intake.unmapped
        self.profiles += intake.profiles
        self.marks |= intake.marks
        self.code_pages = intake.code_pages | self.code_pages

    def account(self, store: Store, counts: list[RecordCount]) -> Summary:
        """What became of the records that were read, given those that were kept."""
        skipped = self.dropped.copy()
        for kind, state, count in counts:
            skipped[kind if state == LIVE else state] += count
        converted, failed = skipped.pop(BIBLIOGRAPHIC, 0), records.failure_count(store)
        messages = [*self.messages, *self.code_pages.values(), *_first_failures(store)]
        if failed > _FAILURES_SHOWN:
            messages.append(say("intake.more_failures", count=failed - _FAILURES_SHOWN))
        failed += self.refused
        return Summary(
            read=converted + skipped.total() + failed,
            converted=converted,
            skipped=skipped.total(),
            failed=failed,
            skipped_by_reason=dict((+skipped).most_common()),
            messages=tuple(messages),
            unimarc=self.unimarc,
        )

    def with_fields(self, summary: AnySummary, config: Config) -> AnySummary:
        """The summary, and what became of the fields of the records that were described."""
        is_mixed = len(self.profiles) > 1 and not config.profile
        advice = [say("intake.mixed_profiles", count=self.profiles["ua"])] if is_mixed else []
        advice += idle_settings(config)
        advice += unmatched_marks(config, self.marks) if self.has_seen_all else ()
        return replace(
            summary,
            unmapped=dict(sorted(self.unmapped.items(), key=lambda item: (-item[1], item[0]))),
            withheld=self.withheld,
            repaired=self.repaired,
            messages=(*summary.messages, *advice),
        )


def with_authorities(summary: AnySummary, published: int) -> AnySummary:
    """The summary once it is known how many of its authority records are published."""
    skipped = Counter(summary.skipped_by_reason)
    published = min(published, skipped[AUTHORITY])
    skipped[AUTHORITY] -= published
    withheld = [say("authority.withheld", count=skipped[AUTHORITY])] if skipped[AUTHORITY] else []
    return replace(
        summary,
        converted=summary.converted + published,
        skipped=summary.skipped - published,
        skipped_by_reason=dict((+skipped).most_common()),
        authorities=published,
        messages=(*summary.messages, *withheld),
    )


def nothing_read(store: Store) -> InputError:
    return InputError(" ".join([say("intake.nothing_read"), *_first_failures(store)[:1]]))


def _first_failures(store: Store) -> list[str]:
    findings = [worded(*found, current_language()) for found in islice(unreadable_records(store), _FAILURES_SHOWN)]
    return [
        say("intake.failure_with_id", failure=found.message, record=found.record) if found.record else found.message
        for found in findings
    ]
