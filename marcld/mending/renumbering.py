"""Puts a record's old number where another system will keep it: in 001, with 003, and in 035."""

from typing import NamedTuple

from marcld.mending.editing import insert_fields
from marcld.model.config import Config
from marcld.model.record import RawField, as_aleph_number, join_subfields, split_subfields

_UNNAMED = "Aleph"


class Renumbering(NamedTuple):
    """How the library names itself in its records' numbers after the move."""

    # For 003 and $w.
    organisation: str
    # For 035. It is not the organisation's code, which older numbers and the new system's own may have too.
    prefix: str

    @classmethod
    def of(cls, config: Config) -> "Renumbering":
        library = config.aleph_libraries[0] if config.aleph_libraries else _UNNAMED
        return cls(config.organisation or library, f"({library})")

    def citation(self, identifier: str) -> str:
        return f"({self.organisation}){control_number(identifier)}"

    def apply(self, fields: list[RawField], identifier: str) -> None:
        number, first = control_number(identifier), dict(reversed(fields))
        old_number, old_agency = first.get("001", "").strip(), first.get("003", "").strip()
        if old_number and (old_number != number or old_agency not in ("", self.organisation)):
            displaced = f"({old_agency}){old_number}" if old_agency else old_number
            if displaced not in _system_numbers(fields):
                insert_fields(fields, [("035", join_subfields("  ", [("a", displaced)]))])
        set_control_field(fields, "001", number)
        set_control_field(fields, "003", self.organisation)
        # `id_field` takes the first value with the prefix.
        kept = self.prefix + number
        if next((value for value in _system_numbers(fields) if value.startswith(self.prefix)), "") != kept:
            insert_fields(fields, [("035", join_subfields("  ", [("a", kept)]))], first=True)


def control_number(identifier: str) -> str:
    return as_aleph_number(identifier) if identifier.isdigit() else identifier


def set_control_field(fields: list[RawField], tag: str, content: str) -> None:
    position = next((at for at, field in enumerate(fields) if field[0] == tag), None)
    if position is None:
        insert_fields(fields, [(tag, content)])
    else:
        fields[position] = tag, content


def _system_numbers(fields: list[RawField]) -> list[str]:
    contents = [content for tag, content in fields if tag == "035"]
    return [value.strip() for content in contents for code, value in split_subfields(content) if code == "a"]
