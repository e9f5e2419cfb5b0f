"""`mend` and `enrich`, which write MARC back."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Unpack

from marcld._api.results import RewriteSummary
from marcld.catalog.given import InputOptions, Records, options_for, with_originals
from marcld.checks.finding import Finding
from marcld.mending.delivery import Account, Delivery, Listener, current_listener
from marcld.mending.migrating import migrate_files
from marcld.mending.runs import enrich_files, mend_files
from marcld.messages import say, speaking
from marcld.model.errors import UsageError
from marcld.model.language import chosen_language
from marcld.pipeline.options import Options, PathLike, Paths, path_list, path_of


class RewriteOptions(InputOptions, total=False):
    """The input options, and those that say what `mend` and `enrich` write."""

    to: str | None
    changed_only: bool
    undo: PathLike | None
    newer: Paths | None
    dry_run: bool
    item_tag: str


def mend(
    records: Records,
    output: PathLike | None = None,
    *,
    fixes: PathLike | Finding | Iterable[PathLike | Finding] | None = None,
    standard_links: bool = False,
    to_marc21: bool = False,
    left_behind: PathLike | None = None,
    **options: Unpack[RewriteOptions],
) -> RewriteSummary:
    """Write corrected records, as `marcld mend` does. `fixes` are reviewed files, or the findings whose fix to make."""
    with speaking(chosen_language(options.pop("lang", None))):
        given = fixes if isinstance(fixes, Iterable) and not isinstance(fixes, str) else filter(None, [fixes])
        approved = [one if isinstance(one, Finding) else path_of(one) for one in given]
        if to_marc21 and (approved or standard_links or options.get("sources")):
            raise UsageError(say("migrate.alone"))
        if left_behind and not to_marc21:
            raise UsageError(say("migrate.list_alone"))
        if to_marc21:
            run = partial(migrate_files, left_behind=path_of(left_behind) if left_behind else None)
            return _rewritten(run, records, output, **options)
        if fixes is None and not standard_links:
            raise UsageError(say("mend.needs_task"))
        run = partial(mend_files, fixes=approved, standard_links=standard_links)
        return _rewritten(run, records, output, **options)


def enrich(
    records: Records, output: PathLike | None = None, *, matches: Paths, **options: Unpack[RewriteOptions]
) -> RewriteSummary:
    """Write the accepted matches into the records as $0 and $1, as `marcld enrich` does."""
    with speaking(chosen_language(options.pop("lang", None))):
        if not (paths := path_list(matches)):
            raise UsageError(say("given.no_matches"))
        return _rewritten(enrich_files, records, output, matches=paths, **options)


def _rewritten(
    run: Callable[[Options, Delivery, Listener], Account], records: Records, output: PathLike | None, **options: Any
) -> RewriteSummary:
    undo = options.pop("undo", None)
    delivery = Delivery(
        path_of(output) if output else None,
        options.pop("to", None),
        options.pop("changed_only", False),
        path_of(undo) if undo else None,
        tuple(path_list(options.pop("newer", None))),
        options.pop("dry_run", False),
        options.pop("item_tag", Delivery.item_tag).upper(),
    )
    messages: list[str] = []
    changes: list[str] = []
    with with_originals(options_for(records, **options)) as given:
        account = run(given, delivery, current_listener.get() or Listener(messages.append, changes.extend))
    undo = None if delivery.dry_run else delivery.undo_path
    return RewriteSummary(**vars(account), messages=tuple(messages), changes=tuple(changes), undo=undo)
