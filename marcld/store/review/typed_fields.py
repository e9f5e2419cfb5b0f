"""The fields of converted records as the library typed them, for findings to show."""

from marcld.facts.packing import pack, unpack
from marcld.model.record import Conversion, RawField
from marcld.store.database import Row, Store


def row_of(rid: int, conversion: Conversion) -> Row:
    typed = conversion.original.written_fields
    return rid, pack([typed[source] if source >= 0 else None for source in conversion.sources])


def are_kept(store: Store) -> bool:
    return bool(store.value("SELECT EXISTS (SELECT * FROM typed_field)"))


def of_record(store: Store, rid: int) -> list[RawField | None]:
    """For each MARC 21 field, the UNIMARC field that it was made from, if one. Empty for a record in MARC 21."""
    rows = store.execute("SELECT data FROM typed_field WHERE rid = ?", (rid,))
    return [field for (data,) in rows for field in unpack(data)]
