"""How soon a decision shows on the public pages, how quickly the queues answer, and what a new row in a file costs.

    python benchmarks/decisions.py CATALOG [--first-load SECONDS] [--in-place]

It works on a copy of the catalogue, beside `marcld serve`. Each ruling is on random records, or on their first
headings, so a heading is picked as often as it is used. Its time runs until the changed page has been fetched.
`--first-load` is what `load.py` measured for this catalogue. It fails if a 95th percentile is over its target.
"""

import argparse
import csv
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from random import Random

import psutil
import requests
from measure import MARCLD, measure

from marcld.catalog.reading import Reader
from marcld.catalog.workbench.deciding import Workbench
from marcld.facts.decisions import match_key
from marcld.model.decisions import AGENT, WORK, Decision, Match
from marcld.model.rulings import MatchRuling, Ruling
from marcld.store import entities, owners, records
from marcld.store.database import Store
from marcld.store.review import questions
from marcld.vocab.iris import path_segment

ROUNDS = 8
DECISION_SECONDS, QUEUE_SECONDS, SHARE_OF_FIRST_LOAD = 2.0, 0.3, 0.1


def random_rulings(store: Store) -> Iterator[tuple[str, Ruling, list[str]]]:
    """Each with its kind, and the paths of the pages of which it must change one."""
    rids = list(owners.described_records(store))
    rids = Random(1).sample(rids, min(len(rids), 40 * ROUNDS))
    first_headings = (next(iter(records.body(store, rid).headings.values()), 0) for rid in rids)
    agents = iter({found.path: form for form, found in entities.agents(store, first_headings).items()}.items())
    for number in range(ROUNDS):
        ids = [records.place(store, rids.pop()).id for _ in range(2)]
        yield "work", Decision(WORK, True, *ids), [f"work/{path_segment(name)}" for name in ids]
        paths, forms = zip(*(next(agents) for _ in range(3)), strict=True)
        one, other, third = (entities.forms(store, [form])[form] for form in forms)
        yield "agent", Decision(AGENT, True, one.labels[0][0], other.labels[0][0]), list(paths[:2])
        yield "match", MatchRuling(Match(match_key(third), f"https://authority.example/{number}"), True), [paths[2]]


def time_rulings(folder: Path, address: str, rulings: list) -> dict[str, list[float]]:
    def pages(paths: list[str]) -> list[bytes]:
        return [requests.get(address + path, headers={"Accept": "text/html"}, timeout=60).content for path in paths]

    times = defaultdict(list)
    with closing(Workbench(folder)) as bench:
        for kind, ruling, paths in rulings:
            before, start = pages(paths), time.perf_counter()
            receipt = bench.decide([ruling], "benchmark")
            times["confirmed"].append(time.perf_counter() - start)
            receipt.applied.result()
            if pages(paths) == before:
                sys.exit(f"{ruling} changed no page")
            times[kind].append(time.perf_counter() - start)
            start = time.perf_counter()
            bench.undo([one.number for one in receipt.done], "benchmark").applied.result()
            pages(paths)
            times["undo"].append(time.perf_counter() - start)
    return times


def time_staff_pages(address: str, lengths: dict[str, int]) -> Iterator[tuple[str, list[float]]]:
    """Each queue at ten places from its first item to its last, and the pages of findings. None is ever cached."""

    def seconds(path: str) -> float:
        start = time.perf_counter()
        requests.get(f"{address}staff/{path}", headers={"Accept-Language": "uk"}, timeout=60).raise_for_status()
        return time.perf_counter() - start

    pages = {"overview": [""] * 5, "findings": [f"findings?page={10**power}" for power in range(5)]}
    for queue, length in lengths.items():
        pages[f"{queue} ({length:,})"] = [f"queue/{queue}?at={max(0, length - 1) * step // 9}" for step in range(10)]
    for name, paths in pages.items():
        # The first use of a template compiles it.
        seconds(paths[0])
        yield name, list(map(seconds, paths))


def offer_candidates(store: Store, file: Path) -> None:
    """Writes a matches file that leaves a candidate for review for every tenth heading."""
    with file.open("w", encoding="utf-8", newline="") as text:
        rows = csv.writer(text)
        rows.writerow(["decision", "key", "heading", "candidate", "authority", "score"])
        for number, form in enumerate(islice(entities.all_forms(store), 0, None, 10)):
            label = form.labels[0][0]
            rows.writerow(["review", match_key(form), label, label, f"https://candidate.example/{number}", 80])


def time_new_rows(folder: Path, file: Path, rulings: list) -> Iterator[float]:
    measure(*MARCLD, "export", "--catalog", folder, "--decisions", "-o", file)
    for decision in [ruling for kind, ruling, _ in rulings if kind == "work"][:3]:
        with file.open("a", encoding="utf-8") as rows:
            rows.write(f"work,same,{decision.one},{decision.other}\n")
        yield measure(*MARCLD, "load", "--catalog", folder, "--decisions", file).seconds


def tell(name: str, seconds: list[float], target: float) -> bool:
    high = sorted(seconds)[round(0.95 * (len(seconds) - 1))]
    print(f"{name:18} median {statistics.median(seconds):6.3f} s   95% {high:6.3f} s   slowest {max(seconds):6.3f} s")
    return high <= target


def run(folder: Path, scratch: Path, first_load: float) -> bool:
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        rulings = list(random_rulings(snapshot.store))
        offer_candidates(snapshot.store, scratch / "matches.csv")
    measure(*MARCLD, "load", "--catalog", folder, "--matches", scratch / "matches.csv")
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        lengths = {queue: questions.length(snapshot.store, queue) for queue in questions.QUEUES}
    command = [*MARCLD, "serve", "--catalog", folder, "--port", "0", "--staff"]
    with psutil.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+/", server.stderr.readline())[0]
            met = [tell(name, seconds, QUEUE_SECONDS) for name, seconds in time_staff_pages(address, lengths)]
            times = time_rulings(folder, address, rulings)
        finally:
            server.terminate()
    met += [tell(kind, seconds, DECISION_SECONDS) for kind, seconds in times.items()]
    loads = list(time_new_rows(folder, scratch / "decisions.csv", rulings))
    return all([*met, tell("load --decisions", loads, first_load * SHARE_OF_FIRST_LOAD)])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalog", type=Path)
    parser.add_argument("--first-load", type=float, default=float("inf"), metavar="SECONDS")
    parser.add_argument("--in-place", action="store_true", help="change the catalogue itself, to spare the copy")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="marcld-") as name:
        catalog = options.catalog if options.in_place else Path(shutil.copytree(options.catalog, Path(name, "catalog")))
        sys.exit(not run(catalog, Path(name), options.first_load))
