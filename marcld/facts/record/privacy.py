"""What stays out of the graph. It is removed before any rule sees the record."""

import re
from functools import lru_cache

from marcld.model.config import Config
from marcld.model.record import SUBFIELD

WITHHELD_FIELDS = ("CAT", "591")
PRIVATE_WHEN_FLAGGED = ("541", "542", "561", "583", "590")
WITHHELD_SUBFIELDS = {
    "020": "c", "024": "c", "037": "c", "365": "b", "541": "h", "583": "x",
    "852": "x", "856": "klx", "876": "cex", "877": "cex", "878": "cex", "952": "egvx",
}  # fmt: skip


class Privacy:
    def __init__(self, config: Config) -> None:
        let_in = set(config.publish)
        self._fields = set(WITHHELD_FIELDS) - let_in | {name for name in config.withhold if "$" not in name}
        self._flagged = set(PRIVATE_WHEN_FLAGGED) - let_in
        subfields = {f"{tag}${code}" for tag, codes in WITHHELD_SUBFIELDS.items() for code in codes} - let_in
        codes: dict[str, str] = {}
        for name in sorted(subfields | {name for name in config.withhold if "$" in name}):
            codes[name[:3]] = codes.get(name[:3], "") + name[4:]
        self._subfields = {tag: re.compile(f"{SUBFIELD}[{found}][^{SUBFIELD}]*") for tag, found in codes.items()}
        self.tags = frozenset(self._fields | self._flagged | set(codes))

    def public_content(self, tag: str, content: str) -> str:
        """Empty if the whole field is withheld."""
        if tag in self._fields or (tag in self._flagged and content.startswith("0")):
            return ""
        private = self._subfields.get(tag)
        return private.sub("", content) if private and private.search(content) else content


@lru_cache(8)
def privacy(config: Config) -> Privacy:
    return Privacy(config)
