"""Notices a main term's identifier at the end of a subdivided heading, where Alma's export puts it."""

from marcld.model.facts import HeadingForm
from marcld.names.labels import are_plainly_different

_MOST_HEADINGS_COMPARED = 10


def without_borrowed_identifiers(forms: dict[int, HeadingForm]) -> dict[int, HeadingForm]:
    """The forms, of which a subdivided one has lost each identifier that is that of its first components."""
    subdivided = {
        member: form for member, form in forms.items() if form.kind == "complex" and (form.authorities or form.things)
    }
    if not subdivided:
        return forms
    holders: dict[str, set[str]] = {}
    for form in forms.values():
        for found in form.authorities + form.things:
            holders.setdefault(found, set()).add(form.names[0] + form.dates)

    def own(form: HeadingForm, identifiers: tuple[str, ...]) -> tuple[str, ...]:
        name = form.names[0]
        return tuple(found for found in identifiers if found in form.matched or not _is_borrowed(name, holders[found]))

    return forms | {
        member: form._replace(authorities=own(form, form.authorities), things=own(form, form.things))
        for member, form in subdivided.items()
    }


def _is_borrowed(name: str, holders: set[str]) -> bool:
    """Whether a heading's start has the identifier too: alone, or before plainly other subdivisions."""
    components = name.split("--")
    if any("--".join(components[:end]) in holders for end in range(1, len(components))):
        return True
    start = components[0] + "--"
    others = sorted(other for other in holders if other.startswith(start) and not f"{other}--".startswith(f"{name}--"))
    return any(
        are_plainly_different([name.removeprefix(start)], [other.removeprefix(start)], is_person=False)
        for other in others[:_MOST_HEADINGS_COMPARED]
    )
