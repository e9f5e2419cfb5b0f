"""All that a catalogue remembers, as the files that `convert`, `enrich`, `mend` and `check --baseline` read."""

from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass, fields
from typing import BinaryIO

from marcld.catalog.load.judging import from_files, in_force, memory_of
from marcld.catalog.reading import Reader, Snapshot
from marcld.checks.finding import Finding, worded
from marcld.checks.findings import REPORT_FORMAT
from marcld.files import decisions_file, fixes_file, matches_file
from marcld.files.output import atomic_output
from marcld.files.spreadsheet import offered, write_rows
from marcld.messages import current_language
from marcld.model.decisions import Decision, Judgements
from marcld.model.rulings import AcceptedFix, Intended, MatchRuling, Remembered
from marcld.store.review import findings


@dataclass(frozen=True, slots=True)
class DecisionRow:
    """A decision that is in force. One that came from a file has nothing under `who` and `when`."""

    about: str
    decision: str  #: same or different
    record: str
    other: str
    who: str
    when: str


def export_remembered(reader: Reader, name: str, output: str) -> None:
    with atomic_output(output, [reader.folder.path]) as stream, reader.snapshot() as snapshot:
        _WRITERS[name](snapshot, memory_of(reader.folder).standing, stream)


def decision_rows(snapshot: Snapshot, standing: list[Remembered]) -> Iterator[DecisionRow]:
    made = {one.ruling: (one.who, one.when) for one in standing if isinstance(one.ruling, Decision)}
    for row in _in_force(snapshot, standing).decisions:
        yield DecisionRow(row.about, decisions_file.verdict_word(row), row.one, row.other, *made.get(row, ("", "")))


def write_decisions(snapshot: Snapshot, standing: list[Remembered], stream: BinaryIO) -> None:
    rows = ((*astuple(row), decisions_file.format_of(row.about)) for row in decision_rows(snapshot, standing))
    header = [*(field.name for field in fields(DecisionRow)), "format"]
    write_rows(stream, header, rows, {"decision": offered("same", "different")})


def write_matches(snapshot: Snapshot, standing: list[Remembered], stream: BinaryIO) -> None:
    """The matches in force, and those that were refused."""
    made = {MatchRuling(match, True): ("", "") for match in _in_force(snapshot, standing).matches}
    for one in standing:
        if isinstance(one.ruling, MatchRuling):
            made.pop(one.ruling._replace(label=""), None)
            made[one.ruling] = one.who, one.when
    rows = (
        (matches_file.ACCEPTED if is_accepted else matches_file.REJECTED, label, match.authority,
         " ".join(match.things), match.heading, *made_by, matches_file.FORMAT,
         match.label, matches_file.LOCAL_FILES if match.label else "")
        for (match, is_accepted, label), made_by in sorted(made.items())
    )  # fmt: skip
    # The last two carry the authorised form of the library's own authority, which the graph takes for a label.
    header = "decision", "heading", "authority", "same_as", "key", "who", "when", "format", "candidate", "resolver"
    write_rows(stream, header, rows, {"decision": offered("accepted", "rejected")})


def write_fixes(snapshot: Snapshot, standing: list[Remembered], stream: BinaryIO) -> None:
    """The accepted fixes. Those whose finding is gone say `no` under `apply`."""
    rows = []
    for one in standing:
        if isinstance(fix := one.ruling, AcceptedFix):
            # The record may have been edited elsewhere meanwhile, and `mend` asks for its present version.
            now = present_finding(snapshot, fix)
            fix = fix._replace(version=now.version) if now else fix
            rows.append(("yes" if now else "no", *fix, one.who, one.when, fixes_file.FORMAT))
    write_rows(stream, ("apply", *AcceptedFix._fields, "who", "when", "format"), rows, {"apply": offered("yes", "no")})


def write_intended(snapshot: Snapshot, standing: list[Remembered], stream: BinaryIO) -> None:
    """The findings that are marked as intended, and whose field is unchanged."""
    rows = (
        (*one.ruling, one.who, one.when, REPORT_FORMAT)
        for one in standing
        if isinstance(one.ruling, Intended) and present_finding(snapshot, one.ruling)
    )
    write_rows(stream, (*Intended._fields, "who", "when", "format"), rows)


def _in_force(snapshot: Snapshot, standing: list[Remembered]) -> Judgements:
    return in_force(from_files(snapshot.store), standing)[0]


def present_finding(snapshot: Snapshot, ruling: Intended | AcceptedFix) -> Finding | None:
    """The finding that was ruled on, as it is now. None if it is gone, or its field has changed."""
    stored = findings.with_key(snapshot.store, ruling.key)
    found = (worded(fault, place, current_language()) for fault, place, _ in stored)
    return next((finding for finding in found if finding.field == ruling.field), None)


_WRITERS: dict[str, Callable[[Snapshot, list[Remembered], BinaryIO], None]] = {
    "decisions": write_decisions,
    "matches": write_matches,
    "fixes": write_fixes,
    "intended": write_intended,
}
