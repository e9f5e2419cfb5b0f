"""Records in, their facts out: all that the steps across records need, and the public record to describe later.

Each step is done for many records before the next begins. The processor then keeps one step's
code in its caches, which is nearly twice as fast as taking each record through all the steps.
"""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from marcld.facts.authorities.numbers import may_cite, numbered
from marcld.facts.authorities.reading import FiledAuthority, file_authority
from marcld.facts.decisions import Annotator
from marcld.facts.headings.forms import HEADING_TAGS, PackedHeading, read_heading, store
from marcld.facts.headings.meeting import stands_for_many
from marcld.facts.headings.variants import variants_of
from marcld.facts.links.fields import RecordSource, links_of
from marcld.facts.links.host_names import abbreviation_keys
from marcld.facts.links.targets import OWN_NUMBER, host_title_keys, keys_of, link_target_of
from marcld.facts.record.field import PublicRecord
from marcld.facts.record.identity import KOHA, Identity, full_id, identify
from marcld.facts.record.public import normalised, public_record
from marcld.facts.value_faults import value_faults
from marcld.facts.works.evidence import record_evidence
from marcld.facts.works.relations import relation_between_works
from marcld.facts.works.titles import TitleProper
from marcld.model import facts
from marcld.model.config import Config
from marcld.model.facts import HeadingForm, Link, LinkTarget, WorkEvidence
from marcld.model.findings import Code, Fault
from marcld.model.record import Record
from marcld.records.unimarc.privacy import as_configured

_CREDITING_TAGS = ("100", "700")


@dataclass(slots=True)
class RecordFacts:
    """All that one record tells, before any other is looked at."""

    record: Record
    home: RecordSource
    identity: Identity
    public: PublicRecord
    faults: list[Fault]
    title: TitleProper
    # What links may look up, each with its rank.
    keys: dict[str, int]
    citation: str
    links: list[Link] = field(default_factory=list)
    # The form of each heading, by field position.
    headings: dict[int, PackedHeading] = field(default_factory=dict)
    # Only a live bibliographic record gives evidence of a work.
    evidence: WorkEvidence | None = None
    creator: HeadingForm | None = None
    host_titles: list[str] = field(default_factory=list)
    filed: FiledAuthority | None = None

    @property
    def link_target(self) -> LinkTarget:
        return link_target_of(self.public, self.host_titles, self.creator, self.citation, self.keys)

    @property
    def related_works(self) -> list[tuple[int, str]]:
        """(form of a work, RDA property) for each work that a 7XX relates this one to."""
        public = self.public
        return [
            (heading.id, relation)
            for at, heading in self.headings.items()
            if heading.evidence and public.tags[at][0] == "7" and self.evidence
            if (relation := relation_between_works(self.evidence, heading.evidence, public.fields[at]))
        ]

    @property
    def credited(self) -> dict[int, HeadingForm]:
        """The persons who had a hand in the book, by the IDs of their forms."""
        named = [heading for at, heading in self.headings.items() if self.public.tags[at] in _CREDITING_TAGS]
        return {heading.id: heading.form for heading in named if heading.form.kind == "person"}

    @property
    def withheld(self) -> int:
        """How many whole fields were kept out on purpose."""
        unconverted = self.record.unimarc.withheld if self.record.unimarc else 0
        if all(self.public.fields):
            return unconverted
        pairs = zip(self.public.fields, self.record.fields, strict=False)
        return unconverted + len([tag for kept, (tag, _) in pairs if not kept and tag != "880"])


