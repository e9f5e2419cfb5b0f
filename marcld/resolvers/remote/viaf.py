"""VIAF, through its SRU search. The JSON is converted XML, with a prefix that changes from record to record."""

from collections.abc import Iterator
from typing import Any

from marcld.resolvers.interface import Candidate, Heading, ListCutOff
from marcld.resolvers.remote.searching import KINDS, WorldwideService, listed, pages, search_words, year_of

_AGENCIES = {"LC": "(DLC)", "DNB": "(DE-588)", "WKP": "(wikidata)", "ISNI": "(isni)"}
_PAGE = 10
_PAGES = 2


class Viaf(WorldwideService):
    url = "https://viaf.org/viaf/"
    # 960 requests a day, of the 1,000 that one address is allowed.
    seconds_between_requests = 90

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        if heading.kind not in KINDS["viaf"]:
            return
        index, name_type = KINDS["viaf"][heading.kind]
        query = f'local.{index} all "{" ".join(search_words(heading))}"'

        def fetch(seen: int) -> tuple[list[Any], int]:
            params: dict[str, str | int] = {"query": query, "sortKeys": "holdingscount", "maximumRecords": _PAGE}
            reply = self.client.get_json("search", params=params | {"startRecord": seen + 1})
            found = _without_prefixes(reply)["searchRetrieveResponse"]
            total = int(_text(found["numberOfRecords"]))
            return _under(found, "records", "record"), total

        hits = pages(fetch, _PAGES)
        for record in hits.found:
            cluster = record["recordData"]["VIAFCluster"]
            if cluster["nameType"] == name_type:
                yield _candidate(cluster)
        if hits.is_cut_off:
            raise ListCutOff


def _without_prefixes(value: Any) -> Any:
    if isinstance(value, dict):
        return {key.rpartition(":")[2]: _without_prefixes(inner) for key, inner in value.items()}
    return list(map(_without_prefixes, value)) if isinstance(value, list) else value


def _under(parent: Any, *path: str) -> list[Any]:
    found = [parent]
    for key in path:
        found = [inner for outer in found if isinstance(outer, dict) for inner in listed(outer.get(key))]
    return found


def _text(value: Any) -> str:
    return str(value.get("content", "") if isinstance(value, dict) else value)


def _candidate(cluster: Any) -> Candidate:
    number = cluster["viafID"]
    if isinstance(number, float):
        # A long number has been rounded, and would name another cluster. Its address is intact.
        number = cluster["Document"]["about"].rstrip("/").rpartition("/")[2]
    labels = [_text(text).replace("| ", "") for text in _under(cluster, "mainHeadings", "data", "text")]
    for field in _under(cluster, "x400s", "x400", "datafield"):
        parts = [part for part in _under(field, "subfield") if str(part.get("code")).isalpha()]
        labels.append(", ".join(_text(part).rstrip(", ") for part in parts))
    sources = _under(cluster, "sources", "source") + _under(cluster, "mainHeadings", "data", "sources", "sid")
    numbers = [_text(source).partition("|") for source in sources]
    has_lived = cluster.get("dateType") == "lived"
    return Candidate(
        iri=f"http://viaf.org/viaf/{int(number)}",
        label=labels[0],
        variants=labels[1:],
        born=year_of(cluster.get("birthDate")) if has_lived else None,
        died=year_of(cluster.get("deathDate")) if has_lived else None,
        same_as=[_AGENCIES[agency] + own for agency, _, own in numbers if agency in _AGENCIES],
        titles=list(map(_text, _under(cluster, "titles", "work", "title"))),
    )
