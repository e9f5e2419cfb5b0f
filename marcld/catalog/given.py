"""What a Python program gives as records: paths, pymarc's records, or a catalogue."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import fields, replace
from functools import partial
from io import IOBase
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, cast

from marcld.catalog.folder import Folder
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.record import Record
from marcld.pipeline.options import Options, PathLike, Paths, path_list
from marcld.records.reading import RecordsAtHand
from marcld.store.database import Store
from marcld.store.loads import originals

if TYPE_CHECKING:
    import pymarc

# A `Catalog` is a path too. None is what pymarc's reader gives for a record that it cannot read.
Records: TypeAlias = "Paths | pymarc.Record | Iterable[pymarc.Record | None]"


class InputOptions(TypedDict, total=False):
    """The commands' input options. `jobs=None` uses all cores, and `lang` is that of reasons and messages."""

    base: str | None
    config: PathLike | None
    profile: str | None
    encoding: str | None
    dialect: str | None
    sources: Mapping[str, Paths] | None
    jobs: int | None
    lang: str | None


def options_for(records: Records, **settings: Any) -> Options:
    """The options of a run on these records. A setting that is None has its default."""
    if unknown := settings.keys() - {field.name for field in fields(Options)}:
        raise UsageError(say("given.no_option", name=min(unknown)))
    options = Options(**{name: value for name, value in settings.items() if value is not None or name == "jobs"})
    options = replace(options, sources={code: path_list(cast(Paths, paths)) for code, paths in options.sources.items()})
    refuse_catalogs(options.paths)
    # A pymarc record can be iterated too: it gives its fields.
    is_one = (
        isinstance(records, str | bytes | IOBase)
        or hasattr(records, "leader")
        or not isinstance(records, Iterable | None)
    )
    given: Iterator[Any] = iter([records] if is_one else cast(Iterable[Any], records) or ())
    first = list(islice(given, 1))
    if all(isinstance(one, str | os.PathLike) for one in first):
        return _for_paths(path_list(chain(first, given)), options)
    from marcld.records.pymarc_bridge import at_hand

    return replace(options, files=at_hand(chain(first, given), options.dialect))


def _for_paths(paths: list[str], options: Options) -> Options:
    if len(paths) == 1 and Folder(paths[0]).exists:
        return replace(options, catalog=paths[0])
    refuse_catalogs(paths)
    return replace(options, files=paths)


def refuse_catalogs(paths: Iterable[str]) -> None:
    """As one input among others, a catalogue's own files would be read as MARC."""
    for path in paths:
        if Folder(path).exists:
            raise UsageError(say("given.catalog_among_files", path=path))


def refuse_settings(options: Options) -> None:
    if any((options.inputs, options.base, options.config, options.profile, options.matches, options.decisions)):
        raise UsageError(say("folder.has_own_settings"))


@contextmanager
def with_originals(options: Options, *, is_judged: bool = False) -> Iterator[Options]:
    """The options with a catalogue's records and settings in its place, for a run that must read the records again."""
    if not options.catalog:
        yield options
        return
    # These bring in Oxigraph, which files do not need.
    from marcld.catalog.load.judging import applied
    from marcld.catalog.reading import Reader

    refuse_settings(options if is_judged else replace(options, matches=None))
    with closing(Reader(options.catalog)) as reader, reader.snapshot() as snapshot:
        held = {
            source: RecordsAtHand(options.catalog, partial(held_records, snapshot.store, source))
            for source in ("", *snapshot.context.sources)
        }
        yield replace(
            options,
            files=held.pop(""),
            sources=held,
            stored_config=snapshot.config,
            stored_judgements=applied(snapshot.store) if is_judged else None,
        )


def held_records(store: Store, source: str) -> Iterator[Record]:
    return (original.record() for _, original in originals.held(store) if original.source == source)
