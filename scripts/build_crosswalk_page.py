"""Writes docs/reference/crosswalk.md from the UNIMARC crosswalk's tables. A test fails when the page is out of date."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from marcld.records.unimarc.tables import rows

PAGE = Path(__file__).resolve().parent.parent / "docs/reference/crosswalk.md"
INTRODUCTION = """# The crosswalk from UNIMARC to MARC 21

Made by `scripts/build_crosswalk_page.py` from the tables in `marcld/records/unimarc/data/`.
[UNIMARC](unimarc.md) says how records are recognised, and what is done beyond these tables.

## Notation

| Written | Meaning |
|---|---|
| `210 1*` | The row is for these indicators: `*` is any, and `#` a blank. The first row that fits is taken. |
| `245 0n` | `n` is the number of characters that the non-sorting marks enclose. |
| `c>b` | `$c` becomes `$b`. |
| `c>:b` | The same, after a colon. With `()` or `[]`, the text is put in brackets. |
| `f+/c` | `$f` is added to `$c` after a slash, and starts `$c` if there is none. |
| `c+()` | `$c` is added, in brackets, to the subfield before it. |
| `A>;a` | A capital is the rule for a repeated subfield. A repeated `a>a` with no such rule starts another field. |
| `i>,p` | The name of a part has a comma after its number, and a full stop where it has none. |
| `z>-` | MARC 21 has no need of `$z`. |

A field or a subfield that is not listed is left behind, and counted. A kind adds to the rules:

| Kind | What else is done |
|---|---|
| address | A web address is kept, and any other text is left. |
| body, heading, person | `$4` gives the role, `$3` the authority number, `$o` the ISNI and `$2` the thesaurus. |
| koha | The field is read only if `$n` is absent, 0 or 1, since other systems have a 942 of their own. |
| languages | Codes become MARC's. |
| link | The rules are those of 4XX. Embedded fields first become standard subfields. |
| same | The field is copied. |
| title | Subfields are put in MARC 21's order. A further title after a statement of responsibility stays in `$c`. |
"""


def section(title: str, columns: Sequence[str], lines: Iterable[Sequence[str]]) -> list[str]:
    body = [f"| {' | '.join(cells)} |" for cells in (columns, *lines)]
    return [f"## {title}", "", body[0], "|---" * len(columns) + "|", *body[1:], ""]


def code(text: str) -> str:
    return text and f"`{text}`"


def code_list(title: str, name: str) -> list[str]:
    return [f"## {title}", "", ", ".join(f"{row[0]} `{row[1]}`" for row in rows(name)) + ".", ""]


def page() -> str:
    padded = ((*row, "")[:5] for row in rows("fields"))
    fields = [(code(source), name, code(to), kind, code(steps)) for source, to, name, kind, steps in padded]
    embedded = [(tags, code(steps)) for tags, steps in rows("embedded")]
    coded = [(source, name, to, kind, code(pairs)) for source, to, kind, name, pairs in rows("coded")]
    return "\n".join(
        [
            INTRODUCTION,
            *section("Fields", ("UNIMARC", "Name", "MARC 21", "Kind", "Subfields"), fields),
            *section("Embedded fields", ("Tags", "The link's standard subfields"), embedded),
            *section("Coded data", ("UNIMARC", "Name", "MARC 21", "Records", "Codes"), coded),
            *code_list("Roles", "relators"),
            "The roles follow the Library of Congress's UNIMARC to MARC 21 Conversion Specifications (2001).\n",
            *code_list("Languages", "languages"),
            *code_list("Countries", "countries"),
        ]
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
