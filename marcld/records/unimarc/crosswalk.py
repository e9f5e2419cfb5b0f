"""A whole UNIMARC record as MARC 21: its fields, and what depends on several of them."""

import re
from dataclasses import replace
from operator import itemgetter

from marcld.model.findings import Code, Fault
from marcld.model.record import (
    SUBFIELD,
    Conversion,
    RawField,
    Record,
    first_value,
    has_code,
    indicators_of,
    is_control,
    join_subfields,
    line_notation,
    split_subfields,
    subfield_values,
    with_subfield,
)
from marcld.records.unimarc import coded, links
from marcld.records.unimarc.fields import Carried, carried_field, carried_link, subfields_in
from marcld.records.unimarc.tables import Subfields, codes, field_rows, row_for

# In place of the position of a UNIMARC field, for what is made of several.
_NO_SOURCE = -1
# These are read for the record as a whole, each by these subfields.
_READ_TOGETHER = {"102": "a", "801": "abg"}
_MAIN_ENTRIES = ("100", "110", "111")
# Where MARC 21 allows one field, the tag and the indicators of each further one. * keeps an indicator.
_FURTHER = {"100": "700**", "110": "710**", "111": "711**", "245": "2463 "}
_DEPENDENT = frozenset((*_FURTHER, "240", "490", "700"))
_AGENCY_CODES = {"0": "a", "1": "c", "2": "d"}
_TEXT = re.compile(rf"{SUBFIELD}[^{SUBFIELD}][^\S{SUBFIELD}]*\S")


def to_marc21(original: Record, fields: list[RawField] | None = None) -> Record:
    """`fields` are the original's, field for field, with no content where something is to be left out."""
    return _Crosswalk(original, original.fields if fields is None else fields).record()


def _has_text(tag: str, content: str) -> bool:
    return bool(content.strip() if is_control(tag) else _TEXT.search(content))


