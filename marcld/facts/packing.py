"""Facts as the bytes and numbers that the store keeps. None of them is published."""

import marshal
from hashlib import blake2b
from typing import Any, TypeVar

Facts = TypeVar("Facts", bound=tuple[Any, ...])

# To copy it is quicker than to set up another.
_EMPTY_HASH = blake2b(digest_size=8)


def pack(value: Any) -> bytes:
    """Plain values as bytes. Version 2 of the format has no back references, so equal values give equal bytes."""
    return marshal.dumps(value, 2)


unpack = marshal.loads


def unpack_as(kind: type[Facts], data: bytes) -> Facts:
    return tuple.__new__(kind, marshal.loads(data))


def hash_key(text: str) -> int:
    """A text as a number that SQLite stores in eight bytes."""
    hashed = _EMPTY_HASH.copy()
    hashed.update(text.encode())
    return int.from_bytes(hashed.digest(), signed=True)


def form_id(packed: bytes) -> int:
    """A form's row in the store, which is never published. Negative, so that forms and records can share a column."""
    return -1 - (int.from_bytes(blake2b(packed, digest_size=8).digest()) >> 1)
