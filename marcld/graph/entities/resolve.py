"""Decides which forms of a heading are one agent or subject, and gives each entity its IRI and its labels."""

from collections import Counter

from marcld.graph.blocks import Task
from marcld.graph.context import Context
from marcld.graph.entities.joining import Joining, namesakes_among
from marcld.graph.entities.main_terms import without_borrowed_identifiers
from marcld.graph.entities.rivals import without_false_bridges, without_shared_initials
from marcld.model.entities import Agent, IdentifierConflict
from marcld.model.facts import AGENT_KINDS, HeadingForm
from marcld.model.keys import entity_name, entity_path, namesake_name
from marcld.names.keys import years_in_key
from marcld.names.persons import read_name
from marcld.names.remarks import without_remark
from marcld.store import entities
from marcld.store.database import Row
from marcld.store.entities import ResolutionRows
from marcld.text.folding import fold, mend_lookalikes
from marcld.text.romanisation import is_ukrainian
from marcld.vocab.scripts import script_of

# Each of an agent's works is filed under each of these.
_MOST_SHORT_NAMES = 20

Conflicts = dict[int, IdentifierConflict]


def resolve_entities(context: Context, task: Task) -> dict[str, list[Row]]:
    forms = entities.forms(context.store, [member for block in task for member in block])
    credits = entities.credits(context.store, [member for block in task if len(block) > 1 for member in block])
    rows = ResolutionRows()
    for block in task:
        if len(block) == 1:
            form = forms[block[0]]
            _add_entity(rows, entity_name(form), _combined([form]), {block[0]: form}, {})
            continue
        ordered = dict(sorted(((member, forms[member]) for member in block), key=lambda item: _order(item[1])))
        ordered = without_shared_initials(without_false_bridges(without_borrowed_identifiers(ordered)))
        joining = Joining(namesakes_among(ordered), credits)
        rows.add_pairs(joining.pairs)
        gatherings, conflicts = joining.gatherings, joining.conflicts
        heads = [min((one.forms or one.guests).values(), key=_order) for one in gatherings]
        uses = Counter(map(entity_name, heads))
        for gathering, head in zip(gatherings, heads, strict=True):
            name, members = entity_name(head), gathering.forms | gathering.guests
            if uses[name] > 1:
                name = namesake_name(head, gathering.identities, gathering.verdicts)
            _add_entity(rows, name, _combined(list(members.values())), members, conflicts)
    return rows.tables


def _order(form: HeadingForm) -> tuple[object, ...]:
    """The order of forms. An entity's IRI is made of its first, so this must not change."""
    label = form.labels[0][0]
    is_latin = label.isascii() or script_of(label) == "Latn"
    is_careless = label.isupper() or label.islower(), "–" in label or "—" in label, form.kind != "jurisdiction"
    is_open = years_in_key(form.dates) < 2
    return not form.is_established, is_open, not form.dates, is_latin, form.names[0], form.dates, is_careless, form


def _merit(form: HeadingForm) -> tuple[object, ...]:
    """The order for a label: the authorised form, no slip, the fullest dates, its own script, and the fullest name."""
    label = form.labels[0][0]
    is_slip = label != mend_lookalikes(without_remark(label)) or "\ufffd" in label
    is_unestablished, is_open, is_undated, is_latin, *rest = _order(form)
    words = read_name(label).words if form.kind == "person" else ()
    spelt_out = [word for word in words if not word.endswith(".")]
    is_direct = form.kind == "person" and "," not in form.name
    return (
        is_unestablished,
        not form.authorised,
        is_slip,
        is_open,
        is_undated,
        is_latin,
        -len(spelt_out),
        -len(words),
        is_direct,
        not is_ukrainian(label),
        *rest,
    )


def _combined(forms: list[HeadingForm]) -> HeadingForm:
    """An entity as one form: the best form's labels, one for each further script, and all that the others add."""
    if len(forms) == 1 and forms[0].authorised in ((), forms[0].labels):
        return forms[0]
    is_one_label = len({(form.labels[0], form.authorised) for form in forms}) == 1
    forms = sorted(forms, key=_order if is_one_label else _merit)
    head = forms[0]
    labels, variants = list(head.labels), {variant for form in forms for variant in form.variants}
    if head.authorised:
        labels = list(head.authorised)
        spellings = {fold(text) for text, _ in (*labels, *variants)}
        others = {fold(label[0]): label for form in reversed(forms) for label in form.labels}
        variants = {*variants, *(label for key, label in others.items() if key not in spellings)}.difference(labels)
    elif any(form.names != head.names for form in forms):
        scripts, known = {script_of(label) for label, _ in labels}, set(head.names)
        spellings = {fold(text) for text, _ in (*labels, *variants)}
        for form in forms:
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
    if (label := without_remark(entity.labels[0][0])) != entity.labels[0][0]:
        entity = entity._replace(labels=((label, entity.labels[0][1]), *entity.labels[1:]))
    rows.add_entity(path, entity)
    if entity.kind in AGENT_KINDS:
        # An initial would fit a namesake that the name in full does not.
        names = [form.name for form in forms.values() if form.short_names[:1] == entity.short_names[:1]]
        fullest, identifiers = max(names, key=lambda name: (len(name), name)), entity.authorities + entity.things
        agent = Agent(
            entity.labels[0][0],
            fullest,
            entity.dates,
            entity.short_names,
            identifiers,
            entity.decided,
            entity.attribution,
        )
    for member, form in forms.items():
        # The works of one agent must meet, under whichever of its names they stand.
        alias = entity.short_names if agent and entity.short_names != form.short_names else ()
        rows.add_form(member, path, agent, alias, conflicts.get(member))
