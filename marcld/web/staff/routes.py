"""The staff pages. The gate has admitted whoever reaches them."""

from starlette.routing import Route

from marcld.web.site import Site
from marcld.web.staff import download, finding_pages, history, inspect, joining, queue_pages, relinking

_PAGES = {
    "": finding_pages.overview,
    "findings": finding_pages.findings_page,
    "queue/{queue}": queue_pages.queue_page,
    "like/{queue}": queue_pages.like_page,
    "relink": relinking.preview,
    "find": joining.find_page,
    "compare": joining.compare_page,
    "history": history.history_page,
    "download": download.download,
    "again": history.again,
}
_FORMS = {
    "answer/{queue}": queue_pages.answer,
    "relink": relinking.accept,
    "rule": finding_pages.rule,
    "decide": joining.decide,
    "part": joining.part,
    "undo": history.undo,
}


def routes(site: Site) -> list[Route]:
    # Only the workbench's own links and forms lead to these, so they are no part of the public surface.
    inner = [
        Route(f"/staff/{path}", site.endpoint(view), methods=[method], include_in_schema=False)
        for method, views in (("POST", _FORMS), ("GET", _PAGES))
        for path, view in views.items()
    ]
    return [*inner, Route("/staff/{kind}/{name}", site.endpoint(inspect.inspect_page))]
