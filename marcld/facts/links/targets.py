"""What lets a link find this record: its numbers and titles, and what a link must not contradict."""

from collections.abc import Iterable

from marcld.facts.links.fields import RecordSource, local_key, system_key
from marcld.facts.record.field import PublicRecord, first_side
from marcld.facts.record.identity import Identity
from marcld.facts.record.items import item_barcodes, item_outlines
from marcld.facts.record.numbers import LC, OCLC, agency_code, isbn_key, issn_key, number_of, read_numbers
from marcld.facts.works.titles import TitleProper
from marcld.model import facts
from marcld.model.facts import HeadingForm, LinkTarget
from marcld.text.folding import without_accents
from marcld.text.titles import title_keys
from marcld.text.years import OPEN_END, coded_span, years_in

# Of the records that have a key, only those with the best rank count.
OWN_NUMBER, OTHER_NUMBER, CANCELLED_NUMBER = 0, 1, 2

_NUMBER_TAGS = ("010", "016", "020", "022", "035")
_OTHER_TITLES = {"130": "anp", "210": "ab", "222": "ab"}


def keys_of(record: PublicRecord, identity: Identity, home: RecordSource) -> tuple[dict[str, int], str]:
    """The record's numbers with their ranks, and the best way to write it in a $w."""
    keys = {system_key(home.source, identity.kind, identity.system_number or identity.id): OWN_NUMBER}
    if identity.kind != facts.BIBLIOGRAPHIC:
        return keys, ""
    control, organisation = record.control("001").strip(), record.control("003").strip()
    library = home.source or home.config.organisation
    citation = control or identity.id
    # After a move, an old $w must not find the record that the new system gave the same number.
    system_number = "" if home.config.id_field and "SYS" not in record else identity.system_number
    for value, rank in {identity.id: OTHER_NUMBER, system_number: OTHER_NUMBER, control: OWN_NUMBER}.items():
        if value and (number := number_of("", value)):
            keys[local_key(home.source, number.value)] = rank
            if library and (value != control or agency_code(organisation) in ("", library.lower())):
                keys[f"({library.lower()}){number.value}"] = rank
    others = [pair for field in record.fields_with(*_NUMBER_TAGS) for pair in _numbers_in(field)]
    if organisation and (number := number_of(agency_code(organisation), control)):
        at_oclc = [key for key, rank in others if rank == OTHER_NUMBER and key.startswith(f"({OCLC})")]
        # A system that puts its own number in 001 may leave OCLC's code in 003.
        if number.agency != OCLC or not at_oclc or not control.isdigit() or number.key in at_oclc:
            # OCLC's and LC's numbers stand as often in 035 and 010, and a second holder makes them ambiguous.
            keys[number.key] = OTHER_NUMBER if number.agency in (OCLC, LC) else OWN_NUMBER
            citation = f"({organisation}){control}"
        else:
            citation = at_oclc[0].replace(OCLC, "OCoLC")
    elif control[:2] in ("oc", "on") and (number := number_of(OCLC, control)):
        keys[number.key] = OTHER_NUMBER
    for key, rank in others:
        keys[key] = min(rank, keys.get(key, rank))
    return keys, citation


def _numbers_in(public_field: str) -> list[tuple[str, int]]:
    field, found = first_side(public_field), []
    for code, value in field.subfields:
        rank = OTHER_NUMBER if code == "a" else CANCELLED_NUMBER
        if field.tag == "035" and code in "az":
            found += [(number.key, rank) for number in read_numbers(value)[0] if number.agency]
        elif field.tag in ("010", "016") and code == "a":
            agency = LC if field.tag == "010" else agency_code(field.first("2")) or "caoonl"
            found += [(number.key, rank) for number in [number_of(agency, value)] if number]
        elif code == "a" and (key := isbn_key(value) if field.tag == "020" else issn_key(value)):
            found.append((key, rank))
    return found


def host_title_keys(record: PublicRecord, title: TitleProper) -> list[str]:
    keys = list(title.keys)
    if title.keys and title.subtitle:
        keys.append(f"{title.keys[0]} {title.subtitle}")
    for tag, codes in _OTHER_TITLES.items() if record.has_any(*_OTHER_TITLES) else ():
        # A translation's uniform title is that of another publication.
        fields = [field for field in record.sides(tag) if not field.first("l")]
        keys += [key for field in fields for key in title_keys(field.join(codes))]
    return list(dict.fromkeys(keys))


def link_target_of(
    record: PublicRecord,
    titles: list[str],
    creator: HeadingForm | None,
    citation: str,
    keys: Iterable[str],
) -> LinkTarget:
    name = without_accents(" ".join(creator.names)) if creator else ""
    standard = tuple([key for key in keys if key.startswith("is")]) if record.has_any("020", "022") else ()
    items = item_outlines(record)
    barcodes = item_barcodes(record) if items else ()
    return LinkTarget(record.leader[7], tuple(titles), name, _years(record), citation, items, standard, barcodes)


def _years(record: PublicRecord) -> tuple[int, int]:
    kind, first, second = record.fixed[6:7], record.fixed[7:11], record.fixed[11:15]
    span = coded_span(first, second if kind in "cdikmqu" or record.is_continuing else first)
    if not span.first and record.leader[7] == "s":
        dates = record.text("260c") or record.text("264c") or record.text("362a")
        # One year with no dash may be that of any issue.
        if (years := years_in(dates)) and ("-" in dates or "–" in dates):
            return years[0], years[-1] if years[-1] > years[0] and dates.rstrip(" .])")[-1].isdigit() else OPEN_END
    return span.first, span.last
