"""What an old or foreign layout file does not state, read off its geometry."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, centre_of
from eulermotion.model.drawing import Columns, Drawing
from eulermotion.model.frames import Frame, Panel
from eulermotion.model.regions import Regions
from eulermotion.model.states import Content, Diagram, Formula, Spider
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.support.graphs import components

_WHOLE = 100.5  # percent, with some rounding
_IN_LINE = 1e-3  # of a name's height

_Phrase = tuple[Box, Content | str]  # an operand, or an operator


def contents_of(drawing: Drawing, regions: Regions) -> Diagram:
    """Just its sets, its elements and its spiders, which are quick to read."""
    zones = regions.zones_at([mark.at for mark in drawing.elements.values()])
    homes = dict(zip(drawing.elements, zones, strict=True))
    spiders = tuple(
        Spider(name, frozenset(regions.zones_at(s.feet)), s.label is not None, s.constant, s.cross)
        for name, s in drawing.spiders.items()
    )
    return Diagram(
        contours=(*drawing.contours, *drawing.empty_sets),
        elements={} if drawing.tallies else homes,
        members=homes if drawing.tallies else {},
        spiders=spiders,
        links=drawing.links,
    )


def diagram_in(panel: Panel) -> Diagram:
    drawing = panel.drawing
    regions = Regions(drawing.contours)
    found, counts = contents_of(drawing, regions), _counts(drawing, regions)
    held = {*found.homes.values(), *drawing.tallies}.union(*(s.habitat for s in found.spiders))
    # In a picture of data, shading may only mark a zone that could not be left out.
    extra = panel.concessions and not panel.box and (drawing.elements or drawing.tallies)
    shaded = frozenset() if extra else drawing.shaded
    absent = (drawing.shaded - shaded).union(drawing.margins or ())
    in_percent = bool(counts) and all("%" in tally.text for tally in drawing.tallies.values())
    return replace(
        found,
        zones=((regions.zones() - absent) | (held & regions.faces.keys())) - {OUTSIDE},
        shaded=shaded,
        counts=counts,
        shares=in_percent and not found.homes and sum(counts.values()) < _WHOLE,
        proportional=not drawing.tallies and panel.area_error is not None,
        free_areas=bool(drawing.tallies) and panel.area_error is None,
    )


def _counts(drawing: Drawing, regions: Regions) -> Mapping[Zone, float]:
    """The first layout files have only the text. If that is no number, the area stands for it."""
    counts = {}
    for zone, tally in drawing.tallies.items():
        counts[zone] = sum(face.area for face in regions.faces.get(zone, ()))
        stated = tally.text.replace(",", "") if tally.count is None else tally.count
        with suppress(ValueError):
            counts[zone] = float(stated)
    return {zone: count for zone, count in counts.items() if count > 0}


def lists_in(drawing: Drawing, homes: Mapping[str, Zone]) -> tuple[Columns, ...]:
    """The names that share a zone and are joined by columns and rows."""
    boxes = {n: box_at(mark.at, mark.size) for n, mark in drawing.elements.items() if mark.listed}
    tolerance = _IN_LINE * min((box[3] - box[1] for box in boxes.values()), default=0)
    lines: list[list[str]] = []
    ranks: dict[str, list[int]] = {name: [] for name in boxes}
    for axis in (0, 1):
        edges = {name: box[axis] for name, box in boxes.items()}
        last: dict[Zone, int] = {}
        for name in sorted(boxes, key=edges.__getitem__):
            line = last.get(homes[name])
            if line is None or edges[name] > edges[lines[line][-1]] + tolerance:
                line = last[homes[name]] = len(lines)
                lines.append([])
            lines[line].append(name)
            ranks[name].append(line)
    found = sorted(sorted(names, key=ranks.__getitem__) for names in components(lines))
    columns = (groupby(names, lambda name: ranks[name][0]) for names in found)
    return tuple(tuple(tuple(names) for _, names in own) for own in columns)


def formula_in(frame: Frame) -> Content | None:
    """As a person would read it off the page."""
    phrases: list[_Phrase] = [(panel.box, Diagram()) for panel in frame.panels if panel.box]
    for sign in frame.signs:
        box = box_at(sign.at, (sign.size, sign.size))
        phrases.append((box, Formula(sign.op) if sign.op in ("true", "false") else sign.op))
    for box in sorted((group.box for group in frame.groups), key=lambda box: box[2] - box[0]):
        within = [phrase for phrase in phrases if _holds(box, phrase[0])]
        phrases = [phrase for phrase in phrases if phrase not in within]
        if operand := _parsed(within):
            phrases.append((box, operand))
    return _parsed(phrases)


def _holds(outer: Box, inner: Box) -> bool:
    x, y = centre_of(inner)
    return outer[0] < x < outer[2] and outer[1] < y < outer[3]


def _parsed(phrases: Sequence[_Phrase]) -> Content | None:
    args, op, negations = [], "and", 0
    for phrase in _in_reading_order(phrases):
        if not isinstance(phrase, str):
            for _ in range(negations):
                phrase = Formula("not", (phrase,))
            args.append(phrase)
            negations = 0
        elif phrase == "not":
            negations += 1
        else:
            op = phrase
    return Formula(op, tuple(args)) if len(args) > 1 else next(iter(args), None)


def _in_reading_order(phrases: Sequence[_Phrase]) -> Iterator[Content | str]:
    """Line by line, each from the left."""
    lines: list[list[_Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase[0][1]):
        if lines and phrase[0][1] < lines[-1][0][0][3]:
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    for line in lines:
        yield from (phrase for _, phrase in sorted(line, key=lambda phrase: phrase[0]))
