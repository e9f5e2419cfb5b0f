"""The closing words that `works`, `duplicates` and `reconcile` share."""

from typing import Any, NoReturn

import typer

from marcld._api.results import ReviewList
from marcld.cli.next_steps import suggest
from marcld.cli.terminal import tell, tell_summary


def tell_list(listed: ReviewList[Any], output: str, next_step: str | None) -> NoReturn:
    tell_summary(listed.summary)
    for message in listed.messages:
        tell(message)
    if next_step:
        suggest(next_step, path=output)
    raise typer.Exit(not listed.is_complete)


def step_for_doubts(listed: ReviewList[Any]) -> str | None:
    return "decisions" if any(row.status == "doubtful" and not row.decision for row in listed.rows) else None
