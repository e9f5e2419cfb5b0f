"""The decisions file: a spreadsheet that says which things are one. docs/reference/outputs.md describes it."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from marcld.files.spreadsheet import NO, YES, answer_in, is_spoilt_number, read_rows, record_id
from marcld.messages import say
from marcld.model.decisions import ABOUTS, AGENT, LINK, WORK, Decision, RowPlace
from marcld.model.errors import InputError, MarcldError
from marcld.text.words import word_set

FORMAT = 2

_ABOUT = {word: about for about in ABOUTS for word in word_set(f"answer.{about}", str.lower)}
_VERDICTS = dict.fromkeys(YES, True) | dict.fromkeys(NO, False)


def read_decisions(*paths: str | Path) -> dict[Decision, RowPlace]:
    """The decisions of all the files in order, each with the first row that states it."""
    decisions: dict[Decision, RowPlace] = {}
    for path in paths:
        for decision, where in _stated(path):
            decisions.setdefault(decision, where)
    # IDs that Excel has made alike contradict nothing. They are reported with the other rows that name nothing.
    _refuse_contradictions({one: where for one, where in decisions.items() if not _is_spoilt(one)})
    return dict(sorted(decisions.items()))


def decision_of(about: str, is_same: bool, *sides: str) -> Decision:
    """A decision in its one spelling, whichever way round its two sides were named."""
    names = [record_id(" ".join(name.split())) for name in sides]
    return Decision(about, is_same, *(names if about == LINK else sorted(names)))


def format_of(about: str) -> int:
    """The version that a row needs, so that an older marcld still reads a list with no newer kind of row."""
    return 1 if about in (WORK, AGENT) else FORMAT


def verdict_word(decision: Decision) -> str:
    return "same" if decision.is_same else "different"


def has_only(path: str | Path, decisions: Iterable[Decision]) -> bool:
    """Whether a file is a list of decisions that has none but these."""
    try:
        return Path(path).is_file() and read_decisions(path).keys() <= set(decisions)
    except MarcldError:
        return False


def _stated(path: str | Path) -> Iterator[tuple[Decision, RowPlace]]:
    """A file's decisions. Rows with none are passed over, so the file from `marcld works` can serve as it is."""
    for number, row in read_rows(path, ("about", "decision", "record", "other"), FORMAT):
        if not row["decision"]:
            continue
        where = RowPlace(path, number)
        about, is_same = _ABOUT.get(answer_in(row["about"])), _VERDICTS.get(answer_in(row["decision"]))
        if about is None:
            raise InputError(say("decisions.bad_about", row=where, text=row["about"]))
        if is_same is None:
            raise InputError(say("decisions.bad_decision", row=where, text=row["decision"]))
        _, _, one, other = decision = decision_of(about, is_same, row["record"], row["other"])
        if not one or not other or (one == other and not is_spoilt_number(one)):
            raise InputError(say("decisions.needs_two", row=where))
        yield decision, where


def _is_spoilt(decision: Decision) -> bool:
    return is_spoilt_number(decision.one) or is_spoilt_number(decision.other)


def _refuse_contradictions(decisions: dict[Decision, RowPlace]) -> None:
    seen: dict[tuple[str, str, str], RowPlace] = {}
    groups: dict[tuple[str, str], set[tuple[str, str]]] = {}
    for (about, is_same, one, other), where in decisions.items():
        if (earlier := seen.setdefault((about, one, other), where)) != where:
            wording = "decisions.contradicts" if earlier.path == where.path else "decisions.contradicts_file"
            raise InputError(say(wording, row=where, number=earlier.number, other=earlier))
        if is_same and about != LINK:
            sides = (about, one), (about, other)
            smaller, larger = sorted((groups.setdefault(side, {side}) for side in sides), key=len)
            if smaller is not larger:
                larger |= smaller
                groups.update(dict.fromkeys(smaller, larger))
    for (about, is_same, one, other), where in decisions.items():
        if not is_same and (about, other) in groups.get((about, one), ()):
            raise InputError(say("decisions.joined_by_others", row=where, one=one, other=other))
