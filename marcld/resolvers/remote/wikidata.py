"""Wikidata: a search by name, and then the statements that say what each hit is."""

from collections.abc import Iterator
from typing import Any

from marcld.client import HttpClient
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.names.persons import read_name
from marcld.names.terms import unqualified
from marcld.resolvers.interface import Candidate, Heading, HeadingKind, ListCutOff, ResolverUnavailable
from marcld.resolvers.remote.searching import KINDS, WorldwideService, pages, search_text, year_of
from marcld.text.folding import is_cyrillic

_LANGUAGES = {"ukr": "uk", "rus": "ru", "ger": "de", "fre": "fr", "spa": "es", "pol": "pl", "ita": "it", "fin": "fi"}
_IDENTIFIERS = {"P214": "(viaf)", "P244": "(DLC)", "P227": "(DE-588)", "P213": "(isni)"}
# Disambiguation pages, categories, lists, articles, and names as words.
_NO_AUTHORITIES = frozenset((4167410, 4167836, 13406463, 13442814, 101352, 202444))
_PAGE = 20
_PAGES = 2
# Items are large, and many at once would pass the limit on a reply.
_ITEMS_AT_ONCE = 20
_LAG_TRIES = 3
_LAG_SECONDS = 5
_PRECISION_OF_A_YEAR = 9


class _Lagging(ResolverUnavailable):
    """The site asks its clients to wait until its copies have caught up."""


class Wikidata(WorldwideService):
    url = "https://www.wikidata.org/w/api.php"
    seconds_between_requests = 0.5

    def __init__(self, client: HttpClient) -> None:
        super().__init__(client)
        if not self.client.contact:
            raise UsageError(say("resolver.needs_contact"))

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        text = _natural_order(heading)
        language = _LANGUAGES.get(heading.language, "en")
        if is_cyrillic(text) != (language in ("uk", "ru")):
            language = "uk" if is_cyrillic(text) else "en"

        def fetch(seen: int) -> tuple[list[Any], int]:
            search: dict[str, str | int] = {"search": text, "language": language, "type": "item", "limit": _PAGE}
            reply = self._call("wbsearchentities", search | {"continue": seen})
            so_far = seen + len(reply["search"])
            # It gives no total, and only says whether there is more.
            return reply["search"], so_far + 1 if "search-continue" in reply else so_far

        languages = list(dict.fromkeys((language, "mul", "en")))
        hits = pages(fetch, _PAGES)
        items = list(self._items([hit["id"] for hit in hits.found], languages, "labels|aliases|claims"))
        authors = [author for item in items for author in _authors(item)[:1]] if heading.creator else []
        creators = {item["id"]: _labels(item, languages) for item in self._items(authors, languages, "labels")}
        for item in items:
            labels, classes = _labels(item, languages), {value["numeric-id"] for value in _values(item, "P31")}
            if labels and classes.isdisjoint(_NO_AUTHORITIES):
                if names := next((creators.get(author) for author in _authors(item)), None):
                    labels = [f"{name}. {title}" for title in labels for name in names]
                yield _candidate(item, labels, classes)
        if hits.is_cut_off:
            raise ListCutOff

    def _items(self, ids: list[str], languages: list[str], props: str) -> Iterator[Any]:
        ids = list(dict.fromkeys(ids))
        for start in range(0, len(ids), _ITEMS_AT_ONCE):
            asked = "|".join(ids[start : start + _ITEMS_AT_ONCE])
            reply = self._call("wbgetentities", {"ids": asked, "props": props, "languages": "|".join(languages)})
            yield from (item for item in reply["entities"].values() if "missing" not in item)

    def _call(self, action: str, params: dict[str, str | int], tries: int = _LAG_TRIES) -> Any:
        try:
            with self.client.forgetting_on_error():
                reply = self.client.get_json(params={"action": action, "format": "json", "maxlag": 5, **params})
                if error := reply.get("error"):
                    is_lag = error.get("code") == "maxlag"
                    message = say("resolver.wikidata_error", code=error.get("code"))
                    raise (_Lagging if is_lag else ResolverUnavailable)(message, is_refusal=is_lag)
        except _Lagging:
            if tries == 1:
                raise
            self.client.pause(_LAG_SECONDS)
            return self._call(action, params, tries - 1)
        return reply


def _natural_order(heading: Heading) -> str:
    if heading.kind is not HeadingKind.PERSON:
        return " ".join(unqualified(heading.name).split()) or heading.name
    surname, _, forename = search_text(heading).partition(", ")
    if len(forename) == 1:
        forename = read_name(heading.label).text.partition(", ")[2]
    return f"{forename} {surname}".strip()


def _labels(item: Any, languages: list[str]) -> list[str]:
    # An item with none has an empty list, and not an empty object.
    labels, aliases = item.get("labels") or {}, item.get("aliases") or {}
    found = [labels[code] for code in languages if code in labels]
    found += [alias for code in languages for alias in aliases.get(code, ())]
    return list(dict.fromkeys(label["value"] for label in found))


def _values(item: Any, property_: str) -> list[Any]:
    claims = [claim for claim in (item.get("claims") or {}).get(property_, ()) if claim.get("rank") != "deprecated"]
    claims = [claim for claim in claims if claim.get("rank") == "preferred" and property_ != "P31"] or claims
    return [claim["mainsnak"]["datavalue"]["value"] for claim in claims if claim["mainsnak"]["snaktype"] == "value"]


def _authors(item: Any) -> list[str]:
    return [f"Q{value['numeric-id']}" for value in _values(item, "P50") + _values(item, "P86")]


def _year(item: Any, property_: str) -> int | None:
    return year_of([value["time"] for value in _values(item, property_) if value["precision"] >= _PRECISION_OF_A_YEAR])


def _candidate(item: Any, labels: list[str], classes: set[int]) -> Candidate:
    claims = item.get("claims") or {}
    fitting = (
        HeadingKind(kind)
        for kind, signs in KINDS["wikidata"].items()
        if classes.intersection(signs["classes"]) or any(map(claims.get, signs["properties"]))
    )
    kind = next(fitting, None)
    return Candidate(
        iri=f"http://www.wikidata.org/entity/{item['id']}",
        label=labels[0],
        kind=kind,
        variants=labels[1:],
        born=_year(item, "P569"),
        died=_year(item, "P570"),
        same_as=[agency + number for key, agency in _IDENTIFIERS.items() for number in _values(item, key)],
        doubt="" if kind else say("match-doubt.no_kind"),
    )
