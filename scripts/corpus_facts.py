"""Reads records as marcld does, for the scripts that fit weights."""

from marcld.facts.decisions import Annotator
from marcld.facts.extract import facts_of
from marcld.facts.links.fields import RecordSource
from marcld.model.config import Config
from marcld.model.decisions import Judgements
from marcld.model.record import Record
from marcld.records.reading import read_records


def facts_in(path, without=(), having=None):
    """The facts of each live bibliographic record of a file, as if it had no field with the tags in `without`.

    With `having`, only the records that have one of those tags are read.
    """
    records = [record for record in read_records([path]) if isinstance(record, Record)]
    if having:
        records = [record for record in records if any(field[0] in having for field in record.fields)]
    for record in records:
        record.fields = [field for field in record.fields if field[0] not in without]
    home = RecordSource("", (), Config())
    found, _ = facts_of([(record, home) for record in records], Annotator(Judgements()))
    return [one for one in found if one.evidence]
