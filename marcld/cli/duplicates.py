"""`marcld duplicates`."""

import marcld
from marcld.cli import parameters as p
from marcld.cli.review_list import step_for_doubts, tell_list
from marcld.files.output import STANDARD_STREAM
from marcld.messages import current_language


def duplicates(
    inputs: p.Inputs,
    output: p.Output = STANDARD_STREAM,
    decisions: p.Decisions = None,
    matches: p.Matches = None,
    catalog: p.OptionalCatalog = None,
    source: p.Sources = None,
) -> None:
    with inputs.keywords(source) as keywords:
        keywords.update(decisions=decisions, matches=matches, lang=current_language())
        listed = marcld.duplicates(inputs.given(catalog), output, **keywords)
    tell_list(listed, output, step_for_doubts(listed))
