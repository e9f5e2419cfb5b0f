"""The staff pages. The gate has admitted whoever reaches them."""

from starlette.routing import Route

from marcld.web.site import Site
from marcld.web.staff import inspect


def routes(site: Site) -> list[Route]:
    return [Route("/staff/{kind}/{name}", site.endpoint(inspect.staff_page))]
