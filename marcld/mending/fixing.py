"""Makes the fixes that a cataloguer approved, each only in the record as it was when it was checked."""

from collections.abc import Iterator

from marcld.facts.record.field import first_side
from marcld.facts.record.identity import Identity, identify, plain_id
from marcld.facts.record.public import normalised, public_record
from marcld.files.fixes_file import ApprovedFix
from marcld.files.spreadsheet import is_spoilt_number
from marcld.mending.editing import editable_field, insert_fields, with_fields, written_fields
from marcld.mending.field_edits import (
    Edit,
    NotAField,
    edited,
    edits_beneath,
    edits_between,
    is_shown_as,
    parts_of,
    plain,
    typed_field,
)
from marcld.messages import say
from marcld.model.config import Config
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC, LIVE
from marcld.model.record import RawField, Record
from marcld.text.words import word_set

DELETE = word_set("answer.delete", str.lower)

_MADE, _ALREADY_MADE = "made", "already made"
# Any other result of a fix is why it was skipped, and names a message in `fix-skipped`.
_NO_RECORD, _FIELD_CHANGED, _LOST_LETTERS = "no_record", "field_changed", "lost_letters"


class _Skipped(Exception):
    """Says why one row cannot be applied."""


class Fixer:
    def __init__(self, fixes: list[ApprovedFix], config: Config) -> None:
        self._config = config
        self._by_record: dict[str, list[ApprovedFix]] = {}
        for fix in fixes:
            self._by_record.setdefault(plain_id(fix.record), []).append(fix)
        self._results = dict.fromkeys(fixes, _NO_RECORD)

    def fixed(self, record: Record) -> Record:
        identity = identify(record, self._config)
        if identity.id not in self._by_record:
            return record
        draft = _RecordFixes(record, self._config)
        for fix in self._by_record[identity.id]:
            if _is_for(fix, identity):
                try:
                    self._results[fix] = _MADE if draft.add(fix) else _ALREADY_MADE
                except _Skipped as skipped:
                    self._results[fix] = _ALREADY_MADE if _is_made(fix, record) else str(skipped)
            elif fix.is_for_authority != (identity.kind == AUTHORITY):
                continue
            # Several records may have the ID. What another says of the row counts only until its own is met.
            elif _is_made(fix, record) and self._results[fix] != _MADE:
                self._results[fix] = _ALREADY_MADE
            elif self._results[fix] == _NO_RECORD:
                is_there = not fix.replaces or _positions(fix.replaces, record)
                self._results[fix] = "record_edited" if is_there else _FIELD_CHANGED
        return draft.result()

    def withdraw(self, record: Record) -> None:
        """Notes that a record's changes were not written after all."""
        identity = identify(record, self._config)
        for fix in self._by_record.get(identity.id, ()):
            if _is_for(fix, identity) and self._results[fix] == _MADE:
                self._results[fix] = "withdrawn"

    def skipped(self) -> Iterator[str]:
        for fix, cause in self.causes():
            key = "authority.fix_skipped" if fix.is_for_authority else "mend.skipped"
            yield say(key, row=fix.row, record=fix.record, cause=cause)

    def causes(self) -> Iterator[tuple[ApprovedFix, str]]:
        """Each fix that was skipped, and why."""
        for fix, result in self._results.items():
            if result == _NO_RECORD and is_spoilt_number(fix.record):
                result = "spoilt_id"
            if result not in (_MADE, _ALREADY_MADE):
                yield fix, say(f"fix-skipped.{result}")

    @property
    def totals(self) -> str:
        results = list(self._results.values())
        made, already = results.count(_MADE), results.count(_ALREADY_MADE)
        return say("mend.totals", made=made, already=already, skipped=len(results) - made - already)


