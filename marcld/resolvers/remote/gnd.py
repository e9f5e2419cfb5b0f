"""The Gemeinsame Normdatei, through lobid."""

from collections.abc import Iterator
from typing import Any

from marcld.resolvers.interface import Candidate, Heading, ListCutOff
from marcld.resolvers.remote.searching import KINDS, WorldwideService, listed, pages, search_words, year_of

# Its other links lead to web pages, or to its own former numbers.
_AUTHORITIES = ("id.loc.gov/", "viaf.org/viaf/", "wikidata.org/entity/", "isni.org/isni/", "orcid.org/")
_PAGE = 25
_PAGES = 3


class Gnd(WorldwideService):
    url = "https://lobid.org/gnd/"
    seconds_between_requests = 2

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        words = " AND ".join(f'"{word}"' for word in search_words(heading))
        # A work's creator is in other fields than its name.
        query = words if heading.creator else f"preferredName:({words}) OR variantName:({words})"
        type_ = KINDS["gnd"].get(heading.kind, "SubjectHeading")

        def fetch(seen: int) -> tuple[list[Any], int]:
            params: dict[str, str | int] = {"q": query, "filter": f"type:{type_}", "format": "json"}
            reply = self.client.get_json("search", params=params | {"from": seen, "size": _PAGE})
            total = int(reply["totalItems"])
            return reply["member"] if total else [], total

        if not words:
            return
        hits = pages(fetch, _PAGES)
        yield from (_candidate(member) for member in hits.found if type_ in member["type"])
        if hits.is_cut_off:
            raise ListCutOff


def _candidate(member: Any) -> Candidate:
    labels = [member["preferredName"], *listed(member.get("variantName"))]
    if creators := listed(member.get("firstAuthor") or member.get("firstComposer")):
        labels = [f"{creators[0]['label']}. {title}" for title in labels]
    links = [link["id"] for link in listed(member.get("sameAs"))]
    return Candidate(
        iri=f"https://d-nb.info/gnd/{member['gndIdentifier']}",
        label=labels[0],
        variants=labels[1:],
        born=year_of(member.get("dateOfBirth")),
        died=year_of(member.get("dateOfDeath")),
        same_as=[link for link in links if link.partition("//")[2].removeprefix("www.").startswith(_AUTHORITIES)],
        titles=listed(member.get("publication")),
    )
