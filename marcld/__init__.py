"""Turns a MARC 21 catalogue into one linked BIBFRAME graph.

Only the names in `__all__` are public. They are imported when first used, so that the command starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from marcld.model.version import VERSION as __version__

if TYPE_CHECKING:
    from marcld._api import Report, check, convert, read, to_graph
    from marcld.catalog.api import Catalog
    from marcld.checks.finding import Finding
    from marcld.model.errors import InputError, MarcldError, OutputError, UsageError
    from marcld.model.findings import Code, Severity
    from marcld.model.summary import LoadSummary, Summary

__all__ = [
    "Catalog", "Code", "Finding", "InputError", "LoadSummary", "MarcldError", "OutputError", "Report", "Severity",
    "Summary", "UsageError", "__version__", "check", "convert", "read", "to_graph",
]  # fmt: skip
# Where they are, the quickest to import first.
_HOMES = ("model.errors", "model.findings", "model.summary", "checks.finding", "_api", "catalog.api")


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'marcld' has no attribute {name!r}")
    homes = (import_module(f"marcld.{home}") for home in _HOMES)
    return next(getattr(home, name) for home in homes if hasattr(home, name))


def __dir__() -> list[str]:
    return __all__
