"""Runs the rules over a batch of records: one rule at a time, reusing the triples of fields seen before."""

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

import marcld.mapping.tags  # noqa: F401  (registers the rules)
from marcld.facts.links.fields import LINK_TAGS
from marcld.facts.record.field import PARALLEL, Field, PublicRecord, field_key, sides
from marcld.mapping.configured_fields import configured_rules
from marcld.mapping.rules import FIELD_RULES, HEADING_PROPERTIES, READ_ELSEWHERE, RECORD_RULES, Rule
from marcld.mapping.sink import WORK, Sink
from marcld.model.config import Config

# About half of a real catalogue's fields repeat a recent one: 336, 650, 710, the usual notes.
_REMEMBERED_FIELDS_OF_A_TAG = 1000


class Description(NamedTuple):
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
        self.mapped_tags = LINK_TAGS.union(
            self._rules, HEADING_PROPERTIES, READ_ELSEWHERE[""], READ_ELSEWHERE.get(profile, ()), [""]
        )
        self._remembered: dict[str, dict[Hashable, list[str]]] = {tag: {} for tag in self._rules}

    def describe(self, batch: list[Description]) -> None:
        sink = Sink(self._config)
        for handler in RECORD_RULES:
            for record, _, sink.lines in batch:
                handler(record, sink)
        self.describe_fields(batch)

    def describe_fields(self, batch: list[Description]) -> None:
        by_tag: dict[str, list[_Use]] = {tag: [] for tag in self._rules}
        for record, entities, lines in batch:
            fields = record.fields
            for position, tag in enumerate(record.tags):
                if tag in by_tag:
                    by_tag[tag].append((record, fields[position], entities.get(position), lines))
                elif position in entities and tag in HEADING_PROPERTIES:
                    lines.append(f"{WORK} {HEADING_PROPERTIES[tag]} {entities[position]} .\n")
        for tag, uses in by_tag.items():
            if uses:
                self._run_rule(tag, uses)

    def _run_rule(self, tag: str, uses: list[_Use]) -> None:
        rule, remembered, sink = self._rules[tag], self._remembered[tag], Sink(self._config)
        handler, context_of = rule
        if len(remembered) > _REMEMBERED_FIELDS_OF_A_TAG:
            remembered.clear()
        for record, text, entity, lines in uses:
            context = context_of(record) if context_of else None
            key = (text, entity, context) if entity or context_of else text
            found = remembered.get(key)
            if found is None:
                sink.start_field(field_key(text))
                sink.entity, sink.public_field, sink.lines = entity or "", text, []
                if PARALLEL in text:
                    _run_on_each_side(rule, text, sink, context)
                else:
                    handler(Field(tag, text[3:], "", context), sink)
                found = remembered[key] = sink.lines
            lines += found


def _run_on_each_side(rule: Rule, public_field: str, sink: Sink, context: Hashable) -> None:
    lines: dict[str, None] = {}
    for field in sides(public_field):
        field.context, sink.language, sink.lines = context, field.language, []
        rule.handler(field, sink)
        # Text that is the same on both sides, such as a year, is said once.
        tag_ending = f'"@{field.language} .\n'
        lines |= {line: None for line in sink.lines if line.replace(tag_ending, '" .\n') not in lines}
    sink.language, sink.lines = "", list(lines)


@lru_cache(8)
def describer(config: Config, profile: str) -> Describer:
    return Describer(config, profile)
