"""Gathers the commands, and turns every way of failing into one line and an exit status."""

import gc
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from importlib import import_module
from inspect import Parameter, Signature, signature
from typing import Annotated, Any, NoReturn

import typer

from marcld.cli.terminal import silence, tell
from marcld.cli.wording import Program, Subcommand, language_among, translated
from marcld.messages import LANGUAGES, current_language, say, speaking
from marcld.model.errors import MarcldError
from marcld.model.language import chosen_language
from marcld.model.version import VERSION

COMMANDS = (
    "convert", "check", "works", "duplicates", "reconcile", "enrich", "mend", "load", "export", "query",
    "validate", "harvest", "publish", "serve", "review", "users",
)  # fmt: skip
# Windows has no SIGHUP, which a closed terminal sends.
_STOPPING_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class _Stopped(BaseException):
    """Ctrl-C or a request to end. Typer would swallow KeyboardInterrupt without a word."""


def _spelt_out(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer must see it: with `--lang`, and with the options of a group, such as `Inputs`, spelt out."""
    own = list(signature(command).parameters.values())
    group: Any = own.pop(0).annotation if is_dataclass(own[0].annotation) else None
    shared = signature(group).parameters if group else {}

    def whole(**given: Any) -> None:
        asked = given.pop("lang")
        groups = [group(**{name: given.pop(name) for name in shared})] if group else []
        with speaking(chosen_language(asked) if asked else current_language()):
            command(*groups, **given)

    lang = Parameter("lang", Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[str | None, _language_option()])
    parameters = [one.replace(kind=Parameter.KEYWORD_ONLY) for one in (*own, *shared.values(), lang)]
    vars(whole)["__signature__"] = Signature(parameters)
    return whole


def _language_option() -> Any:
    return typer.Option("--lang", metavar="|".join(LANGUAGES), show_default=False, help=say("help.lang"))


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"marcld {VERSION}")
        raise typer.Exit


def application(commands: Sequence[str] = COMMANDS) -> typer.Typer:
    """The program, in which these commands can run. The others are only listed, and so cost no imports."""
    version_option = typer.Option("--version", callback=_show_version, is_eager=True, help=say("help.version"))

    def common(
        version: Annotated[bool, version_option] = False, lang: Annotated[str | None, _language_option()] = None
    ) -> None:
        """The options that come before a command."""

    app = typer.Typer(
        cls=Program,
        help=say("help.program"),
        callback=common,
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in COMMANDS:
        command = getattr(import_module(f"marcld.cli.{name}"), name) if name in commands else None
        app.command(name, cls=Subcommand)(_spelt_out(command) if command else lambda: None)
    return app


def _stop(number: int, frame: object) -> NoReturn:
    # A second Ctrl-C must not interrupt the removal of temporary files.
    for stopping in _STOPPING_SIGNALS:
        signal.signal(stopping, signal.SIG_IGN)
    raise _Stopped(number)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    for number in _STOPPING_SIGNALS:
        # `nohup` has SIGHUP ignored on purpose.
        if signal.getsignal(number) != signal.SIG_IGN or number == signal.SIGINT:
            signal.signal(number, _stop)
    try:
        language = language_among(sys.argv[1:])
    except MarcldError as error:
        _fail(str(error))
    with speaking(language):
        _run([word for word in sys.argv[1:] if word in COMMANDS][:1])


def _run(commands: list[str]) -> None:
    try:
        sys.exit(application(commands)(prog_name="marcld", standalone_mode=False))
    except typer.TyperException as mistake:
        if not sys.argv[1:]:
            tell(mistake.format_message())  # the help
            sys.exit(mistake.exit_code)
        command = " ".join(["marcld", *commands, "--help"])
        _fail(say("command.mistake", mistake=translated(mistake.format_message()), command=command))
    except typer.Abort:
        _fail(say("command.stopped"))
    except _Stopped as stopped:
        _fail(say("command.stopped"), 128 + stopped.args[0])
    except MarcldError as error:
        _fail(str(error))
    except MemoryError:
        _fail(say("command.no_memory"))
    except OSError as error:
        wording = "command.named_file_failed" if error.filename else "command.file_failed"
        _fail(say(wording, path=error.filename, cause=error.strerror or error))
    except Exception as error:
        if os.environ.get("MARCLD_DEBUG"):
            raise
        _fail(say("command.internal_error", kind=type(error).__name__, error=error))
    finally:
        gc.freeze()  # the process is ending, and freeing its caches one object at a time would only delay that


def _fail(message: str, status: int = 2) -> NoReturn:
    tell(f"marcld: {message}")
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        silence(sys.stdout)
    sys.exit(status)
