"""Writes a picture of neighbours as SVG. A template would take a fifth of a page's time over it."""

from html import escape

from markupsafe import Markup

from marcld.web.pages.neighbourhood import BOX_HEIGHT, Box, Picture
from marcld.web.rendering import is_right_to_left


def as_svg(picture: Picture) -> Markup:
    lines = [
        f'<svg class="graph {picture.name}" viewBox="0 0 {picture.width} {picture.height}"'
        ' role="group" aria-labelledby="neighbourhood">',
        f'<path d="{"".join([box.edge for box in picture.boxes])}"/>',
        f'<g class="centre">{_shape(picture.centre)}</g>',
    ]
    for text, x, y in picture.captions:
        lines.append(f'<text class="caption" x="{x}" y="{y}" aria-hidden="true">{escape(text)}</text>')
    for box in picture.boxes:
        lines.append(f'<a class="{escape(box.node.kind)}" href="{escape(box.node.address)}">{_shape(box)}</a>')
    return Markup("\n".join([*lines, "</svg>\n"]))


def _shape(box: Box) -> str:
    node, shown, x, y, width, _ = box
    direction = "rtl" if is_right_to_left(shown) else "ltr"
    return (
        f"<title>{escape(node.text)}</title>"
        f'<rect x="{x}" y="{y}" width="{width}" height="{BOX_HEIGHT}" rx="{BOX_HEIGHT // 2}"/>'
        f'<text x="{x + width // 2}" y="{y + 20}" direction="{direction}">{escape(shown)}</text>'
    )
