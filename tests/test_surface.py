"""What programs may rely on. A line may be added to `surface.txt`, but none may be changed or removed."""

import dataclasses
import enum
import inspect
from pathlib import Path
from typing import get_args
from unittest.mock import Mock

from typer.main import get_command

import marcld
import marcld.resolvers
from marcld.checks import duplicate_report, reports, work_report
from marcld.cli.app import application
from marcld.files.matches_file import MatchRow
from marcld.web.app import routes


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [
        f"{one.kind.name[:3].lower()} {one.name}" + f"={one.default!r}" * (one.default is not one.empty)
        for one in found
    ] + [f"key {name}" for one in found if one.kind is one.VAR_KEYWORD for name in unpacked(one.annotation)]


def unpacked(annotation):
    return [name for options in get_args(annotation) for name in options.__annotations__]


def python_surface(module):
    for name in module.__all__:
        thing, where = getattr(module, name), f"{module.__name__}.{name}"
        yield where
        if inspect.isfunction(thing):
            yield from (f"{where}({parameter})" for parameter in parameters(thing))
        elif isinstance(thing, enum.EnumType):
            yield from (f"{where}.{member.name} = {member.value}" for member in thing)
        elif inspect.isclass(thing):
            yield from (
                f"{where}.{field.name}"
                for field in (dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ())
                if not field.name.startswith("_")
            )
            for attribute, value in vars(thing).items():
                if not attribute.startswith("_") and (inspect.isfunction(value) or isinstance(value, property)):
                    yield f"{where}.{attribute}"
                    yield from (
                        f"{where}.{attribute}({one})" for one in (parameters(value)[1:] if callable(value) else ())
                    )


def surface():
    yield from python_surface(marcld)
    yield from python_surface(marcld.resolvers)
    for name, command in get_command(application()).commands.items():
        yield from (f"marcld {name} {option}" for parameter in command.params for option in parameter.opts)
    for file, columns in (
        ("check", reports.CSV_COLUMNS),
        ("works", work_report.COLUMNS),
        ("duplicates", duplicate_report.COLUMNS),
        ("matches", MatchRow._fields),
    ):
        yield from (f"{file}.csv {column}" for column in columns)
    package = Path(marcld.__file__).parent
    yield from (f"ready query {file.stem}" for file in (package / "catalog/query/queries").glob("*.rq"))
    yield from (f"route {route.path}" for route in routes(Mock(staff=True)) if route.include_in_schema)


def test_the_public_surface_is_as_pinned():
    assert sorted(set(surface())) == Path(__file__).with_name("surface.txt").read_text(encoding="utf-8").splitlines()
