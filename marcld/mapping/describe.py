"""Runs the rules over a batch of records: one rule at a time, reusing the triples of fields seen before."""

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

import marcld.mapping.tags  # noqa: F401  (registers the rules)
from marcld.facts.links.fields import LINK_TAGS
from marcld.facts.record.field import PublicRecord, field_key, sides
from marcld.mapping.configured_fields import configured_rules
from marcld.mapping.rules import FIELD_RULES, READ_ELSEWHERE, RECORD_RULES, FieldHandler
from marcld.mapping.sink import Sink
from marcld.model.config import Config

# About half of a real catalogue's fields repeat a recent one: 336, 650, 710, the usual notes.
_REMEMBERED_FIELDS_OF_A_TAG = 1000


class Draft(NamedTuple):
    """A record, and the N-Triples lines said of it so far. They hold placeholders, and some repeat."""

    record: PublicRecord
    # The node of each heading, by field position.
    entities: dict[int, str]
    lines: list[str]


# A record, one of its fields, that heading's node, and the record's lines.
_Use = tuple[PublicRecord, str, str | None, list[str]]


class Describer:
    """The rules of one configuration and profile, compiled into `tag -> rule`."""

    def __init__(self, config: Config, profile: str) -> None:
        self._config = config
        self._rules = dict(sorted((FIELD_RULES[""] | FIELD_RULES.get(profile, {}) | configured_rules(config)).items()))
        self.mapped_tags = LINK_TAGS.union(self._rules, READ_ELSEWHERE[""], READ_ELSEWHERE.get(profile, ()), [""])
        self._remembered: dict[str, dict[Hashable, list[str]]] = {tag: {} for tag in self._rules}

    def describe(self, batch: list[Draft]) -> None:
        sink = Sink(self._config)
        for handler in RECORD_RULES:
            for record, _, sink.lines in batch:
                handler(record, sink)
        self.describe_fields(batch)

    def describe_fields(self, batch: list[Draft]) -> None:
        by_tag: dict[str, list[_Use]] = {tag: [] for tag in self._rules}
        for record, entities, lines in batch:
            fields = record.fields
            for position, tag in enumerate(record.tags):
                if tag in by_tag:
                    by_tag[tag].append((record, fields[position], entities.get(position), lines))
        for tag, uses in by_tag.items():
            if uses:
                self._run_rule(tag, uses)

    def _run_rule(self, tag: str, uses: list[_Use]) -> None:
        handler, context_of = self._rules[tag]
        remembered, sink = self._remembered[tag], Sink(self._config)
        if len(remembered) > _REMEMBERED_FIELDS_OF_A_TAG:
            remembered.clear()
        for record, text, entity, lines in uses:
            context = context_of(record) if context_of else None
            found = remembered.get((text, entity, context))
            if found is None:
                sink.key, sink.entity, sink.public_field = field_key(text), entity or "", text
                found = remembered[text, entity, context] = _lines_of_each_side(handler, sink, context)
            lines += found


def _lines_of_each_side(handler: FieldHandler, sink: Sink, context: Hashable) -> list[str]:
    lines: list[str] = []
    for field in sides(sink.public_field, context):
        sink.language, sink.lines = field.language, []
        handler(field, sink)
        if lines:
            # Text that is the same on both sides, such as a year, is said once.
            said, tagged = set(lines), f'"@{field.language} .\n'
            lines += [line for line in sink.lines if line.replace(tagged, '" .\n') not in said]
        else:
            lines = sink.lines
    return lines


describer = lru_cache(8)(Describer)
