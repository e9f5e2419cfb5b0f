"""The Reconciliation Service API 0.2, over the catalogue's agents, subjects and works."""

import json
from typing import Any

from rapidfuzz import fuzz

from marcld.catalog.search import engine, listings
from marcld.catalog.search.engine import HitFit, SearchQuery
from marcld.graph.triples.hubs import variant_titles
from marcld.messages import say
from marcld.model.cards import Card
from marcld.model.version import VERSION
from marcld.store.entities import entity
from marcld.store.loads.published import is_live
from marcld.store.search import cards_by_id, id_range
from marcld.store.works import hubs
from marcld.vocab.namespaces import BF
from marcld.web.resources import page_at
from marcld.web.visit import Reply, Visit, json_reply

LARGEST_BATCH = 50

# Each type's ID, with the first step of its entities' paths.
_TYPES = {"agent": "agent", "subject": "subject", "work": "hub"}
_USUAL_LIMIT, _LARGEST_LIMIT, _CANDIDATES, _SUGGESTIONS = 5, 50, 60, 10
# Only a whole heading scores 100. A name without its dates, or a title without its author, may be a namesake's.
_BEST_PARTIAL_SCORE, _SAME_NAME_SCORE = 95, 90
_EXAMPLE = '{"q0": {"query": "Franko, Ivan", "type": "agent"}}'


def service(visit: Visit) -> Reply:
    text = visit.parameter("queries")
    if not text and visit.request.method != "POST":
        return json_reply(_manifest(visit))
    try:
        batch = json.loads(text)
    except (ValueError, RecursionError):
        batch = None
    if not isinstance(batch, dict) or not all(map(_is_query, batch.values())):
        return _error(say("request.no_batch", example=_EXAMPLE), 400)
    if len(batch) > LARGEST_BATCH:
        return _error(say("request.large_batch", most=LARGEST_BATCH), 413)
    return json_reply({key: {"result": _results(visit, query)} for key, query in batch.items()})


def _error(message: str, status: int) -> Reply:
    return json_reply({"status": "error", "message": message}, status)


def _is_query(query: object) -> bool:
    if not isinstance(query, dict):
        return False
    limit, types = query.get("limit") or 0, query.get("type") or []
    has_limit = isinstance(limit, int | float) and 0 <= limit < float("inf")
    return isinstance(query.get("query", ""), str) and has_limit and isinstance(types, str | list)


def _type(visit: Visit, name: str) -> dict[str, str]:
    return {"id": name, "name": visit.words[f"type-{name}"]}


def _manifest(visit: Visit) -> dict[str, Any]:
    return {
        "versions": ["0.2"],
        "name": visit.title,
        "serviceVersion": VERSION,
        "identifierSpace": visit.base,
        "schemaSpace": str(BF),
        "defaultTypes": [_type(visit, name) for name in _TYPES],
        "batchSize": LARGEST_BATCH,
        "view": {"url": f"{visit.origin}{{{{id}}}}"},
        "preview": {"url": f"{visit.origin}reconcile/preview?id={{{{id}}}}", "width": 420, "height": 200},
        "suggest": {"entity": {"service_url": f"{visit.origin}reconcile", "service_path": "/suggest"}},
    }


def _candidates(visit: Visit, queries: list[SearchQuery], types: object) -> list[tuple[str, Card, HitFit]]:
    """From the first of the queries that finds anything: each entry's type, its card, and how well it fits."""
    asked = [name for name in _TYPES if not types or name == types or (isinstance(types, list) and name in types)]
    for query in queries:
        found = []
        for name in asked:
            fits = engine.matches(visit.store, query, id_range(_TYPES[name]), _CANDIDATES)
            found += [(name, card, fits[number]) for number, card in cards_by_id(visit.store, fits).items()]
        if found:
            return found
    return []


def _name(card: Card) -> str:
    return f"{card.creator.removesuffix('.')}. {card.label}" if card.creator else card.label


def _score(visit: Visit, spellings: list[str], card: Card, fit: HitFit) -> float:
    if card.kind == "work":
        key = card.path.removeprefix("hub/")
        titles = [*(text for text, _ in card.titles), *variant_titles(hubs(visit.store, [key])[key])]
        headings = [f"{card.creator} {text}" for text in titles]
    else:
        variants = entity(visit.store, card.path).variants if fit in (HitFit.EXACT, HitFit.ELSEWHERE) else ()
        headings = [text for text, _ in card.titles + variants]
    forms = [listings.spellings(heading) for heading in headings]
    # Two Cyrillic names may have one romanisation, so one side must be as it was written.
    if any(spellings[0] in found or found[0] in spellings for found in forms):
        return 100
    likeness = max(fuzz.token_sort_ratio(ours, theirs) for ours in spellings for found in forms for theirs in found)
    return round(max(likeness * _BEST_PARTIAL_SCORE / 100, _SAME_NAME_SCORE if fit == HitFit.EXACT else 0), 1)


def _ranked(visit: Visit, text: str, queries: list[SearchQuery], types: object) -> list[dict[str, Any]]:
    spellings = listings.spellings(text)
    results = [
        {
            "id": card.path,
            "name": _name(card),
            "description": visit.words[card.kind],
            "type": [_type(visit, name)],
            "score": _score(visit, spellings, card, fit),
        }
        for name, card, fit in _candidates(visit, queries, types)
    ]
    return sorted(results, key=lambda result: (-result["score"], result["name"], result["id"]))


def _results(visit: Visit, query: dict[str, Any]) -> list[dict[str, Any]]:
    text = query.get("query", "")[: engine.LONGEST_QUERY]
    undated = "".join(letter for letter in text if not letter.isdigit())
    queries = [engine.whole_words(text), engine.whole_words(undated)._replace(names=()), engine.word_stems(undated)]
    results = _ranked(visit, text, queries, query.get("type"))
    # OpenRefine accepts a match unseen, so it must have no rival of the same name.
    is_sure = [result["score"] >= _SAME_NAME_SCORE for result in results[:2]] in ([True], [True, False])
    limit = min(int(query.get("limit") or _USUAL_LIMIT), _LARGEST_LIMIT)
    return [result | {"match": is_sure and result["score"] == 100} for result in results[:limit]]


def suggest(visit: Visit) -> Reply:
    text, start = visit.parameter("prefix")[: engine.LONGEST_QUERY], visit.number("cursor", 0)
    results = _ranked(visit, text, [engine.as_typed_so_far(text)], visit.parameter("type"))
    shown = results[start : start + _SUGGESTIONS]
    suggested = [{key: one[key] for key in ("id", "name", "description")} | {"notable": one["type"]} for one in shown]
    return json_reply({"result": suggested})


def preview(visit: Visit) -> Reply:
    path = visit.parameter("id").removeprefix(visit.base)
    kind, _, key = path.partition("/")
    if kind not in _TYPES.values() or not is_live(visit.store, path):
        return visit.problem(404)
    return visit.page("preview.html", page=page_at(visit, kind, key))
