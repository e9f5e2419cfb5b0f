"""The query page: the ready queries' forms, the editor, and the first rows of an answer."""

import re
from typing import NamedTuple
from urllib.parse import quote

from marcld.catalog.query.lookup import SeveralFit
from marcld.catalog.query.ready import FilledQuery, Parameter, ReadyQuery, ready_queries
from marcld.catalog.query.sparql import TABLE_FORMATS
from marcld.graph.triples.hubs import expression_label
from marcld.messages import say, texts
from marcld.model.errors import UsageError
from marcld.model.limits import MEGABYTE
from marcld.rdf.layout import prefixes_for, shortened
from marcld.store import works
from marcld.text.alphabet import alphabetical
from marcld.web.negotiation import RDF_FORMATS
from marcld.web.pages.page import Value, plain
from marcld.web.pages.record_facts import web_link
from marcld.web.services.query_worker import ROWS_ON_PAGE, Cell, QueryAnswer
from marcld.web.visit import Reply, Visit
from marcld.web.wording import capitalised

_LONGEST_FILE_NAME = 80
_SUFFIXES = {"rdfxml": "rdf"}


class Inquiry(NamedTuple):
    """What a request asks. The question of a ready query has no text until its values are known."""

    question: FilledQuery
    ready: ReadyQuery | None = None
    failure: UsageError | None = None


Rows = tuple[tuple[Cell, ...], ...]


def query_page(visit: Visit, asked: Inquiry, answer: QueryAnswer | None, largest_bytes: int) -> Reply:
    question, ready, failure = asked
    table = answer if answer and answer.status == 200 else None
    headings, rows = _table(visit, table, is_ready=bool(ready)) if table else ([], [])
    return visit.page(
        "sparql.html",
        say=say,
        text=question.standard_text(visit.base) if ready and question.text else question.text,
        ready=ready,
        fields=[(one, _label(visit, one)) for one in ready.parameters] if ready else [],
        meanings={name: meaning for name, meaning in question.meanings.items() if meaning.path},
        several=failure if isinstance(failure, SeveralFit) else None,
        queries=sorted(ready_queries().values(), key=lambda query: alphabetical(query.title)),
        prefixes=prefixes_for(visit.base),
        answer=table,
        headings=headings,
        rows=rows,
        downloads=RDF_FORMATS if table and table.is_graph else sorted(TABLE_FORMATS, key=lambda name: name != "csv"),
        size=f"{largest_bytes / MEGABYTE:g}",
        error=str(answer.refusal) if answer else "",
        error_line=answer.line if answer else 0,
    )


def attachment(asked: Inquiry, format_name: str) -> str:
    """The header that names a download after its query and values: `editions-Лісова-пісня.csv`."""
    stem, suffix = asked.ready.name if asked.ready else "query", _SUFFIXES.get(format_name, format_name)
    values = (meaning.label or meaning.term.value for meaning in asked.question.meanings.values())
    name = "-".join([stem, *re.findall(r"\w+", " ".join(values))])[:_LONGEST_FILE_NAME].rstrip("-")
    return f"attachment; filename=\"{stem}.{suffix}\"; filename*=UTF-8''{quote(name)}.{suffix}"


def _label(visit: Visit, parameter: Parameter) -> str:
    own = texts(visit.language).get(f"query-value.{parameter.name}")
    return str(own or visit.words[f"parameter-{parameter.kind}"])


def _table(visit: Visit, answer: QueryAnswer, *, is_ready: bool) -> tuple[list[str], list[list[Value]]]:
    """The headings and the rows. A user's own variables stay as they are, and so do their empty columns."""
    rows, prefixes = answer.rows[:ROWS_ON_PAGE], prefixes_for(visit.base)
    columns = dict(enumerate(answer.columns))
    if is_ready:
        columns = {at: name for at, name in columns.items() if any(row[at][0] for row in rows)}
        rows = _with_own_headings(visit, answer.columns, rows)
    if is_ready or answer.is_graph or answer.is_boolean:
        columns = {at: say(f"query-column.{name}") for at, name in columns.items()}
    return list(columns.values()), [[_shown(visit, row[at], prefixes) for at in columns] for row in rows]


def _with_own_headings(visit: Visit, columns: tuple[str, ...], rows: Rows) -> Rows:
    """Names the language of each row's expression as the page does."""
    at = next((columns.index(name) for name in ("expressionLabel", "label") if name in columns), None)
    if at is None or "expression" not in columns:
        return rows
    keys = [row[columns.index("expression")][0].rpartition("/")[2] for row in rows]
    found = works.hubs(visit.store, list(filter(None, {works.work_of_hub(visit.store, key) for key in set(keys)})))
    words = visit.words
    contents = {name.removeprefix("content-"): text for name, text in words.items() if name.startswith("content-")}
    headings = {
        one.key: expression_label(one, work, lambda code: capitalised(words.languages((code,))), contents)
        for work in found.values()
        for one in work.expressions
    }
    return tuple(
        (*row[:at], (headings.get(key, row[at][0]), False), *row[at + 1 :]) for key, row in zip(keys, rows, strict=True)
    )


def _shown(visit: Visit, cell: Cell, prefixes: dict[str, str]) -> Value:
    text, is_iri = cell
    if not is_iri:
        return plain(text)
    short = shortened(text, prefixes)
    # A query can make up any IRI, and a path that starts with a slash would lead to another host.
    is_own = text.startswith(visit.base) and text[len(visit.base) :][:1].isalpha()
    link = plain(text, visit.url(text[len(visit.base) :])) if is_own else web_link(text)
    return link if short == text else plain(short, link.address)
