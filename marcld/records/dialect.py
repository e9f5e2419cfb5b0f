"""Tells UNIMARC and its relatives from MARC 21, whose tags mean other things."""

import re

from marcld.model.record import SUBFIELD, Record

_CODED_100 = re.compile(rf"..{SUBFIELD}a\d{{4}}[\d ^-]{{4}}[a-z][^{SUBFIELD}]{{8}}")


def is_unimarc(record: Record) -> bool:
    """Whether a record is UNIMARC, UKRMARC or RUSMARC. One with a 245 is MARC 21, whatever else it has."""
    fields = dict(record.fields)
    if "245" in fields:
        return False
    if _CODED_100.match(fields.get("100", "")):
        return True
    return "200" in fields and ("008" not in fields or "101" in fields or "801" in fields)
