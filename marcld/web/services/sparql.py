"""The SPARQL 1.1 Protocol, for queries only."""

from collections.abc import Mapping

from starlette.requests import Request
from starlette.responses import Response

from marcld.catalog.query.ready import FilledQuery, ready_query
from marcld.catalog.query.sparql import TABLE_FORMATS
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.rdf.formats import MEDIA_TYPES
from marcld.web.negotiation import RDF_TYPES, best_type, chosen_format
from marcld.web.services.linked_data import dataset_blocks, document
from marcld.web.services.query_page import Inquiry, attachment, query_page
from marcld.web.services.query_worker import BUSY, SPREADSHEET, Job, QueryAnswer
from marcld.web.site import Site
from marcld.web.visit import FORM, HTML, Reply, Visit, text_reply

_RESULT_TYPES = {name: found.media_type.partition(";")[0] for name, found in TABLE_FORMATS.items()}
_OTHER_TYPES = {"application/json": "json", "application/xml": "xml", HTML: "html"}
_TABLE_TYPES = {media_type: name for name, media_type in _RESULT_TYPES.items()} | _OTHER_TYPES
_GRAPH_TYPES = RDF_TYPES | {HTML: "html"}
_QUERY, _UPDATE = "application/sparql-query", "application/sparql-update"


async def endpoint(site: Site, request: Request) -> Response:
    asked, job = await site.visiting(request, _read)
    answer = await site.queries.run(job, request.is_disconnected) if isinstance(job, Job) else job
    largest = site.queries.limits.result_bytes
    response = await site.answer(request, lambda visit: _reply(visit, asked, answer, largest))
    if download := site.downloads.admit(response):
        return download
    return await site.answer(request, lambda visit: _reply(visit, asked, BUSY, largest))


def _texts(visit: Visit) -> list[str]:
    """The queries that a request holds: its body, if that is one, and its parameters."""
    posted = [visit.body.decode("utf-8-sig", "replace")] if visit.content_type == _QUERY else []
    return posted + _values(visit, "query")


def _values(visit: Visit, name: str) -> list[str]:
    return [value for key, value in visit.pairs if key == name]


def _read(visit: Visit) -> tuple[Inquiry, Job | QueryAnswer | None]:
    """What was asked; and the query to run, or why it is refused, or None if there is no query."""
    is_posted, texts, name = visit.request.method == "POST", _texts(visit), visit.parameter("ready")
    asked = Inquiry(FilledQuery("".join(texts[:1])))
    if _values(visit, "update") or visit.content_type == _UPDATE:
        return asked, QueryAnswer(403, say("endpoint.update"))
    if is_posted and visit.content_type not in (FORM, _QUERY):
        return asked, QueryAnswer(415, say("endpoint.media_type", form=FORM, query=_QUERY))
    if len(texts) > 1 or (is_posted and not texts and not name):
        return asked, QueryAnswer(400, say("endpoint.one_query"))
    if name:
        return _read_ready(visit, name)
    return asked, _job(visit, texts[0]) if texts else None


def _read_ready(visit: Visit, name: str) -> tuple[Inquiry, Job | QueryAnswer | None]:
    asked = Inquiry(FilledQuery(""))
    try:
        ready = ready_query(name)
        asked = asked._replace(ready=ready)
        values = {one.name: visit.parameter(one.name) for one in ready.parameters}
        if missing := [one.name for one in ready.parameters if not (one.is_optional or values[one.name])]:
            refusal = QueryAnswer(400, say("endpoint.values", names=", ".join(missing)))
            return asked, None if _wants_page(visit) else refusal
        question = ready.question(visit.snapshot, values)
    except UsageError as error:
        return asked._replace(failure=error), QueryAnswer(400, str(error))
    return Inquiry(question, ready), _job(visit, question.text)


def _job(visit: Visit, text: str) -> Job:
    table_format = _format(visit, _TABLE_TYPES)
    # A program gets the W3C's CSV, and a person a file for a spreadsheet.
    is_for_person = visit.parameter("download") or best_type(visit.accept, ("text/csv", HTML)) == HTML
    return Job(
        visit.language,
        str(visit.snapshot.graph_path),
        visit.base,
        text,
        # Some clients send an empty graph name, and rdflib its own name for the default graph.
        [iri for iri in _values(visit, "default-graph-uri") if iri not in ("", "urn:x-rdflib:default")],
        list(filter(None, _values(visit, "named-graph-uri"))),
        SPREADSHEET if table_format == "csv" and is_for_person else table_format,
        _format(visit, _GRAPH_TYPES),
    )


def _format(visit: Visit, formats: Mapping[str, str]) -> str:
    """The first `format` that is one of these. SPARQLWrapper sends other servers' names, and means its `Accept`."""
    names = [formats.get(name, name) for name in _values(visit, "format") if name]
    known = [name for name in names if name in formats.values()]
    if names and not known and "*/*" in (visit.accept or "*/*") and not visit.parameter("output"):
        return ""
    return chosen_format("".join(known[:1]), visit.accept, formats)


def _wants_page(visit: Visit) -> bool:
    asked = visit.parameter("format")
    if asked and not visit.parameter("download"):
        return asked == "html"
    return best_type(visit.accept, [*_TABLE_TYPES, *RDF_TYPES]) == HTML


def _reply(visit: Visit, asked: Inquiry, answer: QueryAnswer | None, largest: int) -> Reply:
    if not answer:
        chosen = chosen_format(visit.parameter("format"), visit.accept, {HTML: "html"} | RDF_TYPES)
        if chosen == "html":
            return query_page(visit, asked, None, largest)
        if chosen:
            return document(visit, chosen, dataset_blocks(visit))
        return text_reply(say("endpoint.one_query"), 400)
    if answer.status == 200:
        if answer.format == "html":
            return query_page(visit, asked, answer, largest)
        name = "csv" if answer.format == SPREADSHEET else answer.format
        is_saved = visit.parameter("download") or answer.format == SPREADSHEET
        headers = {"Content-Disposition": attachment(asked, name)} if is_saved else {}
        return Reply(answer.body, (_RESULT_TYPES | MEDIA_TYPES)[name], headers=headers)
    reply = query_page(visit, asked, answer, largest) if _wants_page(visit) else text_reply(str(answer.refusal))
    return reply._replace(status=answer.status, headers={"Retry-After": "10"} if answer.status == 503 else {})
