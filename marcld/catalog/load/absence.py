"""With `--whole`, finds the stored records that leave for being absent, and those that only seem to be absent."""

from math import ceil
from pathlib import PurePath

from marcld.catalog.load.admission import Admission
from marcld.catalog.load.originals import version_of
from marcld.facts.record.identity import identify, oai_number
from marcld.messages import say
from marcld.model.config import Config
from marcld.model.errors import InputError
from marcld.model.facts import LIVE
from marcld.model.record import Unreadable
from marcld.pipeline.tally import Tally
from marcld.records.dialects import REFUSED
from marcld.store import records, versions
from marcld.store.database import Store
from marcld.store.loads import originals
from marcld.store.loads.originals import Difference, Original

# The failures of a record that was parsed to its end, whose number is therefore not garbled.
_PARSED_WHOLE = (*REFUSED, "no_fields")
# So few may go in a merge, however small the file is.
_FEW_AUTHORITIES = 10
_BROKEN_OFF = ("file_cut_off", "cut_off", "xml_cut_off")


def remove_absent(admission: Admission, sources: set[str], tally: Tally) -> None:
    store, config = admission.store, admission.config
    absent = set(originals.absent(store, sources)) - admission.upheld - _kept_hidden(store)
    if not absent:
        return
    failures = list(records.failures(store))
    numbers = {row: _numbers_of(originals.at_row(store, row), config) for row in absent} if failures else {}
    if doubt := _doubt(admission, tally, failures, set().union(*numbers.values())):
        tally.messages.append(doubt)
        return
    unread = {oai_number(failure.identifier) for failure in failures}
    absent.difference_update(row for row, own in numbers.items() if not own.isdisjoint(unread))
    if admission.older:
        # The export is an old one, and cannot hold what was catalogued after it.
        newest = max(version.time for version in versions.every(store))
        if later := {row for row in absent if version_of(originals.at_row(store, row), config).time > newest}:
            tally.messages.append(say("whole.stale", count=len(later)))
            absent -= later
    originals.let_go(store, absent)


def _kept_hidden(store: Store) -> set[int]:
    """Hidden records stay, so that an old file cannot bring them back; but not those that a setting could show."""
    hidden = originals.hidden_and_unclaimed(store)
    return {row for row, original in hidden.items() if identify(original.record(), Config()).state != LIVE}


def _doubt(admission: Admission, tally: Tally, failures: list[Unreadable], absent_numbers: set[str]) -> str:
    """Why the input cannot tell which records are gone, if it cannot."""
    if broken := [*tally.gaps.unfinished, *(one.file for one in failures if one.fault.variant in _BROKEN_OFF)]:
        return say("whole.broke_off", file=broken[0])
    for failure in failures:
        number = oai_number(failure.identifier)
        if not number or not (number in absent_numbers or failure.fault.variant in _PARSED_WHOLE):
            return say("whole.unknown_record", file=failure.file, number=failure.number)
    # A folder may hold notes beside the export, but not under names like those of its parts.
    endings = {PurePath(file).suffix.lower() for file in originals.incoming_files(admission.store)}
    for file in tally.gaps.skipped:
        if PurePath(file).suffix.lower() in endings:
            return say("whole.skipped_file", file=file)
    return say("whole.foreign") if len(admission.foreign) > originals.incoming_count(admission.store) else ""


def _numbers_of(original: Original, config: Config) -> set[str]:
    """All that a reader may have seen of a record's numbers before it gave up."""
    record = original.record()
    identity = identify(record, config)
    written = (dict(record.fields).get("001", ""), record.oai_identifier)
    return {identity.id, identity.system_number, *map(oai_number, written)} - {""}


def guard_removals(store: Store, difference: Difference, sources: set[str], max_removed: float) -> None:
    """Refuses a load that would remove more than a percentage of a source that it claims to hold whole."""
    for source in sources if difference.others else ():
        removed, held = originals.authorities_leaving(store, source)
        if removed > _FEW_AUTHORITIES and removed * 100 > max_removed * held:
            needed = ceil(removed * 100 / held)
            raise InputError(say("authority.too_many", removed=removed, held=held, limit=max_removed, needed=needed))
    for source in sources if difference.removed else ():
        public = originals.public_ids(store, source)
        held, removed = len(public), len(public.intersection(difference.removed))
        if removed * 100 > max_removed * held:
            key, needed = "whole.too_many_of_source" if source else "whole.too_many", ceil(removed * 100 / held)
            raise InputError(say(key, removed=removed, held=held, source=source, limit=max_removed, needed=needed))
