"""EulerSmooth's .oco files: a graph of polylines, and a subgraph for each set."""

import math
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from eulermotion.geometry.arrays import Point, Ring
from eulermotion.io.read.drawings.checks import diagram_from
from eulermotion.io.read.text_files import read_text
from eulermotion.model.drawing import Mark
from eulermotion.model.states import Diagram
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.graphs import cycles
from eulermotion.support.names import quoted, tidy


@dataclass(frozen=True)
class _Row:
    place: str
    cells: dict[str, str]  # by column, with the table's defaults filled in

    def points(self, column: str) -> list[Point]:
        return [self._point(word) for word in self.cells.get(column, "").split()]

    def _point(self, word: str) -> Point:
        try:
            numbers = [float(part) for part in word.removesuffix(",").split(",")]
        except ValueError:
            numbers = []
        if len(numbers) not in (2, 3) or not all(map(math.isfinite, numbers)):
            raise InputError(f"{self.place}: {quoted(word)} is not a point such as 12.5,-3")
        return numbers[0], numbers[1]


@dataclass(frozen=True)
class _Graph:
    place: str
    nodes: dict[str, _Row] = field(default_factory=dict)
    edges: dict[str, _Row] = field(default_factory=dict)


_Edge = tuple[str, str, list[Point]]  # its source, its target and its bends


def read_oco(path: str | Path, encoding: str | None = None) -> Diagram:
    root, *subgraphs = _graphs(read_text(Path(path), encoding), str(path))
    limits.SETS.check(len(subgraphs), str(path))
    places = {name: _position(row) for name, row in root.nodes.items()}
    edges = {name: _edge(row, places) for name, row in root.edges.items()}
    contours = {
        str(number): _rings(graph, edges, places)
        for number, graph in enumerate(subgraphs or [root], 1)
    }
    junctions = {end for source, target, _ in edges.values() for end in (source, target)}
    elements = {
        name: Mark(places[name], lines=tuple(filter(None, [row.cells.get("label")])))
        for name, row in root.nodes.items()
        if name not in junctions
    }
    return diagram_from(contours, elements, str(path))


def _graphs(text: str, source: str) -> list[_Graph]:
    graphs: list[_Graph] = []
    table: dict[str, _Row] = {}
    columns: list[str] = []
    defaults: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        place = f"{source}, line {number}"
        first, *cells = map(tidy, line.split("\t"))
        if not first and not any(cells):
            continue
        if first == ("##graph" if graphs else "#graph"):
            graphs.append(_Graph(place))
            table = {}
        elif not graphs:
            raise InputError(f"{place}: an .oco file starts with #graph, not {quoted(line)}")
        elif first in ("#nodes", "#edges"):
            table = graphs[-1].nodes if first == "#nodes" else graphs[-1].edges
            columns, defaults = [], []
        elif first == "@attribute":
            columns = cells
        elif first == "@default":
            defaults = cells
        elif first.startswith("#") or (first.startswith("@") and first != "@type"):
            cause = "; cells are separated by tabs" if " " in first else ""
            raise InputError(f"{place}: {quoted(first)} is not expected here{cause}")
        elif first in table:
            raise InputError(f"{place}: {quoted(first)} is listed twice")
        elif first != "@type":
            given = [*zip(columns, defaults, strict=False), *zip(columns, cells, strict=False)]
            table[first] = _Row(place, {column: cell for column, cell in given if cell})
    return graphs


def _position(row: _Row) -> Point:
    points = row.points("nodePosition")
    if len(points) != 1:
        raise InputError(f"{row.place}: a node needs one nodePosition")
    return points[0]


def _edge(row: _Row, places: dict[str, Point]) -> _Edge:
    for column in ("@from", "@to"):
        if (end := row.cells.get(column, "")) not in places:
            raise InputError(f"{row.place}: the edge's {column} is {quoted(end)}, which is no node")
    return row.cells["@from"], row.cells["@to"], row.points("edgePoints")


def _rings(graph: _Graph, edges: dict[str, _Edge], places: dict[str, Point]) -> tuple[Ring, ...]:
    """A set's edges, joined end to end."""
    if not graph.edges:
        raise InputError(f"{graph.place}: this graph lists no edges, so it has no outline")
    for name, row in graph.edges.items():
        if name not in edges:
            raise InputError(f"{row.place}: there is no edge {quoted(name)} in the root graph")
    own = [edges[name] for name in graph.edges]
    ends = [(source, target) for source, target, _ in own]
    for node, degree in Counter(end for pair in ends for end in pair).items():
        if degree != 2:
            fault = "ends" if degree == 1 else "branches"
            raise InputError(f"{graph.place}: this set's outline {fault} at node {quoted(node)}")

    def points_from(node: str, source: str, target: str, bends: list[Point]) -> list[Point]:
        return [places[node], *(bends if source == node else bends[::-1])]

    return tuple(
        np.array([point for node, index in ring for point in points_from(node, *own[index])])
        for ring in cycles(ends)
    )
