"""Drawn contours become panels, with their numbers and spiders, and each is checked."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from eulermotion.geometry.boxes import joined
from eulermotion.labels.elements import LARGEST_LABEL
from eulermotion.labels.names.sizes import pixel_for
from eulermotion.labels.stretches import Stretch, stretches
from eulermotion.labels.tallies import TallyPlacer
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Edits, Panel, parts_of
from eulermotion.model.states import Diagram, diagrams_of, place_of
from eulermotion.model.truth import violations
from eulermotion.sequence.concessions import concessions
from eulermotion.sequence.formulas.arrange import needs_rectangles
from eulermotion.sequence.matching.panels import MatchedPanel
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.request import Request
from eulermotion.sequence.seeding import Drawn, Place, last_shown
from eulermotion.sequence.spiders.placement import place_spiders
from eulermotion.support.errors import InputError

_Earlier = tuple[Diagram, Panel]


def labelled(
    request: Request, matches: Sequence[Sequence[MatchedPanel]], drawn: Mapping[Place, Drawn]
) -> list[list[Panel]]:
    """The panels of each new step. What they hold stays near where it was in the step before."""
    framed, first = needs_rectangles(request.steps), request.first
    placers = _tally_placers(request, drawn, framed)
    shown = zip(matches[first - 1], last_shown(request), strict=True) if first else ()
    before, rows = {match.id: (match.diagram, panel) for match, panel in shown}, []
    for step in range(first, len(matches)):
        now = {}
        for match in matches[step]:
            old = next((before[id] for id in (match.id, *match.sources) if id in before), None)
            panel = _panel(request, match, drawn[step, match.id], old, placers[step], framed)
            now[match.id] = match.diagram, panel
        rows.append([panel for _, panel in now.values()])
        before = now
    return rows


def verify(request: Request, rows: Sequence[Sequence[Panel]], drawn: Mapping[Place, Drawn]) -> None:
    """Each drawing is read back from its geometry, and must say just what its state does."""
    checked: dict[Drawing, Diagram] = {}
    for step, row in enumerate(rows, request.first):
        for diagram, panel in zip(diagrams_of(request.steps[step].content), row, strict=True):
            if checked.get(drawing := panel.drawing) == diagram:
                continue
            checked[drawing], layout = diagram, drawn[step, panel.id].layout
            placed = replace(diagram, elements=diagram.homes) if drawing.elements else diagram
            known = layout.regions if layout.regions.contours is drawing.contours else None
            if faults := violations(placed, drawing, known):
                place = place_of(request.states, step)
                raise InputError(f"{place}: cannot be drawn truly: {faults[0]}")


def _panel(
    request: Request,
    match: MatchedPanel,
    drawn: Drawn,
    old: _Earlier | None,
    placer: TallyPlacer,
    framed: bool,
) -> Panel:
    diagram, layout, guide = match.diagram, drawn.layout, drawn.guide
    names = {} if framed else _planned_names(layout)
    if guide:
        old = guide.diagram, guide.panel
    elif old and old[0] == diagram:
        same = replace(old[1], id=match.id, diagram=diagram.said, sources=match.sources)
        return replace(same, box=None, names=names, words=None)
    numbering, drawing = request.policy.numbering, layout.drawing
    if request.policy.widest:
        drawing = replace(drawing, elements=request.policy.weighed(drawing.elements, diagram))
    if totals := numbering.of_sets(diagram):  # or else steps that look alike share one drawing
        drawing = replace(drawing, totals=totals)
    if texts := numbering.of_zones(diagram):
        before = old and old[1].drawing
        drawing = placer.placed(diagram, drawing, layout.regions, texts, before, drawn.as_guide)
    if diagram.spiders:
        previous = old and (old[0], old[1].drawing)
        drawing = place_spiders(diagram, drawing, previous, request.policy.measure)
    panel = Panel(
        match.id,
        diagram.said,
        drawing,
        guide.panel.box if guide and drawn.as_guide and framed else None,
        match.sources,
        concessions(layout, drawing.tallies.values(), request.settings),
        layout.area_error(),
        names,
        edits=Edits(by_hand=layout.embedding.by_hand),
    )
    return _inheriting(panel, guide.panel, drawn.as_guide) if guide else panel


def _planned_names(layout: StepLayout) -> dict[str, SetName]:
    """On the edges of boxes, where the plan has made room for them."""
    places = layout.embedding.positions
    return {
        name: replace(own, at=places["name", name], foot=places["name", name])
        for name, own in layout.step.names.items()
        if layout.boxed and ("name", name) in places
    }


def _inheriting(panel: Panel, old: Panel, kept: bool) -> Panel:
    """With the earlier panel's pins, and its names as the places to keep."""
    pinned = old.edits.pinned
    names = {name: at for name, at in old.names.items() if name in panel.drawing.contours}
    names |= {n: at for n, at in panel.names.items() if not kept and ("name", n) not in pinned}
    panel, by_hand = replace(panel, names=names), panel.edits.by_hand or old.edits.by_hand
    return panel.with_edits(by_hand=by_hand, pinned=pinned.intersection(parts_of(panel)))


def _tally_placers(
    request: Request, drawn: Mapping[Place, Drawn], framed: bool
) -> dict[int, TallyPlacer]:
    """By step. Numbers are sized for the camera of their stretch."""
    places = sorted(drawn)
    drawings = [drawn[place].layout.drawing for place in places]
    whole = [Stretch(range(len(places)))]
    found: dict[int, TallyPlacer] = {}
    for own in whole if framed else stretches(drawings, request.aspect, 1.0):
        placer = _tally_placer(request, dict.fromkeys(drawings[k] for k in own.steps), own.slack)
        found |= {places[index][0]: placer for index in own.steps}
    return found


def _tally_placer(request: Request, drawings: Collection[Drawing], slack: float) -> TallyPlacer:
    bounds = joined(filter(None, (drawing.bounds() for drawing in drawings))) or (0, 0, 0, 0)
    pixel = slack * pixel_for(bounds, request.aspect)
    if not any(drawing.contours for drawing in drawings):
        pixel = 1 / LARGEST_LABEL
    return TallyPlacer(request.policy.measure, pixel, bounds)
