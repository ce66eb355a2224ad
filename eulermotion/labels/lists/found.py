"""The lists that a finished drawing shows."""

from itertools import groupby

from eulermotion.geometry.boxes import box_at
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import Regions
from eulermotion.support.graphs import components

_IN_LINE = 1e-3  # of a name's height


def lists_in(drawing: Drawing) -> list[list[list[str]]]:
    """Each list's columns: the names that share a zone and are joined by columns and rows."""
    boxes = {n: box_at(mark.at, mark.size) for n, mark in drawing.elements.items() if mark.listed}
    if not boxes:
        return []
    zones = Regions(drawing.contours).zones_at([drawing.elements[name].at for name in boxes])
    homes = dict(zip(boxes, zones, strict=True))
    tolerance = _IN_LINE * min(box[3] - box[1] for box in boxes.values())
    lines: list[list[str]] = []
    ranks: dict[str, list[int]] = {name: [] for name in boxes}
    for axis in (0, 1):
        edges = {name: box[axis] for name, box in boxes.items()}
        last: dict[frozenset[str], int] = {}
        for name in sorted(boxes, key=edges.__getitem__):
            line = last.get(homes[name])
            if line is None or edges[name] > edges[lines[line][-1]] + tolerance:
                line = last[homes[name]] = len(lines)
                lines.append([])
            lines[line].append(name)
            ranks[name].append(line)
    found = sorted(sorted(names, key=ranks.__getitem__) for names in components(lines))
    return [[list(own) for _, own in groupby(names, lambda n: ranks[n][0])] for names in found]
