"""The routes. docs/serve.md lists them."""

import logging
from functools import partial
from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp

from marcld.model.errors import MarcldError
from marcld.web import resources
from marcld.web.gate import Gate
from marcld.web.pages import home
from marcld.web.pages import search as search_page
from marcld.web.services import reconcile, sitemap, sparql
from marcld.web.site import Site
from marcld.web.staff import inspect as staff
from marcld.web.visit import Reply, Visit

_STATIC = {"site.css": "text/css", "icon.svg": "image/svg+xml"}


def create_app(site: Site) -> ASGIApp:
    routes = [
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
    if site.staff:
        routes.append(Route("/staff/{kind}/{name}", site.endpoint(staff.staff_page)))

    async def refuse(request: Request, error: Exception) -> Response:
        assert isinstance(error, HTTPException)
        if error.status_code == 404:
            return await site.answer(request, lambda visit: visit.problem(404))
        return Response(f"{error.detail}\n", error.status_code, error.headers, "text/plain")

    def unavailable(request: Request, error: Exception) -> Response:
        # The message names files, which is for the log and not for the public.
        logging.getLogger(__name__).error("%s", error)
        return Response("The catalogue cannot be read just now.\n", 503, {"Retry-After": "10"}, "text/plain")

    app = Starlette(routes=routes, exception_handlers={HTTPException: refuse, MarcldError: unavailable})
    app.router.redirect_slashes = False
    return Gate(app, site)


def _static(visit: Visit) -> Reply:
    name = visit.request.path_params["name"]
    if name not in _STATIC:
        return visit.problem(404)
    body = (Path(__file__).with_name("static") / name).read_bytes()
    return Reply(body, _STATIC[name], headers={"Cache-Control": "max-age=3600", "Vary": ""})
