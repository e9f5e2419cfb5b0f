"""The order of the alphabet."""

from marcld.text.folding import fold, without_accents

# Unicode has Ukrainian's own letters after я.
_UKRAINIAN_ORDER = str.maketrans({"ґ": "гя", "є": "ея", "і": "ия", "ї": "ияя", "й": "ияяя"})


def alphabetical(text: str) -> str:
    """The key that sorts a text, whatever its case, accents and punctuation."""
    folded = fold(text)
    return folded if folded.isascii() else without_accents(folded.translate(_UKRAINIAN_ORDER))
