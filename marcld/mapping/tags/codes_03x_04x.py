"""Coded languages, places, times and music: 033, 034 and 041-048."""

import re

from marcld.facts.record.field import Field
from marcld.facts.record.languages import cites_another_list, known_codes, language_subfields
from marcld.mapping.patterns import coded, labelled, note, qualify
from marcld.mapping.rules import handles
from marcld.mapping.sink import WORK, Sink
from marcld.text import edtf
from marcld.vocab.iris import path_segment
from marcld.vocab.namespaces import BF, EDTF, LANGUAGES, RDF, lc_vocabulary

_COMPONENTS = lc_vocabulary("resourceComponents")
_ACCOMPANYING = {"b": "sum", "d": "stx", "e": "lib", "f": "toc", "g": "amt", "t": "tav"}
_NOTED = {"h": "otx", "i": "int", "j": "sub", "k": "itr", "m": "amt", "n": "olb", "p": "cap", "q": "aud", "r": "vis"}
_EVENTS = {"0": "capture", "1": "broadcast", "2": "finding"}
_AREA = re.compile(r"(?:[a-z]{1,2}|(?:z|aw|ln|ls|nc|nw|po)[a-z]{2})(?:-[a-z]{2,3}){0,2}")
_MAP_CLASS = re.compile(r"G[0-9]{4,6}(?:\.[A-Z][0-9][0-9A-Z]*)?")
_CODE_AND_COUNT = re.compile(r"(.+?)([0-9]*)\Z", re.S)
_PERIOD = re.compile(r"([e-y])([0-9-])([e-y])([0-9-])")


@handles("041")
def languages(field: Field, sink: Sink) -> None:
    for code, text in language_subfields(field):
        if cites_another_list(field):
            if code == "a":
                language_of_another_list(sink, field, text)
            continue
        for language in known_codes([text]):
            if code == "a":
                sink.add(WORK, BF.language, LANGUAGES[language])
            elif code in _NOTED:
                node = sink.node(WORK, BF.note, f"language-{code}", BF.Note, _COMPONENTS[_NOTED[code]])
                sink.add(node, BF.language, LANGUAGES[language])
            elif code in _ACCOMPANYING:
                node = sink.node(WORK, BF.accompaniedBy, f"language-{code}", BF.Work, _COMPONENTS[_ACCOMPANYING[code]])
                sink.add(node, BF.language, LANGUAGES[language])


def language_of_another_list(sink: Sink, field: Field, code: str) -> None:
    node = sink.node(WORK, BF.language, f"language{path_segment(code)}", BF.Language)
    sink.value(node, BF.code, code)
    qualify(sink, node, field)


def map_class(area: str, subarea: str) -> str:
    """LC's class G, in which 033 and 052 code a place. Empty for what is no such number."""
    number = f"G{area}.{subarea.lstrip('.')}".rstrip(".").upper()
    return f"<http://id.loc.gov/authorities/classification/{number}>" if _MAP_CLASS.fullmatch(number) else ""


@handles("033")
def event(field: Field, sink: Sink) -> None:
    dates = [date for text in field.all("a") if (date := edtf.day(text[:8]))]
    if not dates and not field.all("bp"):
        return
    node = sink.node(WORK, BF.capture, "capture", BF.Capture)
    note(sink, node, "kind", _EVENTS.get(field.ind2, ""))
    for date in [edtf.interval(*dates)] if field.ind1 == "2" and len(dates) == 2 else dates:
        sink.value(node, BF.date, date, EDTF)
    if area := map_class(field.first("b"), field.first("c")):
        sink.add(node, BF.place, area)
    else:
        coded(sink, node, BF.place, "area", BF.Place, field.join("bc"))
    for at, place in enumerate(field.all("p")):
        labelled(sink, node, BF.place, f"place{at}", place, BF.Place)
    qualify(sink, node, field)


@handles("034")
def cartographic_data(field: Field, sink: Sink) -> None:
    if coordinates := field.join("defg"):
        node = sink.node(WORK, BF.cartographicAttributes, "cartographic", BF.Cartographic)
        sink.value(node, BF.coordinates, coordinates)
    for at, (code, ratio) in enumerate(field.subfields):
        if code in "bc":
            direction = "linear horizontal" if code == "b" else "linear vertical"
            sink.value(labelled(sink, WORK, BF.scale, f"scale{at}", direction, BF.Scale), RDF.value, ratio)


@handles("043")
def geographic_area(field: Field, sink: Sink) -> None:
    for at, (code, text) in enumerate(field.subfields):
        area = text.lower().rstrip("-")
        # Two letters with no padding, as in `ua`, are ISO's code of a country.
        if code == "a" and len(text) != 2 and _AREA.fullmatch(area):
            sink.add(WORK, BF.geographicCoverage, lc_vocabulary("geographicAreas")[area])
        elif code in "abc":
            node = sink.node(WORK, BF.geographicCoverage, f"area{at}", BF.GeographicCoverage)
            sink.value(node, RDF.value, text)
            coded(sink, node, BF.source, "source", BF.Source, "ISO 3166" if code == "c" else field.first("2"))


@handles("045")
def time_period(field: Field, sink: Sink) -> None:
    periods = []
    for match in filter(None, map(_PERIOD.fullmatch, field.all("a"))):
        # The letter is the century, from e for the first; the digit is the decade.
        first, last = (f"{ord(match[at]) - ord('e'):02}{match[at + 1].replace('-', 'X')}X" for at in (1, 3))
        periods.append(edtf.interval(first, last))
    dates = [date for text in field.all("b") if text[0] == "d" and (date := edtf.day(text[1:9]))]
    periods += [edtf.interval(*dates)] if field.ind1 == "2" and len(dates) == 2 else dates
    for period in periods:
        sink.value(WORK, BF.temporalCoverage, period, EDTF)


@handles("046")
def special_dates(field: Field, sink: Sink) -> None:
    for predicate, codes in ((BF.originDate, "kl"), (BF.validDate, "mn")):
        first, last = (edtf.day(field.first(code)) for code in codes)
        sink.value(WORK, predicate, edtf.interval(first, last) if last else first, EDTF)


@handles("047")
def musical_form(field: Field, sink: Sink) -> None:
    for at, code in enumerate(field.all("a")):
        node = sink.node(WORK, BF.genreForm, f"form{at}", BF.GenreForm)
        sink.value(node, BF.code, code)
        coded(sink, node, BF.source, "source", BF.Source, field.first("2") or "marcmuscomp")


@handles("048")
def coded_instruments(field: Field, sink: Sink) -> None:
    for at, text in enumerate(field.all("ab")):
        ensemble = sink.node(WORK, BF.ensemble, "ensemble", BF.Ensemble)
        component = sink.node(ensemble, BF.mediumComponent, f"part{at}", BF.MediumComponent)
        code, count = _CODE_AND_COUNT.findall(text)[0]
        medium = sink.node(component, BF.mediumOfPerformance, "medium", BF.MediumOfPerformance)
        sink.value(medium, BF.code, code)
        qualify(sink, medium, field)
        sink.value(component, BF["count"], count.lstrip("0"))
