import shutil
import socket
import threading
from contextlib import ExitStack, closing, contextmanager

import httpx
import pytest
import uvicorn
from lxml import html

import marcld
from marcld.web.app import create_app
from marcld.web.site import Site
from tests.support import BASE, spelt_out


class Client(httpx.Client):
    def page(self, address, **options):
        response = self.get(address, **options)
        assert response.status_code == 200
        return html.fromstring(response.text)

    def link(self, address, text):
        """Where the first link with this text leads."""
        return next(link.get("href") for link in self.page(address).xpath("//main//a") if link.text_content() == text)

    def listed(self, address, name):
        """The first line of each entry in a page's list."""
        return [entry[0].text_content() for entry in self.page(address).xpath(f"//section[h2/@id='{name}']/*/li")]

    def facts(self, address):
        rows = self.page(address).xpath("//dl/div")
        return {row[0].text: [value.text_content() for value in row[1:]] for row in rows}


@contextmanager
def serving(folder, **options):
    with closing(Site(folder, **options)) as site, closing(socket.create_server(("127.0.0.1", 0))) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        server = uvicorn.Server(uvicorn.Config(create_app(site), log_level="warning", ws="none"))
        thread = threading.Thread(target=server.run, args=([listener],))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        try:
            with Client(base_url=address, headers={"Accept-Language": "en"}, timeout=120, trust_env=False) as client:
                client.folder = folder
                yield client
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture(scope="session")
def example_folder(example, tmp_path_factory):
    folder = tmp_path_factory.mktemp("example") / "catalog"
    with marcld.Catalog(folder) as catalog:
        catalog.load(example, config=example.with_name("marcld.toml"))
    return folder


@pytest.fixture(scope="session")
def site(example_folder):
    """A client of the example catalogue's site."""
    with serving(example_folder) as client:
        yield client


@pytest.fixture(scope="module")
def browser():
    sync_api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not installed, so the site is not tested in a browser")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@pytest.fixture
def serve():
    """Starts a site on a catalogue's folder. Keyword arguments go to `Site`."""
    with ExitStack() as stack:
        yield lambda folder, **options: stack.enter_context(serving(folder, **options))


@pytest.fixture
def load_lines(tmp_path):
    """Loads line notation into the test's one catalogue, and gives its folder."""

    def load(lines, **options):
        (tmp_path / "records.txt").write_text(spelt_out(lines), encoding="utf-8")
        with marcld.Catalog(tmp_path / "catalog") as catalog:
            catalog.load(tmp_path / "records.txt", **{"base": BASE} | options)
        return tmp_path / "catalog"

    return load


@pytest.fixture
def serve_lines(serve, load_lines):
    return lambda lines, **options: serve(load_lines(lines, **options))
