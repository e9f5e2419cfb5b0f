"""Writes docs/commands.md from the commands' own help. A test fails when the page is out of date."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from typer.main import get_command

from marcld.cli.app import application

PAGE = Path(__file__).resolve().parent.parent / "docs/commands.md"
INTRODUCTION = """# Commands

Made by `scripts/build_command_reference.py`.

Data goes to standard output, and messages and progress to standard error. The exit status is 0 when a
command is done; 1 when it is done, but found errors or could not read some record; and 2 when it could
not run, and wrote nothing.

Every command takes `--lang uk` or `--lang en`, for its help, summary, errors and reasons. Without it, the
language is the locale's. Codes, column names and JSON keys are the same in both.
"""
SHARED = ("files", "source", "base", "config", "profile", "encoding", "dialect", "jobs")


def row(parameter: Any) -> str:
    names = ", ".join(parameter.opts) if parameter.opts[0].startswith("-") else ""
    usage = " ".join(filter(None, [names, parameter.metavar])) or parameter.name.upper()
    return "| `{}` | {} |".format(*(text.replace("|", "\\|") for text in (usage, parameter.help or "")))


def table(parameters: Iterable[Any]) -> list[str]:
    return ["| Argument | Meaning |", "|---|---|", *map(row, parameters), ""]


def page() -> str:
    commands = get_command(application()).commands
    shared = {name: one for name in SHARED for one in commands["convert"].params if one.name == name}
    lines = [INTRODUCTION, "## Input options", "", *table(shared.values())]
    for name, command in commands.items():
        reads_files = shared.keys() <= {parameter.name for parameter in command.params}
        left_out = {"lang", *(shared if reads_files else ())}
        own = [parameter for parameter in command.params if parameter.name not in left_out]
        lines += [f"## {name}", "", command.help + " It takes the input options too." * reads_files, "", *table(own)]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
