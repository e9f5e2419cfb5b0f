"""The page from which corrected records are taken to Aleph or Koha."""

from datetime import date
from io import BytesIO

from marcld.catalog.workbench.corrections import FORMATS, Corrections
from marcld.store.review import findings
from marcld.web.staff.desk import staff_page
from marcld.web.visit import Reply, Visit

_RECORDS_SHOWN = 100


def download(visit: Visit) -> Reply:
    corrections = Corrections(visit.snapshot, list(visit.workbench.answers().values()))
    if not (suffix := visit.parameter("format")):
        loaded = findings.loads(visit.store)[0].when[:10]
        return staff_page(
            visit, "download", preview=corrections.preview(_RECORDS_SHOWN), formats=FORMATS, loaded=loaded
        )
    if suffix not in FORMATS:
        return visit.problem(404)
    corrections.write_archive(suffix, archive := BytesIO())
    disposition = f'attachment; filename="corrected-{date.today()}-{suffix}.zip"'
    return Reply(archive.getvalue(), "application/zip", headers={"Content-Disposition": disposition})
