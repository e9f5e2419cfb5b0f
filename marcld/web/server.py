"""Listens on a port and runs the site until it is stopped."""

import signal
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing

import uvicorn

from marcld.catalog.workbench.users import Users
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.web.admission import is_loopback
from marcld.web.app import create_app
from marcld.web.site import Site

_SECONDS_TO_FINISH = 3


def run(
    folder: str, host: str, port: int, *, staff: bool, tell: Callable[[str], None], opens_browser: bool = False
) -> None:
    if staff and not Users(folder).hashes() and not is_loopback(host):
        raise UsageError(say("serve.staff_host", folder=folder))
    with closing(_listen(host, port)) as listener:
        address, port = listener.getsockname()[:2]
        with closing(Site(folder, staff=staff)) as site:
            config = uvicorn.Config(
                create_app(site),
                log_level="warning",
                access_log=False,
                server_header=False,
                ws="none",
                timeout_graceful_shutdown=_SECONDS_TO_FINISH,
            )
            server = uvicorn.Server(config)
            # uvicorn raises the signal again once it has stopped, and for a server that is the usual way to end.
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, server.handle_exit)
            shown = f"[{address}]" if ":" in address else address
            home = f"http://{shown}:{port}{site.prefix}"
            tell(say("serve.started", folder=folder, address=home))
            if staff:
                tell(say("serve.workbench", address=f"{home}staff/"))
            if staff and not is_loopback(address):
                tell(say("serve.unencrypted"))
            if opens_browser:
                # Some browsers return only when they are closed.
                threading.Thread(target=webbrowser.open, args=(f"{home}staff/",), daemon=True).start()
            server.run([listener])


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise UsageError(say("serve.bad_port", port=port))
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (")[0].lower()
        raise UsageError(say("serve.cannot_listen", host=host, port=port, cause=cause)) from None
    # Connections inherit this. Without it, each reply's body waits for the client to acknowledge its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
