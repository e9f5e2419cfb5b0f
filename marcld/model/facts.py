"""What one record tells the steps that work across records. All of it is plain data, to be stored."""

from typing import Literal, NamedTuple, TypeAlias

# Text with its language tag, which is empty but for an 880.
Label: TypeAlias = tuple[str, str]

# A row of the decisions file as it bears on one of its two sides: the row's key, and 0 for "same", or 1 or 2
# for the two sides of "different".
Verdict: TypeAlias = tuple[str, int]

# A way in which a record is not simply the work that its title names, with a value that another must share.
DistinctionKind: TypeAlias = Literal[
    "alone",  # joins nothing by its title proper
    "collective-title",  # a heading such as `Works`
    "selection",  # the edition of a selection, since each selects anew
    "year", "area", "instalment", "volume",
    "abstract", "adaptation",
    "form", "grade", "course", "part", "issn",
]  # fmt: skip
Distinction: TypeAlias = tuple[DistinctionKind, str]
# Cataloguers often leave these unsaid, so they part two works only if both state them.
_SOFT_KINDS: tuple[DistinctionKind, ...] = ("form", "grade", "course", "part", "issn")
_NATURES: tuple[DistinctionKind, ...] = ("abstract", "adaptation")


BIBLIOGRAPHIC, AUTHORITY, HOLDINGS, ADMINISTRATIVE, OTHER = (
    "bibliographic", "authority", "holdings", "administrative", "other",
)  # fmt: skip
LIVE, DELETED, SUPPRESSED = "live", "deleted", "suppressed"
BODY_KINDS = ("organization", "jurisdiction")
AGENT_KINDS = ("person", "family", *BODY_KINDS, "meeting")


class HeadingForm(NamedTuple):
    """One way in which a heading is written. Many records share it, and several may be one entity."""

    # An agent kind; topic, place, temporal, genre, event or occupation; `complex` with subdivisions; or `work`.
    kind: str
    labels: tuple[Label, ...]
    # Each label folded, without its dates.
    names: tuple[str, ...]
    # A person's dates: `1856-1916`, `1930-`, `-1916`, or folded words.
    dates: str = ""
    authorities: tuple[str, ...] = ()  # from $0
    things: tuple[str, ...] = ()  # from $1
    scheme: str = ""  # the thesaurus, as a term
    # The forms of a complex subject's components, or of a work's creator.
    parts: tuple[int, ...] = ()
    variants: tuple[Label, ...] = ()
    # Keys of the surname with one initial, or of a body's whole name, in each script and romanisation.
    short_names: tuple[str, ...] = ()
    # The name as written without its dates, for the first label.
    name: str = ""
    # Identifiers that a cataloguer accepted in the matches file, which hold whatever the names are.
    matched: tuple[str, ...] = ()
    decided: tuple[Verdict, ...] = ()
    # The folded $j of someone who is known only as the follower, or the school, of the person named.
    attribution: str = ""
    # Bare initials may be another person in each book, so they are a form for each title. This is its key.
    book: str = ""
    # The code of the library whose heading it is, where the input has several.
    source: str = ""
    # Numbers in the library's own authority file, as identifiers that keep namesakes apart and are not published.
    numbers: tuple[str, ...] = ()
    # Those in its field, as they were read, if it is the heading or what the heading begins with.
    cited: tuple[str, ...] = ()
    # The ID of the authority that it is tied to, and whether it is that authority's own 1XX.
    authority: str = ""
    is_established: bool = False
    # The labels that the library's own authority gives it.
    authorised: tuple[Label, ...] = ()

    @property
    def family(self) -> str:
        """Its kind, as far as two forms of one entity must share it. Published keys hold it."""
        return "body" if self.kind in BODY_KINDS else self.kind


