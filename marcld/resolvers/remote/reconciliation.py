"""Any service that speaks the Reconciliation API, 0.1 or 0.2. Its scores have no scale, and decide no match."""

import json
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any
from urllib.parse import quote

from marcld.client import HttpClient
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.resolvers.interface import Candidate, Heading, HeadingKind, ListCutOff
from marcld.resolvers.remote.searching import KINDS, WorldwideService, listed

_LIFE = re.compile(r"(?:^|\()([0-9]{4}) ?[-–] ?([0-9]{4})?(?=\)|\||$)")
_HITS = 20


class ReconciliationService(WorldwideService):
    def __init__(self, client: HttpClient) -> None:
        super().__init__(client)
        if not self.client.url:
            raise UsageError(say("resolver.needs_address"))

    @cached_property
    def _template(self) -> str:
        """Turns an ID into a URI. An `identifierSpace` is a prefix at some services, and a page about IDs at others."""
        manifest = self.client.get_json()
        space = manifest["identifierSpace"]
        return str(space + "{{id}}" if space.endswith(("/", "#")) else manifest.get("view", {}).get("url", ""))

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        template = self._template
        query = {"query": heading.label if heading.creator else heading.name, "limit": _HITS}
        reply = self.client.post_json(form={"queries": json.dumps({"q0": query})})
        hits = reply["q0"]["result"]
        for hit in hits:
            kind, life = _kind(hit), _LIFE.search(hit.get("description") or "")
            years = [year and int(year) for year in life.groups()] if life else [None, None]
            yield Candidate(
                iri=hit["id"] if "://" in hit["id"] else template.replace("{{id}}", quote(hit["id"], "/:")),
                label=hit["name"],
                kind=kind,
                born=years[0] or None,
                died=years[1] or None,
                doubt="" if kind else say("match-doubt.no_kind"),
            )
        # Most services fill the list with ever weaker hits. It is too short only if the last is as good as the first.
        if len(hits) >= _HITS and hits[-1].get("score") == hits[0].get("score"):
            raise ListCutOff


def _kind(hit: Any) -> HeadingKind | None:
    named = [one if isinstance(one, str) else f"{one['id']} {one.get('name')}" for one in listed(hit.get("type"))]
    words, patterns = " ".join(named).lower(), KINDS["reconciliation"]
    return next((HeadingKind(kind) for kind, pattern in patterns.items() if re.search(pattern, words)), None)
