"""Harvests into a catalogue or a file, and remembers where each harvest got to."""

import gzip
import json
import tempfile
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from marcld.catalog.folder import Folder
from marcld.catalog.load.loading import Request, load
from marcld.catalog.settings import Settings
from marcld.client import HttpClient
from marcld.files.output import atomic_output
from marcld.files.typed_text import read_typed
from marcld.messages import say
from marcld.model.errors import InputError, UsageError
from marcld.model.summary import LoadSummary
from marcld.pipeline.build import reporting_disk_errors
from marcld.pipeline.options import Options
from marcld.records.harvesting import Harvest, HarvestScope, harvest, moment
from marcld.store.database import Store
from marcld.store.loads.catalogue import setting

STATE_FORMAT = 1

# A library system may take minutes over the first page of a long list.
_TIMEOUT_SECONDS = 300
_RETRIES = 4
# Beside a list's date is kept whether it is one of authorities, since a night may bring only deletions.
_KIND = " (authorities)"


def into_catalog(
    scope: HarvestScope, folder: Folder, request: Request, source: str = ""
) -> tuple[Harvest, LoadSummary | None]:
    """Harvests and loads. The date is stored by the load itself, so it never runs ahead of the records."""
    if request.whole and (scope.since or scope.until):
        raise UsageError(say("harvest.whole_with_dates"))
    folder.refuse_other_folder()
    name, last, kind, settings = f"harvest {source.upper()} {scope.key}", "", "", Settings()
    if folder.exists:
        with reporting_disk_errors(folder.path), closing(Store.open(folder.database())) as store:
            last, kind = setting(store, name), setting(store, name + _KIND)
            settings = Settings.from_json(setting(store, "config"))
    with tempfile.TemporaryDirectory(prefix="marcld-") as scratch:
        path = Path(scratch, "harvest.xml")
        options = replace(request.options, sources={source: [path]}) if source else replace(request.options, files=path)
        # A wrong option should show before an hour of harvesting, and not after.
        contact = settings.with_options(options).config.contact
        with atomic_output(path) as stream:
            found = _fetch(scope, "" if request.whole else last, kind, stream, contact, options)
        notes = _notes(name, scope, last, found)
        if found.records or found.deletions:
            return found, load(folder, replace(request, options=options, notes=notes))
    if request.whole or not folder.exists:
        raise InputError(say("harvest.nothing", address=scope.address))
    load(folder, replace(request, notes=notes))
    return found, None


def into_file(scope: HarvestScope, output: str, state: str | None, options: Options) -> Harvest:
    if output != "-" and not output.lower().endswith((".xml", ".xml.gz")):
        raise UsageError(say("harvest.not_xml", path=output))
    if state and Path(state).resolve() == Path(output).resolve():
        raise UsageError(say("harvest.state_is_output", path=output))
    dates = _read_state(state) if state and Path(state).exists() else {}
    last = dates.get(scope.key, "")
    with ExitStack() as stack:
        # Entered first and so replaced last: a date is never stored without its records.
        state_stream = stack.enter_context(atomic_output(state, options.files_read)) if state else None
        stream: Any = stack.enter_context(atomic_output(output, options.files_read))
        if output.lower().endswith(".gz"):
            stream = stack.enter_context(gzip.GzipFile("", "wb", 4, stream, mtime=0))
        found = _fetch(scope, last, dates.get(scope.key + _KIND, ""), stream, options.configuration().contact, options)
        dates |= _notes(scope.key, scope, last, found)
        if state_stream:
            state_stream.write(json.dumps({"format": STATE_FORMAT, "harvests": dates}, indent=2).encode() + b"\n")
    return found


def _fetch(scope: HarvestScope, last: str, kind: str, stream: BinaryIO, contact: str, options: Options) -> Harvest:
    if not scope.since and not scope.until:
        scope = replace(scope, since=last)
    with (
        HttpClient(scope.url, contact=contact, timeout=_TIMEOUT_SECONDS, retries=_RETRIES) as client,
        reporting_disk_errors(Path(tempfile.gettempdir())),
    ):
        return harvest(scope, stream, client, options.progress, kind == "yes" if kind else None)


def _notes(name: str, scope: HarvestScope, last: str, found: Harvest) -> dict[str, str]:
    """What the next harvest of this list must know."""
    notes = {name: found.resume_from} if _leaves_no_gap(scope, last) else {}
    if found.is_of_authorities is not None:
        notes[name + _KIND] = "yes" if found.is_of_authorities else "no"
    return notes


def _leaves_no_gap(scope: HarvestScope, last: str) -> bool:
    return not scope.until and not (scope.since and last and moment(scope.since) > moment(last))


def _read_state(path: str) -> dict[str, str]:
    try:
        state = json.loads(read_typed(path))
        if state["format"] > STATE_FORMAT:
            raise UsageError(say("harvest.newer_state", path=path, found=state["format"], known=STATE_FORMAT))
        return {key: str(date) for key, date in state["harvests"].items()}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(say("harvest.bad_state", path=path)) from None
