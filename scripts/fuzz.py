"""Feeds damaged input to every parser, and then to the whole conversion.

    python scripts/fuzz.py                        # each target for ten seconds
    python scripts/fuzz.py marcxml --seconds 120
    python scripts/fuzz.py growth                 # looks for input on which a parser is worse than linear

An input that crashes, hangs or breaks a promise is shrunk and saved in the folder `--failures`.
"""

import argparse
import csv
import gzip
import io
import json
import os
import random
import signal
import sys
import tarfile
import tempfile
import time
import traceback
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import cache
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import pymarc
import pyoxigraph
import xlsxwriter
from starlette.testclient import TestClient

import marcld
from marcld.catalog.load.retired import read_retired
from marcld.checks.findings import selection
from marcld.facts.links.citation import read_citation
from marcld.facts.record.field import Field
from marcld.files.config_file import read_config
from marcld.files.decisions_file import read_decisions
from marcld.files.fixes_file import read_fixes
from marcld.files.matches_file import read_matches
from marcld.model.errors import MarcldError
from marcld.model.record import SUBFIELD, Record, Unreadable, is_control, join_subfields, line_notation, split_subfields
from marcld.rdf.formats import MEDIA_TYPES
from marcld.records.cutting import pieces
from marcld.records.detection import FORMATS, Unusable, format_of
from marcld.records.pymarc_bridge import to_pymarc
from marcld.records.reading import read_records
from marcld.records.streams import Stream
from marcld.records.unimarc.tables import field_rows
from marcld.records.writing import UnwritableRecord, record_writer
from marcld.text.words.own import own_words
from marcld.web.app import create_app
from marcld.web.references.export import EXPORTS
from marcld.web.site import Site

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
HANG_SECONDS = 20

# What means something to one parser or another.
TOKENS = [
    *(bytes([byte]) for byte in b"\x00\x1b\x1d\x1e\x1f\r\n\t $|#^-=<>&\"'\\{}[],;:./(09a\x88\xa0\xd0\xe2\xff"),
    *b"$$ $a $$9^^$$a \x1b(N \x1b$1 \x1bp {acute} {esc} {U+D800} LDR FMT SYS 245 001 008 99999 000000001".split(),
    *b"&#x &#xD800; &amp; <!-- <![CDATA[ <? <record> </record> <a> tag='001' \\ud800 \"leader\":".split(),
    *(letter.encode() for letter in "«“іİ²٣\u2028\x85\u0301\uffff\ufeff\xa0"),
    b"\r\n", b"\n\n", b"\n245 00 $a ", b"\n=245  00$a", b"\n000000001 500   L $$9^^$$a", b' a:b="',
]  # fmt: skip
VALUES = [
    "", " ", *'.0²٣İß\\"\x98\x9c&%()\u0301\u2028\ufeff\U0010ffff', "-1", "9" * 30, "<<", ">>", "<<>>", "]]>", "[]",
    "()", "http://", "http://[", "https://a b/ї#x#y", "urn:x", "work:1", "(OCoLC)", "(DLC)", "880-01", "245-01/(N",
    "100-00/", "1901-", "19uu", "UP", "ANA", "ITM", "aut", "ukr",
]  # fmt: skip

# One table with the columns of every list that is read back.
LIST_ROW = {
    "about": "work", "decision": "так", "record": "1", "other": "2", "authority": "http://viaf.org/viaf/1",
    "same_as": "urn:x", "key": "h003a670f62f41c0b", "fix": "773 0# $w 2", "apply": "yes", "fix_replaces": "773 0# $w 9",
    "code": "link-dangling", "iri": "http://example.org/hub/e4e6e1cf5f3674db", "successor": "", "format": "1",
}  # fmt: skip
LIST_ROWS = [list(LIST_ROW), list(LIST_ROW.values())]
SHEET = "xl/worksheets/sheet1.xml"
CITATIONS = [
    "7730 $tВісник Львівського університету. Серія книгознавство. - Львів, 2019. - Вип. 13, ч. 2. - С. 20-27",
    "7730 $aГай, О.$tКнига і мережа$dКиїв : Абрис, 2019$gVol. XII, no. 3/4 (Mar. 2019), p. 5-9, 12$q12:3<5",
    "LKR  $aANA$b21$nКнига і мережа$y2019$v3$i1$k20-27",
]
SEARCHES = ["Лісова пісня", "Леся Українка 1987", "Lesia Ukrainka", "Гамлт", "ISBN 966-539-320-0", "821.161.2 Стус В."]
WORDS = '[caption]\nvolume = ["т.", "том"]\n\n[answer]\nyes = ["так", "авжеж"]\n'


