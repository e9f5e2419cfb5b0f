"""What may have been meant by a word that was typed with one slip."""

from marcld.text.folding import without_accents
from marcld.text.words import words


def one_slip_away(word: str) -> dict[str, str]:
    """Each spelling with a letter more, less, changed or moved by one, under its loose form."""
    alphabets = [alphabet for alphabet in words("search.letters") if not set(alphabet).isdisjoint(word)]
    letters = dict.fromkeys("".join(alphabets))
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    found = [start + rest[1] + rest[0] + rest[2:] for start, rest in cuts if len(rest) > 1]
    found += [start + rest[1:] for start, rest in cuts if rest]
    found += [start + letter + rest[skipped:] for start, rest in cuts for letter in letters for skipped in (0, 1)]
    # Of those with one loose form the first stays, since an alphabet has its plain letters first.
    return dict(zip(without_accents(" ".join(found)).split(" ")[::-1], found[::-1], strict=True))
