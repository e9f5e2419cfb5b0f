"""Messages and progress, on standard error."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from marcld.files.output import output_error
from marcld.files.typed_text import for_terminal
from marcld.model.summary import Summary

_UNMAPPED_SHOWN = 10
_SKIPPED = {
    "duplicate": "identical copies", "authority": "authority records", "other": "records of other kinds",
    "holdings": "holdings records", "administrative": "administrative records",
}  # fmt: skip


def tell(message: str) -> None:
    """A message that nobody can read is no reason to fail."""
    if sys.stderr:
        try:
            print(for_terminal(message), file=sys.stderr)
        except OSError:
            silence(sys.stderr)


def silence(stream: TextIO) -> None:
    """For a stream that cannot be written, of which Python would complain again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_lines(lines: Iterable[str]) -> None:
    """Text for people, on standard output, in the terminal's own encoding."""
    try:
        for line in lines:
            print(line)
        sys.stdout.flush()
    except OSError as error:
        raise output_error("standard output", error) from None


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
    reasons = "; ".join(
        f"{_SKIPPED.get(reason, reason)}: {count:,}" for reason, count in summary.skipped_by_reason.items()
    )
    skipped = f"{summary.skipped:,} skipped" + (f" ({reasons})" if reasons else "")
    tell(f"Records: {summary.read:,} read, {summary.converted:,} converted, {skipped}, {summary.failed:,} failed.")
    if summary.repaired:
        tell(f"Repaired while reading: {summary.repaired:,}. `marcld check` says how.")
    if summary.withheld:
        tell(f"Fields withheld as private: {summary.withheld:,}.")
    if summary.unmapped:
        commonest = ", ".join(f"{tag} ({count:,})" for tag, count in list(summary.unmapped.items())[:_UNMAPPED_SHOWN])
        tell(f"Unmapped fields: {sum(summary.unmapped.values()):,}. The commonest: {commonest}.")
