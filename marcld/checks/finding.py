"""A fault put into words, and tied to its record."""

import re
from dataclasses import dataclass

from marcld.messages import current_language, say, say_in, texts
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC
from marcld.model.findings import Code, Fault, Severity
from marcld.model.keys import finding_key
from marcld.model.record import Unreadable, line_notation
from marcld.store.records import Place

# One habit or one setting of a library's system lies behind all of these that read alike.
_HABITS = (Code.CODE_UNKNOWN, Code.ENCODING_OVERRIDDEN, Code.ID_MISSING, Code.RECORD_REPAIRED, Code.SCRIPT_UNLINKED)


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong in a record."""

    record: str  #: The record's ID. Empty if it is unreadable and shows none.
    tag: str  #: The field to mend.
    code: Code
    severity: Severity
    message: str  #: What is wrong, and how to mend it.
    title: str = ""
    field: str = ""  #: The field as written, in line notation.
    target: str = ""  #: The ID of the record that a link leads to, or probably means.
    fix: str = ""  #: The one likely repair, as a whole field in line notation.
    fix_record: str = ""  #: The record that the fix belongs in.
    fix_replaces: str = ""  #: The field that the fix replaces. Empty if the fix is a new field.
    file: str = ""
    position: int = 0  #: The record's place in its file, from 1.
    group: str = ""  #: Equal for findings with one cause, such as a missing host.
    key: str = ""  #: The same from run to run, for as long as the fault is there.
    version: str = ""  #: A hash of the record to mend, as it was when it was checked.
    system_number: str = ""  #: The record's number in Aleph or Koha, where the input gives it.
    kind: str = BIBLIOGRAPHIC  #: The kind of record, such as `authority`. Each kind is numbered apart.


def worded(fault: Fault, place: Place, language: str) -> Finding:
    details, fix = fault.details, fault.fix
    key = f"in-{details.get('dialect')}.{fault.code}-{fault.variant}"
    message = say_in(language, key if key in texts(language) else f"{fault.code}.{fault.variant}", **details)
    if "likely" in details:
        message += " " + say_in(language, "advice.likely", **details)
    if fault.code == Code.RECORD_UNREADABLE:
        message = f"{say_in(language, 'report.place', file=place.file, number=place.number)}: {message}"
    field = details.get("field", "")
    return Finding(
        record=place.id,
        tag=fault.tag,
        code=fault.code,
        severity=fault.code.severity,
        message=message,
        title=place.title,
        field=field,
        target=details.get("target", ""),
        fix=line_notation(fix.tag, fix.content) if fix else "",
        fix_record=(fix.add_to or place.id) if fix else "",
        fix_replaces=details.get("replaced", field) if fix and not fix.add_to else "",
        file=place.file,
        position=place.number,
        group=group_of(fault),
        key=key_of(fault, place),
        version="v" + details.get("version", place.hash) if place.hash else "",
        system_number=place.system_number,
        kind=place.kind,
    )


def cause_of(fault: Fault, place: Place) -> str:
    """The name under which the workbench lists a fault: its group, or else its own key."""
    return group_of(fault) or key_of(fault, place)


def group_of(fault: Fault) -> str:
    """What the faults of one code that have one cause share. Empty if a fault stands alone."""
    if fault.code not in _HABITS:
        return fault.details.get("group", "")
    values = [value for name, value in fault.details.items() if name not in ("field", "replaced", "dialect")]
    return " ".join(map(str, [fault.variant, fault.tag, *values]))


def key_of(fault: Fault, place: Place) -> str:
    # A link keeps its key when LKR is rewritten as 773, and when its text is edited.
    about = (
        fault.details.get("about")
        or re.sub(r"\s", "", fault.details.get("field", ""))
        or f"{fault.tag} {fault.variant} {0 if place.id else place.number}"
    )
    # An authority and a book may have one number. The key of a shared ID is older than that distinction.
    is_marked = place.kind == AUTHORITY and fault.code != Code.ID_DUPLICATE
    return finding_key(f"{AUTHORITY} {place.id}" if is_marked else place.id, fault.code.value, about)


def why_unreadable(record: Unreadable) -> str:
    message = worded(record.fault, Place(0, "", "", "", record.file, record.number, "", ""), current_language()).message
    return say("intake.failure_with_id", failure=message, record=record.identifier) if record.identifier else message
