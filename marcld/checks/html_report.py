"""One page that holds the whole report. It draws a hundred rows at a time, so its size does not slow it."""

import json
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup

from marcld.checks.reports import Reported, groups
from marcld.messages import texts


def write_html(report: Reported, stream: BinaryIO) -> None:
    environment = Environment(loader=FileSystemLoader(Path(__file__).parent / "templates"), autoescape=True)
    page = environment.get_template("report.html").generate(
        report=report,
        words=_table(report, "report"),
        explanations=_table(report, "explained"),
        sources=[Path(source).absolute().name for source in report.sources],
        date=datetime.now().astimezone().strftime("%Y-%m-%d %H:%M"),
        groups=_groups(report),
    )
    stream.writelines(piece.encode(errors="replace") for piece in page)


def _table(report: Reported, name: str) -> dict[str, object]:
    return {key.partition(".")[2]: text for key, text in texts(report.language).items() if key.startswith(f"{name}.")}


def _groups(report: Reported) -> Iterator[Markup]:
    for same in groups(report.findings):
        rows = [
            [found.severity, found.code, found.record, found.title, found.field or found.tag, found.message, found.fix,
             found.fix_record, found.system_number, found.kind]
            for found in same
        ]  # fmt: skip
        # With `<` escaped, no text can end the script element that holds it.
        yield Markup(json.dumps(rows, ensure_ascii=False).replace("<", "\\u003c"))
