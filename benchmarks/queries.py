"""Times the ready queries on an open catalogue.

    marcld load ../shared/corpus/gpo-geo --catalog geo
    python benchmarks/queries.py geo

A query with parameters runs on a random sample of values, and on the values that most triples point at.
Each run goes through `Catalog.query`, and so includes finding the value and making rdflib's rows.
"""

import argparse
import random
import statistics
import time

import marcld
from marcld.catalog.query.ready import ReadyQuery, ready_queries

# For each kind of parameter, a pattern in which ?x is a value, once for each use.
USES = {
    "record": "?x rdam:P30139 ?e OPTIONAL { ?x bf:instanceOf/(bf:hasPart|bf:seriesOf|bf:succeededBy) ?other }",
    "work": "{ ?i rdam:P30139/rdae:P20231 ?x } UNION { ?r bf:associatedResource ?x FILTER EXISTS { ?x a bf:Hub } }",
    "agent": "?contribution bf:agent ?x FILTER STRSTARTS(STR(?x), STR(agent:))",
    "subject": "?work bf:subject ?x FILTER STRSTARTS(STR(?x), STR(subject:))",
    "number": "?number a bf:Issn ; rdf:value ?x",
}
TARGET_MS = 200
HEAVIEST = 5


def values_by_use(catalog: marcld.Catalog, pattern: str) -> list[str]:
    rows = catalog.query(f"SELECT ?x {{ {pattern} }} GROUP BY ?x ORDER BY DESC(COUNT(*)) ?x")
    return [str(value) for (value,) in rows]


def timed(catalog: marcld.Catalog, ready: ReadyQuery, value: str = "") -> tuple[float, float, int]:
    """Wall time and CPU time in milliseconds, and the number of rows."""
    values = {one.name: value if value and not at else one.example for at, one in enumerate(ready.parameters)}
    wall, cpu = time.perf_counter(), time.process_time()
    rows = len(catalog.query(ready.name, **values))
    return (time.perf_counter() - wall) * 1000, (time.process_time() - cpu) * 1000, rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("catalog")
    parser.add_argument("--sample", type=int, default=100)
    options = parser.parse_args()
    print(f"{'query':20}{'median ms':>10}{'sample max':>12}{'worst wall':>12}{'its CPU':>9}{'its rows':>10}  over")
    with marcld.Catalog(options.catalog) as catalog:
        values = {kind: values_by_use(catalog, pattern) for kind, pattern in USES.items()}
        for ready in ready_queries().values():
            if not ready.parameters or ready.parameters[0].kind not in USES:
                wall, cpu, rows = timed(catalog, ready)
                print(f"{ready.name:20}{'':22}{wall:12.0f}{cpu:9.0f}{rows:10}  (whole catalogue)")
                continue
            found = values[ready.parameters[0].kind]
            chosen = random.Random(1).sample(found, min(options.sample, len(found)))
            if not chosen:
                continue
            sample = [timed(catalog, ready, value) for value in chosen]
            runs = sample + [timed(catalog, ready, value) for value in found[:HEAVIEST]]
            wall, cpu, rows = max(runs)
            median, over = statistics.median(run[0] for run in sample), sum(run[0] > TARGET_MS for run in runs)
            print(f"{ready.name:20}{median:10.1f}{max(sample)[0]:12.0f}{wall:12.0f}{cpu:9.0f}{rows:10}  {over}")


if __name__ == "__main__":
    main()
