"""Finding codes, and a fault as the pipeline carries it before it is put into words."""

from enum import StrEnum
from typing import NamedTuple


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTICE = "notice"


class Code(StrEnum):
    """What kind of fault a finding reports. The values are stable."""

    severity: Severity

    def __new__(cls, value: str, severity: Severity = Severity.NOTICE) -> "Code":
        member = str.__new__(cls, value)
        member._value_ = value
        member.severity = severity
        return member

    SCRIPT_ORPHAN = "880-orphan", Severity.ERROR
    SCRIPT_MISSING = "880-missing", Severity.ERROR
    SCRIPT_TAG_MISMATCH = "880-tag-mismatch", Severity.ERROR
    SCRIPT_DUPLICATE_OCCURRENCE = "880-duplicate-occurrence", Severity.WARNING
    SCRIPT_MALFORMED = "880-malformed", Severity.WARNING
    SCRIPT_MISMATCH = "880-script-mismatch", Severity.WARNING
    SCRIPT_INDICATOR_MISMATCH = "880-indicator-mismatch", Severity.NOTICE
    SCRIPT_UNLINKED = "880-unlinked", Severity.NOTICE
    LINK_DANGLING = "link-dangling", Severity.ERROR
    LINK_DELETED = "link-deleted", Severity.ERROR
    LINK_AMBIGUOUS = "link-ambiguous", Severity.ERROR
    LINK_SELF = "link-self", Severity.ERROR
    LINK_CYCLE = "link-cycle", Severity.ERROR
    LINK_TITLE_MISMATCH = "link-title-mismatch", Severity.WARNING
    LINK_MALFORMED = "link-malformed", Severity.WARNING
    LINK_EXTERNAL = "link-external", Severity.NOTICE
    LINK_INFERRED = "link-inferred", Severity.NOTICE
    LINK_NO_IDENTIFIER = "link-no-identifier", Severity.NOTICE
    LINK_ONE_WAY = "link-one-way", Severity.NOTICE
    LKR_UNKNOWN_TYPE = "lkr-unknown-type", Severity.ERROR
    LKR_MALFORMED = "lkr-malformed", Severity.ERROR
    LKR_ITEM_UNVERIFIED = "lkr-item-unverified", Severity.NOTICE
    PART_WITHOUT_HOST = "part-without-host", Severity.WARNING
    URI_MALFORMED = "uri-malformed", Severity.WARNING
    VARIANT_DANGLING = "990-dangling", Severity.WARNING
    IDENTIFIER_CONFLICT = "identifier-conflict", Severity.WARNING
    HEADING_DANGLING = "heading-dangling", Severity.WARNING
    HEADING_MISMATCH = "heading-mismatch", Severity.WARNING
    HEADING_VARIANT = "heading-variant", Severity.WARNING
    HEADING_AMBIGUOUS = "heading-ambiguous", Severity.WARNING
    AUTHORITY_DUPLICATE = "authority-duplicate", Severity.WARNING
    AUTHORITY_CYCLE = "authority-cycle", Severity.WARNING
    AUTHORITY_DANGLING = "authority-dangling", Severity.WARNING
    ID_DUPLICATE = "id-duplicate", Severity.ERROR
    RECORD_UNREADABLE = "record-unreadable", Severity.ERROR
    ID_MISSING = "id-missing", Severity.WARNING
    ENCODING_OVERRIDDEN = "encoding-overridden", Severity.WARNING
    RECORD_REPAIRED = "record-repaired", Severity.WARNING
    CODE_UNKNOWN = "code-unknown", Severity.WARNING
    NUMBER_INVALID = "number-invalid", Severity.NOTICE
    UDC_MALFORMED = "udc-malformed", Severity.NOTICE
    SCRIPT_MIXED = "script-mixed", Severity.NOTICE
    TEXT_GARBLED = "text-garbled", Severity.NOTICE
    DATE_CONFLICT = "date-conflict", Severity.NOTICE


class Fix(NamedTuple):
    """The one likely repair of a fault: a whole field, in the form of `Record.fields`."""

    tag: str
    content: str
    # Index of the field that it replaces, which need not be the one reported.
    position: int = -1
    # Or the ID of another record, which should gain it.
    add_to: str = ""


class Fault(NamedTuple):
    """Something wrong in one record.

    Its words are the entry `code.variant` in `messages/`, filled in from `details`.
    """

    code: Code
    tag: str
    variant: str
    details: dict[str, str]
    # Index of the faulty field in `Record.fields`, or -1 when the fault is in no one field.
    position: int = -1
    fix: Fix | None = None
