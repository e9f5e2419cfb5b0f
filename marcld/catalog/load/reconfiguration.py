"""Says what new settings did to a catalogue, by comparing what it published before and after."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import astuple, fields, is_dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import pyoxigraph

from marcld.catalog.load.succession import Succession, published_paths
from marcld.catalog.settings import Settings
from marcld.facts.record.field import first_side, subfields_of
from marcld.mapping.describe import describer
from marcld.messages import say
from marcld.model.config import Config
from marcld.model.decisions import WORK
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC
from marcld.model.summary import LoadSummary, Reconfiguration
from marcld.store import authorities, records
from marcld.store.database import Store
from marcld.store.loads import published
from marcld.store.loads.catalogue import setting
from marcld.vocab.iris import text_of_segment
from marcld.vocab.namespaces import BF, RDF

_NAMES_IN_FILE = {"local_fields": "field", "role_words": "roles"}


class CatalogueState(NamedTuple):
    store: Store
    settings: Settings


def with_reconfiguration(summary: LoadSummary, folder: Path, old: CatalogueState, new: CatalogueState) -> LoadSummary:
    """The summary of what a load's records did, with what its settings did besides."""
    named = _changed_settings(old.settings, new.settings)
    matches_lost = len(set(old.settings.judgements.matches) - set(new.settings.judgements.matches))
    if old.settings.for_graph() == new.settings.for_graph():
        lost = _decisions_lost(old.settings, new.settings, {})
        return replace(summary, reconfigured=Reconfiguration(named, decisions_lost=lost, matches_lost=matches_lost))
    ids_now, changed, fields_published, fields_hidden = {}, set(), 0, 0
    succession = Succession(old.store, new.store)
    for record in published.live_records(old.store):
        now = succession.now(record)
        if record.kind == BIBLIOGRAPHIC:
            ids_now[record.id] = now and now.id
        if now and now.hash == record.hash:
            fields_of = _public_authority_fields if record.kind == AUTHORITY else _public_fields
            before, after = fields_of(old, record.rid), fields_of(new, now.rid)
            fields_published += sum(not subfields <= before.get(at, set()) for at, subfields in after.items())
            fields_hidden += sum(not subfields <= after.get(at, set()) for at, subfields in before.items())
            if record.kind == BIBLIOGRAPHIC and (before != after or now.id != record.id):
                changed.add(now.id)
    public = {record.id for record in published.live_records(new.store) if record.kind == BIBLIOGRAPHIC}
    shown = _not_among(public.difference(ids_now.values()), summary.added + summary.changed)
    hidden = _not_among({name for name, now in ids_now.items() if not now}, summary.removed + summary.changed)
    copies = _copies(folder, new)
    effects = Reconfiguration(
        named,
        len(shown),
        len(hidden),
        fields_published,
        fields_hidden,
        decisions_lost=_decisions_lost(old.settings, new.settings, ids_now),
        matches_lost=matches_lost,
        copies_lost=sum(
            max(0, count - copies[ids_now.get(name) or ""]) for name, count in _copies(folder, old).items()
        ),
    )
    is_base_new = old.settings.config.base != new.settings.config.base
    return replace(
        summary,
        added=summary.added + shown,
        changed=summary.changed + _not_among(changed, summary.changed),
        removed=summary.removed + hidden,
        moved=sum(1 for _ in published_paths(old.store)) if is_base_new else summary.moved,
        reconfigured=effects,
    )


def _not_among(ids: set[str], base_ids: tuple[str, ...]) -> tuple[str, ...]:
    """The IDs that the load's records do not account for. Records that share an ID have it before a `~`."""
    accounted = set(base_ids)
    return tuple(sorted(name for name in ids if name not in accounted and name.rpartition("~")[0] not in accounted))


def _changed_settings(old: Settings, new: Settings) -> dict[str, tuple[str, str]]:
    pairs = {one.name: (getattr(old.config, one.name), getattr(new.config, one.name)) for one in fields(Config)}
    pairs["sources"] = old.sources, new.sources
    named = {
        _NAMES_IN_FILE.get(name, name): (_worded(before), _worded(after))
        for name, (before, after) in pairs.items()
        if before != after
    }
    for name in ("decisions", "matches"):
        before, after = getattr(old.judgements, name), getattr(new.judgements, name)
        if set(before) != set(after):
            key = "load.other_rows" if len(before) == len(after) else "load.rows"
            named[name] = say("load.rows", count=len(before)), say(key, count=len(after))
    return named


def _worded(value: Any, separator: str = ", ") -> str:
    """A setting's value: a text, or a list of texts or of rules."""
    parts = astuple(value) if is_dataclass(value) and not isinstance(value, type) else value
    return separator.join(_worded(part, " ") for part in parts if part) if isinstance(parts, tuple) else str(value)


def _public_fields(state: CatalogueState, rid: int) -> dict[Hashable, set[tuple[str, str]]]:
    """By position, the subfields of each field that is neither withheld nor unmapped."""
    body = records.body(state.store, rid)
    if not body:
        return {}
    mapped = describer(state.settings.config, body.record.profile).mapped_tags
    return {
        at: set(subfields_of(body.record.fields[at])) for at in body.record.positions(mapped) if body.record.fields[at]
    }


def _public_authority_fields(state: CatalogueState, rid: int) -> dict[Hashable, set[tuple[str, str]]]:
    """By its tag and first words, the subfields of each field that an authority record shows."""
    if not authorities.paths(state.store, [rid]):
        return {}
    facts = authorities.held(state.store, [rid])[rid].facts
    references = authorities.references_from(state.store, [rid])
    shown = [field for place, field in enumerate(facts.headings) if place not in facts.hidden]
    shown += [facts.see_also[one.at] for one in references if one.is_public and one.at >= 0]
    found = map(first_side, (*shown, *facts.statements))
    return {(side.tag, side.join("at") or side.content): set(side.subfields) for side in found}


def _decisions_lost(old: Settings, new: Settings, ids_now: dict[str, str | None]) -> int:
    """Counts the decisions that are given no more, and those that name a record by an ID it no longer has."""
    kept = set(new.judgements.decisions)
    return sum(
        one not in kept or (one.about == WORK and any(ids_now.get(name, name) != name for name in (one.one, one.other)))
        for one in set(old.judgements.decisions)
    )


def _copies(folder: Path, state: CatalogueState) -> Counter[str]:
    """How many items the graph has under each record's ID."""
    graph = pyoxigraph.Store.read_only(str(folder / setting(state.store, "graph")))
    typed = graph.quads_for_pattern(None, pyoxigraph.NamedNode(RDF.type[1:-1]), pyoxigraph.NamedNode(BF.Item[1:-1]))
    return Counter(text_of_segment(str(quad.subject).partition("#")[0].rpartition("/")[2]) for quad in typed)
