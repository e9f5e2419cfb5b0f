"""The numbers by which headings cite the library's own authorities: Koha's $9, a $0, or a configured subfield."""

import re
from functools import lru_cache

from marcld.facts.headings.forms import PackedHeading, store
from marcld.facts.links.fields import RecordSource
from marcld.facts.record.field import has_subfield, subfields_of
from marcld.facts.record.identity import aleph_number, plain_id
from marcld.model.record import SUBFIELD
from marcld.vocab.authority_uris import AGENCY_AND_NUMBER
from marcld.vocab.iris import path_segment, text_of_segment

AUTHORITY_PATH = "authority/"
# In place of a number, for a heading that must join no authority's entity.
UNDECIDED = "?"

_AGENCY_IN_0 = re.compile(rf"{SUBFIELD}0[ .,;]*\(([^(){SUBFIELD}]+)\)")


def authority_iri(base: str, authority_id: str) -> str:
    return base + AUTHORITY_PATH + path_segment(authority_id)


def id_in(iri: str, base: str) -> str:
    """The ID in an `authority_iri`. Empty for any other identifier."""
    start = base + AUTHORITY_PATH
    return text_of_segment(iri.removeprefix(start)) if iri.startswith(start) else ""


def own_number(source: str, number: str) -> str:
    """A number as an identifier whose agency is one library's authority file. It is never published."""
    return f"({AUTHORITY_PATH}{source}){number}"


def number_in(own: str) -> str:
    """The number in an `own_number`."""
    return own.partition(")")[2]


def may_cite(text: str, home: RecordSource, *, is_koha: bool, agency: str) -> bool:
    """Whether any of the fields in a text may have `cited_numbers`. Most records have none."""
    if has_subfield(text, _citing_codes(home, is_koha)):
        return True
    prefixes = {prefix.strip().lower() for prefix in _AGENCY_IN_0.findall(text)}
    return bool(prefixes) and not prefixes.isdisjoint(_own_agencies(home, agency))


def _citing_codes(home: RecordSource, is_koha: bool) -> str:
    return ("9" if is_koha else "") + home.config.authority_subfield


def _own_agencies(home: RecordSource, agency: str) -> set[str]:
    names = home.source or home.config.organisation, agency, *home.config.aleph_libraries
    return {name.lower() for name in names if name}


def cited_numbers(public_field: str, home: RecordSource, *, is_koha: bool, agency: str = "") -> tuple[str, ...]:
    """The `own_number`s in a heading. `agency` is its record's 003."""
    config = home.config
    codes = _citing_codes(home, is_koha)
    own, found = _own_agencies(home, agency), []
    for code, value in subfields_of(public_field):
        prefixed = AGENCY_AND_NUMBER.fullmatch(value := value.strip(" .,;")) if code == "0" else None
        if prefixed and prefixed[2] and prefixed[1].strip().lower() in own:
            found.append(prefixed[2])
        elif code in codes and (value.isdigit() or code == config.authority_subfield):
            found.append(value)
    numbers = [aleph_number(number, config) or plain_id(number) for number in found]
    # Koha writes 0 where it has no link.
    return tuple(dict.fromkeys(own_number(home.source, number) for number in numbers if number not in ("", "0")))


@lru_cache(6000)
def with_numbers(forms: tuple[PackedHeading, ...], numbers: tuple[str, ...], source: str) -> tuple[PackedHeading, ...]:
    """A heading's forms, components first, as one source's. The numbers may be the whole's, or its main part's."""
    whole = forms[-1]
    leading = set(whole.form.parts[:1])
    leading.update([part for one in forms if one.id in leading for part in one.form.parts[:1]])
    new_ids: dict[int, int] = {}
    result = []
    for one in forms:
        form = one.form._replace(
            parts=tuple([new_ids[part] for part in one.form.parts]),
            source=source,
            numbers=numbers if one is whole else (),
            cited=numbers if one is whole or one.id in leading else (),
        )
        result.append(store(form, one.evidence and one.evidence._replace(creator=new_ids.get(one.evidence.creator, 0))))
        new_ids[one.id] = result[-1].id
    return tuple(result)


def numbered(
    forms: tuple[PackedHeading, ...], public_field: str, home: RecordSource, *, is_koha: bool, agency: str = ""
) -> tuple[PackedHeading, ...]:
    """A heading's forms with its source, and with the numbers that it cites."""
    has_number = may_cite(public_field, home, is_koha=is_koha, agency=agency)
    numbers = cited_numbers(public_field, home, is_koha=is_koha, agency=agency) if has_number else ()
    return with_numbers(forms, numbers, home.source) if forms and (numbers or home.source) else forms
