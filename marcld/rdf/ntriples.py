"""N-Triples, which every other serialiser starts from, and N-Quads with a graph for each owner."""


class NTriples:
    """A document is the header, any number of blocks in any order, and the footer.

    No piece depends on another, so each may be made in a different process.
    """

    header = footer = b""

    def __init__(self, base: str) -> None:
        """`base` is what the catalogue's own IRIs start with."""

    def block(self, owner: str, triples: bytes) -> bytes:
        """Everything that one record or shared entity owns. `owner` is a bare IRI.

        `triples` is N-Triples as `marcld.rdf.terms` writes it: single spaces, no blank nodes,
        no control characters, and no escapes but those of the backslash and the quotation mark.
        """
        return triples


class NQuads(NTriples):
    def block(self, owner: str, triples: bytes) -> bytes:
        return triples.replace(b" .\n", f" <{owner}> .\n".encode())
