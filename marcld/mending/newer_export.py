"""Tells from a newer export whether a record was edited or removed since it was read."""

from collections.abc import Iterable
from dataclasses import replace

from marcld.facts.record.identity import identify
from marcld.model.config import Config
from marcld.model.record import Record, Unreadable
from marcld.store.scratch import ValuesByKey


class NewerExport:
    """What each record is like now, kept on disk. Items do not count: they change with every loan."""

    def __init__(self, records: Iterable[Record | Unreadable], config: Config, item_tag: str) -> None:
        self._config, self._item_tags, self._hashes = config, (item_tag, "952"), ValuesByKey[str]()
        for record in records:
            if isinstance(record, Record):
                self._hashes.add(*self._version(record))

    def _version(self, record: Record) -> tuple[str, str]:
        kept = [(tag, content) for tag, content in record.fields if tag not in self._item_tags]
        identity = identify(replace(record, fields=kept), self._config)
        return f"{identity.kind} {identity.id}", identity.hash

    def objection(self, record: Record) -> str:
        name, content_hash = self._version(record)
        hashes = self._hashes[name]
        if content_hash in hashes:
            return ""
        return "rewrite.edited_since" if hashes else "rewrite.gone_since"

    def close(self) -> None:
        self._hashes.close()
