"""OCLC's FAST, through its suggest service, which gives twenty hits and no further pages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from marcld.resolvers import Candidate, Heading, HeadingKind, HttpClient
from marcld.resolvers.interface import ListCutOff
from marcld.resolvers.remote.searching import listed, search_text

_INDEXES = {
    HeadingKind.PERSON: "00", HeadingKind.FAMILY: "00", HeadingKind.BODY: "10", HeadingKind.MEETING: "11",
    HeadingKind.WORK: "30", HeadingKind.TOPIC: "50", HeadingKind.PLACE: "51", HeadingKind.GENRE: "55",
}  # fmt: skip
# Unsorted, the twenty hits are seldom the headings in use.
_OPTIONS = {"suggest": "autoSubject", "rows": "20", "sort": "usage desc", "wt": "json"}
_QUERY_SYNTAX = re.compile(r'[-+!(){}\[\]^"~*?:\\/|&]')


@dataclass(frozen=True)
class Fast:
    client: HttpClient
    url: ClassVar[str] = "https://fast.oclc.org/searchfast/fastsuggest"
    seconds_between_requests: ClassVar[float] = 1
    is_worldwide: ClassVar[bool] = True

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        text = heading.name if heading.creator else search_text(heading)
        query = " ".join(_QUERY_SYNTAX.sub(" ", text).lower().split())
        if heading.kind not in _INDEXES or not query:
            return
        # `Ohio--Columbus` is a place there.
        index = "suggest" + (
            "all" if "--" in heading.label and heading.kind is HeadingKind.TOPIC else _INDEXES[heading.kind]
        )
        params = {"query": query, "queryIndex": index, "queryReturn": f"{index},idroot,auth,type"}
        reply = self.client.get_json(params=params | _OPTIONS)["response"]
        # An authority recurs for each of its forms that the search found.
        forms: dict[str, list[str]] = {}
        for hit in reply["docs"]:
            forms.setdefault(listed(hit["idroot"])[0], [hit["auth"]]).extend(listed(hit.get(index)))
        for number, labels in forms.items():
            if heading.kind is HeadingKind.WORK:
                labels = [re.sub(r"^(.+) \(([^()]+, [^()]+)\)$", r"\2. \1", label) for label in labels]
            yield Candidate(
                f"http://id.worldcat.org/fast/{int(number.removeprefix('fst'))}", labels[0], None, labels[1:]
            )
        if int(reply.get("numFound", 0)) > len(reply["docs"]):
            raise ListCutOff
