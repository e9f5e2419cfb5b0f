"""Literals in N-Triples form. A term is a plain string, which is several times faster than an object."""


def literal(text: str, language: str = "") -> str:
    """A literal in N-Triples form. The text holds no control character: the readers have removed them."""
    if '"' in text or "\\" in text:
        text = text.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{text}"@{language}' if language else f'"{text}"'


def typed_literal(text: str, datatype: str) -> str:
    return f"{literal(text)}^^{datatype}"