class Target(NamedTuple):
    sample: Callable[[random.Random], bytes]
    # Raises if the file shows a bug.
    trial: Callable[[Path], None]


class Hang(BaseException):
    """Not an Exception, so that no parser can catch it."""


def damaged(data: bytes, rng: random.Random) -> bytes:
    for _ in range(rng.choice((1, 1, 2, 4, 12))):
        start, source = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        end = start + rng.choice((0, 0, 1, 1, 1, 3, 40, 400))
        insert = rng.choice((b"", rng.randbytes(1), data[source : source + 60], *rng.choices(TOKENS, k=3)))
        data = data[:start] + insert + data[end:]
    return data


def scrambled(record: Record, pool: list[Record], rng: random.Random) -> Record:
    """Sound as MARC, but with any value in any place."""
    fields = [*record.fields, *rng.sample(other := rng.choice(pool).fields, min(3, len(other)))]
    for at in rng.choices(range(len(fields)), k=8):
        tag, content = fields[at]
        if is_control(tag):
            fields[at] = rng.choice((tag, "006", "007")), "".join(rng.choice((*old * 6, *"a9u| ")) for old in content)
            continue
        subfields = split_subfields(content)
        for _ in range(rng.randrange(4)):
            value = "".join(rng.choices([*VALUES, *(value for _, value in subfields * 5)], k=rng.randint(1, 3)))
            place = rng.randrange(len(subfields) + 1)
            subfields[place : place + rng.randrange(2)] = [(rng.choice("aaabcdefghiklnpqrtuvwxyz01234689"), value)]
        tag = rng.choice((tag, tag, f"{rng.randrange(10, 1000):03}", "880", "LKR", rng.choice(fields)[0]))
        fields[at] = tag, join_subfields("".join(rng.choices(" 0123478", k=2)), subfields)
    kind = rng.choice("aaacegimoprtxz") + rng.choice("abcdimms")
    return Record(record.leader[:6] + kind + record.leader[8:], fields)


def scrambled_unimarc(record: Record, rng: random.Random) -> Record:
    """With some fields of any tag that the crosswalk knows, which hold any subfields."""
    tags = [*filter(str.isdigit, field_rows()), *["100", "102", "105", "110", "200", "461", "463", "604", "801"] * 9]
    values = [
        *VALUES,
        "2001 ",
        "700 1",
        "50010",
        "001",
        "0011",
        "a01",
        "ba",
        "070",
        "Т. 2",
        "*",
        "≠NSB≠",
        "\x88",
        "\x89",
    ]
    values += [value for _, content in record.fields for _, value in split_subfields(content)]
    fields = [field for field in record.fields if field[0] in ("100", "200") or rng.random() < 0.8]
    for tag in rng.choices(tags, k=rng.randint(1, 12)):
        codes = rng.choices("aaaabcdefghijklmnopqrstuvxyz01112345679", k=rng.randrange(8))
        subfields = [(code, "".join(rng.choices(values, k=rng.choice((1, 1, 2))))) for code in codes]
        content = join_subfields("".join(rng.choices(" 012|", k=2)), subfields)
        fields += [(tag, content)] * rng.choice((1, 1, 1, 2))
    return Record(record.leader[:6] + rng.choice("aaabceglm") + rng.choice("aacimms") + record.leader[8:], fields)


