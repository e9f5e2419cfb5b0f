"""Makes a work hub of a cluster, and divides it into expressions."""

from collections import Counter

from marcld.graph.partition import Partition
from marcld.graph.works.cluster import Member
from marcld.model.facts import Label
from marcld.model.keys import expression_key
from marcld.model.works import Expression, Work
from marcld.vocab.scripts import script_of

# What makes an expression: languages, translators' short names, and the type of content.
Signature = tuple[tuple[str, ...], tuple[str, ...], str]
# The path and label of each translator's entity, by form.
Translators = dict[int, tuple[str, str]]


def head_of(members: list[Member]) -> Member:
    """The member that gives the work its title and its KEY."""
    return members[0] if len(members) == 1 else min(members, key=_head_order)


def _head_order(member: Member) -> tuple[object, ...]:
    claim = member.claim
    is_translated = claim.is_translation and not claim.uniform
    return (
        not claim.is_established or claim.is_translation,
        not claim.uniform,
        is_translated,
        (claim.uniform or claim.proper)[:1],
        claim.subtitle,
        member.creator,
        claim.titles,
        member.name,
    )


def make_hubs(
    key: str, members: list[Member], copies: list[tuple[Member, Member]], translators: Translators
) -> tuple[Work, dict[Member, str]]:
    """A cluster's work, and each member's expression. `copies` are the pairs that a 776 joins."""
    head = head_of(members)
    by_signature = _by_signature(members, copies)
    keys = {signature: expression_key(key, *signature) for signature in by_signature}
    language = _original_language(members)
    original = min(
        (signature for signature in by_signature if signature[0] == (language,) and not signature[1]),
        key=lambda signature: (signature[2] != "txt", signature),
        default=None,
    )
    expressions = []
    for signature, same in sorted(by_signature.items(), key=lambda item: item[0]):
        is_translation = original is not None and bool(signature[0]) and language not in signature[0]
        source = keys[original] if original is not None and is_translation else ""
        expressions.append(_expression(keys[signature], signature, same, translators, source))
    of_work = [member.claim for member in members if not (member.is_heading and member.claim.is_translation)]
    creator = head if head.agent else next((member for member in members if member.agent), head)
    work = Work(
        _titles(head, members),
        creator.creator,
        creator.agent.label if creator.agent else "",
        language,
        tuple(sorted({found for claim in of_work for found in claim.identifiers})),
        tuple(sorted({found for claim in of_work for found in claim.things})),
        tuple(sorted({found for member in members for found in member.claim.details if found[0] not in "fls"})),
        any(member.is_heading and member.claim.is_serial for member in members),
        tuple(expressions),
    )
    return work, {member: keys[signature] for signature, same in by_signature.items() for member in same}


def _signature(member: Member) -> Signature:
    claim = member.claim
    translators = tuple(sorted({name for name, _ in claim.translators})) if claim.translators else ()
    return claim.languages, translators, claim.content or "txt"


def _by_signature(members: list[Member], copies: list[tuple[Member, Member]]) -> dict[Signature, list[Member]]:
    """The members of each expression. A heading stands for an expression only if it names a language."""
    groups: dict[Signature, list[Member]] = {}
    partition: Partition[Member] = Partition()
    for one, other in copies:
        if one.claim.languages == other.claim.languages or not (one.claim.languages and other.claim.languages):
            partition.join((one, other))
    # Of two copies, the one that says more speaks for both.
    shared: dict[Member, Signature] = {}
    for group in partition.groups():
        fullest = max(
            map(_signature, group), key=lambda found: (len(found[0]), len(found[1]), found[2] != "cop", found)
        )
        shared |= dict.fromkeys(group, fullest)
    for member in members:
        if not member.is_heading or member.claim.is_translation:
            groups.setdefault(shared.get(member) or _signature(member), []).append(member)
    return groups


def _expression(
    key: str, signature: Signature, members: list[Member], translators: Translators, source: str
) -> Expression:
    records = [member for member in members if not member.is_heading]
    headings = [member.claim for member in members if member.is_heading]
    titles = Counter(member.claim.title_proper for member in records if member.claim.title_proper[0])
    title = (
        min(titles, key=lambda found: (-titles[found], found)) if titles else (*members[0].claim.titles, ("", ""))[0]
    )
    people: dict[str, tuple[str, str]] = {}
    for name, person in sorted(
        (name, translators[form]) for member in records for name, form in member.claim.translators
    ):
        people.setdefault(name, person)
    return Expression(
        key,
        title,
        signature[0],
        tuple(people.values()),
        signature[2],
        tuple(sorted({found for claim in headings for found in claim.identifiers})),
        tuple(sorted({found for claim in headings for found in claim.things})),
        tuple(sorted({found for member in members for found in member.claim.details if found[0] in "fs"})),
        source,
    )


def _original_language(members: list[Member]) -> str:
    """The language stated in 041 $h; else that of the records with no sign of translation, if all agree."""
    claims = [member.claim for member in members if not member.is_heading]
    stated = Counter(claim.original_language for claim in claims if claim.original_language).most_common(2)
    if stated:
        return stated[0][0] if len(stated) == 1 or stated[0][1] > stated[1][1] else ""
    names = {key for member in members for key in member.claim.uniform + member.claim.originals}
    untranslated = [claim for claim in claims if not claim.is_translation and len(claim.languages) == 1]
    if names and any(claim.is_translation for claim in claims):
        untranslated = [claim for claim in untranslated if not names.isdisjoint(claim.proper)]
    elif not any(claim.is_translation for claim in claims):
        return ""
    languages = {claim.languages[0] for claim in untranslated}
    return languages.pop() if len(languages) == 1 else ""


def _titles(head: Member, members: list[Member]) -> tuple[Label, ...]:
    """The head's titles, and the same title in any script that it lacks."""
    titles = list(head.claim.titles)
    keys = set(head.claim.uniform or head.claim.proper)
    for member in members:
        if member is not head and not keys.isdisjoint(member.claim.uniform or member.claim.proper):
            for title in member.claim.titles:
                if title not in titles and script_of(title[0]) not in [script_of(known) for known, _ in titles]:
                    titles.append(title)
    return tuple(titles)
