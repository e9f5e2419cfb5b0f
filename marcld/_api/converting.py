"""Records in, a graph out: `read`, `to_graph` and `convert`."""

import io
import warnings
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from marcld.catalog.given import Records, options_for, with_originals
from marcld.checks.finding import why_unreadable
from marcld.checks.idle_rows import idle_rows
from marcld.graph.context import Context
from marcld.graph.intake import Intake, take_in
from marcld.model.record import Record, Unreadable
from marcld.model.summary import Summary
from marcld.pipeline.build import building
from marcld.pipeline.convert import convert_files
from marcld.pipeline.options import PathLike, Paths, no_progress
from marcld.pipeline.writing import Target, write_graph
from marcld.records.reading import Batch, parse, read_records
from marcld.records.unimarc.privacy import standing_alone
from marcld.vocab.namespaces import PREFIXES

if TYPE_CHECKING:
    import pymarc
    import rdflib


def read(
    files: Paths, *, encoding: str | None = None, config: PathLike | None = None, dialect: str | None = None
) -> Iterator["pymarc.Record"]:
    """The records of files, folders or archives in any supported format, one at a time; or a catalogue's own.

    Aleph's system number and format code come as the fields SYS and FMT, with the value in $a.
    A UNIMARC record comes as MARC 21, without what `config` withholds by its UNIMARC tags.
    A record that cannot be read gives a warning, and reading goes on. An unusable file raises `InputError`.
    Give the `config` that you give to `to_graph`, so that a mistyped line that it withholds joins no other field.
    """
    from marcld.records.pymarc_bridge import to_pymarc

    with with_originals(options_for(files, config=config, dialect=dialect)) as options:
        settings = options.configuration()
        for record in read_records(options.own_inputs, encoding or "", warnings.warn, settings, options.dialect):
            if isinstance(record, Record):
                yield to_pymarc(standing_alone(record, settings))
            else:
                warnings.warn(why_unreadable(record), stacklevel=2)


def to_graph(
    records: Records,
    *,
    base: str | None = None,
    config: PathLike | None = None,
    profile: str | None = None,
    matches: Paths | None = None,
    decisions: Paths | None = None,
    dialect: str | None = None,
) -> "rdflib.Graph":
    """The graph of some records, with their links and works, in memory. For a large catalogue, use `convert`."""
    import rdflib

    given = options_for(
        records, base=base, config=config, profile=profile, matches=matches, decisions=decisions, dialect=dialect
    )
    triples = io.BytesIO()
    with with_originals(given, is_judged=True) as options, building(options, is_reviewed=False) as build:
        build.take_in(_take_in_with_warnings, build.batches())
        build.resolve()
        for message in (*build.tally.messages, *idle_rows(build.store, build.context.judgements.rows)):
            warnings.warn(message, stacklevel=2)
        write_graph(build.context, build.runner, Target("nt", False), triples, build.folder, no_progress)
    graph = rdflib.Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    return graph.parse(data=triples.getvalue(), format="nt")


def _take_in_with_warnings(context: Context, task: tuple[str, int, Batch]) -> Intake:
    source, offset, batch = task
    records = list(parse(batch))
    for record in records:
        if isinstance(record, Unreadable):
            warnings.warn(why_unreadable(record), stacklevel=2)
    return take_in(context, ((offset + record.number, source, record) for record in records))


def convert(
    files: Records,
    output: PathLike,
    *,
    to: str | None = None,
    base: str | None = None,
    config: PathLike | None = None,
    profile: str | None = None,
    encoding: str | None = None,
    sources: Mapping[str, Paths] | None = None,
    matches: Paths | None = None,
    decisions: Paths | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    dialect: str | None = None,
) -> Summary:
    """Write the graph of some records to `output`, as `marcld convert` does. The arguments are its options.

    `jobs=None` uses all cores. With several jobs, call this under `if __name__ == "__main__":`.
    """
    given = options_for(
        files, base=base, config=config, profile=profile, encoding=encoding, sources=sources, matches=matches,
        decisions=decisions, jobs=jobs, scheduler=scheduler, dialect=dialect,
    )  # fmt: skip
    with with_originals(given, is_judged=True) as options:
        return convert_files(options, output, to)
