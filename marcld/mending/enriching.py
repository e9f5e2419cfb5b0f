"""Adds the accepted matches to a record's headings as $0 and $1, where `facts.headings.forms` will read them."""

from collections.abc import Mapping

from marcld.checks.idle_rows import IdleRows
from marcld.facts.authorities.numbers import numbered
from marcld.facts.decisions import Annotator
from marcld.facts.headings.forms import HEADING_TAGS, PackedHeading, read_heading
from marcld.facts.links.fields import RecordSource
from marcld.facts.record.field import has_subfield, tag_of
from marcld.facts.record.identity import KOHA, identify
from marcld.facts.record.public import normalised, public_record
from marcld.mending.editing import editable_field, with_fields, written_fields
from marcld.model.config import Config
from marcld.model.decisions import Judgements, Match, RowPlace
from marcld.model.facts import AGENT_KINDS, BIBLIOGRAPHIC, LIVE, HeadingForm
from marcld.model.record import RawField, Record, join_subfields, split_exactly


class Enricher:
    def __init__(self, rows: Mapping[Match, RowPlace], config: Config) -> None:
        self.idle = IdleRows(rows)
        # The graph's own annotator decides, so that `enrich` and `convert --matches` cannot disagree.
        self._annotator = Annotator(Judgements(matches=tuple(rows)))
        self._config = config

    def enriched(self, record: Record) -> Record:
        identity = identify(record, self._config)
        if (identity.kind, identity.state) != (BIBLIOGRAPHIC, LIVE):
            return record
        is_koha = identity.system == KOHA
        # A heading with its new $0 may have a row of its own, which a second run would otherwise find.
        while (result := self._once(record, is_koha)) is not record:
            record = result
        return record

    def _once(self, record: Record, is_koha: bool) -> Record:
        fields, home = written_fields(record), RecordSource("", (), self._config)
        agency = "".join(record.values("003")[:1])
        for position, public_field in enumerate(public_record(record, normalised(record), self._config, []).fields):
            if tag_of(public_field) in HEADING_TAGS:
                read = numbered(read_heading(public_field), public_field, home, is_koha=is_koha, agency=agency)
                read = self._annotator.forms(read)
                self.idle.see(heading.form for heading in read)
                forms = _identifiable(read, public_field)
                if field := _with_identifiers(record, position, tag_of(public_field), forms):
                    fields[position] = field
        return with_fields(record, fields)


def _identifiable(forms: tuple[PackedHeading, ...], public_field: str) -> list[HeadingForm]:
    """The matched forms, but for subdivisions: MARC has no way to give one of those an identifier."""
    if not any(stored.form.matched for stored in forms):
        return []
    whole = forms[-1].form
    components = forms[: len(forms) - len(whole.parts)] if whole.kind == "complex" else forms[:-1]
    if not has_subfield(public_field, "at"):
        return [whole] if whole.kind == "complex" and whole.matched else []
    return [form for form in (*(stored.form for stored in components), whole) if form.matched]


def _with_identifiers(record: Record, position: int, tag: str, forms: list[HeadingForm]) -> RawField | None:
    if not forms:
        return None
    own_tag, content = editable_field(record, position)
    indicators, subfields = split_exactly(content)
    codes = [code if value.strip() else " " for code, value in split_exactly(record.fields[position][1])[1]]
    # From the right, so that each place is still where it was found.
    for form in reversed(forms):
        ends = "t" if form.kind in AGENT_KINDS else ""
        if tag.startswith("6") and form.kind != "complex":
            ends += "vxyz"
        place = next((at for at, code in enumerate(codes) if code in ends), len(codes))
        new = sorted(("1" if uri in form.things else "0", uri) for uri in form.matched)
        subfields[place:place] = [subfield for subfield in new if subfield not in subfields]
    changed = join_subfields(indicators, subfields)
    return (own_tag, changed) if changed != content else None
