"""What may have been meant by a word that was typed with one slip, or in the wrong keyboard layout."""

from marcld.text.folding import without_accents
from marcld.text.words import words

# The keys of `search.keyboard` in the US layout: as they are, and with Shift.
_KEYS, _SHIFTED_KEYS = "qwertyuiop[]asdfghjkl;'zxcvbnm,.", 'QWERTYUIOP{}ASDFGHJKL:"ZXCVBNM<>'
# Fewer letters would too often make a word by chance.
_FEWEST_RETYPED = 4


def on_other_keyboards(text: str) -> list[str]:
    """What the keys that gave a Latin text would have given in each other layout."""
    if not text.isascii() or sum(map(str.isalpha, text)) < _FEWEST_RETYPED:
        return []
    layouts = (zip(_KEYS + _SHIFTED_KEYS, keys + keys.upper(), strict=False) for keys in words("search.keyboard"))
    return list(dict.fromkeys(text.translate({ord(key): letter for key, letter in layout}) for layout in layouts))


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