def as_json(records: list[Record]) -> bytes:
    def value(tag: str, content: str) -> object:
        subfields = [{code: text} for code, text in split_subfields(content)]
        return content if is_control(tag) else {"ind1": content[0], "ind2": content[1], "subfields": subfields}

    objects = [{"leader": one.leader, "fields": [{f[0]: value(*f)} for f in one.fields]} for one in records]
    return "\n".join(json.dumps(one, ensure_ascii=False) for one in objects).encode()


def as_text(records: list[Record], line: Callable[[int, str, str], str]) -> bytes:
    texts = ("".join(line(one.number, *field) for field in [("LDR", one.leader), *one.fields]) for one in records)
    return "\n".join(texts).encode()


def aleph_line(number: int, tag: str, content: str) -> str:
    content = "  " + content.replace(" ", "^") if tag == "LDR" or is_control(tag) else content
    return f"{number:09} {tag}{content[:2]} L {content[2:].replace(SUBFIELD, '$$')}\n"


def printed_lines(number: int, tag: str, content: str) -> str:
    content = "  " + content.replace(" ", "-") if tag == "LDR" or is_control(tag) else content
    return f"{tag}{content[:2]}\n{' '.join(f'|{c} {v}' for c, v in split_subfields(content)) or content[2:]}\n\n"


def typed_line(number: int, tag: str, content: str) -> str:
    return f"LDR {content}\n" if tag == "LDR" else line_notation(tag, content) + "\n"


def archived(data: bytes, rng: random.Random) -> bytes:
    packed = io.BytesIO()
    match rng.randrange(3):
        case 0:
            return gzip.compress(data)
        case 1:
            with zipfile.ZipFile(packed, "w", rng.choice((0, 8, 12, 14))) as archive:
                archive.writestr("записи.mrc", data)
        case _:
            with tarfile.open(fileobj=packed, mode="w") as tar:
                member = tarfile.TarInfo("записи.mrc")
                member.size = len(data)
                tar.addfile(member, io.BytesIO(data))
    return packed.getvalue()


def in_iso5426(record: Record, rng: random.Random) -> bytes:
    """A UNIMARC record in which a byte of the upper half stands for each letter that is not ASCII."""
    fields = [(tag, content.encode("ascii", "replace").decode()) for tag, content in record.fields]
    data: bytes = to_pymarc(Record(record.leader, fields)).as_marc().replace(b"y50##", b"y0103")
    upper = rng.choice((range(0x80, 0x100), b"\xc1\xc2\xc8\xcf\xd0aeaec\x88\x89"))
    return bytes(rng.choice(upper) if byte == ord("?") else byte for byte in data)


def list_as_csv() -> bytes:
    csv.writer(text := io.StringIO()).writerows(LIST_ROWS)
    return text.getvalue().encode()


