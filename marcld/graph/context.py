"""What every step of one run knows. It is sent to each worker once."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any

from marcld.facts.decisions import Annotator
from marcld.model.config import Config
from marcld.model.decisions import Judgements
from marcld.store.database import Store


@dataclass
class Context:
    """The settings of a run, and the way to its store."""

    config: Config
    database: Path
    # The codes of the other libraries in the input.
    sources: tuple[str, ...] = ()
    judgements: Judgements = field(default_factory=Judgements)
    # Whether to note which records use each form; and which numbers each link looked up, for later updates.
    keeps_uses: bool = False
    keeps_watches: bool = False
    keeps_faults: bool = True
    # Whether to list the works that may be one. The graph does not show them.
    keeps_doubts: bool = True
    # Whether to note what tells the versions of a record apart. A catalogue has settled that before.
    keeps_versions: bool = False

    @cached_property
    def store(self) -> Store:
        """The store. The process that writes sets its own; a worker opens one to read."""
        return Store.open(self.database)

    @cached_property
    def annotator(self) -> Annotator:
        return Annotator(self.judgements)

    @cached_property
    def given_forms(self) -> set[int]:
        """Forms whose rows this process has lately given to the store, and need not give again."""
        return set()

    def __getstate__(self) -> dict[str, Any]:
        return {one.name: getattr(self, one.name) for one in fields(self)}
