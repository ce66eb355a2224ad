"""New data has been laid out like an edited layout. What was pinned goes back to its place."""

import math
from dataclasses import replace

import shapely

from eulermotion.editor.moves.carrying import Place, origin_of, panel_at
from eulermotion.editor.moves.one_map import WholeMap, is_one_map
from eulermotion.editor.moves.tidying import edited, with_panels
from eulermotion.editor.solver.items import items_in
from eulermotion.editor.solver.obstacles import called
from eulermotion.editor.solver.returning import Returning
from eulermotion.editor.solver.rigid.lists import list_with, taken_out
from eulermotion.labels.boxes import lines_of
from eulermotion.model.frames import KeyFrames, Panel, Part, parts_of
from eulermotion.model.states import States, diagrams_of
from eulermotion.sequence.matching.guides import guides_in, match_guides
from eulermotion.sequence.matching.panels import MatchedPanel
from eulermotion.sequence.shown import states_shown

# In ems, how far a thing may be from its pin. A name is set anew, perhaps at another size.
_IN_PLACE, _NAME_IN_PLACE = 0.01, 0.5


def with_pins_held(
    new: KeyFrames, old: KeyFrames, states: States
) -> tuple[KeyFrames, dict[str, list[int]]]:
    """And what had to give way, with the numbers of its steps. There it is no longer pinned.

    Positions and drawings that the new `states` give have the last word.
    """
    guides, em, given = _pinned_guides(new, old), new.text_size, {}
    for (step, k), guide in guides.items():
        said = [*diagrams_of(states.steps[step].content)][k]
        placed: set[Part] = {("element", name) for name in said.pins}
        guides[step, k] = guide.with_edits(pinned=guide.edits.pinned - placed)
        given[step, k] = placed | {("contour", name) for name in said.contours if said.drawing}
    if not any(_astray(panel_at(new, place), was, em) for place, was in guides.items()):
        return new, {}
    if is_one_map(new):
        whole = WholeMap(new, 0)
        was = WholeMap(old, 0).key_frames.frames[0].panels[0] if is_one_map(old) else None
        panel = _held(panel_at(whole.key_frames, (0, 0)), was or [*guides.values()][0], em, set())
        new = whole.applied(edited(whole.key_frames, {(0, 0): panel}), only=False)
    else:
        new = edited(
            new, {at: _held(panel_at(new, at), was, em, given[at]) for at, was in guides.items()}
        )
    panels, lost = {}, dict[str, list[int]]()
    for place, was in guides.items():
        astray = _astray(panel := panel_at(new, place), was, em)
        panels[place] = panel.with_edits(pinned=panel.edits.pinned.difference(astray))
        for part in astray:
            lost.setdefault(called(part), []).append(place[0] + 1)
    return with_panels(new, panels), lost


def _pinned_guides(new: KeyFrames, old: KeyFrames) -> dict[Place, Panel]:
    """The old panel that each new one followed, if it has pins, put where the new one stands."""
    rows = [[MatchedPanel(p.id, p.diagram, p.sources) for p in key.panels] for key in new.frames]
    olds = guides_in(old.frames, states_shown(old).steps)
    guides, found = match_guides([key.label for key in new.frames], rows, olds), {}
    was, now, scale = origin_of(old), origin_of(new), new.text_size / old.text_size
    for key in new.frames:
        for k, panel in enumerate(key.panels):
            if (guide := guides.get((key.step, panel.id))) and guide.panel.edits.pinned:
                x, y = (now(panel) - scale * was(guide.panel)).tolist()
                found[key.step, k] = guide.panel.moved((x, y), scale)
    return found


def _pins(panel: Panel, old: Panel) -> list[Part]:
    """Those of things that are still drawn."""
    return [part for part in parts_of(panel) if part in old.edits.pinned]


def _astray(panel: Panel, old: Panel, em: float) -> list[Part]:
    now, was = ({part: at for part, at, _ in items_in(p.drawing, em)} for p in (panel, old))

    def is_astray(part: Part) -> bool:
        kind, name = part[0], str(part[1])
        if kind == "contour":
            lines = (lines_of({name: p.drawing.contours[name]}) for p in (panel, old))
            return shapely.hausdorff_distance(*lines) > _IN_PLACE * em
        if kind == "name":
            one, other = panel.names[name], old.names[name]
            return math.dist(one.foot or one.at, other.foot or other.at) > _NAME_IN_PLACE * one.em
        return math.dist(now[part], was[part]) > _IN_PLACE * em

    return list(filter(is_astray, _pins(panel, old)))


def _held(panel: Panel, old: Panel, em: float, given: set[Part]) -> Panel:
    """With all the old contours if they serve, or else with as many pins as can hold."""
    if panel.edits.constraints or not _astray(panel, old, em):
        return panel
    pins, sets = _pins(panel, old), panel.drawing.contours.keys() & old.drawing.contours.keys()
    for name in (str(name) for kind, name in _pins(panel, old) if kind == "element"):
        if panel.diagram.homes[name] & sets != old.diagram.homes[name] & sets:
            pins.remove(("element", name))  # its place is in a zone that it has left
        elif list_with(old.drawing, name) == [name] != list_with(panel.drawing, name) != []:
            panel = replace(panel, drawing=taken_out(panel.drawing, name))
    # A name stands on its contour, and so brings that back with it.
    wishes: list[set[Part]] = [{p, ("contour", p[1])} if p[0] == "name" else {p} for p in pins]
    wishes = sorted((wish for wish in wishes if not wish & given), key=len)
    every = set[Part]().union(*wishes)
    for parts in (every.union(("contour", name) for name in sets) - given, every):
        if whole := Returning(panel, em, old, parts, given).returned():
            return whole
    held: set[Part] = set()
    for wish in wishes:
        if nearer := Returning(panel, em, old, held | wish, given).returned():
            panel, held = nearer, held | wish
    return panel