class _RecordFixes:
    """Gathers one record's fixes. Each is read against the field as it was, so that two can be merged."""

    def __init__(self, record: Record, config: Config) -> None:
        self._record, self._config = record, config
        self._edits: dict[int, list[Edit]] = {}
        self._deleted: set[int] = set()
        self._added: list[RawField] = []

    def add(self, fix: ApprovedFix) -> bool:
        """Takes in a fix, and says whether it changes anything."""
        if not fix.fix:
            raise _Skipped("no_fix")
        try:
            return self._replace(fix) if fix.replaces else self._append(fix)
        except NotAField:
            raise _Skipped("not_a_field") from None

    def _append(self, fix: ApprovedFix) -> bool:
        field = typed_field(fix.fix)
        if _is_made(fix, self._record):
            return False
        if fix.may_have_lost_letters and "?" in fix.fix:
            raise _Skipped(_LOST_LETTERS)
        if field not in self._added:
            self._added.append(field)
        return True

    def _replace(self, fix: ApprovedFix) -> bool:
        # Identical fields have the same fault, and one row may stand for them all.
        positions = _positions(fix.replaces, self._record)
        public = {} if positions else self._public_fields_shown_as(fix.replaces)
        if not (positions := positions or list(public)):
            raise _Skipped(_LOST_LETTERS if fix.may_have_lost_letters and "?" in fix.replaces else _FIELD_CHANGED)
        is_deletion = fix.fix.lower() in DELETE
        fields = {at: editable_field(self._record, at) for at in positions}
        edits: dict[int, list[Edit]] = {at: [] for at in positions}
        for at, field in () if is_deletion else fields.items():
            edits[at] = edits_beneath(field, public[at], fix.fix) if public else edits_between(field, fix.fix)
        for position, own in edits.items():
            earlier = self._edits.get(position, [])
            is_edited_and_deleted = earlier if is_deletion else position in self._deleted
            if is_edited_and_deleted or any(edit.clashes_with(other) for edit in own for other in earlier):
                raise _Skipped("clash")
            new_text = "".join([part for edit in own for part in edit.parts])
            if fix.may_have_lost_letters and "?" in new_text and fix.fix.count("?") > fix.replaces.count("?"):
                raise _Skipped(_LOST_LETTERS)
        if is_deletion:
            self._deleted.update(positions)
        for position, own in edits.items():
            self._edits.setdefault(position, []).extend(own)
        return is_deletion or any(edits.values())

    def _public_fields_shown_as(self, line: str) -> dict[int, RawField]:
        """A heading is reported as the graph has it: with no withheld subfields, and no non-filing marks."""
        fields = public_record(self._record, normalised(self._record), self._config, []).fields
        regular = {at: first_side(field) for at, field in enumerate(fields) if field.startswith(line[:3])}
        shown = {at: (side.tag, side.content) for at, side in regular.items() if not side.language}
        return {at: field for at, field in shown.items() if is_shown_as(field, line)}

    def result(self) -> Record:
        fields = written_fields(self._record)
        for position, edits in self._edits.items():
            if edits:
                fields[position] = edited(editable_field(self._record, position), edits)
        fields = [field for position, field in enumerate(fields) if position not in self._deleted]
        insert_fields(fields, self._added)
        return with_fields(self._record, fields)


def _is_for(fix: ApprovedFix, identity: Identity) -> bool:
    kind = AUTHORITY if fix.is_for_authority else BIBLIOGRAPHIC
    return fix.version == identity.hash if fix.version else (identity.kind, identity.state) == (kind, LIVE)


def _positions(line: str, record: Record) -> list[int]:
    return [at for at, field in enumerate(written_fields(record)) if is_shown_as(field, line)]


def _is_made(fix: ApprovedFix, record: Record) -> bool:
    """Whether the old field is gone, and one has all that the fix brings. Other fixes may have changed it too."""
    if fix.replaces and _positions(fix.replaces, record):
        return False
    if fix.fix.lower() in DELETE:
        return bool(fix.replaces)
    try:
        new = typed_field(fix.fix)
        brought = _parts(new) - (_parts(typed_field(fix.replaces)) if fix.replaces else set())
    except NotAField:
        return False
    return any(field[0] == new[0] and (brought or _parts(new)) <= _parts(field) for field in record.fields)


def _parts(field: RawField) -> set[str]:
    return {part[:1] + plain(part[1:]) for part in parts_of(field)}
