"""Opens the resolvers that the user named, and keeps a resolver's failure from passing for "no match"."""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from marcld.client import HttpClient, ServiceError
from marcld.messages import say
from marcld.model.config import Config, Service
from marcld.model.errors import MarcldError, UsageError
from marcld.model.keys import public_key
from marcld.resolvers.interface import Candidate, Heading, HeadingKind, ListCutOff, Resolver, ResolverUnavailable
from marcld.resolvers.remote.searching import Hits
from marcld.text.years import year_of_date
from marcld.vocab.authority_uris import is_uri, read_identifier

GROUP = "marcld.resolvers"
_GENERIC = "reconciliation"
_FAILURES_IN_A_ROW = 5


@dataclass
class Source:
    """A resolver in use. One with a client is a plugin, whose answers are checked."""

    name: str
    resolver: Resolver
    client: HttpClient | None = None
    failures: int = 0
    last_failure: str = ""
    _failures_in_a_row: int = 0

    @property
    def is_worldwide(self) -> bool:
        return bool(getattr(self.resolver, "is_worldwide", False))

    def ask(self, heading: Heading) -> Hits:
        if not self.client:
            return Hits(list(self.resolver.candidates(heading)))
        if self._failures_in_a_row >= _FAILURES_IN_A_ROW:
            self.failures += 1
            raise ResolverUnavailable(say("resolver.not_asked", cause=self.last_failure))
        try:
            with self.client.forgetting_on_error():
                offer = self._checked_offer(heading)
        except ServiceError as error:
            raise self._failure(str(error), error.is_refusal) from None
        except MarcldError:
            raise
        except Exception as error:
            # A reply of the wrong shape fails at whichever line of the resolver meets it first.
            cause = f"{type(error).__name__}: {error}"[:200]
            raise self._failure(say("resolver.malformed", cause=cause), False) from None
        self._failures_in_a_row = 0
        return offer

    def _checked_offer(self, heading: Heading) -> Hits:
        found = []
        try:
            for candidate in self.resolver.candidates(heading):
                found.append(_checked(candidate))
        except ListCutOff:
            return Hits(found, is_cut_off=True)
        return Hits(found)

    def _failure(self, message: str, is_refusal: bool) -> ResolverUnavailable:
        self.failures += 1
        self._failures_in_a_row += _FAILURES_IN_A_ROW if is_refusal else 1
        self.last_failure = _text(message)
        return ResolverUnavailable(self.last_failure)


@contextmanager
def named_source(name: str, config: Config, cache: Path) -> Iterator[Source]:
    """The source that a name stands for: a plugin, or a reconciliation service by its address or configured name."""
    installed = entry_points(group=GROUP)
    plugins = {_plain(entry.name): entry for entry in installed}
    if name.startswith(("http://", "https://")):
        service, entry = Service(_host(name), name), plugins.get(_GENERIC)
    else:
        service = next((found for found in config.services if found.name == _plain(name)), Service(_plain(name)))
        entry = plugins.get(service.name) or (plugins.get(_GENERIC) if service.url else None)
    if not entry:
        raise UsageError(say("resolver.unknown", name=name, installed=", ".join(sorted(installed.names))))
    try:
        factory = entry.load()
    except Exception as error:
        raise UsageError(say("resolver.broken", name=name, place=entry.value, cause=error)) from None
    pace = service.seconds_between_requests
    with HttpClient(
        service.url or getattr(factory, "url", ""),
        contact=config.contact,
        seconds_between_requests=getattr(factory, "seconds_between_requests", 1) if pace is None else pace,
        cache=cache / f"{entry.name}-{public_key(service.url)[:8]}.sqlite",
    ) as client:
        yield Source(service.name, factory(client), client)


def _plain(name: str) -> str:
    return name.lower().replace("-", "_")


def _host(address: str) -> str:
    try:
        return urlsplit(address).netloc.rpartition("@")[2].lower()
    except ValueError:
        raise UsageError(say("resolver.no_address", address=address)) from None


def _checked(found: Candidate) -> Candidate:
    iri = read_identifier(found.iri)
    if not iri or not is_uri(iri):
        raise ValueError(say("resolver.no_uri", text=found.iri))
    return Candidate(
        iri,
        _text(found.label),
        found.kind and HeadingKind(found.kind),
        _texts(found.variants),
        _year(found.born),
        _year(found.died),
        tuple(dict.fromkeys(filter(None, map(read_identifier, _texts(found.same_as))))),
        _texts(found.titles),
        _text(found.doubt),
    )


def _text(text: str) -> str:
    """JSON can carry half of a surrogate pair, which no file can."""
    return " ".join(unicodedata.normalize("NFC", text).encode(errors="replace").decode().split())[:2000]


def _texts(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(_text, [texts] if isinstance(texts, str) else texts))))


def _year(year: Any) -> int | None:
    """A plugin may pass on a date as its service wrote it."""
    return year or None if isinstance(year, int) else year_of_date(str(year))
