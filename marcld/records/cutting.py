"""Cuts a stream into the bytes of its records, holding no more than a few of them at a time."""

from collections.abc import Callable, Iterator

from marcld.messages import say
from marcld.model import limits
from marcld.records.formats.base import Damage
from marcld.records.streams import READ_ERRORS, Stream

BLOCK_BYTES = limits.MEGABYTE
# What is kept of each end of a record that is too large, so that the format can still tell where it ends.
_EDGE_BYTES = 4096


def pieces(
    stream: Stream, boundaries: Callable[[bytes], Iterator[int]], is_whole: Callable[[bytes], bool]
) -> Iterator[bytes | Damage]:
    """`is_whole` judges the last piece of a stream that breaks off."""
    buffer, block, is_too_large = b"", stream.head, False
    while block:
        buffer += block
        try:
            # Blocks grow with a large record, so that it is not searched over and over.
            block = stream.read(max(BLOCK_BYTES, len(buffer) // 2))
        except READ_ERRORS as error:
            stream.failure, block = str(error) or say("unusable.ends_too_soon"), b""
        cuts = [cut for cut in boundaries(buffer) if 0 < cut < len(buffer)]
        last_start = cuts[-1] if cuts else 0
        overflows = len(buffer) - last_start > limits.RECORD_BYTES
        if not block:
            if not stream.failure or is_whole(buffer[last_start:]):
                cuts.append(len(buffer))
        elif not overflows:
            # These may have been judged from a line that goes on in the next block.
            del cuts[-2:]
        start = 0
        for cut in cuts:
            if is_too_large or cut - start > limits.RECORD_BYTES:
                yield Damage("too_large", limit=str(limits.RECORD_BYTES // limits.MEGABYTE))
            else:
                yield buffer[start:cut]
            start, is_too_large = cut, False
        buffer = buffer[start:]
        if overflows:
            buffer, is_too_large = _without_middle(buffer), True
    if stream.failure:
        yield Damage("file_cut_off", cause=stream.failure)


def _without_middle(record: bytes) -> bytes:
    """Whole lines are left out, if it has lines."""
    start, end = record[:_EDGE_BYTES], record[-_EDGE_BYTES:]
    return start[: start.rfind(b"\n") + 1 or None] + end[end.find(b"\n") + 1 :]
