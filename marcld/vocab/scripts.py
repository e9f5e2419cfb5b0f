"""Writing systems: what an 880's $6 declares, what its text is in, and the language tag that follows."""

import re
import unicodedata
from collections import Counter

from marcld.vocab.codes import language_tag
from marcld.vocab.tables import table

MARC_CODES = {"Arab": "(3", "Latn": "(B", "Hani": "$1", "Cyrl": "(N", "Hebr": "(2", "Grek": "(S"}
_DECLARED = {code: script for script, code in MARC_CODES.items()} | {"(4": "Arab", "(Q": "Cyrl"}
_EAST_ASIAN = frozenset(("Hani", "Hans", "Hant", "Hira", "Kana", "Hrkt", "Jpan", "Hang", "Kore", "Bopo"))
_COMMON = {
    "Cyrl": re.compile("[\u0400-\u052f]"),
    "Arab": re.compile("[\u0600-\u06ff\u0750-\u077f\ufb50-\ufdff\ufe70-\ufefc]"),
    "Hebr": re.compile("[\u05d0-\u05f4]"),
    "Hani": re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\u1100-\u11ff\uf900-\ufaff]"),
    "Grek": re.compile("[\u0370-\u03ff\u1f00-\u1fff]"),
}
# Writing that mixes Han with letters of its own. Chinese borrows the katakana dot and dash.
_KANA = re.compile("[\u3041-\u3096\u30a1-\u30fa]")
_HANGUL = re.compile("[\uac00-\ud7af\u1100-\u11ff]")
_OTHER_LETTER = re.compile(r"[^\W\d_\x00-\u036f\u1e00-\u1eff\u2100-\u218f\ufb00-\ufb06\uff00-\uff5e]")
_USUAL_SCRIPT = {language: script for script, codes in table("script_languages") for language in codes.split()}
_NOT_LATIN = frozenset(language_tag(language) for language, script in _USUAL_SCRIPT.items() if script != "Latn")
_ONLY_UKRAINIAN = re.compile("[їєґЇЄҐ]")
_NOT_UKRAINIAN = re.compile("[ыэёъўЫЭЁЪЎ]")
_SCRIPTS = table("scripts")
_ISO_CODES = {key.lower(): code for code, number, name in _SCRIPTS for key in (name.split(" (")[0], number, code)}


def declared_script(code: str) -> str:
    """The ISO 15924 code for what $6 says; empty if it is no script."""
    return _DECLARED.get(code.upper().replace(")", "(").replace(",", "(")) or _ISO_CODES.get(code.lower(), "")


def script_of(text: str) -> str:
    """The main script other than Latin, else `Latn`; empty for text with no letters."""
    if not text.isascii():
        counts = {script: len(letters.findall(text)) for script, letters in _COMMON.items()}
        if any(counts.values()):
            return max(counts, key=counts.__getitem__)
        names = Counter(unicodedata.name(letter, "?").split()[0].lower() for letter in _OTHER_LETTER.findall(text))
        if names:
            return _ISO_CODES.get(names.most_common(1)[0][0], "Zzzz")
    return "Latn" if any(map(str.isalpha, text)) else ""


def fits_script(text: str, declared: str) -> bool:
    found = script_of(text)
    if found in ("", "Zzzz", declared) or (found == "Hani" and declared in _EAST_ASIAN):
        return True
    if declared == "Latn":
        return len(re.findall("[A-Za-z]", text)) >= len(_OTHER_LETTER.findall(text))
    return declared in _COMMON and bool(_COMMON[declared].search(text))


def tag_for(text: str, language: str) -> str:
    """The language tag of an 880's text. `language` is the MARC code, where the field is sure to be in it."""
    script = script_of(text)
    if script in ("", "Zzzz"):
        return "und"
    if script == "Cyrl" and (language in ("rus", "ukr") or language not in _USUAL_SCRIPT):
        is_ukrainian, is_not = bool(_ONLY_UKRAINIAN.search(text)), bool(_NOT_UKRAINIAN.search(text))
        if is_ukrainian != is_not and is_ukrainian != (language == "ukr"):
            language = "ukr" if is_ukrainian else "" if language == "ukr" else language
    if script == "Hani" and _HANGUL.search(text):
        return "ko" if language == "kor" else "und-Kore"
    if script == "Hani" and _KANA.search(text):
        return "ja" if language == "jpn" else "und-Jpan"
    if _USUAL_SCRIPT.get(language) == script:
        return language_tag(language)
    if script == "Latn" and language in _USUAL_SCRIPT:
        return f"{language_tag(language)}-Latn"
    return f"und-{script}"


def tag_of_piece(text: str, tag: str) -> str:
    """The tag of one subfield of an 880 with this tag. `Online version` and `[s.n.]` stay in Latin letters there."""
    claims_a_script = tag in _NOT_LATIN or tag.startswith("und-")
    return "und-Latn" if claims_a_script and text.isascii() and script_of(text) else tag
