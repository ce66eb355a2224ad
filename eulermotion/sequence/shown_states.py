"""The states that finished key frames show, read back so that work can go on from them."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Frame, KeyFrames, Panel, looks_logical
from eulermotion.model.regions import Regions
from eulermotion.model.states import Content, Diagram, Formula, Spider, States, Step
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.sequence.formulas.setting import term_of
from eulermotion.sequence.formulas.typesetting import Term

_WHOLE = 100.5  # percent, with some rounding


def states_shown(key_frames: KeyFrames) -> States:
    logical = looks_logical(key_frames)
    steps = tuple(
        Step(
            content_shown(key, logical),
            key.label,
            key.caption,
            backward=bool(key.inference and key.inference.backward),
            inference=key.inference,
        )
        for key in key_frames.frames
    )
    proof = any(step.inference for step in steps)
    return States(steps, key_frames.title, key_frames.style, proof=proof)


def content_shown(frame: Frame, logical: bool) -> Content:
    diagrams = [diagram_shown(panel, logical) for panel in frame.panels]
    term = term_of(frame) if frame.signs else None
    if term and _leaves(term) == len(diagrams):
        return _formula(term, iter(diagrams))
    # A file that another program wrote may have panels and no signs.
    return diagrams[0] if len(diagrams) == 1 else Formula("and", tuple(diagrams))


def _leaves(term: Term) -> int:
    return sum(map(_leaves, term.args)) if term.op else 1


def _formula(term: Term, diagrams: Iterator[Diagram]) -> Content:
    if not term.op:
        return next(diagrams)
    return Formula(term.op, tuple(_formula(arg, diagrams) for arg in term.args))


def diagram_shown(panel: Panel, logical: bool) -> Diagram:
    """Where shading is not `logical` notation, it marks zones that do not exist."""
    drawing = panel.drawing
    regions = Regions(drawing.contours)
    places = [mark.at for mark in drawing.elements.values()]
    homes = dict(zip(drawing.elements, regions.zones_at(places), strict=True))
    spiders = tuple(
        Spider(name, frozenset(regions.zones_at(s.feet)), s.label is not None, s.constant, s.cross)
        for name, s in drawing.spiders.items()
    )
    held = {*homes.values(), *drawing.tallies, *(z for s in spiders for z in s.habitat)}
    absent = (drawing.margins or frozenset()) | (frozenset() if logical else drawing.shaded)
    diagram = Diagram(
        contours=(*drawing.contours, *drawing.empty_sets),
        zones=((regions.zones() - absent) | (held & regions.faces.keys())) - {OUTSIDE},
        shaded=drawing.shaded if logical else frozenset(),
        elements=homes,
        spiders=spiders,
        links=drawing.links,
        proportional=panel.area_error is not None,
        drawing=replace(drawing, spiders={}) if panel.by_hand or panel.constraints else None,
        constraints=panel.constraints,
        painted=panel.painted,
        words=panel.words.text if panel.words else "",
    )
    if not drawing.tallies:
        return diagram
    counts = _counts(drawing, regions)
    in_percent = all("%" in tally.text for tally in drawing.tallies.values())
    return replace(
        diagram,
        elements={},
        members=homes or drawing.unplaced,
        counts=counts,
        shares=in_percent and not homes and sum(counts.values()) < _WHOLE,
        proportional=False,
        free_areas=panel.area_error is None,
        drawing=diagram.drawing and replace(diagram.drawing, elements={}),
    )


def _counts(drawing: Drawing, regions: Regions) -> Mapping[Zone, float]:
    """The first layout files have only the text. If that is no number, the area stands for it."""
    counts = {}
    for zone, tally in drawing.tallies.items():
        counts[zone] = sum(face.area for face in regions.faces.get(zone, ()))
        with suppress(ValueError):
            counts[zone] = float(
                tally.text.replace(",", "") if tally.count is None else tally.count
            )
    return {zone: count for zone, count in counts.items() if count > 0}
