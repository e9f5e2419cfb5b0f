"""What UNIMARC costs: the same records are read, and converted, as UNIMARC and as MARC 21.

    python benchmarks/unimarc.py FILE... [--rounds N]

The MARC 21 is what `mend --to-marc21` makes of the files. Times are CPU times, each the best of several rounds.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measure import MARCLD, measure

import marcld
from marcld.model.record import Record
from marcld.records.dialects import dialect_of
from marcld.records.reading import read_records
from marcld.records.unimarc.fields import carried_field
from marcld.records.writing import record_writer


def cpu_seconds(task: Callable[[], object]) -> float:
    # A second round must not find the fields of the first.
    carried_field.cache_clear()
    start = time.process_time()
    task()
    return time.process_time() - start


def write(path: Path, records: list[Record]) -> None:
    with path.open("wb") as stream, record_writer(stream, "iso2709") as writer:
        for record in records:
            writer.write(record)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    records = [one for one in read_records(arguments.files) if isinstance(one, Record) and one.unimarc]
    with tempfile.TemporaryDirectory() as folder:
        unimarc, marc21 = Path(folder, "unimarc.mrc"), Path(folder, "marc21.mrc")
        write(unimarc, [record.typed for record in records])
        write(marc21, records)
        steps: dict[str, Callable[[Path], float]] = {
            "parse": lambda path: cpu_seconds(lambda: sum(1 for _ in read_records([str(path)]))),
            "marcld.read": lambda path: cpu_seconds(lambda: sum(1 for _ in marcld.read(path))),
            "convert": lambda path: measure(*MARCLD, "convert", path, "-j", 1, "--to", "nt", "-o", "-").cpu_seconds,
        }
        print(f"{len(records):,} records. Records per CPU second:\n{'':12} {'UNIMARC':>9} {'MARC 21':>9} {'ratio':>6}")
        for name, step in steps.items():
            rounds = [(step(unimarc), step(marc21)) for _ in range(arguments.rounds)]
            ours, theirs = (len(records) / min(times) for times in zip(*rounds, strict=True))
            print(f"{name:12} {ours:9,.0f} {theirs:9,.0f} {ours / theirs:6.2f}")
    recognising = min(cpu_seconds(lambda: list(map(dialect_of, records))) for _ in range(arguments.rounds))
    print(f"Recognising a MARC 21 record takes {recognising / len(records) * 1e6:.1f} µs.")


if __name__ == "__main__":
    main()