class WorkEvidence(NamedTuple):
    """The evidence for which work a record holds, or a name-title heading names."""

    creator: int  # a form, or 0
    titles: tuple[Label, ...]
    # Title keys, one for each script and romanisation.
    uniform: tuple[str, ...] = ()
    proper: tuple[str, ...] = ()
    originals: tuple[str, ...] = ()
    subtitle: str = ""
    identifiers: tuple[str, ...] = ()
    # Text, music, a film and so on are different works. Empty for a heading, which may name any.
    category: str = ""
    distinctions: tuple[Distinction, ...] = ()
    # With no creator: the short names of the editors or issuing bodies.
    contributors: tuple[str, ...] = ()
    is_serial: bool = False
    languages: tuple[str, ...] = ()
    original_language: str = ""
    is_translation: bool = False
    translators: tuple[tuple[str, int], ...] = ()  # short name and form
    content: str = ""
    things: tuple[str, ...] = ()
    # Further statements of a heading about its work, as (subfield code, text).
    details: tuple[tuple[str, str], ...] = ()
    # How many different works its analytical entries name.
    contained_works: int = 0
    title_proper: Label = ("", "")
    is_personal: bool = False  # the creator is a person
    decided: tuple[Verdict, ...] = ()
    is_thesis: bool = False
    # The stems of the surnames that only its statement of responsibility gives as translators'.
    stated_translators: tuple[str, ...] = ()
    # What its contents note lists: the author's short names, unless that is its own, and the key of the title.
    contents: tuple[tuple[tuple[str, ...], str], ...] = ()
    # The decisions on whether it is another record's duplicate.
    decided_as_record: tuple[Verdict, ...] = ()
    # It is an authority's 1XX, which names the work.
    is_established: bool = False

    def has(self, kind: DistinctionKind) -> bool:
        return bool(self.distinctions) and kind in dict(self.distinctions)

    @property
    def firm_distinctions(self) -> tuple[Distinction, ...]:
        """Those that part it from a work of the same title proper that lacks them."""
        return tuple([found for found in self.distinctions if found[0] not in _SOFT_KINDS])

    @property
    def nature(self) -> tuple[Distinction, ...]:
        """Being an abstract or an adaptation, which holds against a uniform title and a link too."""
        return tuple([found for found in self.distinctions if found[0] in _NATURES])

    @property
    def joining_titles(self) -> tuple[str, ...]:
        """The keys of all the titles by which it may join another."""
        return self.uniform + self.originals + (() if self.has("alone") else self.proper)


class Link(NamedTuple):
    """A linking field or an LKR, as read."""

    position: int
    tag: str
    relation: str  # a key of `vocab.relations.RELATIONS`
    written: str  # the field as it stands in the record
    # (key to look up, the number as written, whether a record of this catalogue should have it)
    numbers: tuple[tuple[str, str, bool], ...] = ()
    # Subfields $w that are misspelt, each with the numbers that it likely means.
    misspelt: tuple[tuple[str, tuple[str, ...]], ...] = ()
    standard_numbers: tuple[str, ...] = ()
    title: str = ""
    # The keys of the title, from the fullest reading to the shortest.
    title_keys: tuple[str, ...] = ()
    creator: str = ""
    year: int = 0
    # An LKR's type, and its year, volume and issue.
    lkr_type: str = ""
    enumeration: tuple[str, str, str] = ("", "", "")
    # The title in its 880s, and the uniform title.
    other_titles: tuple[str, ...] = ()
    words: str = ""  # $i
    # The whole public field of a link to a host, whose citation is read from it.
    public_field: str = ""
    # The $o of a 773 or 777, which may name the target's items.
    barcodes: tuple[str, ...] = ()


class LinkTarget(NamedTuple):
    """What a link needs to know of a record that it may lead to."""

    level: str  # Leader/07
    title_keys: tuple[str, ...]
    creator: str
    years: tuple[int, int]  # (0, 0) if unknown
    # The best $w for this record.
    citation: str
    # Each item's node name, year, volume and issue.
    items: tuple[tuple[str, str, str, str], ...]
    standard_numbers: tuple[str, ...] = ()
    # The node name and the barcode of each item that has one.
    barcodes: tuple[tuple[str, str], ...] = ()
