"""Writes each heading's tie into its form, so that the entities and the works need no second source."""

from collections import defaultdict
from collections.abc import Iterator

from marcld.facts.authorities.keys import tree_of
from marcld.facts.authorities.numbers import UNDECIDED, authority_iri, id_in, numbered, own_number
from marcld.facts.authorities.reading import is_displayed, main_part
from marcld.facts.authorities.relations import relation_of
from marcld.facts.headings.forms import read_authority_heading, store
from marcld.facts.links.fields import RecordSource
from marcld.facts.record.field import first_side
from marcld.graph.authorities.finding import AuthorityFinder, heading_at, with_lead
from marcld.graph.context import Context
from marcld.graph.intake import add_form
from marcld.model.authorities import HeadingTree, Reference, Tie
from marcld.model.facts import HeadingForm
from marcld.names.identities import identities
from marcld.store import authorities
from marcld.store.authorities import HeldAuthority
from marcld.store.database import Row
from marcld.text.punctuation import trim
from marcld.vocab.authority_uris import identity_of


def tie_members(context: Context, members: list[int]) -> dict[str, list[Row]]:
    """Looks for the authorities of some forms, of some records' titles, and of some authorities' references."""
    finder, rows = AuthorityFinder(context), defaultdict[str, list[Row]](list)
    rids = [member for member in members if member > 0]
    evidence, held = authorities.evidence_of(context.store, rids), authorities.held(context.store, rids)
    trees = authorities.trees(context.store, {*members, *(one.creator for one in evidence.values())})
    for member in members:
        finder.sought = set()
        if member in held:
            rows["reference"] += _references(context, finder, held[member])
        elif member in evidence:
            named = finder.works_named(evidence[member], trees.get(evidence[member].creator))
            rows["naming"] += [(rid, member, place) for rid, place in named]
        elif member in trees:
            _tie_form(context, finder, member, trees[member], rows)
        if context.keeps_watches:
            rows["authority_watch"] += [(key, member) for key in finder.sought]
    return rows


def _tie_form(
    context: Context, finder: AuthorityFinder, member: int, heading: HeadingTree, rows: dict[str, list[Row]]
) -> None:
    tie = finder.tie(heading)
    if tie.authority:
        rows["naming"].append((tie.authority, member, tie.place or 0))
    if heading.evidence:
        named = finder.works_named(heading.evidence, heading.parts[0] if heading.parts else None)
        rows["naming"] += [(rid, member, place) for rid, place in named]
    form, evidence, _ = tied(context, finder, heading, tie)
    if tie != Tie() or form != heading.form:
        is_remarkable = finder.is_see_from(tie) or bool(tie.problem)
        rows["tie"].append(authorities.tie_row(member, tie, heading, is_remarkable=is_remarkable))
        add_form(rows, store(form, evidence)._replace(id=member), keeps_uses=False)


def tied(context: Context, finder: AuthorityFinder, heading: HeadingTree, tie: Tie) -> HeadingTree:
    """A heading as its tie leaves it."""
    form, evidence, base = heading.form, heading.evidence, context.config.base
    if tie.problem == "mismatch" or tie.authority:
        form = _without(form, {iri for iri in form.authorities if id_in(iri, base)})._replace(numbers=(), authorised=())
    if tie.authority:
        authority = finder[tie.authority]
        is_shared = bool(form.matched) and finder.has_namesakes(heading) and not context.annotator.tells_apart(form)
        form, own = _with_authority(form, authority, base, is_shared), heading_at(authority, 0)
        if tie.place in authority.facts.hidden:
            form = form._replace(labels=own.form.labels, variants=())
        if evidence and own.evidence:
            titles = own.evidence.titles if tie.place in authority.facts.hidden else evidence.titles
            uniform = tuple(dict.fromkeys(evidence.uniform + own.evidence.uniform))
            evidence = evidence._replace(titles=titles, uniform=uniform)
    elif tie.rivals:
        barred = {own_number(finder[rid].source, UNDECIDED) for rid in tie.rivals}
        form = form._replace(numbers=form.numbers or tuple(sorted(barred)))
    elif form.kind == "complex":
        form = _with_authorised_parts(finder, heading)
    evidence = evidence and evidence._replace(identifiers=form.authorities, things=form.things)
    return HeadingTree(form, evidence, heading.parts)


def _without(form: HeadingForm, identifiers: set[str]) -> HeadingForm:
    def kept(some: tuple[str, ...]) -> tuple[str, ...]:
        return tuple([one for one in some if one not in identifiers])

    return form._replace(authorities=kept(form.authorities), things=kept(form.things), matched=kept(form.matched))


def _with_authority(form: HeadingForm, authority: HeldAuthority, base: str, is_shared: bool) -> HeadingForm:
    """A match that was made by the name alone gives way to the authority, and may have been a namesake's."""
    known, iri = identities(authority.facts.identifiers + authority.facts.things), authority_iri(base, authority.id)
    form = _without(form, {one for one in form.matched if is_shared or identity_of(one)[0] in known})
    return form._replace(
        authority=authority.id,
        book="",
        numbers=(number_of(authority),),
        authorities=tuple(sorted({*form.authorities, iri})),
        matched=(*form.matched, iri),
    )


def _with_authorised_parts(finder: AuthorityFinder, heading: HeadingTree) -> HeadingForm:
    """A heading with subdivisions that begins with a see-from form is one with that which has the authorised form."""
    form, lead = heading.form, heading.parts[0]
    rid = finder.tie(lead).authority
    own = with_lead(heading, heading_at(finder[rid], 0)).form if rid else form
    if own.names[0] == form.names[0]:
        return form
    return form._replace(labels=own.labels, names=(form.names[0], own.names[0]), authorised=own.labels)


def _references(context: Context, finder: AuthorityFinder, authority: HeldAuthority) -> Iterator[Reference]:
    facts, home = authority.facts, RecordSource(authority.source, context.sources, context.config)
    for at, field in enumerate(facts.see_also):
        forms = numbered(read_authority_heading(field, facts.scheme), field, home, is_koha=True)
        tie, side = finder.tie(tree_of(forms)), first_side(field)
        # Within one file, a reference means the record that has its heading, however short that is.
        target = tie.authority or (tie.rivals[0] if tie.problem in ("weak", "undifferentiated") else 0)
        if not target:
            yield Reference(authority.rid, at, 0, "", "", tie.problem, False)
            continue
        other = finder[target]
        is_personal = all(main_part(heading_at(one, 0)).form.kind == "person" for one in (authority, other))
        may_unmask = is_personal and (facts.is_guarded or other.facts.is_guarded)
        is_public = is_displayed(side) and not may_unmask and target != authority.rid
        relation = relation_of(side, facts.kind, other.facts.kind)
        yield Reference(authority.rid, at, target, *relation, trim(side.join("i")), is_public)
    for at, part in enumerate(parts_of(authority), 1):
        if target := finder.tie(part).authority:
            yield Reference(authority.rid, -at, target, "", "", "", True)


def parts_of(authority: HeldAuthority, place: int = 0) -> list[HeadingTree]:
    """The parts of one of an authority's headings, as its own source's."""
    parts = heading_at(authority, place).parts if authority.facts.kind in ("work", "complex") else ()
    return [part._replace(form=part.form._replace(source=authority.source)) for part in parts]


def number_of(authority: HeldAuthority) -> str:
    return own_number(authority.source, authority.id.removeprefix(f"{authority.source}-"))
