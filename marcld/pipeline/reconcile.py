"""From records and resolvers to the matches file, and to draft authority records."""

import os
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, combinations
from pathlib import Path

from platformdirs import user_cache_path

from marcld.files import matches_file
from marcld.files.matches_file import ACCEPTED, CONFLICT, LOCAL_FILES, NO_MATCH, REJECTED, REVIEW, UNAVAILABLE, MatchRow
from marcld.files.output import STANDARD_STREAM, atomic_output
from marcld.files.spreadsheet import offered, write_rows
from marcld.messages import say
from marcld.model.errors import OutputError, UsageError
from marcld.model.summary import Summary
from marcld.pipeline.build import building, require_input
from marcld.pipeline.options import Options
from marcld.records.writing import RecordWriter, UnwritableRecord, format_for, record_writer
from marcld.resolvers import Candidate, HeadingKind, ResolverUnavailable
from marcld.resolvers.drafts import Drafter
from marcld.resolvers.headings import Entry, Headings
from marcld.resolvers.local.index import UNREADABLE, left_out, open_index
from marcld.resolvers.local.lookup import AuthorityFile
from marcld.resolvers.matcher import Verdict, match
from marcld.resolvers.review import merged, row_of
from marcld.resolvers.sources import Source, named_source
from marcld.store.scratch import SortedRows

# The order of the file: what needs a cataloguer comes first. A heading counts under the first that it has.
OUTCOMES = (CONFLICT, REVIEW, UNAVAILABLE, ACCEPTED, NO_MATCH)


@dataclass(frozen=True)
class MatchingRequest:
    output: str
    authorities: Sequence[str] = ()
    resolvers: Sequence[str] = ()
    # Empty for all.
    kinds: Sequence[str] = ()
    drafts: str | None = None
    cache: str | None = None


@dataclass
class MatchingAccount:
    headings: Counter[str] = field(default_factory=Counter)
    kept: int = 0
    drafts: int = 0
    rows: list[MatchRow] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)
    # A resolver failed, or an authority record could not be read.
    is_incomplete: bool = False

    def fall_short(self, key: str, **details: object) -> None:
        self.messages.append(say(key, **details))
        self.is_incomplete = True

    @property
    def totals(self) -> str:
        shown = [ACCEPTED, REVIEW, NO_MATCH, *(name for name in (CONFLICT, UNAVAILABLE) if self.headings[name])]
        counts = ", ".join(say(f"reconcile-count.{name}", count=self.headings[name]) for name in shown)
        totals = say("reconcile.headings", counts=counts)
        return f"{totals} {say('reconcile.kept', count=self.kept)}" if self.kept else totals


def reconcile_files(options: Options, request: MatchingRequest) -> tuple[Summary, MatchingAccount]:
    require_input(options)
    kinds, account = _checked_kinds(request), MatchingAccount()
    read = [*options.files_read, *request.authorities]
    with ExitStack() as stack:
        stream = stack.enter_context(atomic_output(request.output, read))
        stream.is_precious = stream.supersedes = True
        drafts = None
        if request.drafts:
            format_name = format_for(request.drafts)
            draft_stream = stack.enter_context(atomic_output(request.drafts, read))
            drafts = stack.enter_context(record_writer(draft_stream, format_name))
        earlier, stamp = _earlier_rows(request.output), _stamp(request.output)
        sources = _open_sources(stack, options, request, account)
        build = stack.enter_context(building(options, keeps_uses=True))
        build.read_files()
        store, headings = build.store, Headings(build.context)
        results = stack.enter_context(closing(SortedRows(key_length=4)))
        total, drafter = len(headings), Drafter(store, build.context.config)
        tied = 0
        for done, entry in enumerate(headings):
            options.progress(say("reconcile.matching"), done, total)
            asked = [source for source in sources if not entry.is_tied or source.name != LOCAL_FILES]
            fresh, answered = _ask(entry, asked) if asked and entry.question.heading.kind in kinds else ([], set())
            before = earlier.pop(entry.key, [])
            if entry.is_tied:
                tied += 1
                before = [row for row in before if row.is_edited or row.resolver != LOCAL_FILES]
            outcome = _keep(results, merged(entry, fresh, before, answered), account)
            if outcome == NO_MATCH and drafts and fresh and not entry.is_tied:
                _write_draft(drafts, drafter, entry, account)
        account.messages += [say("authority.tied", count=tied)] if tied and request.authorities else []
        # A match that marcld made for all the namesakes at once may be right for only one.
        for key in headings.shared_keys.intersection(earlier):
            earlier[key] = [row for row in earlier[key] if row.is_edited]
        # What is settled about a heading outlasts an export that happens to lack it.
        for rows in earlier.values():
            settled = [row for row in rows if row.is_edited or row.note or row.decision == ACCEPTED]
            _keep(results, [row._replace(records="0") for row in settled], account)
        account.rows = list(map(MatchRow._make, chain.from_iterable(results)))
        write_rows(stream, MatchRow._fields, account.rows, {"decision": offered(ACCEPTED, REJECTED)})
        if _stamp(request.output) != stamp:
            raise OutputError(say("reconcile.edited_meanwhile", path=request.output))
        for one in (source for source in sources if source.failures):
            account.fall_short("reconcile.unanswered", source=one.name, cause=one.last_failure, count=one.failures)
        return build.summary, account


