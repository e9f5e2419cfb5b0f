"""Turns a MARC 21 catalogue into one linked BIBFRAME graph.

Only the names in `__all__` are public. They are imported when first used, so that the command starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from marcld.model.version import VERSION as __version__

if TYPE_CHECKING:
    from marcld._api.checking import Report, check
    from marcld._api.converting import convert, read, to_graph
    from marcld._api.results import CandidateRow, DuplicateRow, ReviewList, RewriteSummary, WorkRow
    from marcld._api.reviewing import duplicates, reconcile, works
    from marcld._api.rewriting import enrich, mend
    from marcld.catalog.api import Catalog, DecisionRow
    from marcld.checks.finding import Finding
    from marcld.model.errors import InputError, MarcldError, OutputError, UsageError
    from marcld.model.findings import Code, Severity
    from marcld.model.summary import LoadSummary, Summary

__all__ = [
    "CandidateRow", "Catalog", "Code", "DecisionRow", "DuplicateRow", "Finding", "InputError", "LoadSummary",
    "MarcldError", "OutputError", "Report", "ReviewList", "RewriteSummary", "Severity", "Summary", "UsageError",
    "WorkRow", "__version__", "check", "convert", "duplicates", "enrich", "mend", "read", "reconcile", "to_graph",
    "works",
]  # fmt: skip
# Where they are, the quickest to import first.
_HOMES = (
    "model.errors", "model.findings", "model.summary", "_api.results", "checks.finding", "_api.converting",
    "_api.checking", "_api.reviewing", "_api.rewriting", "catalog.api",
)  # fmt: skip


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'marcld' has no attribute {name!r}")
    homes = (import_module(f"marcld.{home}") for home in _HOMES)
    return next(getattr(home, name) for home in homes if hasattr(home, name))


def __dir__() -> list[str]:
    return __all__
