"""What is private in a record that is still UNIMARC. MARC 21's own list applies once it has been converted."""

import re
from dataclasses import replace
from functools import lru_cache

from marcld.model.config import Config
from marcld.model.facts import LIVE, SUPPRESSED
from marcld.model.privacy import Mark, Privacy, privacy, withheld_by_default
from marcld.model.record import Record, indicators_of, is_control, join_subfields, split_subfields
from marcld.records.unimarc.crosswalk import to_marc21
from marcld.records.unimarc.fields import carried_field
from marcld.records.unimarc.tables import row_for

_ITEM_TAGS = ("852", "899", "995", "Z30")
# A local field with one of these tags would be read with its MARC 21 meaning.
_TAKEN_TAGS = re.compile("[1-8]..|9(?:42|52|90|99)")


class UnimarcPrivacy(Privacy):
    """A configuration's names and marks, taken as UNIMARC's."""

    def __init__(self, config: Config) -> None:
        super().__init__(replace(config, publish=tuple(withheld_by_default())))
        self._converted = privacy(config)
        self._record_marks = tuple(Mark.configured(*rule) for rule in config.suppressed_when)
        self._item_tags = {*_ITEM_TAGS, *(mark.tag for mark in self._item_marks)}

    def concerns(self, tag: str, content: str) -> bool:
        if super().concerns(tag, content) or ("9" in tag[:2] and not row_for(tag)):
            return True
        return any(self._converted.concerns(*field) for field in carried_field(tag, content).fields)


@lru_cache(8)
def unimarc_privacy(config: Config) -> UnimarcPrivacy:
    return UnimarcPrivacy(config)


def as_configured(record: Record, config: Config) -> Record:
    """A converted record without what the configuration hides by UNIMARC's tags, and with its own local fields."""
    if not record.unimarc or not (config.withhold or config.items_hidden_when or config.local_fields):
        return record
    original, rules = record.unimarc.original, unimarc_privacy(config)
    fields = [
        (tag, content if is_control(tag) else rules.public_content(tag, content)) for tag, content in original.fields
    ]
    result = to_marc21(original, fields)
    assert result.unimarc
    for position, codes in result.unimarc.left_behind.copy():
        tag, content = fields[position]
        wanted = "".join(rule.subfields for rule in config.local_fields if rule.tag == tag)
        if wanted and not codes and not _TAKEN_TAGS.match(tag):
            subfields = [subfield for subfield in split_subfields(content) if subfield[0] in wanted]
            result.fields.append((tag, join_subfields(indicators_of(content), subfields)))
            result.unimarc.sources.append(position)
            result.unimarc.left_behind.remove((position, codes))
    withheld = sum(1 for (_, kept), (_, content) in zip(fields, original.fields, strict=True) if content and not kept)
    return replace(result, unimarc=result.unimarc._replace(withheld=withheld))


def is_suppressed(record: Record, config: Config) -> bool:
    """Whether the configuration hides a converted record by what its original has."""
    has_marks = bool(config.suppressed_when or config.items_hidden_when)
    return has_marks and unimarc_privacy(config).state_of(record.typed.fields) != LIVE


def standing_alone(record: Record, config: Config) -> Record:
    """A record that still hides what the configuration hides, once it is parted from its original."""
    shown = as_configured(record, config)
    if record.unimarc and (is_suppressed(record, config) or privacy(config).state_of(record.fields) == SUPPRESSED):
        return replace(shown, fields=[*shown.fields, ("STA", join_subfields("  ", [("a", "SUPPRESSED")]))])
    return shown
