"""The register of mapping rules. Each module of `mapping.tags` fills it when imported."""

from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeAlias

from marcld.facts.record.field import Field, PublicRecord
from marcld.mapping.sink import Sink

FieldHandler: TypeAlias = Callable[[Field, Sink], object]
RecordHandler: TypeAlias = Callable[[PublicRecord, Sink], None]


class Rule(NamedTuple):
    handler: FieldHandler
    context: Callable[[PublicRecord], Hashable] | None


# By profile and tag. The rules of the profile "" hold for every record.
FIELD_RULES: dict[str, dict[str, Rule]] = {"": {}}
RECORD_RULES: list[RecordHandler] = []
# Tags that have no rule of their own because another step reads them. They do not count as unmapped.
READ_ELSEWHERE: dict[str, set[str]] = {"": set()}


def handles(
    *tags: str, context: Callable[[PublicRecord], Hashable] | None = None, profile: str = ""
) -> Callable[[FieldHandler], FieldHandler]:
    """Register the rule for some tags. It runs on the field and then on each of its 880s.

    Its triples are reused for equal fields, so it may depend only on the field, on the sink, and on
    what `context` says of the record, which it finds in `field.context`.
    """

    def register(handler: FieldHandler) -> FieldHandler:
        rules = FIELD_RULES.setdefault(profile, {})
        for tag in tags:
            if tag in rules:
                raise ValueError(f"two rules for {tag}")
            rules[tag] = Rule(handler, context)
        return handler

    return register


def handles_record(*tags: str) -> Callable[[RecordHandler], RecordHandler]:
    """Register a rule that reads several fields together. It runs on every record, so keep it quick."""

    def register(handler: RecordHandler) -> RecordHandler:
        RECORD_RULES.append(handler)
        read_elsewhere(*tags)
        return handler

    return register


def read_elsewhere(*tags: str, profile: str = "") -> None:
    READ_ELSEWHERE.setdefault(profile, set()).update(tags)
