"""The sitemap and robots.txt."""

from marcld.store.search import page_starts, paths_from
from marcld.web.rendering import render
from marcld.web.visit import Reply, Visit, text_reply

# A sitemap may hold 50,000 addresses. Smaller ones are quicker to make.
ADDRESSES_IN_SITEMAP = 10_000


def sitemap(visit: Visit) -> Reply:
    """The sitemap: an index, whose parts are `?page=N`."""
    starts = visit.remembered("sitemap", lambda: page_starts(visit.store, ADDRESSES_IN_SITEMAP))
    pages, page = len(starts), visit.number("page", 0)
    if not page:
        return _xml("sitemapindex", "sitemap", [f"{visit.base}sitemap.xml?page={at + 1}" for at in range(pages)])
    if page > pages:
        return visit.problem(404)
    addresses = [visit.base + path for path in paths_from(visit.store, starts[page - 1], ADDRESSES_IN_SITEMAP)]
    return _xml("urlset", "url", [visit.base, *addresses] if page == 1 else addresses)


def _xml(root: str, element: str, addresses: list[str]) -> Reply:
    return Reply(render("sitemap.xml", root=root, element=element, addresses=addresses), "application/xml")


def robots(visit: Visit) -> Reply:
    closed = "".join(f"Disallow: {visit.prefix}{path}\n" for path in ("search", "sparql", "reconcile", "staff/"))
    return text_reply(f"User-agent: *\n{closed}Sitemap: {visit.base}sitemap.xml")
