"""Makes a work hub of a cluster, and a hub of each of its expressions."""

from collections import Counter
from collections.abc import Iterable

from marcld.graph.works.cluster import Member
from marcld.graph.works.expressions import Signature, by_expression
from marcld.model.facts import Label
from marcld.model.keys import expression_key
from marcld.model.works import Expression, Work
from marcld.vocab.scripts import script_of

# The path and label of each translator's entity, by form.
Translators = dict[int, tuple[str, str]]


def head_of(members: list[Member]) -> Member:
    """The member that gives the work its title and its KEY."""
    if len(members) == 1:
        return members[0]
    uniform = members[0].cluster.uniform
    # A heading that no uniform title bears out gives way to those that one does.
    borne_out = [member for member in members if not uniform.isdisjoint(member.evidence.uniform)]
    return min(borne_out or members, key=_head_order)


def _head_order(member: Member) -> tuple[object, ...]:
    evidence = member.evidence
    is_translated = evidence.is_translation and not evidence.uniform
    return (
        not evidence.is_established or evidence.is_translation,
        not evidence.uniform,
        is_translated,
        (evidence.uniform or evidence.proper)[:1],
        evidence.subtitle,
        member.creator,
        evidence.titles,
        member.name,
    )


def make_hubs(
    key: str, head: Member, members: list[Member], translators: Translators
) -> tuple[Work, dict[Member, str]]:
    """A cluster's work, and each member's expression."""
    by_signature = by_expression(members)
    language = _original_language(members)
    original = _original_expression(key, language, by_signature) if language else ""
    expressions: list[Expression] = []
    placed: dict[Member, str] = {}
    for signature, same in sorted(by_signature.items()):
        own_key = expression_key(key, *signature)
        source = original if signature.languages and language not in signature.languages else ""
        expressions.append(_expression(own_key, signature, same, translators, source))
        placed |= dict.fromkeys(same, own_key)
    of_work = [member for member in members if not (member.is_heading and member.evidence.is_translation)]
    creator = head if head.agent else next((member for member in members if member.agent), head)
    work = Work(
        _titles(head, members),
        creator.creator,
        creator.agent.label if creator.agent else "",
        language,
        *_identifiers_and_things(of_work),
        tuple(sorted({found for member in members for found in member.evidence.details if found[0] not in "fls"})),
        any(member.is_heading and member.evidence.is_serial for member in members),
        tuple(expressions),
    )
    return work, placed


def _original_expression(key: str, language: str, signatures: Iterable[Signature]) -> str:
    """The KEY of the expression that the others translate, if the catalogue has it."""
    originals = [found for found in signatures if found.languages == (language,) and not found.translators]
    original = min(originals, key=lambda found: (found.content != "txt", found), default=None)
    return expression_key(key, *original) if original else ""


def _expression(
    key: str, signature: Signature, members: list[Member], translators: Translators, source: str
) -> Expression:
    headings, titles, credited = [], [], []
    for member in members:
        if member.is_heading:
            headings.append(member)
            continue
        if member.evidence.title_proper[0]:
            titles.append(member.evidence.title_proper)
        for name, form in member.evidence.translators:
            credited.append((name, translators[form]))
    people: dict[str, tuple[str, str]] = {}
    for name, person in sorted(credited):
        people.setdefault(name, person)
    return Expression(
        key,
        _commonest(sorted(titles)) if titles else (*members[0].evidence.titles, ("", ""))[0],
        signature.languages,
        tuple(people.values()),
        signature.content,
        *_identifiers_and_things(headings),
        tuple(sorted({found for member in members for found in member.evidence.details if found[0] in "fs"})),
        source,
    )


def _identifiers_and_things(members: list[Member]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    identifiers: set[str] = set()
    things: set[str] = set()
    for member in members:
        identifiers.update(member.evidence.identifiers)
        things.update(member.evidence.things)
    return tuple(sorted(identifiers)), tuple(sorted(things))


def _commonest(titles: list[Label]) -> Label:
    """Of sorted titles, the first that no other outnumbers."""
    return titles[0] if titles[0] == titles[-1] else Counter(titles).most_common(1)[0][0]


def _original_language(members: list[Member]) -> str:
    """The language stated in 041 $h; else that of the records with no sign of translation, if all agree."""
    said = [member.evidence for member in members if not member.is_heading]
    if coded := [evidence.original_language for evidence in said if evidence.original_language]:
        stated = Counter(coded).most_common(2)
        return stated[0][0] if len(stated) == 1 or stated[0][1] > stated[1][1] else ""
    if not any(evidence.is_translation for evidence in said):
        return ""
    names = {key for member in members for key in member.evidence.uniform + member.evidence.originals}
    untranslated = [evidence for evidence in said if not evidence.is_translation and len(evidence.languages) == 1]
    if names:
        untranslated = [evidence for evidence in untranslated if not names.isdisjoint(evidence.proper)]
    languages = {evidence.languages[0] for evidence in untranslated}
    return languages.pop() if len(languages) == 1 else ""


def _titles(head: Member, members: list[Member]) -> tuple[Label, ...]:
    """The head's titles, and the same title in any script that it lacks."""
    if len(members) == 1:
        return head.evidence.titles
    titles = list(head.evidence.titles)
    keys = set(head.evidence.uniform or head.evidence.proper)
    for member in members:
        if member is not head and not keys.isdisjoint(member.evidence.uniform or member.evidence.proper):
            for title in member.evidence.titles:
                if title not in titles and script_of(title[0]) not in [script_of(known) for known, _ in titles]:
                    titles.append(title)
    return tuple(titles)
