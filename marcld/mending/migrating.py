"""`mend --to-marc21`: writes UNIMARC records as MARC 21, with a list of what was left behind."""

import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from marcld.facts.record.identity import identify
from marcld.files.output import STANDARD_STREAM, atomic_output
from marcld.files.spreadsheet import write_rows
from marcld.mending.delivery import Account, Delivery, Listener
from marcld.mending.rewriting import rewrite
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.record import Conversion, Record, line_notation
from marcld.pipeline.build import require_input
from marcld.pipeline.options import Options
from marcld.store.scratch import SortedRows

_COLUMNS = ("record", "tag", "subfields", "field")


def migrate_files(options: Options, delivery: Delivery, listener: Listener, left_behind: str | None) -> Account:
    if delivery.leaves_out_unchanged or delivery.undo:
        raise UsageError(say("migrate.alone"))
    require_input(replace(options, sources={}))
    config, path, converted = options.configuration(), _list_path(delivery, left_behind), 0
    with closing(SortedRows(key_length=2)) as rows, atomic_output(path, options.files_read) as stream:

        def listed(record: Record) -> Record:
            nonlocal converted
            if record.unimarc:
                converted += 1
                name = identify(record, config).id
                for at, row in enumerate(_left_behind(record.unimarc)):
                    rows.add((converted, at), (name, *row))
            return record

        account = rewrite(options, delivery, listed, listener, converts=True)
        write_rows(stream, _COLUMNS, rows)
    listener.tell(say("unimarc.read", count=converted))
    if not delivery.dry_run:
        listener.tell(say("migrate.listed", path=path))
    return account


def _list_path(delivery: Delivery, chosen: str | None) -> str:
    if delivery.dry_run or not delivery.output:
        return os.devnull
    if not chosen and delivery.output != STANDARD_STREAM:
        return f"{Path(delivery.output.removesuffix('.gz')).with_suffix('')}.left-behind.csv"
    if not chosen or os.path.realpath(chosen) == os.path.realpath(delivery.output):
        raise UsageError(say("migrate.needs_list"))
    return chosen


def _left_behind(conversion: Conversion) -> Iterator[tuple[str, str, str]]:
    for position, codes in conversion.left_behind:
        tag, content = conversion.original.written_fields[position]
        yield tag, " ".join(f"${code}" for code in codes), line_notation(tag, content)
