"""Counts what became of the records and their fields."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from marcld.checks.finding import worded
from marcld.checks.record_checks import unreadable_records
from marcld.graph.intake import Intake
from marcld.model.config import Config
from marcld.model.facts import BIBLIOGRAPHIC, LIVE
from marcld.model.summary import Summary
from marcld.store import records
from marcld.store.database import Store

_FAILURES_SHOWN = 10


@dataclass
class Tally:
    copies: int = 0
    withheld: int = 0
    repaired: int = 0
    unmapped: Counter[str] = field(default_factory=Counter)
    profiles: Counter[str] = field(default_factory=Counter)
    messages: list[str] = field(default_factory=list)

    def add(self, intake: Intake) -> None:
        self.withheld += intake.withheld
        self.repaired += intake.repaired
        self.unmapped += intake.unmapped
        self.profiles += intake.profiles

    def profile_advice(self, config: Config) -> list[str]:
        if config.profile or len(self.profiles) < 2:
            return []
        return [
            f"The `ua` profile was applied to the {self.profiles['ua']:,} records whose 040 $b is ukr. "
            "If all the records follow the Ukrainian guide, add --profile ua."
        ]

    def summary(self, store: Store, config: Config) -> Summary:
        skipped = Counter({"duplicate": self.copies})
        for kind, state, count in records.counts(store):
            skipped[kind if state == LIVE else state] += count
        converted, failed = skipped.pop(BIBLIOGRAPHIC, 0), records.failure_count(store)
        messages = [*self.messages, *failure_messages(store, failed), *self.profile_advice(config)]
        return Summary(
            read=converted + skipped.total() + failed,
            converted=converted,
            skipped=skipped.total(),
            failed=failed,
            skipped_by_reason=dict((+skipped).most_common()),
            unmapped=dict(sorted(self.unmapped.items(), key=lambda item: (-item[1], item[0]))),
            withheld=self.withheld,
            repaired=self.repaired,
            messages=tuple(messages),
        )


def failure_messages(store: Store, failed: int) -> list[str]:
    findings = [worded(*found, "en") for found in islice(unreadable_records(store), _FAILURES_SHOWN)]
    messages = [found.message + (f" (Its ID is {found.record}.)" if found.record else "") for found in findings]
    if failed > len(messages):
        messages.append(f"{failed - len(messages):,} more records could not be read. `marcld check` lists them all.")
    return messages
