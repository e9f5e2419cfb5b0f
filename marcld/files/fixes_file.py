"""The CSV from `check`, after a cataloguer has reviewed it. See docs/reference/mend.md."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from marcld.files.spreadsheet import NO, YES, answer_in, read_rows, record_id
from marcld.files.workbook import is_workbook
from marcld.messages import say
from marcld.model.decisions import RowPlace
from marcld.model.errors import InputError
from marcld.model.facts import AUTHORITY
from marcld.model.findings import Code

FORMAT = 1

_DUPLICATE_ID = re.compile(r"(.+)~([0-9a-f]{16})")


class ApprovedFix(NamedTuple):
    row: RowPlace
    # The record's ID, without the mark that tells duplicates apart; and its hash when it was checked, if known.
    record: str
    version: str
    # Both in line notation. A new field replaces nothing.
    fix: str
    replaces: str
    # The file was saved in a code page, where a letter that is not in it becomes a question mark.
    may_have_lost_letters: bool
    is_for_authority: bool = False


def read_fixes(path: str | Path) -> list[ApprovedFix]:
    """The rows that say yes, and those whose fix was edited and that do not say no."""
    fixes, is_unicode = [], None
    for number, row in read_rows(path, ("record", "fix", "apply"), FORMAT):
        answer, where = answer_in(row["apply"]), RowPlace(path, number)
        if answer and answer not in YES and answer not in NO:
            raise InputError(say("fixes.bad_answer", row=where, text=row["apply"]))
        is_edited = row["fix"] and row["fix"].split() != row.get("proposed", row["fix"]).split()
        if answer in YES or (is_edited and not answer):
            is_unicode = _is_unicode(path) if is_unicode is None else is_unicode
            fixes.append(approved_fix(row, where, is_unicode=is_unicode))
    return fixes


def approved_fix(row: dict[str, str], where: RowPlace, *, is_unicode: bool = True) -> ApprovedFix:
    record, replaces = _place(row)
    version = row.get("version", "").lower().removeprefix("v")
    if duplicate := _DUPLICATE_ID.fullmatch(record):
        record, version = duplicate[1], version or duplicate[2]
    is_for_authority = row.get("kind", "").lower() == AUTHORITY
    return ApprovedFix(where, record_id(record), version, row["fix"], replaces, not is_unicode, is_for_authority)


def _place(row: dict[str, str]) -> tuple[str, str]:
    """Where a fix belongs. One that was typed into a row with no proposal mends the field that was reported."""
    if row.get("fix_record"):
        return row["fix_record"], row.get("fix_replaces", "")
    if row.get("code") == Code.LINK_ONE_WAY:
        return row.get("target", ""), ""
    return row["record"], row.get("fix_replaces") or row.get("field", "")


def _is_unicode(path: str | Path) -> bool:
    """Whether a file was saved in Unicode. One in ASCII has lost the mark that `check` wrote, and perhaps letters."""
    if not Path(path).is_file() or is_workbook(path):
        return True
    data = Path(path).read_bytes()
    if data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\x00" in data[:100]:
        return True
    return not data.isascii() and "\ufffd" not in data.decode(errors="replace")
