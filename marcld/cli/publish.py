"""`marcld publish`."""

from contextlib import ExitStack, closing
from typing import Annotated

from marcld.catalog.publish import publishing
from marcld.catalog.publish.graph_store import GraphStore
from marcld.catalog.publish.void import write_void
from marcld.catalog.reading import Reader
from marcld.cli import parameters as p
from marcld.cli.terminal import progress_bar, tell
from marcld.files.output import atomic_output
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.rdf.formats import format_for


def publish(
    catalog: p.CatalogFolder,
    url: Annotated[str | None, p.argument("URL")] = None,
    update_url: Annotated[str | None, p.option("--update-url", metavar="URL")] = None,
    graph: Annotated[str | None, p.option("--graph", metavar="IRI|default")] = None,
    whole: Annotated[bool, p.option("--whole")] = False,
    batch: Annotated[int, p.option("--batch", metavar="N")] = publishing.DEFAULT_BATCH,
    void: Annotated[str | None, p.option("--void", metavar="OUT")] = None,
    dry_run: p.DryRun = False,
) -> None:
    if not url and not void:
        raise UsageError(say("publish.nothing_asked"))
    void_format, is_gzipped = format_for(void) if void and void != "-" else ("ttl", False)
    if is_gzipped or void_format == "nq":
        raise UsageError(say("publish.void_suffix", path=void))
    with closing(Reader(catalog)) as reader, reader.snapshot() as snapshot, ExitStack() as stack:
        config = snapshot.config
        p.mention_default_base(config.base)
        if void and not dry_run:
            write_void(snapshot, void_format, stack.enter_context(atomic_output(void, [catalog])))
            if not config.licence:
                tell(say("publish.no_licence"))
        if not url:
            return
        name = "" if graph == "default" else graph or config.base
        with GraphStore(url, update_url, contact=config.contact) as store, progress_bar() as progress:
            sent = publishing.publish(
                snapshot, store, name, whole=whole, dry_run=dry_run, batch=batch, progress=progress, tell=tell
            )
    place = say("publish.named_graph", iri=name) if name else say("publish.default_graph")
    if sent.is_whole:
        key = "publish.would_replace" if dry_run else "publish.replaced"
    elif sent.removed or sent.added:
        key = "publish.would_change" if dry_run else "publish.changed"
    else:
        key = "publish.up_to_date"
    tell(say(key, graph=place, removed=sent.removed, added=sent.added))
