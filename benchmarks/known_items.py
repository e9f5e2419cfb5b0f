"""How often a reader who looks for one book finds its work among the first three results.

    python benchmarks/known_items.py [--checkout FOLDER] [--misses] FILE...

The searches are made by rule from a random sample of the records, and asked of `marcld serve`. `--checkout` loads and
serves them with another version of marcld. Names are inflected by pymorphy3, which shares nothing with marcld's own
paradigms: `pip install pymorphy3 pymorphy3-dicts-uk`. It fails if the share of all searches is under the target.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random

import psutil
import pymarc
import pymorphy3
import requests
from lxml import html
from measure import MARCLD
from stdnum import isbn, issn

import marcld

TARGET, FIRST, EACH_KIND = 0.95, 3, 200
LEADING = f"//ol[contains(@class, 'results')]/li[position() <= {FIRST}]/a/@href"
# Romanised text has marks that no letter is composed with.
WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f\u064b-\u065f\ufe20-\ufe23'’])+")
CYRILLIC = re.compile("[а-яіїєґ]", re.I)


def text_of(record: pymarc.Record, tag: str, codes: str) -> str:
    """In the book's own script, where the record has that."""
    own = [field for field in record.get_fields("880") if field.get("6", "").startswith(tag)]
    fields = own or record.get_fields(tag)
    return unicodedata.normalize("NFC", " ".join(fields[0].get_subfields(*codes))) if fields else ""


def title_words(record: pymarc.Record) -> list[str]:
    return list(dict.fromkeys(WORD.findall(text_of(record, "245", "anp").lower())))


@cache
def morphology(language: str) -> pymorphy3.MorphAnalyzer:
    return pymorphy3.MorphAnalyzer(lang=language)


def in_genitive(word: str, language: str) -> str:
    readings = [one for one in morphology(language).parse(word) if one.tag.case == "nomn" and "plur" not in one.tag]
    named = [one for one in readings if "Surn" in one.tag or "Name" in one.tag] or readings
    inflected = named[0].inflect({"gent"}) if named else None
    return inflected.word.title() if inflected else word


def with_slip(word: str, random: Random) -> str:
    at, letter = random.randrange(1, len(word) - 1), random.choice(word)
    start, rest = word[:at], word[at:]
    slips = [start + rest[1:], start + letter + rest, start + letter + rest[1:], start + rest[1] + rest[0] + rest[2:]]
    return random.choice([slip for slip in slips if slip != word])


def searches(record: pymarc.Record, titles_with: Counter[str], random: Random) -> Iterator[tuple[str, str]]:
    """Each kind of search that the record allows. A reader is taken to remember the rarest words of a title."""
    words = title_words(record)

    def rarest(count: int) -> list[str]:
        return sorted(sorted(words, key=titles_with.__getitem__)[:count], key=words.index)

    if not words:
        return
    yield "title words", " ".join(rarest(3))
    if len(longest := max(rarest(3), key=len)) > 4 and longest.isalpha():
        yield "one slip", " ".join(with_slip(word, random) if word == longest else word for word in rarest(3))
    surname, _, forenames = (part.strip(" ,.،") for part in text_of(record, "100", "a").partition(","))
    if surname and forenames:
        yield "author and title", " ".join([surname, *rarest(2)])
    if CYRILLIC.search(surname) and " " not in surname:
        language = "uk" if "ukr" in record.get("008", pymarc.Field("008", data="")).data[35:38] else "ru"
        name = [word for word in WORD.findall(forenames)[:1] if len(word) > 2] + [surname]
        if (inflected := [in_genitive(word, language) for word in name]) != name:
            yield "inflected name", " ".join([*rarest(1), *inflected])
    if number := typed_number(record, random):
        yield "number", number


def typed_number(record: pymarc.Record, random: Random) -> str:
    """An ISBN in either length, or an ISSN, with or without its label and with any mark between its groups."""
    book, serial = (text_of(record, tag, "a").partition(" ")[0] for tag in ("020", "022"))
    if isbn.is_valid(book):
        long = isbn.to_isbn13(isbn.compact(book))
        label, number = "ISBN ", isbn.format(random.choice([long, isbn.to_isbn10(long) if long[2] == "8" else long]))
    elif issn.is_valid(serial):
        label, number = "ISSN ", issn.format(serial)
    else:
        return ""
    return random.choice(["", label]) + number.replace("-", random.choice(["-", "–", " ", ""]))


def renumbered(files: list[str], path: Path) -> list[pymarc.Record]:
    """Writes the records to one file. Each gets its place for an ID, since the files' own IDs may clash."""
    records = list(marcld.read(files))
    with path.open("wb") as file:
        writer = pymarc.XMLWriter(file)
        for number, record in enumerate(records):
            record.remove_fields("001", "003", "999", "SYS", "FMT")
            record.add_ordered_field(pymarc.Field("001", data=f"k{number}"))
            writer.write(record)
        writer.close(close_fh=False)
    return records


def work_of(session: requests.Session, address: str, record: str) -> str:
    """The path of a record's work, which is two steps up: past its expression."""
    path = record.replace("instance", "work")
    for _ in range(2):
        triples = session.get(address + path, params={"format": "nt"}, timeout=60).text
        found = re.search(rf"{path}> <\S+/expressionOf> <\S+(/hub/\w+)>", triples)
        path = found[1] if found else "/none"
    return path


def ask(address: str, records: list[pymarc.Record], shows_misses: bool) -> float:
    session, random, asked = requests.Session(), Random(1), defaultdict(list)
    titles_with = Counter(word for record in records for word in title_words(record))
    for number, record in enumerate(records):
        for kind, text in searches(record, titles_with, random):
            asked[kind].append((text, f"/instance/k{number}"))
    found, total = 0, 0
    for kind, every in asked.items():
        sample, right = random.sample(every, min(EACH_KIND, len(every))), 0
        for text, record in sample:
            page = html.fromstring(session.get(f"{address}/search", params={"q": text}, timeout=60).text)
            leading = page.xpath(LEADING)
            if record in leading or (leading and work_of(session, address, record) in leading):
                right += 1
            elif shows_misses:
                print(f"    {text}  {record}")
        print(f"{kind:18}{right:5} of {len(sample):<5}{right / len(sample):.3f}", flush=True)
        found, total = found + right, total + len(sample)
    print(f"{'all':18}{found:5} of {total:<5}{found / total:.3f}, in {len(records):,} records")
    return found / total


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--checkout", type=Path, default=Path(marcld.__file__).parent.parent)
    parser.add_argument("--catalog", type=Path, help="keep the catalogue here, for the next run on the same files")
    parser.add_argument("--misses", action="store_true", help="list the searches that fail")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="marcld-") as scratch:
        file, folder = Path(scratch, "records.xml"), (options.catalog or Path(scratch, "catalog")).resolve()
        records = renumbered(options.files, file)
        where = {"cwd": scratch, "env": os.environ | {"PYTHONPATH": str(options.checkout.resolve())}}
        if not folder.exists():
            subprocess.run([*MARCLD, "load", file, "--catalog", folder], capture_output=True, check=False, **where)
        command = [*MARCLD, "serve", "--catalog", folder, "--port", "0"]
        with psutil.Popen(command, stderr=subprocess.PIPE, text=True, **where) as server:
            try:
                address = re.search(r"http://[^/\s]+", server.stderr.readline())[0]
                return int(ask(address, records, options.misses) < TARGET)
            finally:
                server.terminate()


if __name__ == "__main__":
    sys.exit(main())
