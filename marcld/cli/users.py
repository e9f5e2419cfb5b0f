"""`marcld users`."""

import sys
from getpass import getpass
from typing import Annotated

from marcld.catalog.folder import Folder
from marcld.catalog.workbench.users import Users
from marcld.cli import parameters as p
from marcld.cli.terminal import print_lines, tell
from marcld.files.typed_text import for_terminal
from marcld.messages import say
from marcld.model.errors import UsageError


def users(
    catalog: p.CatalogFolder,
    add: Annotated[str | None, p.option("--add", metavar="NAME")] = None,
    remove: Annotated[str | None, p.option("--remove", metavar="NAME")] = None,
) -> None:
    if add is not None and remove is not None:
        raise UsageError(say("users.one_change"))
    Folder(catalog).database()
    known = Users(catalog)
    if add is not None:
        tell(say("users.added" if known.set_password(add, _password()) else "users.changed", name=add))
    elif remove is not None:
        known.remove(remove)
        tell(say("users.removed", name=remove))
    else:
        print_lines(map(for_terminal, sorted(known.hashes())))
    if not known.hashes():
        tell(say("users.none"))


def _password() -> str:
    """Never an option, which other users of the computer could see. A script pipes it in."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n")
    try:
        first, second = (getpass(f"{say(prompt)}: ") for prompt in ("users.password", "users.password_again"))
    except EOFError:
        return ""
    if first != second:
        raise UsageError(say("users.different"))
    return first
