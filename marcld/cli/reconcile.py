"""`marcld reconcile`."""

from typing import Annotated

import marcld
from marcld.cli import parameters as p
from marcld.cli.review_list import tell_list
from marcld.messages import current_language
from marcld.pipeline.options import Options


def reconcile(
    inputs: p.Inputs,
    output: Annotated[str, p.option("--output", "-o", metavar="CSV")],
    authorities: Annotated[list[str] | None, p.option("--authorities", metavar="FILE")] = None,
    resolver: Annotated[list[str] | None, p.option("--resolver", metavar="NAME")] = None,
    kind: Annotated[list[str] | None, p.option("--kind", metavar="KIND")] = None,
    drafts: Annotated[str | None, p.option("--drafts", metavar="OUT")] = None,
    cache: Annotated[str | None, p.option("--cache", metavar="DIR")] = None,
    source: p.Sources = None,
) -> None:
    with inputs.keywords(source) as keywords:
        keywords.update(authorities=authorities, resolver=resolver, kind=kind, drafts=drafts, cache=cache)
        listed = marcld.reconcile(inputs.given(), output, lang=current_language(), **keywords)
    if authorities:
        p.mention_default_base(Options(base=inputs.base, config=inputs.config).configuration().base)
    tell_list(listed, output, "matches" if any(row.authority for row in listed.rows) else None)
