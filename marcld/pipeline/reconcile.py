"""From records and resolvers to the matches file, and to draft authority records."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from platformdirs import user_cache_path

from marcld.files.matches_file import (
    ACCEPTED,
    CONFLICT,
    NO_MATCH,
    REJECTED,
    REVIEW,
    UNAVAILABLE,
    MatchRow,
    read_match_rows,
)
from marcld.files.output import STANDARD_STREAM, atomic_output
from marcld.files.spreadsheet import write_rows
from marcld.model.errors import OutputError, UsageError
from marcld.model.facts import pack, unpack
from marcld.model.summary import Summary
from marcld.pipeline.build import building, require_input
from marcld.pipeline.options import Options
from marcld.records.writing import RecordWriter, UnwritableRecord, format_for, record_writer
from marcld.resolvers import Candidate, HeadingKind, ResolverUnavailable
from marcld.resolvers.drafts import Drafter
from marcld.resolvers.headings import Entry, Headings
from marcld.resolvers.local.index import UNREADABLE, open_index
from marcld.resolvers.local.lookup import AuthorityFile
from marcld.resolvers.matcher import Verdict, match
from marcld.resolvers.review import merged, row_of
from marcld.resolvers.sources import Source, named_source
from marcld.store.database import Store

LOCAL_FILES = "local"
# The order of the file: what needs a cataloguer comes first. A heading counts under the first that it has.
OUTCOMES = (CONFLICT, REVIEW, UNAVAILABLE, ACCEPTED, NO_MATCH)


@dataclass(frozen=True)
class Request:
    output: str
    authorities: Sequence[str] = ()
    resolvers: Sequence[str] = ()
    # Empty for all.
    kinds: Sequence[str] = ()
    drafts: str | None = None
    cache: str | None = None


@dataclass
class Outcome:
    headings: Counter[str] = field(default_factory=Counter)
    kept: int = 0
    drafts: int = 0
    messages: list[str] = field(default_factory=list)
    # A resolver failed, or an authority record could not be read.
    is_incomplete: bool = False

    @property
    def totals(self) -> str:
        words = {REVIEW: "to review", CONFLICT: "in conflict with their $0", NO_MATCH: "with no match"}
        shown = [ACCEPTED, REVIEW, NO_MATCH, *(name for name in (CONFLICT, UNAVAILABLE) if self.headings[name])]
        counts = ", ".join(f"{self.headings[name]:,} {words.get(name, name)}" for name in shown)
        return f"Headings: {counts}." + (f" Your decisions kept: {self.kept:,}." if self.kept else "")


def reconcile_files(options: Options, request: Request) -> tuple[Summary, Outcome]:
    require_input(options)
    kinds, outcome = _checked_kinds(request), Outcome()
    read = [*options.files_read, *request.authorities]
    with ExitStack() as stack:
        stream = stack.enter_context(atomic_output(request.output, read))
        drafts = None
        if request.drafts:
            format_name = format_for(request.drafts)
            drafts = stack.enter_context(
                record_writer(stack.enter_context(atomic_output(request.drafts, read)), format_name)
            )
        earlier, stamp = _earlier_rows(request.output), _stamp(request.output)
        sources = _open_sources(stack, options, request, outcome)
        build = stack.enter_context(building(options, keeps_uses=True))
        build.read_files()
        store, headings = build.store, Headings(build.store)
        store.execute("CREATE TEMP TABLE result (outcome INT, records INT, heading TEXT, key TEXT, data BLOB)")
        total, drafter = len(headings), Drafter(store, build.context.config)
        for done, entry in enumerate(headings):
            options.progress("Matching headings", done, total)
            fresh, answered = _ask(entry, sources) if entry.question.heading.kind in kinds else ([], set())
            rows = merged(entry, fresh, earlier.pop(entry.key, []), answered)
            if _keep(store, rows, outcome) == NO_MATCH and drafts and fresh:
                _write_draft(drafts, drafter, entry, outcome)
        # The cataloguer's work on a heading outlasts an export that happens to lack it.
        for rows in earlier.values():
            _keep(store, [row._replace(records="0") for row in rows if row.is_edited or row.note], outcome)
        write_rows(stream, MatchRow._fields, _sorted_rows(store))
        if _stamp(request.output) != stamp:
            raise OutputError(f"{request.output} was edited during this run, so it is left as it is. Run again.")
        for source in sources:
            if source.failures:
                outcome.is_incomplete = True
                outcome.messages.append(
                    f"{source.name}: {source.last_failure} Headings left unanswered: {source.failures:,}. "
                    "Run the same command again to go on."
                )
        return build.summary, outcome


def _checked_kinds(request: Request) -> set[str]:
    if not request.authorities and not request.resolvers:
        raise UsageError("Name an authority file with --authorities, or a service with --resolver.")
    if request.drafts and os.path.realpath(request.drafts) == os.path.realpath(request.output):
        raise UsageError("The matches and the drafts need a file each.")
    known = [kind.value for kind in HeadingKind]
    kinds = {kind.lower() for kind in request.kinds}
    if unknown := sorted(kinds - set(known)):
        raise UsageError(f"There is no kind of heading {unknown[0]!r}. Choose from: {', '.join(known)}.")
    return kinds or set(known)


def _stamp(path: str) -> tuple[int, int] | None:
    if path == STANDARD_STREAM or not os.path.isfile(path):
        return None
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns


def _earlier_rows(path: str) -> dict[str, list[MatchRow]]:
    rows: dict[str, list[MatchRow]] = {}
    stamp = _stamp(path)
    for row in read_match_rows(path) if stamp and stamp[0] else ():
        rows.setdefault(row.key, []).append(row)
    return rows


def _open_sources(stack: ExitStack, options: Options, request: Request, outcome: Outcome) -> list[Source]:
    config, cache = options.configuration(), Path(request.cache or user_cache_path("marcld", appauthor=False))
    indexes, replies = cache / "authorities", cache / "replies"
    try:
        for folder in (indexes, replies):
            folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"The cache {cache} cannot be made: {error.strerror}. Name another with --cache.") from None
    # These first, so that a wrong name is told before a long file is indexed.
    named = [stack.enter_context(named_source(name, config, replies)) for name in dict.fromkeys(request.resolvers)]
    files = {}
    for path in dict.fromkeys(request.authorities):
        database, about = open_index(
            path, indexes, config, options.encoding or "", lambda done, of: options.progress("Indexing", done, of)
        )
        files[path] = AuthorityFile(stack.enter_context(closing(database)), config.base)
        skipped = "; ".join(f"{reason}: {count:,}" for reason, count in about["skipped"].items())
        how = "indexed" if about["is_new"] else "in its index, which is reused"
        outcome.messages += about["messages"]
        outcome.messages.append(
            f"{path}: {about['count']:,} authorities {how}." + (skipped and f" Left out: {skipped}.")
        )
        outcome.is_incomplete |= UNREADABLE in about["skipped"]
    for (path, file), (other_path, other) in combinations(files.items(), 2):
        if iri := file.clash_with(other):
            raise UsageError(f"{path} and {other_path} have different records with one ID, and so with one URI: {iri}")
    return [Source(LOCAL_FILES, file) for file in files.values()] + named


def _ask(entry: Entry, sources: list[Source]) -> tuple[list[MatchRow], set[str]]:
    """The heading's rows, and the resolvers that answered."""
    candidates: dict[str, Candidate] = {}
    finders: dict[str, Source] = {}
    failed: list[MatchRow] = []
    for source in sources:
        try:
            for candidate in source.ask(entry.question.heading):
                if candidate.iri not in candidates:
                    candidates[candidate.iri], finders[candidate.iri] = candidate, source
        except ResolverUnavailable as error:
            failed.append(row_of(entry, Verdict(UNAVAILABLE, None, 0, str(error)), source.name))
    worldwide = {iri for iri, source in finders.items() if source.is_worldwide}
    rows = [
        row_of(entry, verdict, finders[verdict.candidate.iri].name if verdict.candidate else "")
        for verdict in match(entry.question, candidates.values(), worldwide)
        if verdict.candidate or not failed
    ]
    return rows + failed, {source.name for source in sources} - {row.resolver for row in failed}


def _keep(store: Store, rows: list[MatchRow], outcome: Outcome) -> str:
    """Saves one heading's rows, and says under what it counts."""
    if not rows:
        return ""
    decisions = {NO_MATCH if row.decision == REJECTED else row.decision for row in rows}
    result, first = min(decisions, key=OUTCOMES.index), rows[0]
    outcome.headings[result] += first.records != "0"
    outcome.kept += sum(row.is_edited for row in rows)
    values = OUTCOMES.index(result), int(first.records), first.heading, first.key, pack([tuple(row) for row in rows])
    store.execute("INSERT INTO result VALUES (?, ?, ?, ?, ?)", values)
    return result


def _sorted_rows(store: Store) -> Iterator[Sequence[str]]:
    for (data,) in store.execute("SELECT data FROM result ORDER BY outcome, records DESC, heading, key"):
        yield from unpack(data)


def _write_draft(writer: RecordWriter, drafter: Drafter, entry: Entry, outcome: Outcome) -> None:
    if record := drafter.draft(entry):
        try:
            writer.write(record)
            outcome.drafts += 1
        except UnwritableRecord as error:
            outcome.messages.append(f"No draft for {entry.question.heading.label[:100]}: {error.cause}")
            outcome.is_incomplete = True
