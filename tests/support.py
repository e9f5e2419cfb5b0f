"""Short ways to write records, and to ask questions of their graph."""

import os
import re
from textwrap import dedent

from pyoxigraph import RdfFormat, Store

from marcld.vocab.namespaces import PREFIXES

BASE = "https://cat.example/"
NAMES = PREFIXES | {"i": f"{BASE}instance/", "w": f"{BASE}work/", "v": "http://id.loc.gov/vocabulary/"}


def spelt_out(lines):
    """Gives each record a leader, and fills in the short forms `LDR nas` and `008 1990 ukr`."""
    records = []
    for record in dedent(lines).strip("\n").split("\n\n"):
        record = record if re.search("^LDR ", record, re.M) else f"LDR nam\n{record}"
        record = re.sub(r"^LDR (\S{3})$", r"LDR -----\1-a22------i-4500", record, flags=re.M)
        records.append(
            re.sub(r"^008 (\w{4}) (\w{3})$", r"008 200115s\1----un------------000-0-\2-d", record, flags=re.M)
        )
    return "\n\n".join(records) + "\n"


class Graph:
    """In patterns, `i:1` and `w:1` are the instance and the work of record 1."""

    def __init__(self, path):
        self.text = path.read_text(encoding="utf-8")
        lines = self.text.split("\n")
        assert len(set(lines)) == len(lines), "a triple is written twice"
        self.store = Store()
        self.store.load(self.text, RdfFormat.N_TRIPLES)

    def holds(self, pattern):
        return bool(self.store.query(f"ASK {{ {pattern} }}", prefixes=NAMES))

    def values(self, pattern):
        """The values of ?x, as plain strings."""
        return {row["x"].value for row in self.store.query(f"SELECT ?x {{ {pattern} }}", prefixes=NAMES)}

    def groups(self, path, kind=None):
        """The IDs of the records that lead to one node by this path, as `["1 2", "3"]`."""
        found, of_kind = {}, f"?x a {kind}" if kind else ""
        for row in self.store.query(f"SELECT ?w ?x {{ ?w a bf:Work; {path} ?x . {of_kind} }}", prefixes=NAMES):
            found.setdefault(row["x"], set()).add(row["w"].value.removeprefix(NAMES["w"]))
        return sorted(" ".join(sorted(ids)) for ids in found.values())


def seeds(usual):
    """For a slow test of random histories. `SEEDS=20 make test` tries more than there is usually time for."""
    return range(int(os.environ.get("SEEDS", usual)))
