"""The lists for review: `works`, `duplicates` and `reconcile`."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, replace
from functools import partial
from inspect import signature
from typing import Any, Unpack

from marcld._api.results import CandidateRow, DuplicateRow, ReviewList, Row, WorkRow
from marcld.catalog.given import InputOptions, Records, options_for, refuse_catalogs, with_originals
from marcld.catalog.reviewing import resolved_facts
from marcld.checks import duplicate_report, work_report
from marcld.checks.idle_rows import idle_rows
from marcld.checks.review_lists import Cells, with_decisions, write_review_list
from marcld.files.decisions_file import has_only
from marcld.files.matches_file import MatchRow
from marcld.files.output import atomic_output
from marcld.graph.context import Context
from marcld.messages import say, speaking
from marcld.model.language import chosen_language
from marcld.pipeline.options import Options, PathLike, Paths, path_list, path_of


def works(
    records: Records,
    output: PathLike | None = None,
    *,
    every: bool = False,
    decisions: Paths | None = None,
    matches: Paths | None = None,
    **options: Unpack[InputOptions],
) -> ReviewList[WorkRow]:
    """The records of each work, and the doubtful pairs, as `marcld works` lists them. `every` is its `--all`."""
    with speaking(chosen_language(options.pop("lang", None))):
        given = options_for(records, decisions=decisions, matches=matches, **options)
        return _listed(given, output, partial(work_report.work_list, with_single=every), work_report.COLUMNS, WorkRow)


def duplicates(
    records: Records,
    output: PathLike | None = None,
    *,
    decisions: Paths | None = None,
    matches: Paths | None = None,
    **options: Unpack[InputOptions],
) -> ReviewList[DuplicateRow]:
    """The duplicate records, and the headings that are probably one, as `marcld duplicates` lists them."""
    with speaking(chosen_language(options.pop("lang", None))):
        given = options_for(records, decisions=decisions, matches=matches, **options)
        return _listed(given, output, duplicate_report.duplicate_list, duplicate_report.COLUMNS, DuplicateRow)


def _listed(
    options: Options,
    output: PathLike | None,
    listing: Callable[[Context], tuple[Iterable[Cells], str]],
    columns: Sequence[str],
    row_type: type[Row],
) -> ReviewList[Row]:
    path, names = path_of(output or os.devnull), signature(row_type).parameters
    with (
        # The list carries every decision, so it may take the place of a file that gave them.
        atomic_output(path, replace(options, decisions=None).files_read) as stream,
        resolved_facts(options, works=True) as (context, summary),
    ):
        found, totals = listing(context)
        cells: Iterable[dict[str, Any]] = with_decisions(found, context)
        rows = tuple(row_type(**{name: value for name, value in row.items() if name in names}) for row in cells)
        write_review_list(stream, columns, ({name: getattr(row, name) for name in names} for row in rows))
        if decided := context.judgements.decisions:
            stream.is_precious, stream.supersedes = True, has_only(path, decided)
        idle = idle_rows(context.store, dict.fromkeys(decided if options.catalog else (), options.catalog))
    return ReviewList(summary, rows, (*idle, totals), not summary.failed)


def reconcile(
    records: Records,
    output: PathLike | None = None,
    *,
    authorities: Paths = (),
    resolver: str | Iterable[str] = (),
    kind: str | Iterable[str] = (),
    drafts: PathLike | None = None,
    cache: PathLike | None = None,
    **options: Unpack[InputOptions],
) -> ReviewList[CandidateRow]:
    """Match headings with authorities, as `marcld reconcile` does. The network is used only for a `resolver`.

    The decisions that `output` already holds are kept.
    """
    from marcld.pipeline.reconcile import MatchingRequest, reconcile_files  # the other lists need no HTTP client

    places = (path_of(path) if path else None for path in (drafts, cache))
    lists = path_list(authorities), path_list(resolver), path_list(kind)
    request = MatchingRequest(path_of(output or os.devnull), *lists, *places)
    with (
        speaking(chosen_language(options.pop("lang", None))),
        with_originals(options_for(records, **options)) as given,
    ):
        refuse_catalogs(lists[0])
        summary, account = reconcile_files(given, request)
        messages = [*account.messages, account.totals]
        if drafts:
            messages.append(say("reconcile.drafts", count=account.drafts))
    # No graph is made, so what it would leave out is beside the point.
    summary = replace(summary, unmapped={}, withheld=0)
    is_complete = not summary.failed and not account.is_incomplete
    return ReviewList(summary, tuple(map(_candidate, account.rows)), tuple(messages), is_complete)


def _candidate(row: MatchRow) -> CandidateRow:
    try:
        score = float(row.score.replace(",", "."))
    except ValueError:  # Empty, or as a spreadsheet left it.
        score = None
    typed: dict[str, Any] = {"score": score, "records": int(row.records), "same_as": tuple(row.same_as.split())}
    return CandidateRow(**{field.name: getattr(row, field.name) for field in fields(CandidateRow)} | typed)