def facts_of(
    records: list[tuple[Record, RecordSource]], annotator: Annotator
) -> tuple[list[RecordFacts], dict[int, PackedHeading]]:
    """The facts of each record, and every form that they use, components included."""
    found = _identified(records)
    current = [one for one in found if one.identity.state == facts.LIVE]
    for one in current:
        if one.identity.kind not in (facts.AUTHORITY, facts.OTHER):
            one.links = links_of(one.public, one.record.fields, one.identity.kind, one.home, one.faults)
    described = [one for one in current if one.identity.kind == facts.BIBLIOGRAPHIC]
    forms = _read_headings(described, annotator)
    for one in described:
        evidence = record_evidence(one.public, one.title, one.headings)
        one.evidence = annotator.with_verdicts(evidence, full_id(one.home.source, one.identity.id), one.identity.hash)
        one.creator = forms[evidence.creator].form if evidence.creator else None
    for one in described:
        one.host_titles = host_title_keys(one.public, one.title)
        for key in one.host_titles if one.public.leader[7] != "a" else ():
            one.keys[f"title {key}"] = OWN_NUMBER
        if one.host_titles:
            one.keys.update(dict.fromkeys(abbreviation_keys(one.public, one.host_titles[0]), OWN_NUMBER))
    for one in found:
        if one.identity.kind == facts.AUTHORITY:
            one.filed, one.faults = file_authority(one.public, one.identity, one.home), list(one.record.faults)
        if one.identity.state != facts.LIVE or one.identity.kind == facts.OTHER:
            one.faults = []  # they would only hide those that matter
    return found, forms


def faults_of(one: RecordFacts) -> list[Fault]:
    """A record's faults: those met on the way to the facts, and those that must be looked for."""
    if not one.evidence:
        return one.faults
    level = one.public.leader[7]
    faults = one.faults + value_faults(one.public, one.record.fields)
    if one.identity.origin == "hash":
        faults.append(Fault(Code.ID_MISSING, "001", "absent", {}))
    if level in "ab" and not one.public.has_any("773", "LKR"):
        faults.append(Fault(Code.PART_WITHOUT_HOST, "773", "absent", {"level": level}))
    return faults


def _identified(records: list[tuple[Record, RecordSource]]) -> list[RecordFacts]:
    shown = [(as_configured(record, home.config) if record.unimarc else record, home) for record, home in records]
    read = [(record, home, normalised(record), list(record.faults)) for record, home in shown]
    identities = [
        identify(whole, home.config, text) for (whole, _), (_, home, text, _) in zip(records, read, strict=True)
    ]
    publics = [public_record(record, text, home.config, faults) for record, home, text, faults in read]
    titles = [TitleProper(public) for public in publics]
    return [
        RecordFacts(record, home, identity, public, faults, title, *keys_of(public, identity, home))
        for (record, home, _, faults), identity, public, title in zip(read, identities, publics, titles, strict=True)
    ]


@lru_cache(8)
def _citing_in_9(config: Config) -> Config:
    return replace(config, authority_subfield="9")


def _read_headings(described: list[RecordFacts], annotator: Annotator) -> dict[int, PackedHeading]:
    forms: dict[int, PackedHeading] = {}
    for one in described:
        public, is_koha, agency = one.public, one.identity.system == KOHA, one.public.control("003").strip()
        # The crosswalk leaves in $9 the numbers of the library's own authorities, which need not be digits.
        home = one.home._replace(config=_citing_in_9(one.home.config)) if one.record.unimarc else one.home
        variants = variants_of(public, one.faults) if public.profile == "ua" else {}
        is_numbered = home.source or may_cite("".join(public.fields), home, is_koha=is_koha, agency=agency)
        for at in public.positions(HEADING_TAGS):
            parts = read_heading(public.fields[at], variants.get(at, ()))
            if is_numbered:
                parts = numbered(parts, public.fields[at], home, is_koha=is_koha, agency=agency)
            if parts := annotator.forms(parts):
                if public.tags[at] in _CREDITING_TAGS and stands_for_many(form := parts[-1].form):
                    parts = (store(form._replace(book="".join(one.title.keys[:1]))),)
                one.headings[at] = parts[-1]
                for part in parts:
                    forms[part.id] = part
    return forms
