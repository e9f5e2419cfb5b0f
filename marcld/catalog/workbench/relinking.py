"""The fixes that point the broken links of one cause to a record that a cataloguer names."""

from marcld.checks import link_fixes
from marcld.checks.as_typed import takes_fix
from marcld.graph.context import Context
from marcld.graph.links.finder import Finder
from marcld.model.findings import Code, Fault
from marcld.store import links
from marcld.store.records import Place
from marcld.store.review.findings import StoredFinding

_WRONG_NUMBER = (Code.LINK_DANGLING, Code.LINK_DELETED, Code.LINK_SELF)


def can_relink(fault: Fault) -> bool:
    """A link to an item cites an administrative record, which a cataloguer cannot look up here."""
    return fault.code in _WRONG_NUMBER and takes_fix(fault) and "$a ITM" not in fault.details["field"]


def relinked(context: Context, found: list[StoredFinding], target: Place) -> list[StoredFinding]:
    """Those of the findings whose link can cite the target, each with that for its fix."""
    store, finder, mended = context.store, Finder(context), []
    followed = links.followed_links(store, [one.place.rid for one in found])
    for one in found:
        link = next((link for link, _ in followed.get(one.place.rid, ()) if link.position == one.fault.position), None)
        if link and can_relink(one.fault) and one.place.rid != target.rid:
            fix = link_fixes.pointed(link, target, link_fixes.citation(finder, store, target, one.place))
            mended += [one._replace(fault=one.fault._replace(fix=fix))] if fix else []
    return mended
