"""Gathers what a record says about which work, and which expression of it, it holds."""

import re
from functools import lru_cache

from marcld.facts.headings.contributors import roles_of
from marcld.facts.headings.forms import PackedHeading, identifiers
from marcld.facts.headings.uniform_titles import UniformTitle, non_filing, uniform_title
from marcld.facts.record.field import Field, PublicRecord, first_side
from marcld.facts.record.languages import languages_of
from marcld.facts.record.material import content_type, record_type
from marcld.facts.works.contents import contents_of
from marcld.facts.works.distinctions import distinctions_of, is_gathering
from marcld.facts.works.titles import TitleProper, stated_originals
from marcld.facts.works.translators import names_translator, stated_translators
from marcld.facts.works.volumes import names_the_whole, originals_of_part, volume_of
from marcld.model.facts import WorkEvidence
from marcld.text import titles
from marcld.text.folding import loose
from marcld.vocab.relationships import CONTAINER_OF, TRANSLATION_OF, work_relationship

# The URIs and the labels of RDA's and BIBFRAME's properties.
_MANIFESTS_WORK = ("p30135", "instanceof", "instance of", "work manifested", "has work")
_NOT_CREATORS = {"edt", "trl", "ill", "pbl", "prf", "nrt"}
_BYSTANDERS = {"trl", "ill", "pbl", "prt", "dst", "fmo", "dnr", "nrt", "aui", "aft", "spn", "rev"}
_SUBTITLE_WORDS = 7
_NUMBER = re.compile(r"[0-9]+")


def record_evidence(record: PublicRecord, title: TitleProper, headings: dict[int, PackedHeading]) -> WorkEvidence:
    languages, original_language, is_translation = languages_of(record)
    language = languages[0] if languages else ""
    names_translation = titles.has_phrase("translation", loose(title.responsibility))
    people = _People(record, headings, title.responsibility if names_translation else "")
    uniform, authorities, things = _uniform(record, original_language or language, people.creator)
    originals = people.originals + stated_originals(record, original_language)
    subtitle = "" if titles.names_only_a_genre(title.subtitle) else title.subtitle
    creator = people.creator.form if people.creator else None
    is_personal = creator is not None and creator.kind == "person"
    if is_personal and subtitle.count(" ") >= _SUBTITLE_WORDS - 1:
        # Cataloguers cut a long subtitle in different places. A body's reports, though, differ only at the end.
        subtitle = " ".join(subtitle.split()[:_SUBTITLE_WORDS] + _NUMBER.findall(subtitle))
    is_translation |= is_personal and names_translation
    is_serial = record.is_continuing
    is_collection = is_gathering(title, uniform)
    volume = volume_of(record, title)
    is_usable = bool(uniform and uniform.keys and not is_collection)
    if volume and uniform and not any(code in "np" for code, _ in uniform.details):
        is_usable = False  # it names the whole set
    usable = uniform if uniform and is_usable and not names_the_whole(record, uniform, title, is_personal) else None
    if not usable or usable.names_expression:
        authorities, things = (), ()
    distinctions = distinctions_of(record, title, creator, volume, is_gathering=is_collection, has_uniform=bool(usable))
    own_originals: list[str] = []
    if originals and not is_collection:
        own_originals = originals_of_part(
            originals, record, title, is_numbered=bool(volume) or "part" in dict(distinctions)
        )
    return WorkEvidence(
        creator=people.creator.id if people.creator else 0,
        titles=usable.titles if usable else tuple(title.labels),
        uniform=usable.keys if usable else (),
        proper=tuple(dict.fromkeys(title.keys + title.parallel_keys)),
        originals=tuple(dict.fromkeys(own_originals)),
        subtitle=subtitle,
        identifiers=authorities + _work_identifiers(record),
        category=_category(record),
        distinctions=distinctions,
        contributors=() if people.creator else tuple(sorted(people.contributors)[:6]),
        is_serial=is_serial,
        languages=tuple(sorted(languages)) or (uniform.languages if uniform else ()),
        original_language=original_language,
        is_translation=is_translation or bool(people.translators or originals or (uniform and uniform.languages)),
        translators=tuple(sorted(people.translators)),
        content=content_type(record),
        things=things,
        details=usable.details if usable else (),
        is_personal=is_personal,
        contained_works=len(people.contained),
        is_thesis=is_personal and ("502" in record or titles.has_phrase("thesis", title.subtitle)),
        stated_translators=stated_translators(title.responsibility) if names_translation else (),
        contents=contents_of(record, language, is_personal) if "505" in record else (),
        title_proper=title.labels[0] if title.labels else ("", ""),
    )


