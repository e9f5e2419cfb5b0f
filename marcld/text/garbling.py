"""Signs that text was decoded in the wrong encoding. What it should have been is never guessed."""

import re

# What Windows-1252 and Windows-1251 show for the second byte of a letter in UTF-8.
_WESTERN_TAIL, _CYRILLIC_TAIL = (
    re.escape(bytes(range(0x80, 0xC0)).decode(page, "ignore").replace("\xa0", "")) for page in ("cp1252", "cp1251")
)
# Windows-1250 as Windows-1252, where the letter cannot stand so in a Western language: Dìjiny èeské, Wroc³aw.
_CENTRAL_AS_WESTERN = (
    r"(?<=[bdmnptv])ì(?=[jkíø]|[dlnst][a-fi-zíáéý]|ní)|[èÈ][eaíáuo][a-zíáéý]|\b[èÈ]i[a-z]|è[ní]í|ø[íáìé]|\b[Pp]ø[ei]|ù[vž]|"
    r"(?<=[A-Za-zó])[³¹¿¾º](?=[a-zóê])|\b[A-Za-z]*[a-z]ó³|£ód|œ[æc]i?\b|\bŒ[lw]|[ai]ñs[kt][aiw]"
)
_SIGNS = (
    _CENTRAL_AS_WESTERN,
    # UTF-8 as Windows-1252, and as Windows-1251.
    f"[ÃÄÅ][{_WESTERN_TAIL}](?<![A-Z].[»”’…®—–])(?<![ÄÅ][Šš])|(?:[ÐÑ×ØÙ][{_WESTERN_TAIL}]){{2}}|â€",
    f"(?:[РС][{_CYRILLIC_TAIL}]){{3}}|вЂ",
    # A Cyrillic code page as Windows-1252, and KOI8 as Windows-1251 or the reverse.
    r"[À-ÖØ-öø-ÿ]{5}",
    r"\b[а-я][А-Я]{4,}\b.{1,3}\b[а-я]?[А-Я]{4,}\b",
    # Letters that were lost.
    r"\ufffd|\?{4,}[ ,.]+\?{3}",
    # MARC-8 that lost its escapes.
    r"\$1[!'&][!-~]{2}\S*\(B|\([NQS23][!-~]+[^()]{0,200}\(B(?![a-zA-Z.)])",
)
_GARBLED = re.compile("|".join(_SIGNS))
_CENTRAL = re.compile(_CENTRAL_AS_WESTERN)


def garbled_word(text: str) -> str:
    """The first word that was plainly decoded wrongly, or nothing."""
    return _word_at(text, _GARBLED.search(text))


def central_european_word(western: str) -> str:
    """The first word of a text read as Windows-1252 that shows it to be in Windows-1250, or nothing."""
    return _word_at(western, _CENTRAL.search(western))


def _word_at(text: str, sign: re.Match[str] | None) -> str:
    if not sign:
        return ""
    before, after = text[max(sign.start() - 20, 0) : sign.start()], text[sign.start() : sign.start() + 30]
    return before.rpartition(" ")[2] + after.partition(" ")[0]
