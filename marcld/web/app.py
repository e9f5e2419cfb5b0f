"""The routes. docs/reference/serve.md lists them."""

import logging
from functools import partial
from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp

from marcld.messages import Message
from marcld.model.errors import MarcldError
from marcld.web import resources
from marcld.web.gate import Gate
from marcld.web.pages import home
from marcld.web.pages import search as search_page
from marcld.web.services import reconcile, sitemap, sparql
from marcld.web.site import Site
from marcld.web.staff import login
from marcld.web.staff import routes as staff
from marcld.web.visit import Reply, Visit

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_STATIC = {file.name: file for file in Path(__file__).with_name("static").iterdir() if file.suffix in _MEDIA_TYPES}


def routes(site: Site) -> list[Route]:
    public = [
        Route("/", site.endpoint(home.home)),
        Route("/search", site.endpoint(search_page.search_page)),
        Route("/sparql", partial(sparql.endpoint, site), methods=["GET", "POST"]),
        Route("/reconcile", site.endpoint(reconcile.service), methods=["GET", "POST"]),
        Route("/reconcile/suggest", site.endpoint(reconcile.suggest)),
        Route("/reconcile/preview", site.endpoint(reconcile.preview)),
        Route("/sitemap.xml", site.endpoint(sitemap.sitemap)),
        Route("/robots.txt", site.endpoint(sitemap.robots)),
        Route("/static/{name}", site.endpoint(_static)),
        Route("/authority/{name}", site.endpoint(resources.authority)),
        Route("/{kind}/{name}", site.endpoint(resources.resource)),
    ]
    if not site.staff:
        return public
    return [
        Route("/staff", site.endpoint(lambda visit: visit.redirect(visit.url("staff/"), 308))),
        Route("/staff/login", site.endpoint(partial(login.log_in, site.admission)), methods=["GET", "POST"]),
        Route("/staff/logout", site.endpoint(partial(login.log_out, site.admission)), methods=["POST"]),
        *staff.routes(site),
        *public,
    ]


def create_app(site: Site) -> ASGIApp:
    async def not_found(request: Request, error: Exception) -> Response:
        return await site.answer(request, lambda visit: visit.problem(404))

    def wrong_method(request: Request, error: Exception) -> Response:
        assert isinstance(error, HTTPException)
        return site.refusal(request, 405, Message("request.method"), error.headers)

    def unavailable(request: Request, error: Exception) -> Response:
        # The message names files, which is for the log and not for the public.
        logging.getLogger(__name__).error("%s", error)
        return site.refusal(request, 503, Message("request.unavailable"), {"Retry-After": "10"})

    app = Starlette(
        routes=routes(site), exception_handlers={404: not_found, 405: wrong_method, MarcldError: unavailable}
    )
    app.router.redirect_slashes = False
    return Gate(app, site)


def _static(visit: Visit) -> Reply:
    if not (file := _STATIC.get(visit.request.path_params["name"])):
        return visit.problem(404)
    return Reply(file.read_bytes(), _MEDIA_TYPES[file.suffix], headers={"Cache-Control": "max-age=3600", "Vary": ""})
