"""Rebuild the derived tables in marcld/vocab/data from LC's code lists and the RDA Registry.

Usage: python scripts/build_vocab.py FOLDER, where FOLDER holds `bibframe/`, `lc/` and `rda/`.
"""

import csv
import gzip
import json
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree import ElementTree

from rdflib import SKOS, Graph

DATA = Path(__file__).resolve().parent.parent / "marcld/vocab/data"
LC = "Derived from the Library of Congress's code lists, which are in the public domain."
RDA = "Derived from the RDA Registry, © ALA, CFLA and CILIP, under CC BY 4.0."
CODE_LIST = "{info:lc/xmlns/codelist-v1}"
# The registry maps `edt` to its catch-all for any agent, which cannot tell a query who the editors are.
CATCH_ALL, HAS_EDITOR = "P61008", "P61085"
TYPE_LISTS = {
    "content": ("RDAContentType.jsonld", "mapRDA2M21ContentType.ttl"),
    "media": ("RDAMediaType.jsonld", "mapRDA2M21MediaType.ttl"),
    "carrier": ("RDACarrierType.jsonld.gz", "mapRDA2M21Carrier.ttl"),
}


def read(path: Path) -> bytes:
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def write(name: str, credit: str, columns: str, rows: Iterable[Sequence[str]]) -> None:
    lines = [f"# Made by scripts/build_vocab.py. {credit}", f"# {columns}", *sorted({"\t".join(row) for row in rows})]
    (DATA / name).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def last_part(iri: object) -> str:
    return re.split("[/:]", str(iri))[-1]


def code_list(path: Path, element: str) -> dict[str, str]:
    """Obsolete codes count: old records use them rightly."""
    names: dict[str, str] = {}
    for entry in ElementTree.fromstring(read(path)).iter(CODE_LIST + element):
        for code in entry.iter(CODE_LIST + "code"):
            is_current = code.get("status") != "obsolete"
            if is_current or code.text not in names:
                names[code.text or ""] = entry.findtext(CODE_LIST + "name", "") if is_current else ""
    return names


def build_codes(lc: Path) -> None:
    crosswalk = ElementTree.parse(lc / "languageCrosswalk.xml").iter("language")
    tags = {code.text: entry.get("xmllang", "") for entry in crosswalk for code in entry.iter("iso6392")}
    languages = code_list(lc / "loc-languages.xml.gz", "language")
    write("languages.tsv", LC, "code, BCP 47 tag, name", [(c, tags.get(c, ""), n) for c, n in languages.items()])
    write("countries.tsv", LC, "code, name", code_list(lc / "loc-countries.xml", "country").items())
    scripts = ElementTree.parse(lc / "scriptCrosswalk.xml").iter("script")
    rows = [(script.attrib["code"], script.attrib["num"], script.attrib["name"]) for script in scripts]
    write("scripts.tsv", LC, "ISO 15924 code, number, name", rows)


def published_properties(rda: Path) -> dict[str, dict[str, str]]:
    with (rda / "rdau.csv").open(encoding="utf-8-sig") as file:
        return {last_part(row["*uri"]): row for row in csv.DictReader(file) if row["*status"] == "Published"}


def build_relators(lc: Path, rda: Path) -> None:
    graph, published = Graph().parse(rda / "mapUnc2MRC.ttl"), published_properties(rda)
    properties: dict[str, tuple[str, str]] = {}
    # A narrower code implies the property; a broader one does not.
    for match, fit in ((SKOS.narrowMatch, "narrower"), (SKOS.closeMatch, "same")):
        for rdau, relator in sorted(graph.subject_objects(match), reverse=True):
            if last_part(rdau) in published and last_part(rdau) != CATCH_ALL:
                properties[last_part(relator)] = last_part(rdau), fit
    properties["edt"] = HAS_EDITOR, "same"
    with (lc / "marc-relators.tsv").open(encoding="utf-8") as file:
        relators = list(csv.DictReader(file, delimiter="\t"))
    rows = [
        (row["code"], row["term"], *properties.get(row["code"], ("", "")), row["label@en"], row["label@de"] or "")
        for row in relators
    ]
    write("relators.tsv", f"{LC} {RDA}", "code, term, RDA property, how it fits, RDA label, German label", rows)


def build_rda_properties(rda: Path) -> None:
    published = published_properties(rda)
    constrained: dict[str, list[str]] = {}
    for narrow, _, wide in Graph().parse(rda / "mapRDA2Unc.ttl"):
        if re.search("/Elements/[wemi]/", str(narrow)):
            constrained.setdefault(last_part(wide), []).append(last_part(narrow))
    rows = []
    for name, row in published.items():
        inverse = last_part(row["inverseOf"])
        joins_resources = re.match(r"Relates a resource to an? (\w+ )?resource", row["description[0]_en"])
        narrower = " ".join(sorted(constrained.get(name, ())))
        if narrower or joins_resources:
            kind = "resource" if joins_resources else ""
            rows.append((name, row["*label_en"], inverse if inverse in published else "", kind, narrower))
    write("rda_properties.tsv", RDA, "property, label, inverse, what it leads to, its constrained forms", rows)


def build_agent_relations(rda: Path) -> None:
    joins_agents = re.compile(r"Relates an agent\b(?!.*resource).* to an? (\w+ )?agent")
    published = published_properties(rda)
    found = {name: row for name, row in published.items() if joins_agents.match(row["description[0]_en"])}
    constrained: dict[str, list[str]] = {}
    for narrow, _, wide in Graph().parse(rda / "mapRDA2Unc.ttl"):
        if "/Elements/a/" in str(narrow):
            constrained.setdefault(last_part(wide), []).append(last_part(narrow))
    rows = []
    for name, row in found.items():
        inverse = last_part(row["inverseOf"])
        narrower = " ".join(sorted(constrained.get(name, ())))
        rows.append((name, row["*label_en"], inverse if inverse in found else "", narrower))
    write("agent_relations.tsv", RDA, "property, label, inverse, its constrained forms", rows)


def build_rda_types(rda: Path) -> None:
    rows = []
    for kind, (terms, mapping) in TYPE_LISTS.items():
        codes = {str(term): last_part(code) for term, _, code in Graph().parse(rda / mapping)}
        for term in json.loads(read(rda / terms))["@graph"]:
            if term["@id"] in codes:
                labels = term["prefLabel"]
                words = [labels[language] for language in ("en", "de", "fr", "es", "fi", "sv") if language in labels]
                rows.append((kind, codes[term["@id"]], "|".join(words)))
    write("rda_types.tsv", RDA, "list, MARC code, terms", rows)


# Terms that LC's converter 3.1 uses, and that the ontology of version 2.6 lacks.
BIBFRAME_3 = [
    "KeyMode",
    "MediumComponent",
    "MediumOfPerformance",
    "OpusNumber",
    "SerialNumber",
    "ThematicCatalogNumber",
    "keyMode",
    "mediumComponent",
    "mediumComponentQualifier",
    "mediumOfPerformance",
]


def build_bibframe(folder: Path) -> None:
    terms = re.findall(
        r'rdf:about="http://id.loc.gov/ontologies/bibframe/(\w+)"', read(folder / "bibframe.rdf.gz").decode()
    )
    rows = [(term,) for term in [*terms, *BIBFRAME_3]]
    write("bibframe.tsv", "From the Library of Congress's BIBFRAME ontology, CC0.", "term", rows)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    build_bibframe(folder / "bibframe")
    build_codes(folder / "lc")
    build_relators(folder / "lc", folder / "rda")
    build_rda_properties(folder / "rda")
    build_agent_relations(folder / "rda")
    build_rda_types(folder / "rda")
