"""Measures searches with facets under 20 clients. It only reads the catalogue.

    python benchmarks/search.py CATALOG

Each client searches, follows up to three random links that narrow, sort or page, and starts again, with no pause.
No address is asked twice, so the server's cache of pages is of no help. It searches in turn for one to three words of a
random title; for the rarest word that half the records hold; for that word with one of a title's; and for no words.
It fails on any error, or a 95th percentile over the target.
"""

import argparse
import asyncio
import re
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing
from html import unescape
from itertools import count
from pathlib import Path
from random import Random
from urllib.parse import SplitResult, urlencode, urlsplit

import psutil
from measure import MARCLD
from serve import Client

from marcld.catalog.reading import Reader
from marcld.store.search import id_range

TARGET_MILLISECONDS, MOST_CLICKS = 300, 3
LINK = re.compile(rb'href="([^"#]*/search\?[^"#]*)')
UNIQUE = count()


def sample(folder: Path) -> tuple[list[str], str, int]:
    """Every record's title; and the common word, with the number of records that hold it."""
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        execute, records = snapshot.store.execute, id_range("instance")
        titles = [label for (label,) in execute("SELECT label FROM entry WHERE id BETWEEN ? AND ?", records)]
        execute("CREATE VIRTUAL TABLE temp.used USING fts5vocab (main, entry_text, row)")
        common = execute("SELECT term FROM used WHERE length(term) > 2 ORDER BY doc DESC LIMIT 30").fetchall()
        query = """SELECT count(*) FROM entry_text WHERE entry_text MATCH '"' || ? || '"' AND rowid BETWEEN ? AND ?"""
        held = sorted((snapshot.store.value(query, word, *records), word) for (word,) in common)
    holders, word = next((found for found in held if found[0] >= len(titles) / 2), held[-1])
    return titles, word, holders


async def browse(address: SplitResult, words: Callable[[], str], until: float, times: list[float]) -> None:
    random = Random(next(UNIQUE))
    with closing(Client(address)) as client:
        while time.perf_counter() < until:
            path = f"{address.path}search?{urlencode({'q': words()})}"
            for _ in range(1 + random.randint(0, MOST_CLICKS)):
                start = time.perf_counter()
                status, body = await client.get(f"{re.sub(r'&n=[0-9]+', '', path)}&n={next(UNIQUE)}")
                times.append(1000 * (time.perf_counter() - start))
                if status != 200:
                    sys.exit(f"{path} gave {status}")
                if links := [link for link in LINK.findall(body) if b"lang=" not in link]:
                    path = unescape(random.choice(links).decode())


async def benchmark(address: SplitResult, server: psutil.Popen, options: argparse.Namespace) -> bool:
    titles, common, holders = sample(options.catalog)
    random, is_met = Random(1), True

    def of_a_title(most: int) -> str:
        words = random.choice(titles).split()
        start = random.randrange(len(words))
        return " ".join(words[start : start + random.randint(1, most)])

    print(f"{len(titles):,} records, of which {holders:,} hold {common!r}; {options.clients} clients")
    with closing(Client(address)) as client:
        start, cpu = time.perf_counter(), sum(server.cpu_times()[:2])
        await client.get(f"{address.path}search?q=first")
        print(
            f"The first search: {time.perf_counter() - start:.2f} s, {sum(server.cpu_times()[:2]) - cpu:.2f} s of CPU"
        )
    parts = {
        "title words": lambda: of_a_title(3),
        "the common word": lambda: common,
        "it and another": lambda: f"{common} {of_a_title(1)}",
        "no words": lambda: "",
    }
    for name, words in parts.items():
        times, before, until = [], sum(server.cpu_times()[:2]), time.perf_counter() + options.seconds
        await asyncio.gather(*(browse(address, words, until, times) for _ in range(options.clients)))
        times.sort()
        cpu, high = 1000 * (sum(server.cpu_times()[:2]) - before) / len(times), times[len(times) * 95 // 100]
        print(
            f"{name:16}{len(times):6} requests, {cpu:5.1f} ms of CPU each, median {times[len(times) // 2]:.0f} ms,",
            end=" ",
        )
        print(f"95th percentile {high:.0f} ms, {server.memory_info().rss >> 20} MB")
        is_met &= high < TARGET_MILLISECONDS
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("catalog", type=Path)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--seconds", type=int, default=15, help="for each of the four parts")
    options = parser.parse_args()
    command = [*MARCLD, "serve", "--catalog", options.catalog, "--port", "0"]
    with psutil.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = urlsplit(re.search(r"http://\S+", server.stderr.readline())[0])
            return int(not asyncio.run(benchmark(address, server, options)))
        finally:
            server.terminate()


if __name__ == "__main__":
    sys.exit(main())
