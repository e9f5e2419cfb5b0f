"""Makes the faults of a record that was converted from UNIMARC speak of the fields that the library has."""

from functools import lru_cache, partial

from marcld.checks.record_checks import Found
from marcld.model.findings import Code, Fault
from marcld.model.record import RawField, line_notation
from marcld.store.database import Store
from marcld.store.review import typed_fields


def as_typed(store: Store, found: Found) -> Found:
    if not typed_fields.are_kept(store):
        yield from found
        return
    fields_of = lru_cache(1)(partial(typed_fields.of_record, store))
    for fault, place in found:
        typed = fields_of(place.rid)
        yield _of_original(fault, typed) if typed else fault, place


def takes_fix(fault: Fault) -> bool:
    """A converted record is never written back, so a fix in it could not be made."""
    return "dialect" not in fault.details


def _of_original(fault: Fault, typed: list[RawField | None]) -> Fault:
    """A fix would be a MARC 21 field, which the library cannot use."""
    details = fault.details | {"dialect": "unimarc"}
    tag = "461" if fault.code == Code.PART_WITHOUT_HOST else fault.tag
    if 0 <= fault.position < len(typed) and (field := typed[fault.position]):
        tag, details["field"] = field[0], line_notation(*field)
    return fault._replace(tag=tag, details=details, fix=None)
