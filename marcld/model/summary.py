"""The account of a run."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Summary:
    """Every record that was read is converted, skipped or failed."""

    read: int = 0
    converted: int = 0
    skipped: int = 0
    failed: int = 0
    #: Why records were skipped: deleted, suppressed, duplicate, authority, holdings, administrative or other;
    #: superseded by another version in the input; or, in a load, older than the stored one.
    skipped_by_reason: dict[str, int] = field(default_factory=dict)
    #: How often each tag occurred that no rule maps, the commonest first. UNIMARC's are counted under
    #: their own tags, and the subfields that its crosswalk leaves behind as `010$9`.
    unmapped: dict[str, int] = field(default_factory=dict)
    #: Whole fields that were kept out of the graph as private.
    withheld: int = 0
    #: Records that were repaired, or read in another encoding than they declare.
    repaired: int = 0
    #: For people: the first records that could not be read, files that were skipped, and advice.
    messages: tuple[str, ...] = ()
    #: How many of the converted records are authority records. Those that are withheld count as skipped.
    authorities: int = 0
    #: How many of the records were read as UNIMARC, UKRMARC or RUSMARC.
    unimarc: int = 0


@dataclass(frozen=True)
class Reconfiguration:
    """The settings that a load changed, and how many things each effect of them touched."""

    #: By its name in the configuration file, each setting as it was and as it is, for people to read.
    settings: dict[str, tuple[str, str]] = field(default_factory=dict)
    records_published: int = 0
    records_hidden: int = 0
    #: Fields, whole or in part, of the records that are public both before and after.
    fields_published: int = 0
    fields_hidden: int = 0
    decisions_lost: int = 0
    matches_lost: int = 0
    #: Items that left the graph.
    copies_lost: int = 0


@dataclass(frozen=True)
class LoadSummary(Summary):
    """What a load read, and the IDs of the bibliographic records that it published, changed or withdrew."""

    added: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    #: How many IRIs stopped being in the graph.
    retired: int = 0
    #: How many holdings, administrative and authority records came, changed or went.
    others: int = 0
    #: How many IRIs changed: those that were retired with a successor, or all, if the base is new.
    moved: int = 0
    #: Whether there was no catalogue before.
    created: bool = False
    #: None unless the load changed a setting.
    reconfigured: Reconfiguration | None = None
    #: Under `added`, `changed` and `removed`, the IDs of authority records, whether published or withheld.
    authority_changes: dict[str, tuple[str, ...]] = field(default_factory=dict)
