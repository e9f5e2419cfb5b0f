"""OCLC's FAST, through its suggest service, which gives twenty hits and no further pages."""

import re
from collections.abc import Iterator

from marcld.resolvers.interface import Candidate, Heading, HeadingKind, ListCutOff
from marcld.resolvers.remote.searching import KINDS, WorldwideService, listed, search_text

# Unsorted, the twenty hits are seldom the headings in use.
_OPTIONS = {"suggest": "autoSubject", "rows": "20", "sort": "usage desc", "wt": "json"}
_QUERY_SYNTAX = re.compile(r'[-+!(){}\[\]^"~*?:\\/|&]')


class Fast(WorldwideService):
    url = "https://fast.oclc.org/searchfast/fastsuggest"
    seconds_between_requests = 1

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        text = heading.name if heading.creator else search_text(heading)
        query = " ".join(_QUERY_SYNTAX.sub(" ", text).lower().split())
        if heading.kind not in KINDS["fast"] or not query:
            return
        # `Ohio--Columbus` is a place there.
        is_subdivided = "--" in heading.label and heading.kind is HeadingKind.TOPIC
        index = "suggest" + ("all" if is_subdivided else KINDS["fast"][heading.kind])
        params = {"query": query, "queryIndex": index, "queryReturn": f"{index},idroot,auth,type"}
        reply = self.client.get_json(params=params | _OPTIONS)["response"]
        # An authority recurs for each of its forms that the search found.
        forms: dict[str, list[str]] = {}
        for hit in reply["docs"]:
            forms.setdefault(listed(hit["idroot"])[0], [hit["auth"]]).extend(listed(hit.get(index)))
        for number, labels in forms.items():
            if heading.kind is HeadingKind.WORK:
                labels = [re.sub(r"^(.+) \(([^()]+, [^()]+)\)$", r"\2. \1", label) for label in labels]
            iri = f"http://id.worldcat.org/fast/{int(number.removeprefix('fst'))}"
            yield Candidate(iri, labels[0], variants=labels[1:])
        if int(reply.get("numFound", 0)) > len(reply["docs"]):
            raise ListCutOff
