"""What the formats with a field on each line share: where their records start, and lines that were wrapped."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache

from marcld.model import limits
from marcld.model.findings import Fault
from marcld.model.privacy import Privacy
from marcld.model.record import is_control
from marcld.records.formats.base import note, repaired, too_many_fields
from marcld.records.formats.mistyped import MistypedField, may_start_field, mistyped_field, parted
from marcld.text.words import any_of

# Rules between records, the empty rows of a spreadsheet, Markdown's fences, and DOS's end of file.
_FILLER = " \t\xa0\x1a\x0c-*=_;,`"
_TEXT_LINE = re.compile(r"([^\r\n]*)(?:\r\r?\n|[\r\n])?([\r\n]*)")
_BYTES_LINE = re.compile(_TEXT_LINE.pattern.encode())
_FILLER_BYTES = _FILLER.encode() + b"\xef\xbb\xbf"
_QUOTED_FIELD = re.compile(r'(?<![^\t\r\n])"([^"$\r\n]{0,40}+\$(?:[^"\r\n]++|"")*+)"[\t;,]*+(?![^\r\n])')
_ONCE_IN_A_RECORD = frozenset(("LDR", "FMT", "SYS", "001", "008", "245"))
_CODED_LENGTHS = {"LDR": 24, "006": 18, "008": 40}
_MAIN_ENTRIES = ("100", "110", "111", "130")


def unquoted(text: str) -> str:
    """A spreadsheet puts quotation marks round a cell that holds one, and doubles those inside."""
    return _QUOTED_FIELD.sub(lambda cell: cell[1].replace('""', '"'), text) if '"' in text else text


def field_lines(
    text: str, tag_of: Callable[[str], str], privacy: Privacy, faults: list[Fault]
) -> list[str | MistypedField]:
    """A line for each field, with wrapped lines joined to it. `tag_of` gives "" for a line that starts no field."""
    # Each field's first line and tag, and the lines that continue it.
    fields: list[tuple[str | MistypedField, str, list[str]]] = []
    is_open = False
    for line in _lines(text, privacy, faults):
        if tag := tag_of(line):
            fields.append((line, tag, []))
            is_open = tag != "LDR" and not is_control(tag)
        elif not line.strip(_FILLER):
            is_open = False
        elif mistyped := mistyped_field(line, privacy):
            fields.append((mistyped, mistyped.tag, []))
            faults.append(repaired(mistyped.tag, "mistyped_line") if mistyped.tag else _stray(line))
            is_open = not is_control(mistyped.tag)
        elif (is_open and not _is_caption(line)) or (fields and _holds_subfield(line)):
            _, tag, wrapped = fields[-1]
            if tag and not wrapped:
                faults.append(repaired(tag, "wrapped_line"))
            wrapped.append(line.strip())
        elif fields and len(faults) < limits.FAULTS_IN_RECORD:
            faults.append(_stray(line))
        if len(fields) > limits.FIELDS_IN_RECORD:
            raise too_many_fields()
    return [_joined(first, wrapped) if wrapped else first for first, tag, wrapped in fields if tag]


def _lines(text: str, privacy: Privacy, faults: list[Fault]) -> Iterator[str]:
    """The lines of a text, with one empty line for each run of them."""
    for line, empty_lines in map(re.Match.groups, _TEXT_LINE.finditer(unquoted(text))):
        parts = parted(line, privacy)
        if len(parts) > 1:
            note(faults, repaired("", "run_on_line"))
        yield from parts
        if empty_lines:
            yield ""


def _joined(first: str | MistypedField, wrapped: list[str]) -> str | MistypedField:
    if isinstance(first, MistypedField):
        return first._replace(text=" ".join([first.text, *wrapped]).strip())
    return " ".join([first.rstrip(), *wrapped])


def _stray(line: str) -> Fault:
    return repaired("", "stray_line", text=line.strip()[:80])


def _is_caption(line: str) -> bool:
    """Whether a line is a report's caption. A wrapped line may end `40 records.`, but a caption ends no sentence."""
    text = line.strip()
    return len(text) < 60 and not text[0].islower() and text[-1] != "." and bool(_caption().fullmatch(text))


