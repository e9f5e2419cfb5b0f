"""Fetches MARC records by OAI-PMH 2.0, and writes them as one ListRecords reply, which `reading` understands."""

import html
import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import Any, BinaryIO, NamedTuple
from urllib.parse import urlsplit
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from marcld.client import HttpClient, ServiceError, require_success
from marcld.client.failures import web_address
from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import UsageError
from marcld.records.formats import marcxml
from marcld.records.spool import Harvested, Spool

_OAI, _MARCXML = "http://www.openarchives.org/OAI/2.0/", "http://www.loc.gov/MARC21/slim"
_PAGE_BYTES = 256 * limits.MEGABYTE
_SECONDS, _DAYS = "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d"
# A record can be stamped a little before it can be harvested.
_OVERLAP = timedelta(minutes=10)
_RESTARTS = 2
_MOST_PAGES_OF_NOTHING_NEW = 1000

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_HEADER = re.compile(rb"<%bheader\b([^<>]*)>(.{0,100000}?)</%bheader" % (_PREFIX, _PREFIX), re.S)
_CLOSING = re.compile(rb"</%brecord\s*>" % _PREFIX)
_AUTHORITY_LEADER = re.compile(rb"<%bleader\b[^<>]*>[^<]{6}z" % _PREFIX)
_BARE_NUMBER = re.compile(rb"(<%bidentifier>[^<]*?)(?:authority:)?(?<=:)([0-9]+\s*<)" % _PREFIX)
_NAMES_AUTHORITIES = re.compile("(?<![a-z])authorit(?:y|ies)(?![a-z])", re.I)


@dataclass(frozen=True)
class HarvestScope:
    """Which records of which repository a harvest asks for."""

    url: str
    # Empty: the repository's own name for MARCXML.
    prefix: str = ""
    sets: tuple[str, ...] = ()
    since: str = ""
    until: str = ""

    def __post_init__(self) -> None:
        if re.search("(?:^|&)verb=", web_address(self.url, "harvest.bad_address").query):
            raise UsageError(say("harvest.address_with_verb"))
        if self.since and self.until and moment(self.since) > moment(self.until, is_end=True):
            raise UsageError(say("harvest.dates_reversed"))
        for date in filter(None, (self.since, self.until)):
            moment(date)

    @property
    def address(self) -> str:
        """The URL without any login."""
        parts = urlsplit(self.url)
        return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()

    @property
    def key(self) -> str:
        """The name that harvests share if they continue each other."""
        return " ".join([self.address, self.prefix, *sorted(set(self.sets))])

    @property
    def names_authorities(self) -> bool:
        """Whether the address, the prefix or each of the sets says that its records are authorities."""
        is_named = _NAMES_AUTHORITIES.search
        return bool(is_named(f"{urlsplit(self.url).path} {self.prefix}") or all(map(is_named, self.sets or ("",))))


class Harvest(NamedTuple):
    """What a harvest brought."""

    records: int
    deletions: int
    # Where the next harvest should start, by the repository's own clock.
    resume_from: str
    reports_deletions: bool
    # Whether this list has only ever had authority records. None until it has had a record.
    is_of_authorities: bool | None = None


class _OaiReply(NamedTuple):
    # All but the records, which are cut out unparsed so that a damaged one does not cost the page.
    envelope: Any
    records: list[bytes]
    error: str


def moment(text: str, *, is_end: bool = False) -> datetime:
    try:
        found = datetime.fromisoformat(text)
        found = found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise UsageError(say("harvest.bad_date", text=text)) from None
    return found.replace(hour=23, minute=59, second=59) if is_end and len(text) <= 10 else found


def harvest(
    scope: HarvestScope,
    stream: BinaryIO,
    client: HttpClient,
    progress: Callable[[str, int, int], None] = lambda *_: None,
    is_of_authorities: bool | None = None,
) -> Harvest:
    """Writes the records once every list is complete. `is_of_authorities` is what the last harvest found."""
    repository = _Repository(client, scope.address)
    identity = repository.ask(verb="Identify").envelope
    try:
        started = moment(_text(identity, "responseDate"))
        resume_from = (started - _OVERLAP).strftime(_SECONDS)
    except (UsageError, OverflowError):
        raise ServiceError(say("harvest.undated", address=scope.address)) from None
    granularity = _SECONDS if "hh" in _text(identity, "granularity") else _DAYS
    arguments = {"metadataPrefix": scope.prefix or repository.marc_prefix()}
    if scope.since:
        arguments["from"] = moment(scope.since).strftime(granularity)
    if scope.until:
        arguments["until"] = moment(scope.until, is_end=True).strftime(granularity)
    with closing(Spool()) as kept:
        count = 0
        for name in scope.sets or ("",):
            for rows in repository.pages(arguments | ({"set": name} if name else {})):
                kept.add(rows)
                count += len(rows)
                progress(say("harvest.progress"), count, 0)
        declared = "".join(f" xmlns:{name}={quoteattr(iri)}" for name, iri in sorted(repository.namespaces.items()))
        stream.write(
            f'<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="{_OAI}"{declared}>\n'
            f"<responseDate>{started.strftime(_SECONDS)}</responseDate>\n"
            f"<request>{escape(scope.address)}</request>\n<ListRecords>\n".encode()
        )
        if is_of_authorities is not False and any(not record.is_deleted for record in kept):
            is_of_authorities = all(record.is_deleted or _AUTHORITY_LEADER.search(record.xml) for record in kept)
        is_marked = scope.names_authorities if is_of_authorities is None else is_of_authorities
        written = deleted = 0
        for record in kept:
            stream.write((_as_authority(record.xml) if is_marked else record.xml) + b"\n")
            if record.is_deleted:
                deleted += 1
            else:
                written += 1
        stream.write(b"</ListRecords>\n</OAI-PMH>\n")
    reports_deletions = _text(identity, "deletedRecord") != "no"
    return Harvest(written, deleted, resume_from, reports_deletions, is_of_authorities)


