"""Findings that need no link: those noted while reading, duplicate IDs, and identifiers on the wrong name."""

from collections.abc import Iterator

from marcld.facts.record.field import sides
from marcld.model.findings import Code, Fault
from marcld.model.record import line_notation
from marcld.store import entities, records
from marcld.store.database import Store
from marcld.store.records import Place

Found = Iterator[tuple[Fault, Place]]


def unreadable_records(store: Store) -> Found:
    for file, number, fault, identifier in records.failures(store):
        yield fault, Place(0, "", identifier.strip().lstrip("0"), "", file, number, "", "")


def noted_faults(store: Store, rid: int | None = None) -> Found:
    for place, faults in records.faults(store, rid):
        for at, fault in enumerate(faults):
            if fault not in faults[max(at - 20, 0) : at]:
                yield fault, place


def duplicate_ids(store: Store, rid: int | None = None) -> Found:
    for place, other in records.id_clashes(store, rid):
        where = f"{other.file}, {other.number}"
        details = {"renamed": other.id, "other": other.title, "place": where, "about": other.id}
        yield Fault(Code.ID_DUPLICATE, "SYS" if place.system_number else "001", "two", details), place


def identifier_conflicts(store: Store, rid: int | None = None) -> Found:
    for (identifier, other), form, heading, place in entities.identifier_conflicts(store, rid):
        record, headings = records.bodies(store, [place.rid])[place.rid]
        field = sides(record.fields[next(at for at, found in headings.items() if found == heading)])[0]
        details = {"identifier": identifier, "other": other, "heading": form.labels[0][0]}
        details |= {"field": line_notation(field.tag, field.content), "group": f"{identifier} {details['heading']}"}
        yield Fault(Code.IDENTIFIER_CONFLICT, field.tag, "names", details), place
