"""`convert` of books with as many authority records, against a tenth of them; and the cost of changing one authority.

Usage: python benchmarks/authority_file.py [--no-updates] COUNT

The data is made up. Of the authorities, 55% are persons, 10% bodies with earlier names, 30% terms with broader ones,
and 5% works. Half of the headings cite a number, as in Koha, and a tenth of the rest are see-from forms. One person
is the author of exactly 100 books. The updates rename that person, and retitle those books, by turns.
"""

import argparse
import statistics
import tempfile
from pathlib import Path
from random import Random
from typing import NamedTuple

from generate import Language, description, iso2709
from measure import MARCLD, Cost, measure

UPDATES, UPDATED = 3, 100
SHARES = {"person": 55, "body": 10, "term": 30, "work": 5}
TAGS = {"person": "001 ", "body": "102 ", "term": "50 4", "work": "001 "}
BASE = "--base", "https://cat.example/"


class Authority(NamedTuple):
    number: int
    kind: str
    heading: str
    see_from: str
    see_also: str = ""

    def field(self, first: str, text: str) -> tuple[str, str]:
        return first + TAGS[self.kind][:2], f"{TAGS[self.kind][2:]}$a{text}"

    def record(self) -> bytes:
        fields = [("001", str(self.number)), self.field("1", self.heading), self.field("4", self.see_from)]
        data = iso2709("m", fields + [self.field("5", self.see_also)] * bool(self.see_also))
        return data[:6] + b"z " + data[8:]


class Catalogue:
    def __init__(self, count: int) -> None:
        self.random = random = Random(1)
        self.languages = [Language(random, "eng"), Language(random, "ukr")]
        self.held: dict[str, list[Authority]] = {kind: [] for kind in SHARES}
        kinds = [*SHARES, *random.choices(list(SHARES), list(SHARES.values()), k=count - len(SHARES) - 1)]
        for number, kind in enumerate(kinds, 1):
            self.held[kind].append(Authority(number, kind, *self.headings(kind)))
        self.author = Authority(count, "person", "Prolific, Ann,$d1850-1920", "Prolific, A.,$d1850-1920")

    def headings(self, kind: str) -> tuple[str, ...]:
        random = self.random
        language = self.languages[random.random() < 1 / 3]
        if kind == "person":
            surname, forename, born = language.phrase(1), language.phrase(1), random.randint(1800, 1990)
            return f"{surname}, {forename},$d{born}-", f"{surname}, {forename} {language.phrase(1)},$d{born}-"
        if kind == "work":
            author = random.choice(self.held["person"]).heading
            return f"{author}$t{language.phrase(3)}", f"{author}$t{language.phrase(4)}"
        is_related = self.held[kind] and random.random() < (0.9 if kind == "term" else 0.3)
        other = f"{random.choice(self.held[kind]).heading}$w{'g' if kind == 'term' else 'a'}" if is_related else ""
        return language.phrase(3), language.phrase(2), other

    def cited(self, first: str, authority: Authority) -> tuple[str, str]:
        chance, numbered = self.random.random(), f"{authority.heading}$9{authority.number}"
        text = numbered if chance < 0.5 else authority.heading if chance < 0.95 else authority.see_from
        return authority.field(first, text)

    def book(self, number: int) -> list[tuple[str, str]]:
        random = self.random
        language, author = self.languages[random.random() < 1 / 3], random.choice(self.held["person"])
        title = language.phrase(random.randint(2, 7))
        if number <= UPDATED:
            main = self.cited("1", self.author)
        elif random.random() < 0.1:
            name, _, title = random.choice(self.held["work"]).heading.partition("$t")
            main = author.field("1", name)
        else:
            main = self.cited("1", author)
        fields = description(random, language, number, random.randint(1950, 2025), "", title)
        fields = [field for field in fields if field[0] not in ("650", "700", "710")]
        for first, kind, count in (("6", "term", random.randint(1, 4)), ("7", "person", number % 2), ("7", "body", 1)):
            fields += [self.cited(first, random.choice(self.held[kind])) for _ in range(count)]
        return [*fields, main, ("999", f"  $c{number}$d{number}")]


def write(count: int, folder: Path) -> tuple[Authority, list[list[tuple[str, str]]]]:
    """Writes the two files, and returns the prolific author and her books."""
    catalogue = Catalogue(count)
    folder.mkdir()
    with (folder / "authorities.mrc").open("wb") as file:
        file.writelines(one.record() for some in (*catalogue.held.values(), [catalogue.author]) for one in some)
    books = [catalogue.book(number) for number in range(1, UPDATED + 1)]
    with (folder / "books.mrc").open("wb") as file:
        file.writelines(iso2709("m", book) for book in books)
        file.writelines(iso2709("m", catalogue.book(number)) for number in range(UPDATED + 1, count + 1))
    return catalogue.author, books


def run(count: int, folder: Path, *, with_updates: bool) -> None:
    costs = []
    for size in (count // 10, count):
        author, books = write(size, folder / str(size))
        costs.append(measure(*MARCLD, "convert", folder / str(size), *BASE, "-o", folder / "graph.nt"))
        print(f"convert {size:>9,} of each {costs[-1]}", flush=True)
    print(f"ten times the records: {ratios(costs[1], costs[0])}", flush=True)
    (folder / "graph.nt").unlink()
    if not with_updates:
        return
    load, changes = (*MARCLD, "load", "--catalog", folder / "catalog"), folder / "changes.mrc"
    print(f"first load                {measure(*load, folder / str(count), *BASE)}", flush=True)
    renamings, retitlings = [], []
    for turn in range(UPDATES):
        name = author.heading.replace("Ann", f"Ann {'BCD'[turn]}.")
        changes.write_bytes(author._replace(heading=name, see_from=author.heading).record())
        renamings.append(measure(*load, changes))
        revised = ([(tag, f"{text}$pRevised {turn}" if tag == "245" else text) for tag, text in book] for book in books)
        changes.write_bytes(b"".join(iso2709("m", book) for book in revised))
        retitlings.append(measure(*load, changes))
    one, hundred = statistics.median_low(renamings), statistics.median_low(retitlings)
    print(f"one authority changed     {one}\n{UPDATED} books changed         {hundred}")
    print(f"the authority against the books: {ratios(one, hundred)}")


def ratios(one: Cost, other: Cost) -> str:
    return f"{one.seconds / other.seconds:.1f} times the time, {one.cpu_seconds / other.cpu_seconds:.1f} times the CPU"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("count", type=int)
    parser.add_argument("--no-updates", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        run(options.count, Path(scratch), with_updates=not options.no_updates)
