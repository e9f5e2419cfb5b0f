"""Shapes of input that could make the work across records grow faster than the input.

Usage: python benchmarks/worst_cases.py [COUNT]

Each is timed at COUNT records (by default 10,000) and at a tenth of that, so linear growth shows as 10 or less.
"""

import sys
import tempfile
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
    "namesakes": lambda n, _: [("100", f"1 $aLee, Ann$0(DLC)n{n:08}"), ("245", "10$aRivers of Europe")],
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

if __name__ == "__main__":
    size = int(sys.argv[1]) if sys.argv[1:] else 10_000
    with tempfile.TemporaryDirectory() as scratch:
        source, output = Path(scratch, "records.mrc"), Path(scratch, "report.csv")
        for name, fields_of in SHAPES.items():
            seconds = []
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
