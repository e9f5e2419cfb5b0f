"""Warnings of settings that have no effect. They are not refused, since an earlier release took them."""

import re
from collections.abc import Iterator

from marcld.mapping.describe import describer
from marcld.messages import say
from marcld.model.config import Config, MarkRule
from marcld.model.privacy import WITHHELD_OF_THE_LIVING, WITHHELD_SUBFIELDS, meant_tag, privacy, withheld_by_default
from marcld.model.record import is_control

_NEEDS = {"id_prefix": "id_field", "new_id_prefix": "id_field", "hidden_items_hide_record": "items_hidden_when"}


def idle_settings(config: Config) -> Iterator[str]:
    """A warning for each setting that can have no effect, whatever the records are."""
    for name in config.withhold:
        tag, _, code = name.partition("$")
        if not _can_be_field(meant_tag(tag).replace("X", "1")) or (code and is_control(tag)):
            yield say("idle.no_such_field", key="withhold", name=name)
    for name in config.publish:
        if cause := _why_not_let_in(name, config):
            yield say(cause, name=name)
    for key, tag in dict.fromkeys((key, rule[0]) for key, rule in _mark_rules(config)):
        if not _can_be_field(meant_tag(tag)):
            yield say("idle.no_such_field", key=key, name=tag)
    withheld = privacy(config).withheld
    for rule in config.local_fields:
        if not _can_be_field(rule.tag) or is_control(rule.tag):
            yield say("idle.no_such_field", key="field", name=rule.tag)
        elif rule.tag in withheld or all(f"{rule.tag}${code}" in withheld for code in rule.subfields):
            yield say("idle.rule_withheld", name=rule.tag)
    if config.id_field and not _can_be_field(config.id_field.partition("$")[0]):
        yield say("idle.no_such_field", key="id_field", name=config.id_field)
    for key, needed in _NEEDS.items():
        if getattr(config, key) != getattr(Config, key) and not getattr(config, needed):
            yield say("idle.needs", key=key, needed=needed)


def unmatched_marks(config: Config, matched: set[MarkRule]) -> Iterator[str]:
    """A warning for each configured mark that no record of a whole catalogue has."""
    for key, rule in _mark_rules(config):
        tag, code, value = rule
        if rule not in matched and _can_be_field(meant_tag(tag)):
            yield say("idle.unmatched", key=key, name=tag if is_control(tag) else f"{tag}${code}", value=value)


def _mark_rules(config: Config) -> list[tuple[str, MarkRule]]:
    return [(key, rule) for key in ("suppressed_when", "items_hidden_when") for rule in getattr(config, key)]


def _can_be_field(tag: str) -> bool:
    """Whether a tag is three digits, or starts with a letter as Aleph's do. The leader is no field."""
    return bool(re.fullmatch("[0-9]{3}|[A-Z][A-Z0-9]{2}", tag)) and tag not in ("LDR", "000")


def _why_not_let_in(name: str, config: Config) -> str:
    tag, withheld = name.partition("$")[0], privacy(config).withheld
    if "X" in tag:
        return "idle.publish_wildcard"
    if name in withheld or (tag in withheld and tag not in withheld_by_default() - set(config.publish)):
        return "idle.publish_withheld"
    if name in WITHHELD_OF_THE_LIVING:
        return ""
    if name not in withheld_by_default():
        has_private_parts = tag in WITHHELD_SUBFIELDS or tag in withheld_by_default()
        return "idle.publish_inexact" if has_private_parts else "idle.publish_public"
    return "" if tag in describer(config, config.profile or "ua").mapped_tags else "idle.publish_unmapped"
