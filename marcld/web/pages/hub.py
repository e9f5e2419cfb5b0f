"""The pages of a work and of its expressions."""

from marcld.catalog.search import listings
from marcld.facts.works.relations import RELATED
from marcld.graph.works.hubs import Expression, Work
from marcld.model.facts import Label, unpack_as
from marcld.text.folding import loose
from marcld.vocab.namespaces import BF
from marcld.vocab.relations import RELATIONS
from marcld.vocab.relationships import inverse_of
from marcld.web.description import local_name
from marcld.web.lists import cards_at, length, link_to, listed, paged, section_of
from marcld.web.pages import schema_org
from marcld.web.pages.entity import identifier_values
from marcld.web.pages.page import Page, Section, Value, Version, plain
from marcld.web.rendering import own_script_first
from marcld.web.visit import Visit
from marcld.web.wording import alphabetical, capitalised

_VERSIONS_ON_PAGE, _EDITIONS_SHOWN, _MOST_RELATED = 30, 5, 40
# Parts and members of a series are many, and have their own lists.
_EDGES = """
    SELECT DISTINCT relation, other.work FROM placement AS own JOIN edge ON {} = own.member
    JOIN placement AS other ON other.member = {} WHERE own.work = ? AND other.work != own.work
    AND relation NOT IN ({}, '777') LIMIT ?
"""
_OUTGOING, _INCOMING = _EDGES.format("source", "target", "'774'"), _EDGES.format("target", "source", "'773', '760'")


def hub_page(visit: Visit, key: str, work_key: str) -> Page:
    work = unpack_as(Work, visit.store.value("SELECT data FROM hub WHERE key = ?", work_key))
    expressions = [Expression._make(found) for found in work.expressions]
    if key == work_key:
        return _work_page(visit, f"hub/{key}", work, expressions)
    return _expression_page(visit, next(found for found in expressions if found.key == key), work, f"hub/{work_key}")


def _links(visit: Visit, paths: list[str]) -> list[Value]:
    cards = cards_at(visit.store, filter(None, paths))
    return [link_to(visit, cards[path], cards[path].creator) for path in paths if path in cards]


def _work_page(visit: Visit, path: str, work: Work, expressions: list[Expression]) -> Page:
    words = visit.words
    page = Page(path, "series" if work.is_series else "work", own_script_first(work.titles or [("[untitled]", "")]))
    page.add(words["creator"], _links(visit, [work.creator]))
    if work.original_language:
        page.add(words["original-language"], [plain(words.languages((work.original_language,)))])
    page.add(words["other-titles"], [plain(text) for code, text in work.details if code == "variant"])
    _add_related(visit, page)
    page.add(words["identifiers"], identifier_values(visit, work.identifiers + work.things))
    # The original first; then by language, as the reader's own language names them.
    expressions.sort(
        key=lambda found: (
            found.languages != (work.original_language,),
            not found.languages,
            alphabetical(words.languages(found.languages)),
        )
    )
    page.version_list = paged(visit, "expressions", words["expressions"], len(expressions), _VERSIONS_ON_PAGE)
    page.versions = [_version(visit, found, work) for found in expressions[page.version_list.span]]
    editions = [item.card.path for version in page.versions for item in version.editions.items]
    if host := next((found for found in editions if length(visit, listings.PARTS, found)), ""):
        page.add_section(section_of(visit, "parts", listings.PARTS, host, is_ordered=True))
    page.add_section(section_of(visit, "in-series", listings.SERIES, path, is_ordered=True))
    page.add_section(section_of(visit, "named-in", listings.MENTIONS, path))
    page.add_section(section_of(visit, "about", listings.ABOUT, path))
    page.add_section(section_of(visit, "narrower", listings.NARROWER, path))
    page.schema = schema_org.of_work(visit, page, work)
    return page


def _version(visit: Visit, expression: Expression, work: Work) -> Version:
    words, path = visit.words, f"hub/{expression.key}"
    items = listed(visit.store, listings.EDITIONS, path, _EDITIONS_SHOWN)
    editions = Section("editions", "", items, length(visit, listings.EDITIONS, path), rest=visit.url(path))
    notes = [words["original"]] * (expression.languages == (work.original_language,) and not expression.translators)
    if expression.translators:
        notes.append(f"{words['translated-by']}: {'; '.join(label for _, label in expression.translators)}")
    if f"content-{expression.content}" in words:
        notes.append(words[f"content-{expression.content}"])
    language = capitalised(words.languages(expression.languages)) or words["no-language"]
    return Version(path, language, Value(_titles(expression, work), visit.url(path), " · ".join(notes)), editions)


def _titles(expression: Expression, work: Work) -> tuple[Label, ...]:
    """The work knows its title in each script, and an expression only in one."""
    if expression.title[0] and loose(expression.title[0]) not in [loose(text) for text, _ in work.titles]:
        return (expression.title,)
    return own_script_first(work.titles or [("[untitled]", "")])


def _add_related(visit: Visit, page: Page) -> None:
    key, related = page.path.removeprefix("hub/"), []
    for query, is_outgoing in ((_OUTGOING, True), (_INCOMING, False)):
        for relation, other in visit.store.execute(query, (key, _MOST_RELATED)):
            if relation in RELATIONS:
                meaning = RELATIONS[relation]
                properties = () if meaning.joins_instances else meaning.properties if is_outgoing else meaning.inverses
                related += [(local_name(found), f"hub/{other}") for found in properties[-1:]]
            elif relation != RELATED:
                name = relation if is_outgoing else inverse_of(relation)
                related.append((name or local_name(BF.relatedTo), f"hub/{other}"))
            else:
                related.append((local_name(BF.relatedTo), f"hub/{other}"))
    cards = cards_at(visit.store, [path for _, path in related])
    for name, path in sorted(related, key=lambda found: (found[0], cards[found[1]].label)):
        page.add(visit.words.relationship(name), [link_to(visit, cards[path], cards[path].creator)])


def _expression_page(visit: Visit, expression: Expression, work: Work, work_path: str) -> Page:
    words, version = visit.words, _version(visit, expression, work)
    is_foreign = work.original_language and expression.languages and work.original_language not in expression.languages
    page = Page(
        version.path, "translation-kind" if is_foreign or expression.translators else "expression", version.titles
    )
    page.add(words["work"], [value._replace(note="") for value in _links(visit, [work_path])])
    page.add(words["creator"], _links(visit, [work.creator]))
    page.add(words["language"], [plain(words.languages(expression.languages, 30))])
    page.add(words["translated-by"], _links(visit, [path for path, _ in expression.translators]))
    for other in map(Expression._make, work.expressions):
        if other.key == expression.translation_of or other.translation_of == expression.key:
            path, name = (
                f"hub/{other.key}",
                "translationOf" if other.key == expression.translation_of else "translation",
            )
            note = "; ".join([words.languages(other.languages), *(label for _, label in other.translators)])
            page.add(words[name], [Value(_titles(other, work), visit.url(path), note, path)])
    page.add(words["identifiers"], identifier_values(visit, expression.identifiers + expression.things))
    page.add_section(section_of(visit, "editions", listings.EDITIONS, page.path))
    page.schema = schema_org.of_expression(visit, page, expression, work_path)
    return page
