"""MARC files to one RDF file."""

from pathlib import Path

from marcld.files.output import STANDARD_STREAM, atomic_output
from marcld.model.summary import Summary
from marcld.pipeline.build import building, require_input
from marcld.pipeline.options import Options, PathLike, path_of
from marcld.pipeline.writing import Target, write_graph
from marcld.rdf.formats import format_for, is_gzipped, serialiser


def target_for(output: str, to: str | None) -> Target:
    if to is None:
        return Target("nt", False) if output == STANDARD_STREAM else Target(*format_for(output))
    serialiser(to.lower(), "")
    return Target(to.lower(), is_gzipped(output))


def convert_files(options: Options, output: PathLike, to: str | None) -> Summary:
    require_input(options)
    path = path_of(output)
    target = target_for(path, to)
    # A cluster's workers can see the output's folder, but not this machine's temporary one.
    beside = Path(path).resolve().parent if options.scheduler else None
    with (
        atomic_output(path, options.files_read) as stream,
        building(options, is_reviewed=False, beside=beside) as build,
    ):
        build.read_files()
        build.resolve()
        write_graph(build.context, build.runner, target, stream, build.folder, options.progress)
        return build.summary
