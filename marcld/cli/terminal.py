"""Messages and progress, on standard error."""

import logging
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from marcld.files.output import STANDARD_STREAM, reporting_write_errors
from marcld.files.typed_text import for_terminal
from marcld.messages import say
from marcld.model.summary import Summary

_UNMAPPED_SHOWN = 10


def tell(message: str) -> None:
    """Prints a message on standard error. One that nobody can read is no reason to fail."""
    if sys.stderr:
        try:
            print(for_terminal(message), file=sys.stderr)
        except OSError:
            silence(sys.stderr)


class _Telling(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


# What lower layers have to say unasked, such as where a copy was kept.
logging.getLogger("marcld.files").addHandler(_Telling())


def silence(stream: TextIO) -> None:
    """Discards the output of a stream that cannot be written, of which Python would complain again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_lines(lines: Iterable[str]) -> None:
    """Text for people, on standard output, in the terminal's own encoding."""
    with reporting_write_errors(STANDARD_STREAM):
        for line in lines:
            print(line)
        sys.stdout.flush()


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda *_: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        tasks = {}

        def show(step: str, done: int, total: int) -> None:
            if step not in tasks:
                for task in bar.task_ids:
                    bar.update(task, visible=False)
                tasks[step] = bar.add_task(step, total=total or None)
            bar.update(tasks[step], completed=done)

        yield show


def tell_summary(summary: Summary) -> None:
    for message in summary.messages:
        tell(message)
    reasons = "; ".join(say(f"account-skipped.{why}", count=count) for why, count in summary.skipped_by_reason.items())
    tell(say("account.records_with_reasons" if reasons else "account.records", reasons=reasons, **vars(summary)))
    if summary.unimarc:
        tell(say("unimarc.read", count=summary.unimarc))
    if summary.authorities:
        tell(say("authority.published", count=summary.authorities))
    if summary.repaired:
        tell(say("account.repaired", count=summary.repaired))
    if summary.withheld:
        tell(say("account.withheld", count=summary.withheld))
    if summary.unmapped:
        shown = list(summary.unmapped.items())[:_UNMAPPED_SHOWN]
        commonest = ", ".join(say("account.counted", name=tag, count=count) for tag, count in shown)
        tell(say("account.unmapped", count=sum(summary.unmapped.values()), tags=commonest))