def _as_authority(record: bytes) -> bytes:
    """Puts the kind in an identifier that ends in a bare number, or its deletion would be that of a book."""
    return _BARE_NUMBER.sub(rb"\1authority:\2", record, count=1)


class _Repository:
    def __init__(self, client: HttpClient, address: str) -> None:
        self._client, self._address = client, address
        # The prefixes that records may use without declaring them.
        self.namespaces: dict[str, str] = {}

    def ask(self, *tolerated: str, **arguments: str) -> _OaiReply:
        response = self._client.request("GET", params=arguments, limit=_PAGE_BYTES)
        envelope, records = _split(response.content)
        # Some repositories send OAI-PMH errors with status 422, so the body is read first.
        error = None if envelope is None else envelope.find("{*}error")
        if error is None:
            require_success(response)
            if envelope is None or envelope.find(f"{{*}}{arguments['verb']}") is None:
                raise ServiceError(say("harvest.not_oai", verb=arguments["verb"], address=self._address))
        elif error.get("code") not in tolerated:
            words = " ".join((error.text or "").split())[:200].rstrip(".")
            key = "harvest.refused_with_words" if words else "harvest.refused"
            raise ServiceError(say(key, address=self._address, code=error.get("code"), words=words))
        for element in (envelope, *envelope.iterchildren("{*}ListRecords")):
            self.namespaces |= {name: iri for name, iri in element.nsmap.items() if name}
        return _OaiReply(envelope, records, "" if error is None else error.get("code"))

    def marc_prefix(self) -> str:
        formats = self.ask(verb="ListMetadataFormats").envelope.iter("{*}metadataFormat")
        offered = {_text(found, "metadataPrefix"): _text(found, "metadataNamespace") for found in formats}
        fitting = [name for name, namespace in offered.items() if namespace.rstrip("/") == _MARCXML]
        fitting = fitting or [name for name in offered if name.lower() in ("marc21", "marcxml", "oai_marc")]
        if not fitting:
            raise ServiceError(say("harvest.no_marcxml", offered=", ".join(offered), address=self._address))
        return min(fitting, key=lambda name: (name != "marc21", name != "marcxml"))

    def pages(self, arguments: dict[str, str]) -> Iterator[list[Harvested]]:
        for _ in range(1 + _RESTARTS):
            reply = self.ask("noRecordsMatch", verb="ListRecords", **arguments)
            tokens: set[str] = set()
            idle, before = 0, list[bytes]()
            while reply.error != "badResumptionToken":
                yield [self._harvested(record) for record in reply.records]
                token = _text(reply.envelope, "resumptionToken")
                if not token:
                    return
                idle = idle + 1 if reply.records in ([], before) else 0
                if token in tokens or idle > _MOST_PAGES_OF_NOTHING_NEW:
                    raise ServiceError(say("harvest.endless", address=self._address))
                tokens.add(token)
                before = reply.records
                reply = self.ask("noRecordsMatch", "badResumptionToken", verb="ListRecords", resumptionToken=token)
        raise ServiceError(say("harvest.token_refused", tries=1 + _RESTARTS, address=self._address))

    def _harvested(self, record: bytes) -> Harvested:
        header = _HEADER.search(record)
        if not header or not (identifier := _header_text(header[2], b"identifier")):
            raise ServiceError(say("harvest.no_identifier", address=self._address))
        if is_deleted := b"deleted" in header[1]:
            record = record.replace(b"'deleted'", b'"deleted"', 1)
        return Harvested(identifier, _header_text(header[2], b"datestamp"), is_deleted, record)


def _split(page: bytes) -> tuple[Any, list[bytes]]:
    """A page's envelope and records. The envelope is None unless the page is a whole OAI-PMH document."""
    starts = list(marcxml.boundaries(page))
    pieces = [page[start:end] for start, end in pairwise([*starts, len(page)])]
    ends = [max((found.end() for found in _CLOSING.finditer(piece)), default=0) for piece in pieces]
    rest = b"".join([piece[end:] for piece, end in zip(pieces, ends, strict=True)])
    try:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        root = etree.fromstring((page[: starts[0]] + rest if starts else page).lstrip(), parser)
        records = [piece[:end] for piece, end in zip(pieces, ends, strict=True)]
        if (encoding := marcxml.declared_encoding(page).lower()) not in ("", "utf-8", "utf8"):
            records = [record.decode(encoding, "replace").encode() for record in records]
    except (etree.XMLSyntaxError, LookupError):
        return None, []
    return (root, records) if root.tag.endswith("OAI-PMH") else (None, [])


def _text(element: Any, name: str) -> str:
    return str(element.findtext(f".//{{*}}{name}") or "").strip()


def _header_text(header: bytes, name: bytes) -> str:
    found = re.search(rb"<%b%b>([^<]*)" % (_PREFIX, name), header)
    return html.unescape(found[1].decode(errors="replace")).strip() if found else ""