class _Crosswalk:
    """The conversion of one record."""

    def __init__(self, original: Record, fields: list[RawField]) -> None:
        self._original, self._fields = original, fields
        self._first = dict(reversed(fields))
        self._faults = [self._on_typed_field(fault) for fault in original.faults]
        self._coded = {tag: self._coded_text(tag) for tag in coded.coded_tags().intersection(self._first)}
        self._coded["LDR"] = original.leader
        self._leader = coded.leader_of(self._coded)
        self._sources = [(content, dict(split_subfields(content))) for tag, content in fields if tag == "801"]
        self._koha_number = number if (number := self._value("090", "9")).isdigit() else ""
        self._number = self._first.get("001", "").strip() or self._koha_number
        # Each new field with the position of the one that it was made from.
        self._made: list[tuple[str, str, int]] = []
        self._left: list[tuple[int, str]] = []

    def record(self) -> Record:
        link_subfields = self._links()
        agency, known = self._agency(), field_rows()
        for position, (tag, content) in enumerate(self._fields):
            if tag not in known:
                self._note_unread(position)
            elif position in link_subfields:
                self._add_link(position, *link_subfields[position])
            elif content:
                if tag == "200":
                    content = self._with_title_of_set(content)
                self._add(position, carried_field(tag, content, agency if has_code(content, "3") else ""))
        if has_code("".join([content for tag, content in self._fields if tag < "800"]), "7"):
            self._pair_scripts()
        self._settle_entries()
        self._add_numbers()
        self._add_coded()
        self._add_cataloguing_source()
        self._made.sort(key=itemgetter(0))
        conversion = Conversion(self._original, [source for _, _, source in self._made], self._left)
        fields = [(tag, content) for tag, content, _ in self._made]
        return replace(
            self._original, leader=self._leader, fields=fields, faults=self._faults, as_written=None, unimarc=conversion
        )

    def _value(self, tag: str, code: str) -> str:
        return self._written(tag, code).strip()

    def _written(self, tag: str, code: str) -> str:
        return first_value(self._first.get(tag, ""), code)

    def _coded_text(self, tag: str) -> str:
        text = coded.with_blanks_as_spaces(self._written(tag, "a"))
        # A 105 often starts with blanks, and one that is short may have lost them.
        return "" if tag == "105" and len(text) < 13 else text

    def _on_typed_field(self, fault: Fault) -> Fault:
        if fault.position < 0:
            return fault
        field = line_notation(*self._original.written_fields[fault.position])
        return fault._replace(position=-1, details=fault.details | {"field": field})

    def _add(self, position: int, result: Carried) -> None:
        fields, left = result
        for tag, content in fields:
            self._made.append((tag, content, position))
        if fields and left:
            self._left.append((position, left))
        elif not fields and _has_text(*self._fields[position]):
            self._left.append((position, ""))

    def _note_unread(self, position: int) -> None:
        """Of a field that has no row. Only the first of several coded fields with one tag counts."""
        tag, content = self._fields[position]
        read = "a" if tag in self._coded and content == self._first[tag] else _READ_TOGETHER.get(tag)
        if not read:
            if _has_text(tag, content):
                self._left.append((position, ""))
        elif unread := [code for code, _ in split_subfields(content) if code not in read]:
            self._left.append((position, "".join(dict.fromkeys(unread))))

    def _agency(self) -> str:
        """The agency that made the record, with its country, since its own code need not be unique."""
        for _, source in sorted(self._sources, key=lambda one: indicators_of(one[0])[1] != "0"):
            country, name = source.get("a", "").strip().upper(), source.get("b", "").strip()
            if name := "-".join(name.replace("(", " ").replace(")", " ").split()):
                return name if not country or name.upper().startswith(f"{country}-") else f"{country}-{name}"
        return ""

    def _links(self) -> dict[int, tuple[Subfields, list[str]]]:
        """By position, each link in standard subfields, and the codes that are left behind so far."""
        found: dict[int, tuple[Subfields, list[str]]] = {}
        is_bnf = bool(links.bnf_number(self._number))
        koha_agency = links.KOHA if self._koha_number not in ("", self._number) else ""
        for position, (tag, content) in enumerate(self._fields):
            if tag[0] == "4" and content and row_for(tag):
                link = links.standard_subfields(subfields_in(tag, content), left := list[str]())
                found[position] = links.with_agencies(link, is_bnf=is_bnf, koha_agency=koha_agency), left
        hosts = sorted((self._fields[at][0], at) for at in found if self._fields[at][0] in links.HOST_TAGS)
        if len(hosts) > 1 and self._leader[7] == "a":
            for position, link in links.cited_hosts({at: found[at][0] for _, at in hosts}).items():
                found[position] = link, found[position][1]
        return found

    def _add_link(self, position: int, link: Subfields, left: list[str]) -> None:
        tag, content = self._fields[position]
        if link and (row := row_for(tag)):
            if all(code == "v" for code, _ in link):
                # It names nothing to link to, and is a note.
                self._add(position, Carried(tuple(("500", join_subfields("  ", [("a", text)])) for _, text in link)))
            else:
                self._add(position, carried_link(row, link, content, left))
        elif tag not in links.HOST_TAGS and subfields_in(tag, content):
            self._add(position, Carried())

    def _with_title_of_set(self, content: str) -> str:
        """A volume that has only a number for a title is known by that of its set, as in MARC 21."""
        if "461" not in self._first or not links.is_only_numbering(self._value("200", "a")):
            return content
        title = dict(links.standard_subfields(subfields_in("461", self._first["461"]), [])).get("t")
        numbered = [("h" if code == "a" else code, value) for code, value in split_subfields(content)]
        return join_subfields(indicators_of(content), [("a", title), *numbered]) if title else content

    def _pair_scripts(self) -> None:
        """Of two fields with one tag and one $6, the second is the first in another script: an 880."""
        firsts: dict[tuple[str, str], int] = {}
        pairs = 0
        for at, (tag, content, source) in enumerate(self._made):
            typed_tag, typed = self._fields[source]
            if not has_code(typed, "6") or not "200" <= typed_tag < "800":
                continue
            first = firsts.setdefault((tag, subfield_values(typed, "6")[0].strip()[:3]), at)
            _, regular, regular_source = self._made[first]
            if regular_source != source and subfield_values(typed + self._fields[regular_source][1], "7"):
                if not subfield_values(regular, "6"):
                    pairs += 1
                    regular = with_subfield(regular, "6", f"880-{pairs:02}", before=split_subfields(regular)[0][0])
                    self._made[first] = tag, regular, regular_source
                linkage = ("6", tag + subfield_values(regular, "6")[0][3:])
                self._made[at] = (
                    "880",
                    join_subfields(indicators_of(content), [linkage, *split_subfields(content)]),
                    source,
                )

    def _settle_entries(self) -> None:
        """One main entry, one title and one uniform title; and the indicators that depend on other fields."""
        tags = [tag for tag, _, _ in self._made]
        has_creator = not set(tags).isdisjoint(_MAIN_ENTRIES)
        seen = set()
        for at, (tag, content, source) in enumerate(self._made):
            if tag not in _DEPENDENT:
                continue
            if tag in _FURTHER:
                if tag[0] in seen:
                    self._change(at, _FURTHER[tag])
                elif tag == "245" and has_creator:
                    self._change(at, "2451*")
                seen.add(tag[0])
            elif tag == "240" and tags.count(tag) > 1:
                self._change(at, f"730{indicators_of(content)[1]}2")
            elif tag == "240" and not has_creator:
                self._change(at, f"130{indicators_of(content)[1]} ")
            elif tag == "490" and "830" in tags:
                self._change(at, "4901*")
            elif tag == "700" and self._is_author_without_role(source):
                self._made[at] = tag, with_subfield(content, "4", "aut"), source

    def _is_author_without_role(self, position: int) -> bool:
        tag, content = self._fields[position]
        return tag == "701" and self._leader[6] in "at" and not subfield_values(content, "4")

    def _change(self, at: int, tag_and_indicators: str) -> None:
        """Gives a new field another tag and other indicators, and its 880s too."""
        old_tag, content, source = self._made[at]
        tag, wanted = tag_and_indicators[:3], tag_and_indicators[3:]
        indicators = "".join(
            old if new == "*" else new for old, new in zip(indicators_of(content), wanted, strict=True)
        )
        subfields = split_subfields(content)
        if tag == "246":
            subfields = [("g" if code == "c" else code, value) for code, value in subfields]
        self._made[at] = tag, join_subfields(indicators, subfields), source
        if subfields[0][0] == "6":
            occurrence = subfields[0][1][3:]
            for other, (other_tag, parallel, other_source) in enumerate(self._made):
                if other_tag == "880" and (parts := split_subfields(parallel))[0][1] == old_tag + occurrence:
                    renamed = join_subfields(indicators, [("6", tag + occurrence), *parts[1:]])
                    self._made[other] = other_tag, renamed, other_source

    def _add_numbers(self) -> None:
        """The numbers by which other records' links may cite this one."""
        numbers = [links.BNF + number for number in [links.bnf_number(self._number)] if number]
        if self._koha_number:
            numbers.append(links.KOHA + self._koha_number)
            self._left = [left for left in self._left if self._fields[left[0]] != ("090", self._first["090"])]
            if "001" not in self._first:
                self._made.append(("001", self._koha_number, _NO_SOURCE))
        self._made += [("035", join_subfields("  ", [("a", number)]), _NO_SOURCE) for number in numbers]

    def _add_coded(self) -> None:
        countries = []
        for position in [at for at, field in enumerate(self._fields) if field[0] == "102"]:
            for written in filter(None, map(str.strip, subfield_values(self._fields[position][1], "a"))):
                if country := codes("countries").get(written.upper()):
                    countries.append(country)
                else:
                    fault = Fault(Code.CODE_UNKNOWN, "102", "iso_country", {"value": written}, position)
                    self._faults.append(self._on_typed_field(fault))
        if len(countries) > 1:
            self._made.append(("044", join_subfields("  ", [("a", code) for code in countries]), _NO_SOURCE))
        date, language = (
            self._value("210", "d") or self._value("214", "d"),
            coded.known_language(self._value("101", "a")),
        )
        fixed = coded.fixed_field(self._leader, self._coded, date, "".join(countries[:1]), language)
        source = self._fields.index(("100", self._first["100"])) if "100" in self._first else _NO_SOURCE
        self._made.append(("008", fixed, source))

    def _add_cataloguing_source(self) -> None:
        language = coded.known_language(self._coded.get("100", "")[22:25])
        found = {("b", language): None} if language else {}
        for content, source in self._sources:
            code = _AGENCY_CODES.get(indicators_of(content)[1], "d")
            # Only the agencies that changed a record may be several.
            code = "d" if code in dict(found.keys()) else code
            found |= dict.fromkeys([(code, source.get("b", "").strip()), ("e", source.get("g", "").strip().lower())])
        if subfields := sorted((subfield for subfield in found if subfield[1]), key=lambda one: "abecd".find(one[0])):
            self._made.append(("040", join_subfields("  ", subfields), _NO_SOURCE))
