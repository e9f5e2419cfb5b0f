"""The authorities that a matches file left for review. A catalogue keeps them until it is given another file."""

from collections.abc import Iterable

from marcld.model.decisions import Match, OpenMatch
from marcld.store.database import Store


def replace(store: Store, found: Iterable[OpenMatch]) -> None:
    store.execute("DELETE FROM candidate")
    store.insert(
        "candidate", [(*one.match[:2], " ".join(one.match.things), one.match.label, *one[1:]) for one in found]
    )


def any_held(store: Store) -> bool:
    return bool(store.value("SELECT 1 FROM candidate"))


def of_headings(store: Store, keys: Iterable[str] | None) -> dict[str, list[OpenMatch]]:
    """The candidates of these headings, or of all, that nobody has refused. The likeliest comes first."""
    query = """SELECT * FROM candidate WHERE {} AND NOT EXISTS (
        SELECT 1 FROM refusal WHERE (heading, authority) = (candidate.heading, candidate.authority)
    ) ORDER BY score DESC, authority"""
    rows = store.execute(query.format("1")) if keys is None else store.among(query.format("heading IN ?"), keys)
    found: dict[str, list[OpenMatch]] = {}
    for heading, authority, things, label, *rest in rows:
        found.setdefault(heading, []).append(OpenMatch(Match(heading, authority, tuple(things.split()), label), *rest))
    return found


def set_refusals(store: Store, refused: set[tuple[str, str]]) -> set[str]:
    """Notes which authorities are refused for which headings. Returns the headings for which that changed."""
    before = set(store.execute("SELECT * FROM refusal"))
    store.connection.executemany("DELETE FROM refusal WHERE heading = ? AND authority = ?", before - refused)
    store.insert("refusal", list(refused - before))
    return {heading for heading, _ in before ^ refused}
