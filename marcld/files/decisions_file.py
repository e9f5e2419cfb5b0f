"""The decisions file: a spreadsheet that says which works, or which agents, are one. docs/works.md describes it."""

from pathlib import Path

from marcld.files.spreadsheet import RowPlace, read_rows
from marcld.messages import say
from marcld.model.decisions import AGENT, WORK, Decision
from marcld.model.errors import InputError

FORMAT = 1

_ABOUT = {"work": WORK, "works": WORK, "твір": WORK, "agent": AGENT, "agents": AGENT, "агент": AGENT, "особа": AGENT}
_VERDICTS = {
    "same": True,
    "one": True,
    "однакові": True,
    "один": True,
    "different": False,
    "apart": False,
    "різні": False,
}


def read_decisions(path: str | Path) -> tuple[Decision, ...]:
    """Rows with no decision are passed over, so the file from `marcld works` can serve as it is."""
    decisions: dict[tuple[str, str, str], tuple[int, bool]] = {}
    for number, row in read_rows(path, ("about", "decision", "record", "other"), FORMAT):
        if not row["decision"]:
            continue
        where = RowPlace(path, number)
        about, is_same = _ABOUT.get(row["about"].lower()), _VERDICTS.get(row["decision"].lower())
        if about is None:
            raise InputError(say("decisions.bad_about", row=where, text=row["about"]))
        if is_same is None:
            raise InputError(say("decisions.bad_decision", row=where, text=row["decision"]))
        one, other = sorted(map(_name, (row["record"], row["other"])))
        if not one or one == other:
            raise InputError(say("decisions.needs_two", row=where))
        earlier, was_same = decisions.setdefault((about, one, other), (number, is_same))
        if was_same != is_same:
            raise InputError(say("decisions.contradicts", row=where, number=earlier))
    _refuse_contradictions(path, decisions)
    return tuple(sorted(Decision(about, same, one, other) for (about, one, other), (_, same) in decisions.items()))


def _name(cell: str) -> str:
    """An all-digit ID has no leading zeros."""
    return (cell.lstrip("0") or "0") if cell.isdigit() else " ".join(cell.split())


def _refuse_contradictions(path: str | Path, decisions: dict[tuple[str, str, str], tuple[int, bool]]) -> None:
    groups: dict[tuple[str, str], set[tuple[str, str]]] = {}
    for (about, *names), (_, is_same) in decisions.items():
        if is_same:
            smaller, larger = sorted((groups.setdefault((about, name), {(about, name)}) for name in names), key=len)
            if smaller is not larger:
                larger |= smaller
                groups.update(dict.fromkeys(smaller, larger))
    for (about, one, other), (number, is_same) in decisions.items():
        if not is_same and (about, other) in groups.get((about, one), ()):
            raise InputError(say("decisions.joined_by_others", row=RowPlace(path, number), one=one, other=other))
