"""Shapes of input that could make the work across records grow faster than the input.

Usage: python benchmarks/worst_cases.py [COUNT [SHAPE...]]

Each is timed at COUNT records (by default 10,000) and at a tenth of that, so linear growth shows as 10 or less.
A SHAPE is a name in SHAPES, such as "one author". By default, all are timed.
"""

import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from generate import iso2709
from measure import MARCLD, measure


def word(number: int, letters: str = "abcdefghij") -> str:
    return "".join(letters[int(digit)] for digit in str(number)).title()


SHAPES = {
    "one author": lambda n, _: [
        ("100", "1 $aLee, Ann"),
        ("240", f"10$aStory of {word(n // 3)}"),
        ("245", f"10$aTale of {word(n)}"),
    ],
    "one title": lambda n, _: [("100", f"1 $a{word(n)}, Ann"), ("245", "10$aHistory of Ukraine")],
    "one title, no author": lambda n, _: [
        ("245", "00$aHistory of the Ukraine"),
        ("700", f"1 $a{word(n)}, Ann$eeditor"),
    ],
    "one author and title": lambda n, _: [
        ("110", "2 $aSurvey"),
        ("245", f"10$aWater resources :$b{word(n // 2)} county"),
    ],
    "one work, many editions": lambda n, _: [
        ("100", "1 $aLee, Ann"),
        ("245", "10$aRivers of Europe"),
        ("260", f"  $b{word(n // 2)},$c{1800 + n // 2 % 200}"),
        ("300", f"  $a{50 + n // 400} p."),
    ],
    "one author's contents": lambda n, _: [
        ("100", "1 $aLee, Ann"),
        ("245", f"10$aTale of {word(n)}"),
        ("505", f"0 $aTale of {word(n + 1)} -- Tale of {word(1)}"),
    ],
    "namesakes": lambda n, _: [("100", f"1 $aLee, Ann$0(DLC)n{n:08}"), ("245", "10$aRivers of Europe")],
    "one author's initials": lambda n, _: [
        ("100", "1 $aLee, A." if n % 2 else "1 $aLee, Ann"),
        ("245", f"10$aTale of {word(n // 2)}"),
    ],
    "one surname and year": lambda n, _: [("100", f"1 $aLee, A{word(n)},$d1950-"), ("245", f"10$aTale of {word(n)}")],
    "one surname and title": lambda n, _: [
        ("100", f"1 $aLee, A{word(n)}" if n % 9 else "1 $aLee, A."),
        ("245", "10$aRivers of Europe"),
    ],
    "one body, many 880s": lambda n, _: [
        ("110", "2 $6880-01$aInstytut istorii"),
        ("245", f"10$aTale of {word(n)}"),
        ("880", f"2 $6110-01/(N$aІнститут {word(n, 'абвгдежзик')}"),
    ],
    "one $0, unlike bodies": lambda n, _: [
        ("110", f"2 $a{word(n * 7919)} {word(n * 104729)}$0(DLC)n00000001"),
        ("245", f"10$aTale of {word(n)}"),
    ],
    "one $0, like bodies": lambda n, _: [
        ("110", f"2 $aSchool no. {n % 40} of {word(n)}$0(DLC)n00000001"),
        ("245", f"10$aTale of {word(n)}"),
    ],
    "one host": lambda n, _: [("245", f"00$a{word(n)}"), ("773", "0 $w1")],
    "a chain": lambda n, _: [("245", f"00$a{word(n)}"), ("773", f"0 $w{n + 1}")],
    "a cycle": lambda n, count: [("245", f"00$a{word(n)}"), ("773", f"0 $w{n % count + 1}")],
    "a chain of copies": lambda n, _: [("245", "00$aRivers"), ("776", f"0 $w{n + 1}")],
}


def host_with_parts(count: int) -> str:
    """A host that names each of its parts in an LKR DN, in Aleph sequential, which can hold so long a record."""
    lines = []
    for n in range(1, count + 2):
        lines += [f"{n:09} LDR   L 00000nam^a2200000^i^4500", f"{n:09} 24500 L $$a{word(n)}"]
    lines += [f"{count + 1:09} LKR   L $$aDN$$b{n}$$v{n}" for n in range(1, count + 1)]
    return "\n".join(lines)


def time_standard_links(size: int, folder: Path) -> None:
    """The second run reads what the first wrote, where each LKR has its standard field already."""
    seconds = []
    for count in (size // 10, size):
        paths = [folder / name for name in ("host.seq", "once.xml", "twice.xml")]
        paths[0].write_text(host_with_parts(count))
        runs = [("mend", source, "--standard-links", "-o", output, "-j", 1) for source, output in pairwise(paths)]
        seconds.append([measure(*MARCLD, *run).cpu_seconds for run in runs])
    (small_once, small_twice), (once, twice) = seconds
    print(
        f"{'a host with LKR DN':22} mend  {once:5.1f} s ({once / small_once:4.1f}x)   "
        f"again {twice:5.1f} s ({twice / small_twice:4.1f}x)",
        flush=True,
    )


def time_pairs(size: int, folder: Path) -> None:
    """One record whose 880 pairs are all numbered 01. It cannot have more than 50,000 fields."""
    seconds, source = [], folder / "pairs.txt"
    for count in (min(size, 20_000) // 10, min(size, 20_000)):
        pairs = [
            f"700 1# $6 880-01 $a {word(n)}, Ann\n880 1# $6 700-01/(N $a {word(n, 'абвгдежзик')}" for n in range(count)
        ]
        source.write_text("\n".join(["001 1", "245 00 $a Names", *pairs]), encoding="utf-8")
        seconds.append(measure(*MARCLD, "check", source, "-o", folder / "pairs.csv", "-j", 1).cpu_seconds)
    print(f"{'880 pairs numbered 01':22} check {seconds[1]:5.1f} s ({seconds[1] / seconds[0]:4.1f}x)", flush=True)


if __name__ == "__main__":
    size = int(sys.argv[1]) if sys.argv[1:] else 10_000
    with tempfile.TemporaryDirectory() as scratch:
        source, output = Path(scratch, "records.mrc"), Path(scratch, "report.csv")
        if not sys.argv[2:]:
            time_standard_links(size, Path(scratch))
            time_pairs(size, Path(scratch))
        for name in sys.argv[2:] or SHAPES:
            fields_of, seconds = SHAPES[name], []
            for count in (size // 10, size):
                source.write_bytes(
                    b"".join(iso2709("m", [("001", str(n)), *fields_of(n, count)]) for n in range(1, count + 1))
                )
                seconds.append(
                    [
                        measure(*MARCLD, command, source, "-o", output, "-j", 1).cpu_seconds
                        for command in ("works", "check")
                    ]
                )
            (works, check), (small_works, small_check) = seconds[1], seconds[0]
            print(
                f"{name:22} works {works:5.1f} s ({works / small_works:4.1f}x)   "
                f"check {check:5.1f} s ({check / small_check:4.1f}x)",
                flush=True,
            )
