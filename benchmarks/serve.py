"""Measures `marcld serve` under 20 clients: alone, and then beside a runaway query and a load.

    python benchmarks/serve.py CATALOG

It works on a copy of the catalogue. Each client asks again as soon as it has its answer: six times in ten for a
random entity's page, three times for a search with words of a random title, and once for a page that the home
page links to, which are those with the longest lists. It fails on any error, or a 95th percentile over the target.
"""

import argparse
import asyncio
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psutil

from marcld.catalog.reading import Reader
from marcld.model.record import SUBFIELD
from marcld.records.pymarc_bridge import to_pymarc
from marcld.store.loads.originals import Original

TARGET_MILLISECONDS = 200
MARCLD = [sys.executable, "-m", "marcld"]
RUNAWAY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"


class Client:
    """Plain HTTP/1.1 on one connection. A library would take more of the machine's time than the server does."""

    def __init__(self, address):
        self.address, self.streams = address, None

    async def get(self, path, accept="text/html"):
        self.streams = self.streams or await asyncio.open_connection(self.address.hostname, self.address.port)
        reader, writer = self.streams
        writer.write(f"GET {path} HTTP/1.1\r\nHost: {self.address.netloc}\r\nAccept: {accept}\r\n\r\n".encode())
        head = await reader.readuntil(b"\r\n\r\n")
        body = await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
        return int(head.split()[1]), body

    def close(self):
        if self.streams:
            self.streams[1].close()
        self.streams = None


def sample(folder, changed):
    """Every page's path, every title, and some records to change."""
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        entries = snapshot.store.execute("SELECT path, label FROM entry ORDER BY id").fetchall()
        query = "SELECT * FROM original WHERE source = '' AND state = 'live' ORDER BY digest LIMIT ?"
        records = [Original._make(row) for row in snapshot.store.execute(query, (changed,))]
    return [path for path, _ in entries], [label for path, label in entries if path.startswith("instance/")], records


def requests(prefix, paths, titles, busiest, seed):
    chance = random.Random(seed)
    while True:
        lot = chance.random()
        if lot < 0.6:
            yield "page", prefix + chance.choice(paths)
        elif lot < 0.9:
            words = chance.choice(titles).split()
            start = chance.randrange(len(words))
            yield "search", f"{prefix}search?{urlencode({'q': ' '.join(words[start : start + chance.randint(1, 3)])})}"
        else:
            yield "page", chance.choice(busiest)


async def browse(address, asked, until, times, errors):
    with closing(Client(address)) as client:
        while (start := time.perf_counter()) < until:
            kind, path = next(asked)
            try:
                status, _ = await client.get(path)
            except (OSError, asyncio.IncompleteReadError) as error:
                status = type(error).__name__
                client.close()
            times.append((kind, 1000 * (time.perf_counter() - start)))
            if status != 200:
                errors[f"{status} {path}"] += 1


async def run_away(address):
    while True:
        with closing(Client(address)) as client:
            await client.get(f"{address.path}sparql?{urlencode({'query': RUNAWAY})}", "text/csv")


async def keep_loading(folder, records, done, stop):
    """Each load changes every one of the records, and so empties the server's cache."""
    changes = folder.with_name("changes.mrc")
    while not stop.is_set():
        await asyncio.to_thread(write_changed, changes, records, len(done))
        command = [*MARCLD, "load", str(changes), "--catalog", str(folder)]
        load = await asyncio.create_subprocess_exec(*command, stderr=subprocess.DEVNULL)
        done.append(await load.wait())


def write_changed(path, records, number):
    with path.open("wb") as file:
        for record in map(Original.record, records):
            record.fields.append(("500", f"  {SUBFIELD}aChange {number}"))
            file.write(to_pymarc(record).as_marc())


async def measure(title, address, server, asked, options):
    times, errors, before = [], Counter(), sum(server.cpu_times()[:2])
    until = time.perf_counter() + options.seconds
    await asyncio.gather(*(browse(address, asked, until, times, errors) for _ in range(options.clients)))
    cpu = 1000 * (sum(server.cpu_times()[:2]) - before) / len(times)
    print(f"{title}: {len(times) / options.seconds:.0f} requests a second, {errors.total()} errors,", end=" ")
    print(f"{cpu:.1f} ms of the server's CPU each, {server.memory_info().rss >> 20} MB")
    is_met = not errors
    for kind in ("page", "search"):
        found = sorted(taken for name, taken in times if name == kind)
        median, high = found[len(found) // 2], found[len(found) * 95 // 100]
        print(f"  {kind:6} median {median:.0f} ms, 95th percentile {high:.0f} ms, slowest {found[-1]:.0f} ms")
        is_met &= high < TARGET_MILLISECONDS
    for error, count in errors.most_common(5):
        print(f"  {count} times: {error}")
    return is_met


async def benchmark(address, server, folder, options):
    paths, titles, records = sample(folder, options.changed)
    with closing(Client(address)) as client:
        _, home = await client.get(address.path)
    busiest = [address.path, *re.findall(r'href="([^"]*/(?:hub|agent|subject)/\w+)"', home.decode())]
    print(f"{len(titles):,} records, {len(paths):,} pages, {options.clients} clients, {options.seconds} s each part")
    asked = requests(address.path, paths, titles, busiest, seed=1)
    is_met = await measure("Alone", address, server, asked, options)
    loads, stop = [], asyncio.Event()
    runaway, loading = map(asyncio.create_task, (run_away(address), keep_loading(folder, records, loads, stop)))
    is_met &= await measure("With a runaway query and loads", address, server, asked, options)
    print(f"  {len(loads)} loads of {len(records):,} changed records ended meanwhile")
    stop.set()
    runaway.cancel()
    await loading
    if any(loads):
        print("  A load failed.")
    return is_met and not any(loads)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("catalog", type=Path)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--seconds", type=int, default=30, help="for each of the two parts")
    parser.add_argument("--changed", type=int, default=200, help="records in each load")
    options = parser.parse_args()
    # An upgrade, if one is due, is then made once and not in every copy.
    Reader(options.catalog).close()
    with tempfile.TemporaryDirectory(prefix="marcld-") as scratch:
        folder = Path(shutil.copytree(options.catalog, Path(scratch, "catalog")))
        command = [*MARCLD, "serve", "--catalog", folder, "--port", "0"]
        with psutil.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            try:
                address = urlsplit(re.search(r"http://\S+", server.stderr.readline())[0])
                return int(not asyncio.run(benchmark(address, server, folder, options)))
            finally:
                server.terminate()


if __name__ == "__main__":
    sys.exit(main())
