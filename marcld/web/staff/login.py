"""Logging in and out."""

import re

from marcld.messages import say
from marcld.web.admission import SESSION_COOKIE, Doorkeeper, TooSoon
from marcld.web.visit import Reply, Visit


def log_in(admission: Doorkeeper, visit: Visit) -> Reply:
    # Only a staff page, so that no link to the login can lead on to another site.
    wanted = visit.parameter("next")
    onward = visit.url(wanted if re.fullmatch(r"staff/(?!.*(?:\.|%2[eE]){2})[!-~]*", wanted) else "staff/")
    if visit.user:
        return visit.redirect(onward, 303)
    if visit.request.method != "POST":
        return visit.page("login.html", complaint="")
    client = visit.request.client
    try:
        token = admission.log_in(visit.parameter("name"), visit.parameter("password"), client.host if client else "")
    except TooSoon as refusal:
        reply = visit.page("login.html", 429, complaint=say("login.wait", seconds=refusal.seconds))
        return reply._replace(headers={**reply.headers, "Retry-After": str(refusal.seconds)})
    if not token:
        return visit.page("login.html", 403, complaint=say("login.wrong"))
    return _with_session(visit, onward, token)


def log_out(admission: Doorkeeper, visit: Visit) -> Reply:
    admission.log_out(visit.request)
    return _with_session(visit, visit.url("staff/login"), "")


def _with_session(visit: Visit, onward: str, token: str) -> Reply:
    cookie = [f"{SESSION_COOKIE}={token}", f"Path={visit.prefix}", "HttpOnly", "SameSite=Lax"]
    if visit.request.headers.get("origin", "").startswith("https:") or visit.request.scope["scheme"] == "https":
        cookie.append("Secure")
    if not token:
        cookie.append("Max-Age=0")
    return visit.redirect(onward, 303)._replace(headers={"Location": onward, "Set-Cookie": "; ".join(cookie)})
