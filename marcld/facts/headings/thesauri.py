"""Which list a subject or a genre term comes from."""

from functools import lru_cache

from marcld.vocab.codes import is_code
from marcld.vocab.iris import path_segment, text_of_segment, web_iri
from marcld.vocab.namespaces import lc_vocabulary

LCSH = "<http://id.loc.gov/authorities/subjects>"
CHILDRENS = "<http://id.loc.gov/authorities/childrensSubjects>"
_OWN_ADDRESSES = {"0": LCSH, "1": CHILDRENS}
_CODES = {"2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}

# An authority's 008/11. The Art and Architecture Thesaurus and Sears have no indicator, and are named in $2.
_INDICATOR_OF_CODE = {"a": "0", "b": "1", "c": "2", "d": "3", "k": "5", "v": "6"}
_LISTS = (f"<{lc_vocabulary('subjectSchemes')}", f"<{lc_vocabulary('genreFormSchemes')}")
_SOURCE_OF_CODE = {"r": "aat", "s": "sears"}


@lru_cache(200)
def scheme_for(tag: str, indicator: str, source: str) -> str:
    """A heading's thesaurus, by the second indicator, or else by $2."""
    vocabulary = "genreFormSchemes" if tag == "655" and indicator not in _CODES else "subjectSchemes"
    return _OWN_ADDRESSES.get(indicator) or scheme_term(vocabulary, _CODES.get(indicator, source))


def scheme_of_authority(tag: str, code: str, source: str, conventions: str) -> str:
    """The thesaurus in the 1XX's $2, in 040 $f or in 008/11, which a system may have filled in by default."""
    source = source or conventions or _SOURCE_OF_CODE.get(code, "")
    return scheme_for("6" + tag[1:], "" if source else _INDICATOR_OF_CODE.get(code, ""), source)


def scheme_term(vocabulary: str, code: str) -> str:
    """The term for a $2, which may end in a language (`yso/fin`) or be an address."""
    if "://" in code and (iri := web_iri(code)):
        return f"<{iri}>"
    code = code.partition("/")[0].strip(" .,;").lower()
    return lc_vocabulary(vocabulary)[path_segment(code)] if code else ""


@lru_cache(200)
def words_of_scheme(scheme: str) -> str:
    """The words of a $2 that is no code. Its term keeps thesauri apart, in stored keys too, but is not published."""
    name = text_of_segment(scheme[1:-1].rpartition("/")[2])
    return name if scheme.startswith(_LISTS) and not is_code("thesauri", name) else ""
