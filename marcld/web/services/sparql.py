"""The SPARQL 1.1 Protocol, for queries only, and the query page."""

from starlette.requests import Request
from starlette.responses import Response

from marcld.catalog.query.ready import ready_queries, ready_query
from marcld.catalog.query.sparql import TABLE_FORMATS
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.rdf.formats import MEDIA_TYPES
from marcld.rdf.layout import prefixes_for, shortened
from marcld.web.negotiation import RDF_FORMATS, RDF_TYPES, best_type, chosen_format
from marcld.web.pages.page import Value, plain
from marcld.web.pages.record_facts import web_link
from marcld.web.services.linked_data import dataset_blocks, document
from marcld.web.services.query_worker import BUSY, ROWS_ON_PAGE, Cell, Job, QueryAnswer
from marcld.web.site import Site
from marcld.web.visit import FORM, HTML, Reply, Visit, text_reply
from marcld.web.wording import alphabetical

_RESULT_TYPES = {name: found.media_type.partition(";")[0] for name, found in TABLE_FORMATS.items()}
_OTHER_TYPES = {"application/json": "json", "application/xml": "xml", HTML: "html"}
_TABLE_TYPES = {media_type: name for name, media_type in _RESULT_TYPES.items()} | _OTHER_TYPES
_GRAPH_TYPES = RDF_TYPES | {HTML: "html"}
_QUERY, _UPDATE = "application/sparql-query", "application/sparql-update"


async def endpoint(site: Site, request: Request) -> Response:
    job = await site.visiting(request, _job)
    answer = await site.queries.run(job, request.is_disconnected) if isinstance(job, Job) else job
    response = await site.answer(request, lambda visit: _reply(visit, answer))
    if download := site.downloads.admit(response):
        return download
    return await site.answer(request, lambda visit: _reply(visit, BUSY))


def _texts(visit: Visit) -> list[str]:
    """The queries that a request holds: its body, if that is one, and its parameters."""
    posted = [visit.body.decode("utf-8-sig", "replace")] if visit.content_type == _QUERY else []
    return posted + _values(visit, "query")


def _values(visit: Visit, name: str) -> list[str]:
    return [value for key, value in visit.pairs if key == name]


def _job(visit: Visit) -> Job | QueryAnswer | None:
    """The query to run; or why it is refused; or None if there is no query."""
    is_posted, asked = visit.request.method == "POST", visit.parameter("format")
    if _values(visit, "update") or visit.content_type == _UPDATE:
        return QueryAnswer(403, say("endpoint.update"))
    if is_posted and visit.content_type not in (FORM, _QUERY):
        return QueryAnswer(415, say("endpoint.media_type", form=FORM, query=_QUERY))
    texts, name, bindings = _texts(visit), visit.parameter("ready"), {}
    if len(texts) > 1 or (is_posted and not texts and not name):
        return QueryAnswer(400, say("endpoint.one_query"))
    if name:
        try:
            ready = ready_query(name)
            values = {parameter.name: visit.parameter(parameter.name) for parameter in ready.parameters}
            if not all(values.values()):
                return None if _wants_page(visit) else QueryAnswer(400, say("endpoint.values", names=", ".join(values)))
            bindings = ready.bindings(visit.snapshot, values)
        except UsageError as error:
            return QueryAnswer(400, str(error))
    elif not texts:
        return None
    return Job(
        visit.language,
        str(visit.snapshot.graph_path),
        visit.base,
        "".join(texts),
        name,
        bindings,
        # Some clients send an empty graph name, and rdflib its own name for the default graph.
        [iri for iri in _values(visit, "default-graph-uri") if iri not in ("", "urn:x-rdflib:default")],
        list(filter(None, _values(visit, "named-graph-uri"))),
        chosen_format(asked, visit.accept, _TABLE_TYPES),
        chosen_format(asked, visit.accept, _GRAPH_TYPES),
    )


def _wants_page(visit: Visit) -> bool:
    asked = visit.parameter("format")
    return asked == "html" if asked else best_type(visit.accept, [*_TABLE_TYPES, *RDF_TYPES]) == HTML


def _reply(visit: Visit, answer: QueryAnswer | None) -> Reply:
    if not answer:
        chosen = chosen_format(visit.parameter("format"), visit.accept, {HTML: "html"} | RDF_TYPES)
        if chosen == "html":
            return _page(visit, None, "")
        if chosen:
            return document(visit, chosen, dataset_blocks(visit))
        return text_reply(say("endpoint.one_query"), 400)
    if answer.status == 200:
        if answer.format == "html":
            return _page(visit, answer, "")
        return Reply(answer.body, (_RESULT_TYPES | MEDIA_TYPES)[answer.format])
    reply = _page(visit, None, str(answer.refusal)) if _wants_page(visit) else text_reply(str(answer.refusal))
    return reply._replace(status=answer.status, headers={"Retry-After": "10"} if answer.status == 503 else {})


def _shown(visit: Visit, cell: Cell, prefixes: dict[str, str]) -> Value:
    text, is_iri = cell
    if not is_iri:
        return plain(text)
    short = shortened(text, prefixes)
    # A query can make up any IRI, and a path that starts with a slash would lead to another host.
    is_own = text.startswith(visit.base) and text[len(visit.base) :][:1].isalpha()
    link = plain(text, visit.url(text[len(visit.base) :])) if is_own else web_link(text)
    return link if short == text else plain(short, link.address)


def _page(visit: Visit, answer: QueryAnswer | None, error: str) -> Reply:
    ready, prefixes = ready_queries().get(visit.parameter("ready")), prefixes_for(visit.base)
    rows = [[_shown(visit, cell, prefixes) for cell in row] for row in answer.rows[:ROWS_ON_PAGE]] if answer else []
    return visit.page(
        "sparql.html",
        text=ready.text if ready else "".join(_texts(visit)[:1]),
        ready=ready,
        queries=sorted(ready_queries().values(), key=lambda query: alphabetical(query.title)),
        prefixes=prefixes,
        answer=answer,
        rows=rows,
        downloads=RDF_FORMATS if answer and answer.is_graph else TABLE_FORMATS,
        error=error,
    )
