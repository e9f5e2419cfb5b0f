import csv

import pytest

from marcld.mending.editing import written_fields
from marcld.model.record import line_notation
from marcld.records.reading import read_records


@pytest.fixture
def lines_of(tmp_path):
    """Each record's fields as written, in line notation."""

    def lines(name):
        records = read_records([str(tmp_path / name)])
        return [[line_notation(*field) for field in written_fields(record)] for record in records]

    return lines


@pytest.fixture
def review(cli, tmp_path):
    """Checks the files, and lets `decide` edit each row of the CSV. By default it approves every fix."""

    def approve(row):
        row["apply"] = "yes" if row["fix"] else ""

    def reviewed(*arguments, decide=approve, encoding="utf-8-sig", delimiter=","):
        cli("check", *arguments, "-j1", "-o", "fixes.csv", status=None)
        with open(tmp_path / "fixes.csv", encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file)
            rows = list(reader)
        for row in rows:
            decide(row)
        with open(tmp_path / "fixes.csv", "w", encoding=encoding, errors="replace", newline="") as file:
            writer = csv.DictWriter(file, reader.fieldnames, delimiter=delimiter)
            writer.writeheader()
            writer.writerows(rows)
        return rows

    return reviewed
