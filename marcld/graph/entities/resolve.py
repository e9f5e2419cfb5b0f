"""Decides which forms of a heading are one agent or subject."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from marcld.facts.headings.forms import heading_keys
from marcld.graph.blocks import Task
from marcld.graph.context import Context
from marcld.graph.entities.rivals import names_agree, without_false_bridges, without_shared_initials
from marcld.graph.partition import connected, unrivalled
from marcld.model.entities import Agent, IdentifierConflict
from marcld.model.facts import AGENT_KINDS, HeadingForm
from marcld.model.keys import entity_name, entity_path, namesake_name
from marcld.names.dates import read_life
from marcld.names.identities import identities, identities_conflict
from marcld.names.keys import years_in_key
from marcld.store import entities
from marcld.store.database import Row
from marcld.store.entities import ResolutionRows
from marcld.text.folding import fold
from marcld.vocab.authority_uris import identity_of
from marcld.vocab.scripts import script_of

# Each of an agent's works is filed under each of these.
_MOST_SHORT_NAMES = 20
# Limits on the comparisons for each heading under one identifier.
_MOST_CLASSES_TRIED = 10
_MOST_OF_A_CLASS = 10

Conflicts = dict[int, IdentifierConflict]


class _Holder(NamedTuple):
    """A form that has an identifier, and the position of its group."""

    group: int
    member: int
    form: HeadingForm
    identifier: str

    @property
    def is_trusted(self) -> bool:
        """A cataloguer accepted the identifier, so it holds whatever the names are."""
        return self.identifier in self.form.matched


class _Group:
    """Forms that are one entity so far."""

    def __init__(self, forms: dict[int, HeadingForm]) -> None:
        self.forms = forms
        self.identities = identities(found for form in forms.values() for found in form.authorities + form.things)
        self.lives = {read_life(form.dates) for form in forms.values()}
        self.verdicts = {verdict for form in forms.values() for verdict in form.decided}

    def is_ruled_apart(self, other: "_Group") -> bool:
        return any(side and (row, 3 - side) in other.verdicts for row, side in self.verdicts)

    def may_be(self, other: "_Group") -> bool:
        return not self.is_ruled_apart(other) and not identities_conflict(self.identities, other.identities)

    def may_be_by_name(self, other: "_Group") -> bool:
        is_dated_alike = not self.lives.isdisjoint(other.lives) and not self._closed_otherwise(other)
        fits = is_dated_alike or not any(ours.conflicts_with(theirs) for ours in self.lives for theirs in other.lives)
        return fits and self.may_be(other)

    def _closed_otherwise(self, other: "_Group") -> bool:
        ours, theirs = ({life for life in group.lives if life.is_closed} for group in (self, other))
        return bool(ours and theirs) and ours.isdisjoint(theirs)


def resolve_entities(context: Context, task: Task) -> dict[str, list[Row]]:
    forms = entities.forms(context.store, [member for block in task for member in block])
    rows = ResolutionRows()
    for block in task:
        if len(block) == 1:
            form = forms[block[0]]
            _add_entity(rows, entity_name(form), form, {block[0]: form}, {})
            continue
        conflicts: Conflicts = {}
        ordered = dict(sorted(((member, forms[member]) for member in block), key=lambda item: _order(item[1])))
        groups = _merge(without_shared_initials(without_false_bridges(ordered)), conflicts)
        heads = [min(group.forms.values(), key=_order) for group in groups]
        uses = Counter(map(entity_name, heads))
        for group, head in zip(groups, heads, strict=True):
            name = entity_name(head)
            if uses[name] > 1:
                name = namesake_name(head, group.identities, group.verdicts)
            _add_entity(rows, name, _combined(head, list(group.forms.values())), group.forms, conflicts)
    return rows.tables


def _order(form: HeadingForm) -> tuple[object, ...]:
    """The order of forms: the fullest dates first; then a name in its own script; then the best-kept spelling."""
    label = form.labels[0][0]
    is_latin = label.isascii() or script_of(label) == "Latn"
    is_careless = label.isupper() or label.islower(), "–" in label or "—" in label, form.kind != "jurisdiction"
    return years_in_key(form.dates) < 2, not form.dates, is_latin, form.names[0], form.dates, is_careless, form


def _merge(forms: dict[int, HeadingForm], conflicts: Conflicts) -> list[_Group]:
    # Forms that differ in nothing that could keep them apart start as one.
    alike = connected(
        list(forms),
        lambda member: [
            (key, forms[member].dates, forms[member].authorities, forms[member].things, forms[member].decided)
            for key in heading_keys(forms[member])
        ],
    )
    groups = [_Group({member: forms[member] for member in members}) for members in alike]
    if len(groups) == 1:
        return groups
    groups = _joined(groups, lambda group: [row for row, side in group.verdicts if not side], lambda *_: True)
    groups = _by_identifier(groups, conflicts)
    for keys_of in (_names_with_dates, _names_with_birth):
        groups = _joined(groups, keys_of, _Group.may_be_by_name)
    return groups


def _names_with_dates(group: _Group) -> list[Hashable]:
    return [(key, read_life(form.dates)) for form in group.forms.values() for key in heading_keys(form)]


def _names_with_birth(group: _Group) -> list[Hashable]:
    """A group's names with the year of birth, under which `1901-` meets `1901-1988`."""
    born = [(form, read_life(form.dates).born) for form in group.forms.values()]
    return [(key, year) for form, year in born if year for key in heading_keys(form)]


