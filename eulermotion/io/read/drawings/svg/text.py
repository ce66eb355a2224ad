"""The texts of an SVG file, each with the box in which a browser would set it."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from eulermotion.geometry.arrays import Point
from eulermotion.io.read.drawings.svg.geometry import flattened, lines_of
from eulermotion.io.read.drawings.svg.nodes import Node
from eulermotion.io.read.drawings.svg.styles import is_painted
from eulermotion.labels.shaping import shape
from eulermotion.support import limits
from eulermotion.support.names import tidy

_CAPITALS = 0.7  # their height, in ems
_LINE_PITCH = 1.7  # ems; lines of one text element that are further apart are separate texts
_WORD_GAP = 0.2  # ems
_LETTER_GAP = 0.4  # ems by which a letter may be wider in the file's font than in ours
_HTML_LINE = 1.2  # ems
_ANCHORS = {"middle": 0.5, "center": 0.5, "end": 1.0, "flex-end": 1.0}
_BASELINES = {"middle": 0.5, "central": 0.5, "hanging": 1.0, "text-before-edge": 1.0}
_SPANS = ("tspan", "a", "textPath")
_BLOCKS = ("div", "p", "br", "li", "tr", "h1", "h2", "h3")
_UNSHOWN = ("style", "script", "title", "desc")


@dataclass(frozen=True)
class Words:
    text: str
    box: shapely.Polygon
    size: float
    bold: bool = False
    marks: Mapping[str, str] = field(default_factory=dict)  # its data-set and the like

    @cached_property
    def centre(self) -> shapely.Point:
        return self.box.centroid


@dataclass
class _Chunk:
    """Text that is set from one point."""

    x: float
    y: float
    properties: Mapping[str, str]
    text: str = ""
    width: float = 0.0

    @property
    def em(self) -> float:
        return float(self.properties["font-size"])

    @property
    def box(self) -> shapely.Polygon:
        anchor = _ANCHORS.get(self.properties["text-anchor"], 0.0)
        anchor = 1 - anchor if self.properties["direction"] == "rtl" else anchor
        left, height = self.x - anchor * self.width, _CAPITALS * self.em
        base = self.y + height * _BASELINES.get(self.properties["dominant-baseline"], 0.0)
        return shapely.box(left, base - height, left + self.width, base)


def words_in_text(node: Node, ids: Mapping[str, Element]) -> Iterator[Words]:
    chunks = [_Chunk(0.0, 0.0, node.properties)]
    _set(node, chunks, ids)
    groups: list[list[_Chunk]] = []
    for chunk in (chunk for chunk in chunks if chunk.text.strip()):
        reach = (_LINE_PITCH - _CAPITALS) * chunk.em
        if groups and chunk.box.distance(groups[-1][-1].box) <= reach:
            groups[-1].append(chunk)
        else:
            groups.append([chunk])
    for group in groups:
        text = group[0].text
        for before, chunk in pairwise(group):
            apart = chunk.box.distance(before.box) > _WORD_GAP * chunk.em
            apart = apart or abs(chunk.y - before.y) > _CAPITALS * chunk.em
            text += " " + chunk.text if apart else chunk.text
        box = shapely.GeometryCollection([chunk.box for chunk in group]).envelope
        yield _words(text, box, replace(node, properties=group[0].properties))


def _set(node: Node, chunks: list[_Chunk], ids: Mapping[str, Element]) -> None:
    if baseline := node.element.get("alignment-baseline"):
        node = replace(node, properties={**node.properties, "dominant-baseline": baseline})
    element, properties, last = node.element, node.properties, chunks[-1]
    places = {
        name: [node.length_of(v, name) for v in element.get(name, "").replace(",", " ").split()]
        for name in ("x", "y", "dx", "dy")
    }
    moves = {name: values[0] for name, values in places.items() if values}
    if element.tag == "textPath" and (guide := ids.get(element.get("href", "")[1:])) is not None:
        moves["x"], moves["y"] = _along(guide, node)
    if moves.keys() & {"x", "y"} or not last.text.strip():
        x = moves.get("x", last.box.bounds[2] if last.text.strip() else last.x) + moves.get("dx", 0)
        chunks.append(_Chunk(x, moves.get("y", last.y) + moves.get("dy", 0), properties))
    elif abs(moves.get("dy", 0)) > _CAPITALS * node.em or moves.get("dx", 0) > node.em:
        x, y = last.box.bounds[2] + moves.get("dx", 0), last.y + moves.get("dy", 0)
        chunks.append(_Chunk(x, y, {**properties, "text-anchor": "start"}))
    _add_placed(chunks, element.text or "", places["x"], places["y"], properties)
    for child in element:
        if child.tag in _SPANS and child.get("display") != "none":
            _set(node.child(child), chunks, ids)
        _add(chunks[-1], child.tail, properties)


def _add_placed(
    chunks: list[_Chunk], text: str, xs: list[float], ys: list[float], properties: Mapping[str, str]
) -> None:
    """Text from a PDF has a place for each letter, and runs far-apart labels together."""
    if 1 < len(xs) < len(text):
        text = " ".join(text.split())
    placed = max(min(len(text), len(xs)) - 1, 0)
    for k, letter in enumerate(text[:placed]):
        _add(last := chunks[-1], letter, properties)
        x, y = xs[k + 1], ys[k + 1] if k + 1 < len(ys) else last.y
        gap = math.dist((x, y), (last.x + last.width, last.y))
        if not last.text or gap > _LETTER_GAP * last.em:
            chunks.append(_Chunk(x, y, properties))
        else:
            last.width = x - last.x
    _add(chunks[-1], text[placed:], properties)


def _add(chunk: _Chunk, text: str | None, properties: Mapping[str, str]) -> None:
    if text and is_painted(properties) and properties["visibility"] == "visible":
        text = re.sub(r"\s+", " ", text)[: limits.TEXT.most]
        if not chunk.text.strip():
            chunk.properties, chunk.text, chunk.width, text = properties, "", 0.0, text.lstrip()
        chunk.text += text
        chunk.width += shape(tidy(text), None).width * float(properties["font-size"])


def _along(guide: Element, node: Node) -> Point:
    lines = lines_of(replace(node, trail=(guide,)))
    if not lines or len(points := flattened(lines[0], 1.0)) < 2:
        return 0.0, 0.0
    path = shapely.LineString(points)
    at = path.interpolate(replace(node, viewport=(path.length, path.length)).length("startOffset"))
    return at.x, at.y


def words_in_html(node: Node) -> Iterator[Words]:
    """A foreignObject's text. draw.io places it with the margins of a flexible box."""
    element, inner = node.element, node
    lines = [line for line in map(tidy, _html_text(element).split("\n")) if line]
    if not lines:
        return
    holder = next((e for e in element.iter() if (e.text or "").strip()), element)
    for part in (e for e in element.iter() if e is not element and holder in e.iter()):
        inner = inner.child(part)
        if part.tag in ("b", "strong", "h1", "h2", "h3"):
            inner = replace(inner, properties={**inner.properties, "font-weight": "bold"})
    width = max(shape(line[: limits.TEXT.most], None).width for line in lines)
    size = np.array([width, len(lines) * _HTML_LINE]) * inner.em
    corner = np.array([node.length("x"), node.length("y")])
    if flexible := [e for e in element if e.get("display") == "flex" and e.get("padding-top")]:
        box = replace(inner, trail=(flexible[0],))
        corner += box.length("margin-left"), box.length("padding-top")
        rules = (flexible[0].get(name, "") for name in ("justify-content", "align-items"))
        shares = [_ANCHORS.get(rule.removeprefix("unsafe "), 0.0) for rule in rules]
        corner += ((box.length("width"), box.length("height")) - size) * shares
    else:
        room = np.array([node.length("width"), node.length("height")])
        centred = any(e.get("text-align") == "center" for e in element.iter())
        corner += np.maximum(room - size, 0) * (0.5 * centred, 0)
    yield _words(" ".join(lines), shapely.box(*corner, *(corner + size)), inner)


def _html_text(element: Element) -> str:
    if element.tag in _UNSHOWN or element.get("display") == "none":
        return ""
    parts = [(element.text or "").replace("\n", " ")]
    parts += [_html_text(child) + (child.tail or "").replace("\n", " ") for child in element]
    edge = "\n" if element.tag in _BLOCKS else ""
    return edge + "".join(parts) + edge


def _words(text: str, box: shapely.Geometry, node: Node) -> Words:
    corners = node.mapped(shapely.get_coordinates(shapely.box(*box.bounds)))
    if not np.isfinite(corners).all():
        raise ValueError("the text has no place")
    bold = node.properties["font-weight"] in ("bold", "bolder", "600", "700", "800", "900")
    text = tidy(" ".join(text.split()))[: limits.TEXT.most]
    return Words(text, shapely.Polygon(corners), node.em * node.scale, bold, node.marks)
