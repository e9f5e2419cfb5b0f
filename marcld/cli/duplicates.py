"""`marcld duplicates`."""

from marcld.checks.duplicate_report import write_duplicates
from marcld.cli import parameters as p
from marcld.cli.review_list import list_for_review
from marcld.files.output import STANDARD_STREAM


def duplicates(
    inputs: p.Inputs,
    output: p.Output = STANDARD_STREAM,
    decisions: p.Decisions = None,
    matches: p.Matches = None,
    catalog: p.OptionalCatalog = None,
    source: p.Sources = None,
) -> None:
    with inputs.options(source, matches=matches, decisions=decisions) as options:
        list_for_review(write_duplicates, options, catalog, output)