def _joined(
    groups: list[_Group], keys_of: Callable[[_Group], Iterable[Hashable]], fit: Callable[[_Group, _Group], bool]
) -> list[_Group]:
    return [_union(same) for near in connected(groups, keys_of) for same in unrivalled(near, fit)]


def _union(groups: list[_Group]) -> _Group:
    return (
        groups[0] if len(groups) == 1 else _Group({id_: form for group in groups for id_, form in group.forms.items()})
    )


def _by_identifier(groups: list[_Group], conflicts: Conflicts) -> list[_Group]:
    holders: dict[tuple[str, str, str], list[_Holder]] = {}
    for at, group in enumerate(groups):
        for member, form in group.forms.items():
            family = heading_keys(form)[0].partition(" ")[0]
            for found in form.authorities + form.things:
                holders.setdefault((family, *identity_of(found)), []).append(_Holder(at, member, form, found))
    keys: dict[_Group, list[Hashable]] = {}
    for identity, held in holders.items():
        classes = _agreeing(held) if len({holder.group for holder in held}) > 1 else []
        for number, agreeing in enumerate(classes):
            for at, member, _, found in agreeing:
                keys.setdefault(groups[at], []).append((identity, number))
                if len(classes) > 1:
                    other = classes[1] if number == 0 else classes[0]
                    conflict = IdentifierConflict(found, other[0].form.labels[0][0])
                    conflicts[member] = min(conflict, conflicts.get(member, conflict))
    return _joined(groups, lambda group: keys.get(group, ()), _Group.may_be) if keys else groups


def _agreeing(held: list[_Holder]) -> list[list[_Holder]]:
    """Classes of the headings with one identifier whose names are not plainly different."""
    classes: list[list[_Holder]] = []
    for holder in sorted(held, key=lambda holder: (holder.is_trusted, _order(holder.form))):
        for known in classes[:_MOST_CLASSES_TRIED]:
            if holder.is_trusted or any(names_agree(holder.form, other.form) for other in known[:_MOST_OF_A_CLASS]):
                known.append(holder)
                break
        else:
            classes.append([holder])
    return classes


def _combined(head: HeadingForm, forms: list[HeadingForm]) -> HeadingForm:
    """An entity as one form: the head's labels, one for each further script, and all that the others add."""
    labels, variants = list(head.labels), {variant for form in forms for variant in form.variants}
    if any(form.names != head.names for form in forms):
        scripts, known = {script_of(label) for label, _ in labels}, set(head.names)
        spellings = {fold(text) for text, _ in (*labels, *variants)}
        for form in sorted(forms, key=_order):
            for label in form.labels:
                is_translated = label[1] and label is form.labels[0] and all(label[1] != tag for _, tag in labels)
                if script_of(label[0]) not in scripts or is_translated:
                    labels.append(label)
                    scripts.add(script_of(label[0]))
                    spellings.add(fold(label[0]))
                elif not known.issuperset(form.names) and fold(label[0]) not in spellings:
                    variants.add(label)
                    spellings.add(fold(label[0]))
            known.update(form.names)
    return head._replace(
        labels=tuple(labels),
        names=tuple(dict.fromkeys([*head.names, *sorted(name for form in forms for name in form.names)])),
        authorities=tuple(sorted({found for form in forms for found in form.authorities})),
        things=tuple(sorted({found for form in forms for found in form.things})),
        scheme=" ".join(sorted({form.scheme for form in forms})).strip(),
        variants=tuple(sorted(variants)),
        short_names=tuple(
            dict.fromkeys([*head.short_names, *sorted(name for form in forms for name in form.short_names)])
        )[:_MOST_SHORT_NAMES],
        decided=tuple(sorted({verdict for form in forms for verdict in form.decided})),
    )


def _add_entity(
    rows: ResolutionRows, name: str, entity: HeadingForm, forms: dict[int, HeadingForm], conflicts: Conflicts
) -> None:
    path, agent = entity_path(entity.kind, name), None
    rows.add_entity(path, entity)
    if entity.kind in AGENT_KINDS:
        # An initial would fit a namesake that the name in full does not.
        names = [form.name for form in forms.values() if form.short_names[:1] == entity.short_names[:1]]
        fullest, identifiers = max(names, key=lambda name: (len(name), name)), entity.authorities + entity.things
        agent = Agent(entity.labels[0][0], fullest, entity.dates, entity.short_names, identifiers, entity.decided)
    for member, form in forms.items():
        # The works of one agent must meet, under whichever of its names they stand.
        alias = entity.short_names if agent and entity.short_names != form.short_names else ()
        rows.add_form(member, path, agent, alias, conflicts.get(member))
