"""Lays out the picture of a page's neighbours: a few of each kind, with the rest counted."""

from typing import NamedTuple

from marcld.messages import say
from marcld.web.pages.page import Page
from marcld.web.rendering import titles_of
from marcld.web.visit import Visit

MOST_NODES, BOX_HEIGHT = 18, 30

_MOST_GROUPS, _MOST_IN_GROUP = 9, 8
_STEP, _CAPTION, _MARGIN = 36, 26, 6
# A generous mean, since the server cannot measure the reader's font.
_LETTER_WIDTH = 7.6


class Node(NamedTuple):
    text: str
    address: str
    # The first step of its path, or `more`.
    kind: str


class NodeGroup(NamedTuple):
    caption: str
    nodes: list[Node]
    total: int
    anchor: str


class Box(NamedTuple):
    node: Node
    shown: str
    x: int
    y: int
    width: int
    # The line that leads to it, as an SVG path.
    edge: str = ""
    height: int = BOX_HEIGHT


class Picture(NamedTuple):
    name: str
    width: int
    height: int
    centre: Box
    boxes: list[Box]
    captions: list[tuple[str, int, int]]


def pictures(visit: Visit, page: Page) -> list[Picture]:
    """A page's pictures: one for wide screens and one for phones; none for a page without neighbours."""
    groups = _trimmed(_groups(visit, page))
    centre = Node(page.titles[0][0], "", page.path.partition("/")[0])
    return [_wide(centre, groups), _narrow(centre, groups)] if groups else []


def _groups(visit: Visit, page: Page) -> list[NodeGroup]:
    def node(text: str, path: str) -> Node:
        return Node(text, visit.url(path), path.partition("/")[0])

    groups = []
    for label, values in page.facts.items():
        nodes = [node(value.labels[0][0], value.path) for value in values if value.path]
        groups.append(NodeGroup(label, nodes, len(nodes), "facts"))
    if page.version_list:
        nodes = [node(f"{found.language}: {found.heading.labels[0][0]}", found.path) for found in page.versions]
        groups.append(NodeGroup(page.version_list.title, nodes, page.version_list.total, page.version_list.name))
    for section in page.sections:
        cards = [item.card for item in section.items if item.card.path != section.current]
        # Editions mostly have one title, so the year tells them apart.
        is_dated = section.name == "editions"
        nodes = [node(f"{card.year if is_dated else ''} {titles_of(card)[0][0]}".strip(), card.path) for card in cards]
        groups.append(NodeGroup(section.title, nodes, section.total - len(section.items) + len(cards), section.name))
    drawn: set[str] = set()
    distinct = []
    for group in groups:
        if nodes := [found for found in group.nodes if found.address not in drawn]:
            distinct.append(group._replace(nodes=nodes, total=group.total - len(group.nodes) + len(nodes)))
            drawn.update(found.address for found in nodes)
    return distinct[:_MOST_GROUPS]


def _trimmed(groups: list[NodeGroup]) -> list[NodeGroup]:
    room = _MOST_IN_GROUP
    while sum(min(group.total, room) for group in groups) > MOST_NODES:
        room -= 1
    trimmed = []
    for group in groups:
        nodes = group.nodes[: room - 1 if group.total > room else room]
        if rest := group.total - len(nodes):
            nodes.append(Node(say("site.more", count=rest), f"#{group.anchor}", "more"))
        trimmed.append(group._replace(nodes=nodes))
    return trimmed


def _box(node: Node, x: int, y: int, width: int, edge: str = "") -> Box:
    text, room = node.text, int((width - 16) / _LETTER_WIDTH)
    if any("\u2e80" <= letter <= "\ud7af" for letter in text):
        room = room * 4 // 7
    elif text.isupper():
        room = room * 4 // 5
    # Subdivided headings differ at their ends.
    while node.kind == "subject" and node.address and len(text) > room and "--" in text[3:]:
        text = f"…--{text[3:].partition('--')[2]}"
    if len(text) > room:
        text = f"{text[: room - 1].rstrip()}…"
    return Box(node, text, x, y, width, edge)


def _height(groups: list[NodeGroup]) -> int:
    return sum(_CAPTION + _STEP * len(group.nodes) for group in groups)


def _wide(centre: Node, groups: list[NodeGroup]) -> Picture:
    width, side, middle = 960, 290, 240
    split = min(range(len(groups) + 1), key=lambda at: max(_height(groups[:at]), _height(groups[at:])))
    columns = groups[:split], groups[split:]
    height = max(map(_height, columns)) + 2 * _MARGIN
    centre_x, centre_y = (width - middle) // 2 if split else 160, (height + _CAPTION - _MARGIN) // 2
    boxes, captions = [], []
    for column, x, start, end in (
        (columns[0], _MARGIN, centre_x, _MARGIN + side),
        (columns[1], centre_x + middle + 64, centre_x + middle, centre_x + middle + 64),
    ):
        y, bend = (height - _height(column)) // 2, (start + end) // 2
        for group in column:
            captions.append((group.caption, x + 2, y + _CAPTION - 7))
            y += _CAPTION
            for node in group.nodes:
                level = y + BOX_HEIGHT // 2
                edge = f"M{start} {centre_y}C{bend} {centre_y} {bend} {level} {end} {level}"
                boxes.append(_box(node, x, y, side, edge))
                y += _STEP
    return Picture("wide", width, height, _box(centre, centre_x, centre_y - BOX_HEIGHT // 2, middle), boxes, captions)


def _narrow(centre: Node, groups: list[NodeGroup]) -> Picture:
    width, trunk, x, y = 340, 18, 40, _MARGIN + _STEP
    boxes, captions = [], []
    for group in groups:
        captions.append((group.caption, x + 2, y + _CAPTION - 7))
        y += _CAPTION
        for node in group.nodes:
            edge = f"M{trunk} {_MARGIN + BOX_HEIGHT}V{y}q0 {BOX_HEIGHT // 2} {x - trunk} {BOX_HEIGHT // 2}"
            boxes.append(_box(node, x, y, width - x - _MARGIN, edge))
            y += _STEP
    return Picture("narrow", width, y, _box(centre, _MARGIN, _MARGIN, width - 2 * _MARGIN), boxes, captions)
