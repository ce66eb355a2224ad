"""What follows any edit, as names are placed and concessions told anew; and what Tidy adds."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from math import pi

from eulermotion.editor.moves.carrying import Place, lineage, panel_at, sharing
from eulermotion.editor.solver.judging import says_the_same
from eulermotion.editor.solver.modes import has_few_corners
from eulermotion.embedding.rcc8.semantics import broken, written
from eulermotion.geometry.rings import region_of
from eulermotion.labels.names.maps import overlaid
from eulermotion.labels.names.placement import LOOSELY, with_names
from eulermotion.labels.shaping import measurer
from eulermotion.labels.spiders import with_labels
from eulermotion.model.contours import Contour, boxes_in
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import KeyFrames, Panel
from eulermotion.sequence.concession_kinds import BROKEN
from eulermotion.sequence.concessions import concession, told_again
from eulermotion.sequence.element_display import with_small_names_noted
from eulermotion.smoothing.finishing import Finishing, finished

_HOLD = 0.5  # the mental map's strength while contours are faired


def edited(
    key_frames: KeyFrames, panels: Mapping[Place, Panel], rigidly: bool = False
) -> KeyFrames:
    """With these panels, and with the names of sets and spiders moved where they must be."""
    done = {
        place: _completed(key_frames, panel_at(key_frames, place), p, rigidly)
        for place, p in panels.items()
    }
    named = with_names(with_panels(key_frames, done), key_frames.settings.aspect, keep=LOOSELY)
    return with_small_names_noted(named)


def with_panels(key_frames: KeyFrames, panels: Mapping[Place, Panel]) -> KeyFrames:
    frames = list(key_frames.frames)
    for (step, k), panel in panels.items():
        own = frames[step].panels
        frames[step] = replace(frames[step], panels=(*own[:k], panel, *own[k + 1 :]))
    return replace(key_frames, frames=tuple(frames)) if panels else key_frames


def least_roundness(panel: Panel, but: object = None) -> float:
    return min((own for name, own in _roundness(panel.drawing).items() if name != but), default=1.0)


def _roundness(drawing: Drawing) -> dict[str, float]:
    areas = {name: region_of(rings) for name, rings in drawing.contours.items() if rings}
    return {name: 4 * pi * area.area / area.length**2 for name, area in areas.items() if area.area}


def tidied(key_frames: KeyFrames, place: Place, only: bool) -> KeyFrames:
    """Its contours are faired, its free elements spread, and its names placed afresh. Pins hold."""
    group = sharing(key_frames, [place, *lineage(key_frames, place, only)])[0]
    sets = panel_at(key_frames, place).drawing.contours
    panels = {each: panel_at(key_frames, each) for each in group}
    panels |= _smoothed(key_frames, group, sets)
    panel, em = panels[place], key_frames.text_size
    marks = panel.drawing.elements.items()
    held = [n for n, mark in marks if mark.listed or ("element", n) in panel.edits.pinned]
    if len(held) < len(marks) and not panel.drawing.tallies:
        spread = finished(panel.drawing.moved((0, 0), 1 / em), Finishing(pinned=held))
        drawing = replace(panel.drawing, elements=spread.moved((0, 0), em).elements)
        panels[place] = replace(panel, drawing=drawing)
    for each, own in panels.items():
        names = {
            n: at for n, at in own.names.items() if ("name", n) in own.edits.pinned or not at.foot
        }
        panels[each] = own if boxes_in(sets) else replace(own, names=names)
    return edited(key_frames, panels)


def _smoothed(
    key_frames: KeyFrames, group: Sequence[Place], sets: Collection[str]
) -> dict[Place, Panel]:
    """Panels that share contours, with those faired round the labels of them all."""
    panels, em = [panel_at(key_frames, each) for each in group], key_frames.text_size
    first = overlaid(panels)
    curves = (n for n, own in first.drawing.contours.items() if n in sets and _is_free(own))
    free = [name for name in curves if ("contour", name) not in first.edits.pinned]
    if not free or first.edits.constraints or first.box or first.area_error is not None:
        return {}
    start = replace(first.drawing, links=()).moved((0, 0), 1 / em)
    task = Finishing(
        free, start.elements, previous=start, stability=_HOLD, only_fair=True, coarse=True
    )
    done = finished(start, task).moved((0, 0), em)
    before, after = _roundness(first.drawing), _roundness(done)

    def with_faired(panel: Panel) -> Panel:
        contours = {
            n: done.contours[n] if n in free else own for n, own in panel.drawing.contours.items()
        }
        return replace(panel, drawing=replace(panel.drawing, contours=contours, rectangles={}))

    new = list(map(with_faired, panels))
    if any(after[name] < before[name] for name in free) or not all(map(says_the_same, new, panels)):
        return {}
    return dict(zip(group, new, strict=True))


def _is_free(contour: Contour) -> bool:
    return contour.kind in ("fourier", "polygon") and not has_few_corners(contour[0])


def _completed(key_frames: KeyFrames, old: Panel, panel: Panel, rigidly: bool) -> Panel:
    if panel.drawing is old.drawing and panel.edits.constraints is old.edits.constraints:
        return panel
    reshaped = not rigidly and panel.drawing.contours is not old.drawing.contours
    conceded = told_again(panel) if reshaped else panel.concessions
    conceded = [text for text in conceded if not text.startswith(BROKEN)]
    if given := panel.edits.constraints:
        conceded.append(concession(BROKEN, map(written, broken(given.clauses, given.circles))))
    panel = replace(panel, concessions=tuple(filter(None, conceded)))
    panel = panel.with_edits(by_hand=panel.edits.by_hand or reshaped)
    named = [name for name, spider in panel.drawing.spiders.items() if spider.label]
    if not named:
        return panel
    em = key_frames.text_size
    in_ems = panel.drawing.moved((0, 0), 1 / em)
    labelled = with_labels(in_ems, named, in_ems.spiders, measurer(key_frames.style.typeface))
    labels = labelled.moved((0, 0), em).spiders
    spiders = {n: replace(s, label=labels[n].label) for n, s in panel.drawing.spiders.items()}
    return replace(panel, drawing=replace(panel.drawing, spiders=spiders))
