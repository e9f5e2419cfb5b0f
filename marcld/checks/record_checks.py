"""Findings that need no link: those noted while reading, duplicate IDs, and identifiers on the wrong name."""

from collections.abc import Iterator

from marcld.checks.finding import PLACE_COLUMNS, Place
from marcld.facts.record.body import unpack_body
from marcld.facts.record.field import sides
from marcld.graph.intake import unpack_faults
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC, LIVE, HeadingForm, unpack_as
from marcld.model.findings import Code, Fault
from marcld.model.record import line_notation
from marcld.store.database import Store

Found = Iterator[tuple[Fault, Place]]


def unreadable_records(store: Store) -> Found:
    for file, number, identifier, data in store.execute("SELECT * FROM failure"):
        yield unpack_faults(data)[0], Place(0, "", identifier.strip().lstrip("0"), "", file, number, "", "")


def noted_faults(store: Store, where: str = "1") -> Found:
    for data, *place in store.execute(f"SELECT data, {PLACE_COLUMNS} FROM fault JOIN record USING (rid) WHERE {where}"):
        faults = unpack_faults(data)
        for at, fault in enumerate(faults):
            if fault not in faults[max(at - 20, 0) : at]:
                yield fault, Place._make(place)


def duplicate_ids(store: Store, where: str = "1") -> Found:
    query = f"""
        SELECT other.id, other.title, other.file, other.number, {PLACE_COLUMNS}
        FROM record AS other JOIN record ON record.id = other.base_id AND record.kind = other.kind
        WHERE other.id != other.base_id AND record.state = '{LIVE}'
        AND record.kind IN ('{BIBLIOGRAPHIC}', '{AUTHORITY}') AND {where}
    """
    for renamed, title, file, number, *columns in store.execute(query):
        place = Place._make(columns)
        details = {"renamed": renamed, "other": title, "place": f"{file}, {number}", "about": renamed}
        yield Fault(Code.ID_DUPLICATE, "SYS" if place.system_number else "001", "two", details), place


def identifier_conflicts(store: Store, where: str = "1") -> Found:
    # A form may stand in the record itself, or be a component of one that does.
    query = f"""
        WITH RECURSIVE user (conflict, origin, form, member) AS (
            SELECT conflict, form, form, member FROM resolution JOIN use USING (form) WHERE conflict IS NOT NULL
            UNION SELECT conflict, origin, use.form, use.member FROM user JOIN use ON use.form = user.member
        )
        SELECT conflict, user.form, form.data, body.data, {PLACE_COLUMNS} FROM user JOIN form ON form.id = origin
        JOIN record ON record.rid = member JOIN body ON body.rid = member WHERE {where}
    """
    for conflict, used, form, body, *place in store.execute(query):
        (identifier, other), (record, headings) = conflict.split("\t"), unpack_body(body)
        field = sides(record.fields[next(at for at, found in headings.items() if found == used)])[0]
        details = {"identifier": identifier, "other": other, "heading": unpack_as(HeadingForm, form).labels[0][0]}
        details |= {"field": line_notation(field.tag, field.content), "group": f"{identifier} {details['heading']}"}
        yield Fault(Code.IDENTIFIER_CONFLICT, field.tag, "names", details), Place._make(place)
