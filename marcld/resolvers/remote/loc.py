"""id.loc.gov: names, subjects, genres, and hubs for works."""

from collections.abc import Iterator
from typing import Any

from marcld.messages import say
from marcld.resolvers.interface import Candidate, Heading, HeadingKind, ListCutOff
from marcld.resolvers.remote import searching
from marcld.resolvers.remote.searching import KINDS, WorldwideService, listed, search_text, search_words, year_of
from marcld.text.folding import is_cyrillic
from marcld.text.romanisation import latin_forms

_NAMES, _HUBS = "authorities/names", "resources/hubs"
_PAGE = 50
_PAGES_OF_NAMESAKES = 3


class LibraryOfCongress(WorldwideService):
    url = "https://id.loc.gov/"
    seconds_between_requests = 3

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        is_work, is_person = heading.kind is HeadingKind.WORK, heading.kind is HeadingKind.PERSON
        text = " ".join(search_words(heading)) if is_work else search_text(heading)
        is_cut_off = False
        for scheme in KINDS["loc"]["schemes"].get(heading.kind, (_NAMES,)):
            queries = [text]
            if is_cyrillic(text) and scheme in (_NAMES, _HUBS):
                queries.append(", ".join(latin_forms(part, heading.language)[0] for part in text.split(", ")))
            for query in queries:
                # The hits are in alphabetical order, so only namesakes can push the right one off the first page.
                has_namesakes = is_person or is_work
                hits = self._hits(scheme, query, _PAGES_OF_NAMESAKES if has_namesakes else 1)
                is_cut_off |= has_namesakes and hits.is_cut_off
                by_whole_label = self._hits(scheme, heading.label, 1).found if is_person and hits.is_cut_off else []
                yield from filter(None, map(_candidate, hits.found + by_whole_label))
        if is_cut_off:
            raise ListCutOff

    def _hits(self, scheme: str, query: str, most_pages: int) -> searching.Hits:
        def fetch(seen: int) -> tuple[list[Any], int]:
            params: dict[str, str | int] = {"q": query, "count": _PAGE, "offset": seen}
            if scheme == _HUBS:
                params["searchtype"] = "keyword"
            reply = self.client.get_json(f"{scheme}/suggest2", params=params)
            return reply["hits"], int(reply["count"])

        return searching.pages(fetch, most_pages)


def _candidate(hit: Any) -> Candidate | None:
    # A cancelled heading has no authorised label.
    if not isinstance(hit, dict) or not hit["aLabel"]:
        return None
    more = hit.get("more") or {}
    collections, types = " ".join(listed(more.get("collections"))), listed(more.get("rdftypes"))
    if "collection_Subdivisions" in collections:
        return None
    kind = next((HeadingKind(kind) for name, kind in KINDS["loc"]["types"].items() if name in types), None)
    doubt = say("match-doubt.undifferentiated") if "Undifferentiated" in collections else ""
    return Candidate(
        iri=hit["uri"],
        label=hit["aLabel"],
        kind=kind,
        variants=[label for label in (hit.get("vLabel"), *listed(more.get("variantLabels"))) if label],
        born=year_of(more.get("birthdates")),
        died=year_of(more.get("deathdates")),
        titles=listed(more.get("sources")),
        doubt=doubt if kind else say("match-doubt.no_kind"),
    )
