"""One page that holds the whole report. It draws a hundred rows at a time, so its size does not slow it."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup

from marcld.checks.reports import Reported, groups
from marcld.messages import texts


def write_html(report: Reported, stream: BinaryIO) -> None:
    environment = Environment(loader=FileSystemLoader(Path(__file__).parent / "templates"), autoescape=True)
    words = {
        key.removeprefix("report."): text for key, text in texts(report.language).items() if key.startswith("report.")
    }
    for piece in environment.get_template("report.html").generate(report=report, words=words, groups=_groups(report)):
        stream.write(piece.encode())


def _groups(report: Reported) -> Iterator[Markup]:
    for same in groups(report.findings):
        rows = [
            [found.severity, found.code, found.record, found.title, found.field or found.tag, found.message, found.fix]
            for found in same
        ]
        # With `<` escaped, no text can end the script element that holds it.
        yield Markup(json.dumps(rows, ensure_ascii=False).replace("<", "\\u003c"))
