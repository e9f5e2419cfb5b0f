"""The accepted fixes and matches, made in a catalogue's records so that they can be loaded into Aleph or Koha."""

import tempfile
from collections.abc import Callable
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import BinaryIO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from marcld.catalog.load.judging import from_files, in_force
from marcld.catalog.reading import Snapshot
from marcld.catalog.workbench.remembered_files import present_finding
from marcld.files.fixes_file import approved_fix
from marcld.mending.delivery import Delivery, Listener
from marcld.mending.fixing import Fixer
from marcld.mending.rewriting import rewrite_records
from marcld.mending.runs import enricher_for
from marcld.messages import say
from marcld.model.decisions import RowPlace
from marcld.model.facts import BIBLIOGRAPHIC
from marcld.model.record import Record
from marcld.model.rulings import AcceptedFix, Remembered
from marcld.store.loads import judged, originals

# The suffixes of the formats.
FORMATS = ("seq", "mrc", "xml")


class Preview(NamedTuple):
    # For each record, its name and then its lines before (`-`) and after (`+`).
    changes: list[list[str]]
    # What was left out, and why.
    notes: list[str]
    # How many more records may change.
    unseen: int


class Corrections:
    """What has yet to be made in the library's own system. A correction leaves when its record comes back with it."""

    def __init__(self, snapshot: Snapshot, standing: list[Remembered]) -> None:
        self._store, self._config = snapshot.store, snapshot.config
        self._matches = in_force(from_files(self._store), standing)[0].matches
        self._fixes = [
            # The record may have been edited elsewhere since the fix was accepted.
            approved_fix(fix._asdict() | {"version": now.version, "kind": now.kind}, RowPlace("", one.number))
            for one in standing
            if isinstance(fix := one.ruling, AcceptedFix) and (now := present_finding(snapshot, fix))
        ]
        headings = {match.heading for match in self._matches}
        self._rows = judged.own_originals(self._store, {fix.record for fix in self._fixes}, headings)

    def preview(self, most: int) -> Preview:
        changes: list[list[str]] = []
        notes: list[str] = []
        listener = Listener(notes.append, lambda lines: changes.append(lines[:-1]))
        self._rewrite(self._rows[:most], lambda _: Delivery(dry_run=True, changed_only=True), listener)
        return Preview(changes, notes, len(self._rows[most:]))

    def write_archive(self, suffix: str, stream: BinaryIO) -> None:
        """A ZIP file: the changed records, their undo file, and `notes.txt` if anything was left out."""
        notes: list[str] = []
        with tempfile.TemporaryDirectory(prefix="marcld-") as folder, ZipFile(stream, "w", ZIP_DEFLATED) as archive:

            def delivery(kind: str) -> Delivery:
                # Each kind has its own numbers. Loaded among books, authority 5 would replace book 5.
                name = "corrected" if kind == BIBLIOGRAPHIC else f"corrected-{kind}"
                return Delivery(str(Path(folder, f"{name}.{suffix}")), changed_only=True)

            for written in self._rewrite(self._rows, delivery, Listener(notes.append, lambda _: None)):
                for path in filter(None, (written.output, written.undo_path)):
                    archive.write(path, Path(path).name)
            if notes:
                archive.writestr("notes.txt", "".join(f"{note}\n" for note in notes).encode("utf-8-sig"))

    def _rewrite(self, rows: list[int], delivery_of: Callable[[str], Delivery], listener: Listener) -> list[Delivery]:
        """Returns the deliveries in which a record changed."""
        config, fixer, written = self._config, Fixer(self._fixes, self._config), []
        enricher = enricher_for(dict.fromkeys(self._matches, RowPlace("", 0)), config, listener)

        def change(record: Record) -> Record:
            # A fix is for one version of its record, and so comes first.
            fixed = fixer.fixed(record)
            return enricher.enriched(fixed) if self._matches else fixed

        for kind, some in groupby((originals.at_row(self._store, row) for row in rows), attrgetter("kind")):
            delivery, records = delivery_of(kind), (original.record() for original in some)
            if rewrite_records(records, config, delivery, change, listener, fixer.withdraw).changed:
                written.append(delivery)
        if rows == self._rows:
            for fix, cause in fixer.causes():
                listener.tell(say("download.skipped", record=fix.record, fix=fix.fix, cause=cause))
        return written