@cache
def _caption() -> re.Pattern[str]:
    """What people and reports put between records and below them, as `Запис 2` or `Total: 40 records`."""
    record, out_of, total = any_of("reading.record"), any_of("reading.out_of"), any_of("reading.total")
    numbered = rf"{record}\W*(?:№|No)?\W*\d{{1,9}}(?: {out_of} \d+)?"
    return re.compile(rf"\W*(?:(?:{total}\W+)?(?:{numbered}|\d+ {record})|{total}\W+\d+)\W*", re.I)


def _holds_subfield(line: str) -> bool:
    """Whether a line has a subfield code, which makes it the rest of a field even after an empty line."""
    return bool(re.match(r"\s*\$[a-z]|.*\$\$[a-z]", line))


def trimmed(tag: str, content: str) -> str:
    """A leader or a control field without stray spaces. If it has its length, those at its ends hold places."""
    length = _CODED_LENGTHS.get(tag, -1)
    return content[:length] if len(content.rstrip()) <= length <= len(content) else content.strip()


@dataclass
class _Run:
    """Field lines that belong to one record."""

    start: int
    first: str
    last: str = ""
    tags: set[str] = field(default_factory=set)
    # Whether it certainly starts a record.
    opens: bool = False


def record_starts(buffer: bytes, tag_of: Callable[[bytes], str]) -> Iterator[int]:
    """An empty line ends a record, unless what follows can only be more of it. So does a second leader."""
    record: _Run | None = None
    for run in _runs(buffer, tag_of):
        if record is None or run.opens or _is_another_record(record, run):
            yield run.start
            record = run
        else:
            record.tags |= run.tags
            record.last = run.last


def _runs(buffer: bytes, tag_of: Callable[[bytes], str]) -> Iterator[_Run]:
    run: _Run | None = None
    previous_start = 0
    # Where mistyped fields start that stand just above the next run, and so belong to it.
    mistyped_start: int | None = None
    for line in _BYTES_LINE.finditer(buffer):
        if tag := tag_of(line[1]):
            if run is None:
                run = _Run(line.start() if mistyped_start is None else mistyped_start, tag)
            elif _must_open(run, tag):
                yield run
                # Aleph puts FMT just above the leader.
                takes_format = tag == "LDR" and run.last == "FMT"
                run = _Run(previous_start if takes_format else line.start(), tag, opens=True)
                if takes_format:
                    run.first, run.tags = "FMT", {"FMT"}
            run.tags.add(tag)
            run.last, previous_start = tag, line.start()
        elif run is None and mistyped_start is None and may_start_field(line[1].decode(errors="replace")):
            mistyped_start = line.start()
        if line[2] or not (tag or line[1].strip(_FILLER_BYTES)):
            if run:
                yield run
            run = mistyped_start = None
    if run:
        yield run


def _must_open(run: _Run, tag: str) -> bool:
    if tag in ("LDR", "FMT"):
        return tag in run.tags or ("245" in run.tags and (tag == "LDR" or run.last == "SYS"))
    if tag == run.first == "SYS" and "245" in run.tags:
        return True
    if tag == "001" and tag in run.tags and run.last != tag:
        return run.first == "001" or "245" in run.tags
    return run.last == "SYS" and "245" in run.tags and tag <= "245"


def _is_another_record(record: _Run, run: _Run) -> bool:
    if not _ONCE_IN_A_RECORD.isdisjoint(run.tags & record.tags):
        return True
    is_heading = run.first in _MAIN_ENTRIES and ("LDR" not in record.tags or len(run.tags) > 1)
    if not (is_heading or run.first in ("LDR", "FMT", "001") or record.last == "SYS"):
        return False
    latest = record.last if record.last.isdigit() else max(filter(str.isdigit, record.tags), default="")
    if run.first in ("LDR", "FMT"):
        return latest >= "010"
    return latest >= "100" and run.first <= latest
