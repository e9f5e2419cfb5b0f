"""What the formats with a field on each line share: where their records start, and lines that were wrapped."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from marcld.model import limits
from marcld.model.findings import Fault
from marcld.model.record import is_control
from marcld.records.formats.base import Damage, repaired

# Rules between records, the empty rows of a spreadsheet, Markdown's fences, and DOS's end of file.
_FILLER = " \t\xa0\x1a\x0c-*=_;,`"
_TEXT_LINE = re.compile(r"([^\r\n]*)(?:\r\r?\n|[\r\n])?([\r\n]*)")
_BYTES_LINE = re.compile(_TEXT_LINE.pattern.encode())
_FILLER_BYTES = _FILLER.encode() + b"\xef\xbb\xbf"
_QUOTED_FIELD = re.compile(r'(?<![^\t\r\n])"([^"$\r\n]{0,40}+\$(?:[^"\r\n]++|"")*+)"[\t;,]*+(?![^\r\n])')
# What people and reports put between records and below them, as `Запис 2` or `Total: 40 records`.
_COUNT = r"(?:Total|Всього|Усього|Всего|Итого|Знайдено|Найдено|Разом|Кількість|Количество)"
_CAPTION = re.compile(
    rf"\W*(?:(?:Record|Запис|Запись)\W*(?:№|No)?\W*\d{{1,9}}(?: (?:of|з|из) \d+)?"
    rf"|(?:{_COUNT}\W+)?(?:(?:records|записів|записей)\W+\d+|\d+ (?:records?|запис\w{{0,2}}))|{_COUNT}\W+\d+)\W*",
    re.I,
)
_ONCE_IN_A_RECORD = frozenset(("LDR", "FMT", "SYS", "001", "008", "245"))
_CODED_LENGTHS = {"LDR": 24, "006": 18, "008": 40}
_MAIN_ENTRIES = ("100", "110", "111", "130")


def unquoted(text: str) -> str:
    """A spreadsheet puts quotation marks round a cell that holds one, and doubles those inside."""
    return _QUOTED_FIELD.sub(lambda cell: cell[1].replace('""', '"'), text) if '"' in text else text


def field_lines(text: str, tag_of: Callable[[str], str], faults: list[Fault]) -> list[str]:
    """A line for each field, with wrapped lines joined to it. `tag_of` gives "" for a line that starts no field."""
    fields: list[list[str]] = []
    open_tag = ""
    for line, empty_lines in map(re.Match.groups, _TEXT_LINE.finditer(unquoted(text))):
        if tag := tag_of(line):
            fields.append([line])
            open_tag = "" if tag == "LDR" or is_control(tag) else tag
        elif not line.strip(_FILLER):
            open_tag = ""
        elif (open_tag and not _is_caption(line)) or (fields and _holds_subfield(line)):
            if len(fields[-1]) == 1:
                faults.append(repaired(tag_of(fields[-1][0]), "wrapped_line"))
            fields[-1].append(line)
        elif fields and len(faults) < limits.FAULTS_IN_RECORD:
            faults.append(repaired("", "stray_line", text=line.strip()[:80]))
        if empty_lines:
            open_tag = ""
        if len(fields) > limits.FIELDS_IN_RECORD:
            raise Damage("too_many_fields", limit=f"{limits.FIELDS_IN_RECORD:,}")
    return [
        " ".join([lines[0].rstrip(), *map(str.strip, islice(lines, 1, None))]) if lines[1:2] else lines[0]
        for lines in fields
    ]


def _is_caption(line: str) -> bool:
    """A wrapped line may end `40 records.` too, but a caption is no sentence's end."""
    text = line.strip()
    return len(text) < 60 and not text[0].islower() and text[-1] != "." and bool(_CAPTION.fullmatch(text))


def _holds_subfield(line: str) -> bool:
    """Such a line is the rest of a field even after an empty line."""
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
    for line in _BYTES_LINE.finditer(buffer):
        if tag := tag_of(line[1]):
            if run is None:
                run = _Run(line.start(), tag)
            elif _must_open(run, tag):
                yield run
                # Aleph puts FMT just above the leader.
                takes_format = tag == "LDR" and run.last == "FMT"
                run = _Run(previous_start if takes_format else line.start(), tag, opens=True)
                if takes_format:
                    run.first, run.tags = "FMT", {"FMT"}
            run.tags.add(tag)
            run.last, previous_start = tag, line.start()
        if run and (line[2] or not (tag or line[1].strip(_FILLER_BYTES))):
            yield run
            run = None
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
