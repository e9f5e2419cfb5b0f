"""The keys by which the members of works meet. Those that share none, and no link or edition, are never compared."""

from marcld.facts.packing import hash_key
from marcld.graph.works.cognates import stems_of
from marcld.model.facts import WorkEvidence
from marcld.text.titles import run_on, without_last_genre, without_tail
from marcld.vocab.authority_uris import identity_of

_RUN_ON_WORDS = 6


def meeting_keys(evidence: WorkEvidence, names: tuple[str, ...]) -> set[str]:
    """`names` are the short names of the creator. A record with no main entry also meets those of its contributors."""
    titles = set(evidence.joining_titles)
    if evidence.proper and not evidence.has("alone"):
        if len(words := run_on(evidence.proper[0], "")) < _RUN_ON_WORDS:
            words = run_on(evidence.proper[0], evidence.subtitle)
        titles.add(" ".join(words[:_RUN_ON_WORDS]))
        if evidence.is_personal:
            titles.update((without_tail(evidence.proper[0]), without_last_genre(evidence.proper[0])))
    keys = {f"{name}|{title}" for name in names or ("", *evidence.contributors) for title in titles}
    for found in evidence.identifiers + evidence.things:
        keys.add(" ".join(identity_of(found)))
    for row, _ in evidence.decided:
        keys.add(row)
    return keys


def evidence_keys(evidence: WorkEvidence, names: tuple[str, ...]) -> set[int]:
    """The keys that block a member. They also bring it to its cognates, and to the works in its contents note."""
    contents = [f"{name}|{title}" for own, title in evidence.contents for name in own or names]
    stems = [f"{name}|{stem}-" for stem in stems_of(evidence) for name in names]
    return set(map(hash_key, meeting_keys(evidence, names).union(contents, stems)))