def _category(record: PublicRecord) -> str:
    # Until 1997 every electronic text was coded as a computer file, and many still are.
    if record.leader[6] == "m" and record.fixed[26:27] not in ("a", "b", "g"):
        return "text"
    return record_type(record.leader).category


class _People:
    """What a record's 1XX and 7XX say of who made its work, and of the works that it holds or translates."""

    def __init__(self, record: PublicRecord, headings: dict[int, PackedHeading], translated_by: str) -> None:
        """`translated_by` is the statement of responsibility, if that speaks of a translation."""
        self.creator: PackedHeading | None = None
        self.contributors: set[str] = set()
        self.translators: set[tuple[str, int]] = set()
        self.originals: list[str] = []
        self.contained: set[str] = set()
        first_author = None
        for position, heading in headings.items():
            tag, field = record.tags[position], record.fields[position]
            if tag[0] not in "17":
                continue
            if heading.evidence:
                self._read_work(first_side(field), heading)
                continue
            roles = _role_codes(field)
            is_added_person = translated_by and not roles and tag == "700"
            if is_added_person and names_translator(translated_by, heading.form.name.partition(",")[0]):
                roles = frozenset(["trl"])
            if "trl" in roles:
                self.translators.add((heading.form.short_names[-1] if heading.form.short_names else "", heading.id))
            if tag[0] == "1" and not self.creator and not (roles and roles <= _NOT_CREATORS):
                self.creator = heading
            elif not roles or not roles <= _BYSTANDERS:
                self.contributors.update(heading.form.short_names[:1])
                if "aut" in roles and tag == "700" and not first_author:
                    first_author = heading
        # Some libraries put every author in 700.
        if not self.creator and "130" not in record:
            self.creator = first_author

    def _read_work(self, field: Field, heading: PackedHeading) -> None:
        relationship = work_relationship(field.join("i"), field.first("4"))
        if relationship == TRANSLATION_OF and heading.evidence and not heading.evidence.has("collective-title"):
            self.originals += heading.evidence.uniform
        elif heading.evidence and (field.ind2 == "2" or relationship == CONTAINER_OF):
            self.contained.add(heading.evidence.uniform[0])


@lru_cache(4000)
def _role_codes(public_field: str) -> frozenset[str]:
    return frozenset(role.code for role in roles_of(public_field, ()))


def _uniform(
    record: PublicRecord, language: str, creator: PackedHeading | None
) -> tuple[UniformTitle | None, tuple[str, ...], tuple[str, ...]]:
    if not record.has_any("240", "130"):
        return None, (), ()
    fields = record.sides("240") or record.sides("130")
    indicator = fields[0].ind2 if fields[0].tag == "240" else fields[0].ind1
    title = uniform_title([(field.subfields, field.language) for field in fields], non_filing(indicator), language)
    authorities, things = identifiers(fields[0].subfields)
    # An author's identifier, copied into 240, would make all of that author's works one.
    of_creator = creator.form.authorities + creator.form.things if creator else ()
    return title, tuple(sorted(set(authorities) - set(of_creator))), tuple(sorted(set(things) - set(of_creator)))


def _work_identifiers(record: PublicRecord) -> tuple[str, ...]:
    """The identifiers in a lone 758 that says "has work manifested" or "instance of"."""
    fields = record.all("758")
    if len(fields) == 1 and any(sign in fields[0].join("i4").lower() for sign in _MANIFESTS_WORK):
        return sum(identifiers(fields[0].subfields), ())
    return ()