@cache
def list_as_workbook() -> bytes:
    with xlsxwriter.Workbook(packed := io.BytesIO(), {"constant_memory": True, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(LIST_ROWS):
            sheet.write_row(at, 0, row)
    return packed.getvalue()


def try_list(path: Path) -> None:
    for read in (read_decisions, read_matches, read_fixes, read_retired, lambda path: selection((), (), path, ())):
        refusing(read)(path)


def try_sheet(path: Path) -> None:
    """The damage is inside a sound archive, whose checksums would otherwise keep it from the parser."""
    book = path.with_name("list.xlsx")
    with zipfile.ZipFile(io.BytesIO(list_as_workbook())) as sound, zipfile.ZipFile(book, "w") as archive:
        for name in sound.namelist():
            archive.writestr(name, path.read_bytes() if name == SHEET else sound.read(name))
    try_list(book)


def try_citation(path: Path) -> None:
    line = path.read_text("utf-8", "replace").replace("$", SUBFIELD)
    read_citation(Field("LKR" if line.startswith("LKR") else "773", line[3:]))


def try_words(path: Path) -> None:
    path.with_name("ukr.toml").write_bytes(path.read_bytes())
    with patch.dict(os.environ, MARCLD_WORDS=str(path.parent)), suppress(MarcldError):
        own_words.__wrapped__()


def try_authorities(path: Path) -> None:
    """As records of the catalogue, and as the file that its headings are matched with."""
    books = EXAMPLES / "catalogue.seq"
    marcld.convert([books, path], graph := path.with_name("graph.nt"))
    list(pyoxigraph.parse(path=graph))
    marcld.check([books, path], lang="uk")
    with tempfile.TemporaryDirectory() as indexes:
        marcld.reconcile(books, authorities=path, cache=indexes)


@cache
def example_site(folder: Path) -> TestClient:
    with marcld.Catalog(folder) as catalog:
        catalog.load([EXAMPLES / "catalogue.seq", EXAMPLES / "authorities.txt"])
    return TestClient(create_app(Site(folder)), "http://localhost")


def try_search(path: Path) -> None:
    typed = path.read_text("utf-8", "replace")[:5000]
    for address, name in (("/search", "q"), ("/reconcile/suggest", "prefix")):
        assert example_site(path.with_name("catalog")).get(address, params={name: typed}).status_code == 200


def try_references(path: Path) -> None:
    """Every record can be cited, in each style."""
    with tempfile.TemporaryDirectory() as folder:
        with marcld.Catalog(folder) as catalog:
            catalog.load(path)
        with closing(Site(folder)) as site:
            client = TestClient(create_app(site), "http://localhost")
            for style in EXPORTS:
                assert client.get("/search", params={"format": style}).status_code == 200


def try_reading(path: Path) -> None:
    """Records keep `Record`'s promises."""
    with suppress(MarcldError):
        records = list(read_records([str(path)]))
        for record in records:
            if isinstance(record, Record):
                assert len(record.leader) == 24
                for tag, content in record.fields:
                    assert len(tag) == 3
                    assert is_control(tag) or (content + SUBFIELD)[2] == SUBFIELD not in content[:2]
                    assert min(content.replace(SUBFIELD, "") or " ") >= " "
                    content.encode()


def try_crosswalk(path: Path) -> None:
    """UNIMARC gives sound MARC 21, which can be written, and each field of which has its source."""
    try_reading(path)
    with suppress(MarcldError), record_writer(io.BytesIO(), "iso2709") as writer:
        for record in read_records([str(path)]):
            if isinstance(record, Record) and record.unimarc:
                assert [len(fixed) for tag, fixed in record.fields if tag == "008"] == [40]
                assert len(record.unimarc.sources) == len(record.fields)
                with suppress(UnwritableRecord):
                    writer.write(record)


def try_blocks(path: Path) -> None:
    """Records do not depend on where a block ends."""
    data = path.read_bytes()
    with suppress(Unusable), patch("marcld.records.cutting.BLOCK_BYTES", 1 + len(data) % 97):
        boundaries = FORMATS[format_of(Stream("", data, bytes, int))].boundaries
        whole = Stream("", data, lambda _: b"", int)
        trickling = Stream("", data[:1], io.BytesIO(data[1:]).read, int)
        assert list(pieces(whole, boundaries, bool)) == list(pieces(trickling, boundaries, bool))


def try_conversion(path: Path) -> None:
    """Every format gives valid RDF with the same triples, and `check` has words for every finding."""
    if all(isinstance(record, Unreadable) for record in read_records([str(path)])):
        return
    graphs = []
    for name, media_type in MEDIA_TYPES.items():
        marcld.convert(path, output := path.with_name("graph"), to=name, profile="ua")
        quads = pyoxigraph.parse(path=output, format=pyoxigraph.RdfFormat.from_media_type(media_type))
        graphs.append({quad.triple for quad in quads})
    assert all(graph == graphs[0] for graph in graphs)
    for language in ("en", "uk"):
        marcld.check(path, lang=language)


def refusing(read: Callable[[Path], object]) -> Callable[[Path], None]:
    def trial(path: Path) -> None:
        with suppress(MarcldError):
            read(path)

    return trial


def targets(files: list[str]) -> dict[str, Target]:
    pool = [record for file in files for record in islice(read_records([file]), 300) if isinstance(record, Record)]
    marc = [record for file in files for record in islice(marcld.read(file), 50)]

    def iso2709(rng: random.Random) -> bytes:
        data: bytes = b"".join(record.as_marc() for record in rng.choices(marc, k=3))
        return data.decode().encode(rng.choice(("utf-8", "utf-8", "cp1251", "cp866")), "replace")

    def marcxml(rng: random.Random) -> bytes:
        return b"<collection>%b</collection>" % b"\n".join(map(pymarc.record_to_xml, rng.choices(marc, k=3)))

    formats: dict[str, Callable[[random.Random], bytes]] = {
        "iso2709": iso2709,
        "marcxml": marcxml,
        "json": lambda rng: as_json(rng.choices(pool, k=3)),
        "marcmaker": lambda rng: unicodedata.normalize("NFD", "\n".join(map(str, rng.choices(marc, k=3)))).encode(),
        "aleph": lambda rng: as_text(rng.choices(pool, k=3), aleph_line),
        "aleph-print": lambda rng: as_text(rng.choices(pool, k=3), printed_lines),
        "lines": lambda rng: as_text(rng.choices(pool, k=3), typed_line),
    }

    def any_format(rng: random.Random) -> bytes:
        return rng.choice(list(formats.values()))(rng)

    examples = read_records([str(EXAMPLES / "ukrmarc.txt")])
    originals = [one.typed for one in (*pool, *examples) if isinstance(one, Record) and one.unimarc]

    def unimarc(rng: random.Random, count: int = 3) -> bytes:
        return as_json([scrambled_unimarc(one, rng) for one in rng.choices(originals, k=count)])

    def scrambled_books(rng: random.Random) -> bytes:
        return as_json([scrambled(one, pool, rng) for one in rng.choices(pool, k=40)])

    headings = [one for one in read_records([str(EXAMPLES / "authorities.txt")]) if isinstance(one, Record)]

    def authorities(rng: random.Random) -> bytes:
        return as_json(
            [Record(one.leader, scrambled(one, headings, rng).fields) for one in rng.choices(headings, k=40)]
        )

    config = (EXAMPLES / "marcld.toml").read_bytes() + b'[[field]]\ntag = "596"\nproperty = "bf:note"\n[roles]\na="aut"'
    decisions = b'about,decision,record,other\nwork,same,1,2\nagent,different,"Lee, A.","Lee, B."\n'
    return {
        **{name: Target(sample, try_reading) for name, sample in formats.items()},
        "archives": Target(lambda rng: archived(any_format(rng), rng), try_reading),
        "blocks": Target(any_format, try_blocks),
        "config": Target(lambda _: config, refusing(read_config)),
        "decisions": Target(lambda _: decisions, refusing(read_decisions)),
        "crosswalk": Target(unimarc, try_crosswalk),
        "unimarc-conversion": Target(lambda rng: unimarc(rng, 40), refusing(try_conversion)),
        "damaged-conversion": Target(any_format, refusing(try_conversion)),
        "conversion": Target(scrambled_books, refusing(try_conversion)),
        "lists": Target(lambda _: list_as_csv(), try_list),
        "workbook": Target(lambda _: list_as_workbook(), try_list),
        "sheet": Target(lambda _: zipfile.ZipFile(io.BytesIO(list_as_workbook())).read(SHEET), try_sheet),
        "citations": Target(lambda rng: rng.choice(CITATIONS).encode(), try_citation),
        "references": Target(scrambled_books, refusing(try_references)),
        "iso5426": Target(
            lambda rng: b"".join(in_iso5426(one, rng) for one in rng.choices(originals, k=3)), try_crosswalk
        ),
        "authorities": Target(authorities, refusing(try_authorities)),
        "search": Target(lambda rng: rng.choice(SEARCHES).encode(), try_search),
        "words": Target(lambda _: WORDS.encode(), try_words),
    }


def failure_of(target: Target, data: bytes, path: Path) -> str:
    """Where the trial fails, or nothing."""
    path.write_bytes(data)
    signal.alarm(HANG_SECONDS)
    try:
        target.trial(path)
    except (Exception, Hang) as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if "site-packages" not in frame.filename]
        return f"{type(error).__name__} at {frames[-1].filename}:{frames[-1].lineno}"
    finally:
        signal.alarm(0)
    return ""


def shrunk(data: bytes, still_fails: Callable[[bytes], bool]) -> bytes:
    deadline, size = time.monotonic() + 5, len(data) // 2
    while size:
        for start in reversed(range(0, len(data), size)):
            if time.monotonic() < deadline and still_fails(shorter := data[:start] + data[start + size :]):
                data = shorter
        size //= 2
    return data


def failures(target: Target, seconds: float, rng: random.Random, path: Path) -> Iterator[tuple[str, bytes]]:
    deadline, seen, trials = time.monotonic() + seconds, {""}, 0
    while time.monotonic() < deadline:
        data, trials = damaged(target.sample(rng), rng), trials + 1
        if (failure := failure_of(target, data, path)) not in seen:
            seen.add(failure)
            yield failure, shrunk(data, lambda less, same=failure: failure_of(target, less, path) == same)
    print(f"  {trials:,} trials")


def slow_inputs(target: Target, seconds: float, rng: random.Random, path: Path) -> Iterator[tuple[str, bytes]]:
    """Repeats a short run inside a sample. Four times as much of it must not take ten times as long."""

    def time_of(data: bytes) -> float:
        start = time.process_time()
        failure_of(target, data, path)
        return time.process_time() - start

    deadline = time.monotonic() + seconds
    runs = [*rng.sample(list(map(b"".join, product(TOKENS, TOKENS))), 2000), *TOKENS]
    while runs and time.monotonic() < deadline:
        sample, run = target.sample(rng), runs.pop()
        at, times = rng.choice((0, len(sample), *rng.choices(range(len(sample)), k=4))), 20_000 // len(run)
        small, large = (sample[:at] + run * count + sample[at:] for count in (times, 4 * times))
        if (taken := time_of(small)) > 0.03 and time_of(large) > max(10 * taken, 0.5):
            yield f"worse than linear on {run!r} after {sample[:at][-30:]!r}", large


def _hang(number: int, frame: object) -> None:
    raise Hang


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="TARGET", help="by default, all")
    parser.add_argument("--seconds", type=float, default=10, help="for each target")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    parser.add_argument("--records", nargs="+", default=[str(EXAMPLES / "catalogue.seq")], help="files to start from")
    parser.add_argument("--failures", type=Path, default=Path(tempfile.gettempdir(), "marcld-fuzz"))
    arguments = parser.parse_args()
    known, rng, count = targets(arguments.records), random.Random(arguments.seed), 0
    names = [name for name in arguments.names if name != "growth"] or list(known)
    if unknown := set(names) - set(known):
        parser.error(f"there is no target {unknown.pop()}. Choose from: growth, {', '.join(known)}")
    search = slow_inputs if "growth" in arguments.names else failures
    signal.signal(signal.SIGALRM, _hang)
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            print(f"{name}, seed {arguments.seed}", flush=True)
            for failure, data in search(known[name], arguments.seconds, rng, Path(folder, "input")):
                count += 1
                arguments.failures.mkdir(parents=True, exist_ok=True)
                (saved := arguments.failures / f"{name}-{arguments.seed}-{count}").write_bytes(data)
                print(f"  {saved}: {failure}", flush=True)
    return min(count, 1)


if __name__ == "__main__":
    sys.exit(main())
