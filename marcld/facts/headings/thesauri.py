"""Which list a subject or a genre term comes from."""

from functools import lru_cache

from marcld.vocab.iris import path_segment, web_iri
from marcld.vocab.namespaces import lc_vocabulary

LCSH = "<http://id.loc.gov/authorities/subjects>"
CHILDRENS = "<http://id.loc.gov/authorities/childrensSubjects>"
_SUBJECTS = lc_vocabulary("subjectSchemes")
_BY_INDICATOR = {
    "0": LCSH,
    "1": CHILDRENS,
    "2": _SUBJECTS.mesh,
    "3": _SUBJECTS.nal,
    "5": _SUBJECTS.cash,
    "6": _SUBJECTS.rvm,
}


@lru_cache(200)
def scheme_for(tag: str, indicator: str, source: str) -> str:
    """A heading's thesaurus, by the second indicator, or else by $2."""
    return _BY_INDICATOR.get(indicator) or scheme_term("genreFormSchemes" if tag == "655" else "subjectSchemes", source)


def scheme_term(vocabulary: str, code: str) -> str:
    """The term for a $2, which may end in a language (`yso/fin`) or be an address."""
    if "://" in code and (iri := web_iri(code)):
        return f"<{iri}>"
    code = code.partition("/")[0].strip(" .,;").lower()
    return lc_vocabulary(vocabulary)[path_segment(code)] if code else ""
