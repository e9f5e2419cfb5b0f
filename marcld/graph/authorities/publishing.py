"""Gives each published authority a form of its own, which heads the entity or the work that it identifies."""

from collections import defaultdict
from collections.abc import Iterator

from marcld.facts.authorities.numbers import authority_iri
from marcld.facts.headings.forms import PackedHeading, store
from marcld.facts.packing import form_id
from marcld.graph.authorities.finding import AuthorityFinder, headings_of
from marcld.graph.authorities.tying import number_of, parts_of, tied
from marcld.graph.context import Context
from marcld.graph.intake import add_form
from marcld.model.authorities import HeadingTree
from marcld.model.facts import Label, WorkEvidence
from marcld.store import authorities
from marcld.store.authorities import HeldAuthority
from marcld.store.database import Row


def publish_authorities(context: Context, rids: list[int]) -> dict[str, list[Row]]:
    finder, rows = AuthorityFinder(context), defaultdict[str, list[Row]](list)
    named = defaultdict[int, set[int]](set)
    for rid, place in authorities.places_named(context.store, rids):
        named[rid].add(place)
    for rid, authority in authorities.held(context.store, rids).items():
        for at, heading in enumerate(_own_headings(context, finder, authority, named[rid])):
            own = _stored(context, heading, authority.id, rows)
            rows["use"].append((own.id, rid))
            if at == 0:
                rows["published_authority"].append((rid, authority.id, own.id))
    return rows


def _stored(context: Context, heading: HeadingTree, owner: str, rows: dict[str, list[Row]]) -> PackedHeading:
    """Stores a heading and its parts under IDs that no record's heading has, so that they name no authority."""
    parts = tuple([_stored(context, part, owner, rows).id for part in heading.parts])
    evidence = heading.evidence and heading.evidence._replace(creator=parts[0] if parts else 0)
    packed = store(heading.form._replace(parts=parts), evidence)
    packed = packed._replace(id=form_id(f"{owner} {packed.id}".encode()))
    add_form(rows, packed, keeps_uses=context.keeps_uses)
    return packed


def _own_headings(
    context: Context, finder: AuthorityFinder, authority: HeldAuthority, named: set[int]
) -> Iterator[HeadingTree]:
    """The 1XX; and for a work, the same under each other name of its author by which a record names it."""
    facts, headings = authority.facts, list(headings_of(authority))
    shown = [one for place, one in enumerate(headings) if place and place not in facts.hidden]
    own, iri = headings[0], authority_iri(context.config.base, authority.id)
    variants = {label for one in shown for label in one.form.labels} - set(own.form.labels)
    form = own.form._replace(
        authorities=tuple(sorted({iri, *facts.identifiers})),
        things=facts.things,
        matched=(iri,),
        variants=tuple(sorted(variants)),
        source=authority.source,
        numbers=(number_of(authority),),
        authority=authority.id,
        authorised=own.form.labels,
        is_established=True,
    )
    form = context.annotator.annotated(form)
    evidence = own.evidence and _work_evidence(own.evidence, headings, shown)._replace(
        identifiers=form.authorities, things=form.things
    )
    creators: set[str] = set()
    for place in sorted({0, *named}.difference(facts.hidden)) if evidence else [0]:
        parts = [_settled(context, finder, part) for part in parts_of(authority, place)]
        creator = (parts[0].form.authority or parts[0].form.names[0]) if parts else ""
        if creator not in creators:
            creators.add(creator)
            # A work is filed under its author's short names.
            form = form._replace(short_names=headings[place].form.short_names)
            yield HeadingTree(form, evidence and evidence._replace(is_established=place == 0), tuple(parts))


def _settled(context: Context, finder: AuthorityFinder, part: HeadingTree) -> HeadingTree:
    part = part._replace(form=context.annotator.annotated(part.form))
    found = tied(context, finder, part, finder.tie(part))
    return found._replace(parts=tuple([_settled(context, finder, below) for below in part.parts]))


def _work_evidence(own: WorkEvidence, headings: list[HeadingTree], shown: list[HeadingTree]) -> WorkEvidence:
    """The work under all its titles. A collective title is another gathering each time, and has only its own."""
    titles: list[Label] = [title for one in shown if one.evidence for title in one.evidence.titles]
    variants = tuple(
        ("variant", text) for text, language in dict.fromkeys(titles) if (text, language) not in own.titles
    )
    others = [] if own.has("collective-title") else [one.evidence for one in headings if one.evidence]
    keys = [key for evidence in others if not evidence.has("collective-title") for key in evidence.uniform]
    return own._replace(uniform=tuple(dict.fromkeys([*own.uniform, *keys])), details=own.details + variants)
