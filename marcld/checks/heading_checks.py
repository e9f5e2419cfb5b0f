"""Findings between a record's headings and the authority file, and the fix that puts the authorised form in."""

from collections.abc import Iterator

from marcld.checks.record_checks import Found
from marcld.facts.authorities.numbers import id_in, number_in
from marcld.facts.authorities.reading import main_part
from marcld.facts.headings.forms import NAME_CODES
from marcld.facts.headings.uniform_titles import WORK_CODES
from marcld.facts.record.field import Field, first_side, sides
from marcld.graph.authorities.finding import AuthorityFinder, heading_at
from marcld.graph.context import Context
from marcld.model.authorities import HeadingTree, Tie
from marcld.model.facts import AGENT_KINDS, BODY_KINDS
from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import join_subfields, line_notation
from marcld.store import authorities, records
from marcld.store.authorities import HeldAuthority
from marcld.text.punctuation import trim_name
from marcld.vocab.scripts import script_of

_MOST_RIVALS_SHOWN = 5
_TERM_CODES, _EXPRESSION_CODES, _SUBDIVISION_CODES = "abcdg", "flos", "vxyz"


def heading_faults(context: Context, rid: int | None = None) -> Found:
    store = context.store
    for tie, form, whole, place in authorities.remarkable_ties(store, rid):
        finder, trees = AuthorityFinder(context), authorities.trees(store, [form, whole])
        heading = trees[form]
        if form != whole and not _speaks_for(finder, trees[whole], heading):
            continue
        record, headings = records.bodies(store, [place.rid])[place.rid]
        for position in (at for at, found in headings.items() if found == whole):
            field = first_side(record.fields[position])
            for code, variant, details, fix in _remarks(context, finder, tie, heading, field):
                details |= {"heading": heading.form.labels[0][0], "field": line_notation(field.tag, field.content)}
                yield (
                    Fault(code, field.tag, variant, details, position, Fix(field.tag, fix, position) if fix else None),
                    place,
                )


def _speaks_for(finder: AuthorityFinder, whole: HeadingTree, part: HeadingTree) -> bool:
    """Whether a part is what the heading begins with, and no more of the heading has an authority."""
    lead = whole.parts[0] if whole.parts else None
    return bool(lead and not finder.tie(whole).authority and (lead == part or _speaks_for(finder, lead, part)))


def _remarks(
    context: Context, finder: AuthorityFinder, tie: Tie, heading: HeadingTree, field: Field
) -> Iterator[tuple[Code, str, dict[str, str], str | None]]:
    form = heading.form
    rivals = _listed([finder[rid] for rid in tie.rivals], form.labels[0][0])
    number = ", ".join(
        [*map(number_in, form.numbers)] or filter(None, (id_in(one, context.config.base) for one in form.authorities))
    )
    if tie.problem == "mismatch":
        yield Code.HEADING_MISMATCH, "text", {"number": number, "authorities": rivals, "group": number}, None
    elif tie.problem == "dangling":
        kinds = {form.kind} if heading.evidence else {form.kind, main_part(heading).form.kind}
        if authorities.has_kinds(
            context.store, kinds.union(BODY_KINDS) if kinds & {*BODY_KINDS} else kinds, form.source
        ):
            yield Code.HEADING_DANGLING, "absent", {"number": number, "group": number}, None
    elif tie.problem:
        yield Code.HEADING_AMBIGUOUS, tie.problem, {"authorities": rivals, "group": form.names[0]}, None
    if finder.is_see_from(tie):
        authority = finder[tie.authority]
        details = {"authorised": authority.label, "authority": authority.id, "group": authority.id}
        # Where only the 880 is the see-from form, the field itself may be right in its own script.
        is_own = form.names[0] in heading_at(authority, tie.place or 0).form.names or heading.parts
        own = _side_like(field, authority.facts.headings[0])
        is_alike = own.tag[1:] == field.tag[1:] or (own.tag, field.tag) == ("130", "440")
        fix = _with_authorised_form(field, form.kind, own) if is_own and is_alike else None
        yield Code.HEADING_VARIANT, "see_from", details, fix


def _listed(rivals: list[HeldAuthority], label: str) -> str:
    """Authorities by their numbers, each with its heading where that is another."""
    shown = [one.id if one.label == label else f"{one.id} ({one.label})" for one in rivals[:_MOST_RIVALS_SHOWN]]
    return "; ".join([*shown, "…"] if len(rivals) > len(shown) else shown)


def _side_like(field: Field, authorised: str) -> Field:
    """The authority's 1XX, or that 880 of it which is in the field's script."""
    return min(sides(authorised), key=lambda side: script_of(side.first("a")) != script_of(field.first("a")))


def _with_authorised_form(field: Field, kind: str, authorised: Field) -> str:
    """The field with only its heading replaced. Its role, subdivisions, numbers and link to an 880 stay."""
    old = _places_of_heading(field, kind)
    new = [authorised.subfields[at] for at in _places_of_heading(authorised, "complex" if kind != "work" else kind)]
    last, (code, text) = field.subfields[old[-1]][1], new[-1]
    ending = last[len(last.rstrip(" .,;:")) :]
    if ending.endswith(".") and trim_name(last) == last and old[-1] + 1 < len(field.subfields):
        ending = ""  # the full stop was an initial's
    if not text.endswith("-") and not (ending == "." and text.endswith((".", ")", "?", "!"))):
        new[-1] = code, text + (ending.removeprefix(".") if text.endswith(".") or len(ending) > 1 else ending)
    rest = [subfield for at, subfield in enumerate(field.subfields) if at > old[0] and at not in old]
    return join_subfields(_indicators(field, authorised), [*field.subfields[: old[0]], *new, *rest])


def _places_of_heading(field: Field, kind: str) -> list[int]:
    """Which subfields spell out a heading of this kind. What follows a name's $t, or a term, is another's."""
    own = NAME_CODES.get(field.tag[1:], _TERM_CODES)
    codes = [code for code, _ in field.subfields]
    if kind in AGENT_KINDS:
        codes = codes[: codes.index("t")] if "t" in codes else codes
    elif kind in ("work", "complex"):
        own += WORK_CODES + _EXPRESSION_CODES + (_SUBDIVISION_CODES if kind == "complex" else "")
    return [at for at, code in enumerate(codes) if code in own]


def _indicators(field: Field, authorised: Field) -> str:
    """A name's type, and a title's count of non-filing characters, come from the authority."""
    if authorised.tag != "130":
        return (authorised.ind1 if field.tag[1:] in NAME_CODES else field.ind1) + field.ind2
    skipped = authorised.ind2.strip() or "0"
    return field.ind1 + skipped if field.tag in ("440", "830") else skipped + field.ind2
