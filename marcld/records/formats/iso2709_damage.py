"""Finds the fields of an ISO 2709 record whose directory does not simply list them in order."""

import re

from marcld.model import limits
from marcld.model.findings import Fault
from marcld.records.formats.base import Damage, note, repaired, too_many_fields

_TAG = re.compile("[0-9A-Za-z ]{3}")
_DIGITS = re.compile("[0-9]{9}")


def fields_of_damaged(head: str, body: bytes, faults: list[Fault]) -> tuple[str, list[str], bytes]:
    """The leader, the tags, and the fields in the order of the tags with terminators between them."""
    *contents, ending = body.split(b"\x1e")
    if len(ending) > 1 and ending.endswith(b"\x1d"):
        contents.append(ending[:-1])
    size = _leader_size(head, contents)
    leader, directory = head[:size], head[size:]
    if len(directory) > 12 * limits.FIELDS_IN_RECORD:
        raise too_many_fields()
    entries = [directory[at : at + 12] for at in range(0, len(directory) - 11, 12)]
    addressed = _addressed_fields(entries, body)
    tags = ([] if addressed else _tags_of_oversize(directory, contents)) or [entry[:3] for entry in entries]
    if not tags or not all(map(_TAG.fullmatch, tags)):
        raise Damage("no_directory")
    if not addressed and len(contents) != len(tags):
        identifier = contents[0][:40].decode("ascii", "ignore").strip() if tags[0] == "001" and contents else ""
        variant = "directory_mismatch" if ending.endswith(b"\x1d") else "cut_off"
        raise Damage(variant, identifier, entries=str(len(tags)), fields=str(len(contents)))
    if not addressed or len(directory) % 12 or not body.endswith(b"\x1d"):
        note(faults, repaired("LDR", "lengths"))
    return leader, tags, b"\x1e".join(addressed or contents)


def _leader_size(head: str, contents: list[bytes]) -> int:
    """24 if the first entry is found there. Else the directory is whole entries, and the leader is the rest."""
    if contents and head[27:31] == f"{len(contents[0]) + 1:04}":
        return 24
    size = 24 + len(head) % 12
    return size if size < 30 else size - 12


def _addressed_fields(entries: list[str], body: bytes) -> list[bytes]:
    """The fields where the directory says they are, in any order. Empty unless that accounts for the whole body."""
    if not all(_DIGITS.fullmatch(entry, 3) for entry in entries):
        return []
    spans = [(int(entry[7:]), int(entry[3:7])) for entry in entries]
    if sum(length for _, length in spans) != len(body.removesuffix(b"\x1d")) or len(set(spans)) < len(spans):
        return []
    fields = [body[start : start + length] for start, length in spans]
    if not all(field.endswith(b"\x1e") for field in fields):
        return []
    # A terminator inside a field is a stray character.
    return [field[:-1].replace(b"\x1e", b"\x01") for field in fields]


def _tags_of_oversize(directory: str, contents: list[bytes]) -> list[str]:
    """Some systems widen the entry of a field that is too long for four digits, or starts too late for five."""
    tags, at, start = [], 0, 0
    for content in contents:
        tags.append(directory[at : at + 3])
        at += len(f"tag{len(content) + 1:04}{start:05}")
        start += len(content) + 1
        if at > len(directory):
            return []
    return tags if at == len(directory) else []
