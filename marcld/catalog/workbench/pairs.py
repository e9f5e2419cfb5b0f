"""The decisions that join or part records and headings which a cataloguer picks out."""

from marcld.facts.decisions import decidable_names, named_agent
from marcld.files.decisions_file import decision_of
from marcld.model.decisions import ABOUT_HEADINGS, WORK, Decision
from marcld.store import entities, works
from marcld.store.database import Store
from marcld.store.loads import updating
from marcld.store.review import questions


def decision_between(store: Store, about: str, is_same: bool, one: int, other: int) -> Decision | None:
    """None if a decision could not tell the two from each other."""
    if about in ABOUT_HEADINGS:
        forms = entities.forms(store, [one, other])
        names = entities.named_apart(forms[one], forms[other]), entities.named_apart(forms[other], forms[one])
        (key, uri), (other_key, other_uri) = map(named_agent, names)
        # A name without an identifier means every heading that is so written, in any of its scripts.
        is_vague = (not uri and (about, key) in decidable_names(forms[other])) or (
            not other_uri and (about, other_key) in decidable_names(forms[one])
        )
        if (key, uri) == (other_key, other_uri) or (is_vague and not is_same):
            return None
        return decision_of(about, is_same, *names)
    return decision_of(about, is_same, *questions.record_ids(store, [one, other]).values()) if one != other else None


def partings(store: Store, about: str, member: int) -> list[Decision]:
    """The decisions that take a record out of its work, or a heading out of its entity, and leave the rest together."""
    if about == WORK:
        (placed,) = works.placements(store, [member])
        fellows = [one.member for one in works.placements_in(store, [placed.work]) if one.member > 0]
    else:
        fellows = fellow_forms(store, member)
    return sorted({found for other in fellows if (found := decision_between(store, about, False, member, other))})


def fellow_forms(store: Store, form_id: int) -> list[int]:
    """All the forms of a form's agent or subject."""
    return updating.forms_of_entities(store, entities.paths_of(store, [form_id]).values())
