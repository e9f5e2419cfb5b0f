"""The rules that a library adds for its own fields in the configuration file."""

from functools import partial

from marcld.facts.record.field import Field
from marcld.mapping.rules import Rule
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.model.config import Config, LocalField
from marcld.vocab.namespaces import RDFS


def configured_rules(config: Config) -> dict[str, Rule]:
    """They replace the built-in rule of their tag."""
    by_tag: dict[str, list[LocalField]] = {}
    for local in config.local_fields:
        by_tag.setdefault(local.tag, []).append(local)
    return {tag: Rule(partial(_describe, rules), None) for tag, rules in by_tag.items()}


def _describe(rules: list[LocalField], field: Field, sink: Sink) -> None:
    for rule in rules:
        if text := field.join(rule.subfields):
            subject = WORK if rule.on == "work" else INSTANCE
            if rule.node_class:
                node = sink.node(subject, f"<{rule.property}>", f"local{rule.subfields}", f"<{rule.node_class}>")
                sink.text(node, RDFS.label, text)
            else:
                sink.text(subject, f"<{rule.property}>", text)