def _checked_kinds(request: MatchingRequest) -> set[str]:
    if not request.authorities and not request.resolvers:
        raise UsageError(say("reconcile.needs_source"))
    if request.drafts and os.path.realpath(request.drafts) == os.path.realpath(request.output):
        raise UsageError(say("reconcile.one_file"))
    known = [kind.value for kind in HeadingKind]
    kinds = {kind.lower() for kind in request.kinds}
    if unknown := sorted(kinds - set(known)):
        raise UsageError(say("reconcile.bad_kind", text=unknown[0], choices=", ".join(known)))
    return kinds or set(known)


def _stamp(path: str) -> tuple[int, int] | None:
    if path == STANDARD_STREAM or not os.path.isfile(path):
        return None
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns


def _earlier_rows(path: str) -> dict[str, list[MatchRow]]:
    rows: dict[str, list[MatchRow]] = {}
    stamp = _stamp(path)
    for row in matches_file.read_match_rows(path) if stamp and stamp[0] else ():
        rows.setdefault(row.key, []).append(row)
    return rows


def _open_sources(
    stack: ExitStack, options: Options, request: MatchingRequest, account: MatchingAccount
) -> list[Source]:
    config, cache = options.configuration(), Path(request.cache or user_cache_path("marcld", appauthor=False))
    indexes, replies = cache / "authorities", cache / "replies"
    try:
        for folder in (indexes, replies):
            folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(say("reconcile.no_cache", path=cache, cause=error.strerror)) from None
    # These first, so that a wrong name is told before a long file is indexed.
    named = [stack.enter_context(named_source(name, config, replies)) for name in dict.fromkeys(request.resolvers)]
    files, progress = {}, partial(options.progress, say("reconcile.indexing"))
    for path in dict.fromkeys(request.authorities):
        index, about, is_new = open_index(path, indexes, config, options.encoding or "", progress)
        files[path] = AuthorityFile(stack.enter_context(closing(index)), config.base)
        held = say("reconcile.indexed" if is_new else "reconcile.index_reused", path=path, count=about.authorities)
        account.messages += [say(key, **details) for key, details in about.notes]
        account.messages.append(f"{held} {left_out(about.skipped)}".strip())
        account.is_incomplete |= UNREADABLE in about.skipped
    for (path, file), (other_path, other) in combinations(files.items(), 2):
        if iri := file.clash_with(other):
            raise UsageError(say("reconcile.clash", path=path, other=other_path, iri=iri))
    return [Source(LOCAL_FILES, file) for file in files.values()] + named


def _ask(entry: Entry, sources: list[Source]) -> tuple[list[MatchRow], set[str]]:
    """The heading's rows, and the resolvers that answered."""
    candidates: dict[str, Candidate] = {}
    finders: dict[str, Source] = {}
    failed: list[MatchRow] = []
    cut_off: list[MatchRow] = []
    for source in sources:
        try:
            offer = source.ask(entry.question.heading)
            if not offer.found and (variant := entry.in_other_script):
                offer = source.ask(variant)
        except ResolverUnavailable as error:
            failed.append(row_of(entry, Verdict(UNAVAILABLE, None, 0, str(error)), source.name))
            continue
        if offer.is_cut_off:
            cut_off.append(row_of(entry, Verdict(REVIEW, None, 0, say("match.cut_off")), source.name))
        for candidate in offer.found:
            if candidate.iri not in candidates:
                candidates[candidate.iri], finders[candidate.iri] = candidate, source
    worldwide = {iri for iri, source in finders.items() if source.is_worldwide}
    rows = [
        row_of(entry, verdict, finders[verdict.candidate.iri].name if verdict.candidate else "")
        for verdict in match(entry.question, candidates.values(), worldwide)
        # Only whole answers from every source can show that there is no match.
        if verdict.candidate or not (failed or cut_off)
    ]
    return (rows or cut_off) + failed, {source.name for source in sources} - {row.resolver for row in failed}


def _keep(results: SortedRows, rows: list[MatchRow], account: MatchingAccount) -> str:
    """Saves one heading's rows, and says under what it counts."""
    if not rows:
        return ""
    decisions = {NO_MATCH if row.decision == REJECTED else row.decision for row in rows}
    result, first = min(decisions, key=OUTCOMES.index), rows[0]
    if first.records != "0":
        account.headings[result] += 1
    account.kept += sum(1 for row in rows if row.is_edited)
    results.add((OUTCOMES.index(result), -int(first.records), first.heading, first.key), [tuple(row) for row in rows])
    return result


def _write_draft(writer: RecordWriter, drafter: Drafter, entry: Entry, account: MatchingAccount) -> None:
    if record := drafter.draft(entry):
        try:
            writer.write(record)
            account.drafts += 1
        except UnwritableRecord as error:
            account.fall_short("reconcile.no_draft", heading=entry.question.heading.label[:100], cause=error.cause)
