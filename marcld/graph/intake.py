"""Turns records into rows of the store."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, filterfalse

from marcld.facts.authorities.reading import FiledAuthority
from marcld.facts.extract import RecordFacts, facts_of, faults_of
from marcld.facts.headings.forms import PackedHeading
from marcld.facts.headings.meeting import credits_of
from marcld.facts.links.fields import RecordSource
from marcld.facts.packing import hash_key, pack
from marcld.facts.record.body import pack_body
from marcld.facts.record.edition import edition_keys
from marcld.facts.record.identity import full_id
from marcld.facts.record.version import Version
from marcld.graph.context import Context
from marcld.graph.works.meeting import evidence_keys
from marcld.mapping.describe import describer
from marcld.model.config import MarkRule
from marcld.model.facts import WorkEvidence
from marcld.model.findings import Fault
from marcld.model.privacy import privacy
from marcld.model.record import Record, Unreadable, line_notation
from marcld.store import versions
from marcld.store.database import Row, Store
from marcld.store.records import add_failures, pack_faults
from marcld.store.review import typed_fields

_APPENDED = ("record", "body", "fault", "link", "version", "authority", "typed_field")
_SORTED = ("number", "form", "form_key", "use", "claim", "claim_key", "edition_key", "credit", "edge", "authority_key")
_REMEMBERED_FORMS = 150_000


@dataclass
class Intake:
    """The rows of one batch, by table."""

    rows: dict[str, list[Row]] = field(default_factory=lambda: {table: [] for table in _APPENDED + _SORTED})
    failures: list[Unreadable] = field(default_factory=list)
    unmapped: Counter[str] = field(default_factory=Counter)
    withheld: int = 0
    repaired: int = 0
    unimarc: int = 0
    profiles: Counter[str] = field(default_factory=Counter)
    marks: set[MarkRule] = field(default_factory=set)
    code_pages: dict[str, str] = field(default_factory=dict)

    def save(self, store: Store) -> None:
        add_failures(store, self.failures)
        for table in _APPENDED:
            store.insert(table, self.rows[table])
        for table in _SORTED:
            store.stage(table, self.rows[table])


def take_in(context: Context, records: Iterable[tuple[int, str, Record | Unreadable]]) -> Intake:
    """The rows of some records. Each comes with the `rid` that it is to have, and its source."""
    intake, rids, readable = Intake(), [], []
    home_of = cache(lambda source: RecordSource(source, context.sources, context.config))
    for rid, source, record in records:
        if isinstance(record, Unreadable):
            intake.failures.append(record)
        else:
            rids.append(rid)
            readable.append((record, home_of(source)))
    found, forms = facts_of(readable, context.annotator)
    numbered = list(zip(rids, found, strict=True))
    for rid, one in numbered:
        _add_record(intake, rid, one)
    _add_evidence(intake, [(rid, one, one.evidence) for rid, one in numbered if one.evidence], context.keeps_uses)
    for rid, one in numbered if context.keeps_versions else ():
        intake.rows["version"].append(versions.row_of(rid, Version.of(one.record, one.home.source, one.identity)))
    for rid, one in numbered if context.keeps_faults else ():
        if faults := faults_of(one):
            intake.rows["fault"].append((rid, pack_faults([_with_field(fault, one.record) for fault in faults])))
        if one.record.unimarc:
            intake.rows["typed_field"].append(typed_fields.row_of(rid, one.record.unimarc))
    _add_new_forms(intake, forms, context)
    _count_fields(intake, [one for one in found if one.evidence], context)
    intake.marks = privacy(context.config).rules_matching(record for record, _ in readable)
    intake.unimarc = sum([bool(record.unimarc) for record, _ in readable])
    return intake


def _add_record(intake: Intake, rid: int, found: RecordFacts) -> None:
    rows, identity, public, record = intake.rows, found.identity, found.public, found.record
    source, title = found.home.source, found.title.labels[0][0] if found.title.labels else ""
    identifier = full_id(source, identity.id)
    if found.filed:
        title = found.filed.label
        _add_authority(intake, rid, source, found.filed)
    rows["record"].append(
        (rid, source, identity.kind, identifier, identifier, identity.hash, identity.state, record.file, record.number,
         title, identity.system, identity.system_number, pack(tuple(found.link_target)))
    )  # fmt: skip
    rows["number"] += [(key, rid, rank) for key, rank in found.keys.items()]
    if found.faults and record.faults:
        intake.repaired += 1
    if found.links:
        rows["link"].append((rid, pack([tuple(link) for link in found.links])))
    if found.evidence or found.links:
        headings = {position: stored.id for position, stored in found.headings.items()}
        rows["body"].append((rid, pack_body(public, headings)))


def _add_authority(intake: Intake, rid: int, source: str, filed: FiledAuthority) -> None:
    intake.rows["authority_key"] += [(hash_key(key), rid, place) for key, place in filed.keys]
    intake.withheld += filed.withheld
    if authority := filed.authority:
        intake.rows["authority"].append((rid, authority.kind, source, authority.is_reserved, pack(tuple(authority))))


def _add_evidence(intake: Intake, live: list[tuple[int, RecordFacts, WorkEvidence]], keeps_uses: bool) -> None:
    rows = intake.rows
    rows["claim"] += [(rid, evidence.creator, pack(tuple(evidence))) for rid, _, evidence in live]
    for rid, one, evidence in live:
        names = one.creator.short_names if one.creator else ()
        rows["claim_key"] += [(key, rid) for key in evidence_keys(evidence, names)]
    for rid, one, evidence in live:
        rows["edition_key"] += [(hash_key(key), rid) for key in edition_keys(one.public, evidence)]
    rows["edge"] += [(rid, form, relation, False) for rid, one, _ in live for form, relation in one.related_works]
    if keeps_uses:
        rows["use"] += [(stored.id, rid) for rid, one, _ in live for stored in one.headings.values()]
    for rid, one, evidence in live:
        if persons := one.credited:
            rows["credit"] += [credit[:-1] for credit in credits_of(rid, evidence, persons)]


def _count_fields(intake: Intake, described: list[RecordFacts], context: Context) -> None:
    intake.withheld += sum([one.withheld for one in described])
    for profile in {one.public.profile for one in described}:
        alike = [one for one in described if one.public.profile == profile]
        is_mapped = describer(context.config, profile).mapped_tags.__contains__
        intake.profiles[profile] += len(alike)
        tags = [one.public.tags for one in alike if not one.record.unimarc]
        intake.unmapped.update(filterfalse(is_mapped, chain.from_iterable(tags)))
        for one in alike:
            if conversion := one.record.unimarc:
                intake.unmapped.update(conversion.not_carried([is_mapped(tag) for tag in one.public.tags]))


def _add_new_forms(intake: Intake, forms: dict[int, PackedHeading], context: Context) -> None:
    given = context.given_forms
    if len(given) > _REMEMBERED_FORMS:
        given.clear()
    for form, stored in forms.items():
        if form not in given:
            add_form(intake.rows, stored, keeps_uses=context.keeps_uses)
    given.update(forms)


def add_form(rows: dict[str, list[Row]], stored: PackedHeading, *, keeps_uses: bool) -> None:
    rows["form"].append((stored.id, stored.evidence is not None, stored.packed))
    rows["form_key"] += [(key, stored.id) for key in stored.keys]
    if stored.evidence:
        rows["claim"].append((stored.id, stored.evidence.creator, pack(tuple(stored.evidence))))
        rows["claim_key"] += [(key, stored.id) for key in evidence_keys(stored.evidence, stored.form.short_names)]
    if keeps_uses:
        rows["use"] += [(part, stored.id) for part in stored.form.parts]


def _with_field(fault: Fault, record: Record) -> Fault:
    """Adds the field as written, and the one that the fix would replace."""
    details = dict(fault.details)
    fields = record.written_fields
    if 0 <= fault.position < len(fields):
        details["field"] = line_notation(*fields[fault.position])
    if fault.fix and fault.fix.position >= 0:
        details["replaced"] = line_notation(*fields[fault.fix.position])
    return fault._replace(details=details)
