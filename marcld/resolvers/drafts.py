"""A draft MARC 21 authority record for a heading that no authority has."""

from datetime import date

from marcld.facts.decisions import match_key
from marcld.facts.headings.forms import HEADING_TAGS, NAME_CODES, heading_keys, read_heading
from marcld.facts.headings.uniform_titles import WORK_CODES, non_filing
from marcld.facts.packing import hash_key
from marcld.facts.record.field import Field, sides, tag_of
from marcld.model.config import Config
from marcld.model.facts import AGENT_KINDS
from marcld.model.record import RawField, Record, join_subfields, split_subfields
from marcld.resolvers.headings import Entry
from marcld.store import records
from marcld.store.database import Store
from marcld.text.punctuation import trim, trim_name

# New, and incomplete.
_LEADER = "00000nz  a2200000o  4500"
_TERM_TAGS = {"event": "47", "temporal": "48", "topic": "50", "occupation": "50", "place": "51", "genre": "55"}


class Drafter:
    def __init__(self, store: Store, config: Config) -> None:
        self._store, self._config = store, config
        self._drafted: set[int] = set()

    def draft(self, entry: Entry) -> Record | None:
        """A heading's draft. None if it has an identifier, an authority, or subdivisions, which get their own."""
        form = entry.form
        # The other side of an 880 pair may stand alone in other records, and needs no second draft.
        keys = {hash_key(f"{key}|{form.dates}") for key in heading_keys(form)}
        if form.kind == "complex" or entry.is_on_file or entry.question.heading.identifiers or keys <= self._drafted:
            return None
        self._drafted |= keys
        return _draft(entry, self._store, self._config)


def _draft(entry: Entry, store: Store, config: Config) -> Record | None:
    form = entry.form
    if form.kind in _TERM_TAGS:
        written = [(_TERM_TAGS[form.kind], join_subfields("  ", [("a", label)])) for label in entry.question.labels]
    else:
        written = [_access_point(side, form.kind) for side in _source_field(entry, store)]
    # An 880 that is miscoded may have none of the subfields of a name.
    written = [(ending, content) for ending, content in written if split_subfields(content)]
    if not written:
        return None
    year = records.link_target(store, entry.sample_rid).years[0]
    is_name = form.kind in (*AGENT_KINDS, "work", "place")
    # An established heading, at the preliminary level; what the heading cannot tell is left uncoded.
    coded = f"{date.today():%y%m%d}|| a||||{'a' if is_name else 'b'}ab|{'':10}|| a|d{'':4} d"
    fields: list[RawField] = [("001", entry.key), ("008", coded)]
    if config.organisation:
        fields.append(("040", join_subfields("  ", [("a", config.organisation), ("c", config.organisation)])))
    fields += [(("4" if at else "1") + ending, content) for at, (ending, content) in enumerate(written)]
    if entry.sample_title:
        citation = f"{entry.sample_title}, {year}" if year else entry.sample_title
        fields.append(("670", join_subfields("  ", [("a", citation)])))
    return Record(_LEADER, fields)


def _source_field(entry: Entry, store: Store) -> list[Field]:
    """A label has lost its subfields, so they are taken from a record."""
    for field in records.bodies(store, [entry.sample_rid])[entry.sample_rid].record.fields:
        if tag_of(field) in HEADING_TAGS and any(
            match_key(stored.form) == match_key(entry.form) for stored in read_heading(field)
        ):
            return sides(field)
    return []


def _access_point(field: Field, kind: str) -> tuple[str, str]:
    ending = field.tag[1:]
    subfields, is_title = [], ending == "30"
    for code, value in field.subfields:
        is_title = is_title or code == "t"
        if code in "vxyz" or (is_title and kind != "work"):
            break
        if code in (WORK_CODES if is_title else NAME_CODES[ending]):
            subfields.append((code, value))
    if subfields:
        subfields[-1] = subfields[-1][0], (trim_name if kind == "person" else trim)(subfields[-1][1])
    if kind == "jurisdiction" and len(subfields) == 1:
        return "51", join_subfields("  ", subfields)
    if ending == "30":
        skipped = field.ind2 if field.tag == "830" else field.ind1
        return ending, join_subfields(f" {non_filing(skipped)}", subfields)
    return ending, join_subfields(field.ind1 + " ", subfields)
