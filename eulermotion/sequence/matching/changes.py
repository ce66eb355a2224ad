"""What each step changed, marked on its key frame."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Frame, Panel, Part
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.sequence.matching.panels import MatchedPanel
from eulermotion.sequence.matching.spiders import match_spiders, spider_feet

# Among more than a few changes each is marked more faintly, or the marks would drown the picture.
_FEW, _FAINTEST = 8, 0.5
_ARRIVED = 0.7  # a whole contour shows more than a label does


def highlight(
    frames: Sequence[Frame], matched_panels: Sequence[Sequence[MatchedPanel]]
) -> list[Frame]:
    """The frames with `Panel.emphasis` on what differs from the step before.

    A panel that changed has the part ("panel", its id), which singles it out among others.
    In a timeline, the elements that moved or arrived are marked, and so are the sets that arrived.
    """
    result = list(frames[:1])
    for step in range(1, len(frames)):
        if frames[step - 1].inference and not frames[step].inference:
            result.append(frames[step])  # a countermodel is no change to the step before
            continue
        before = zip(matched_panels[step - 1], frames[step - 1].panels, strict=True)
        old = {matched.id: (matched.diagram, panel.drawing) for matched, panel in before}
        panels = zip(matched_panels[step], frames[step].panels, strict=True)
        marked = tuple(
            _marked(panel, matched, old, len(matched_panels[step]) == 1)
            for matched, panel in panels
        )
        frame = replace(frames[step], panels=marked)
        result.append(_with_formula_marked(frames[step - 1], frame))
    return result


def _with_formula_marked(before: Frame, frame: Frame) -> Frame:
    """Marks the panels that a step draws on and new constants.

    A step that changed no panel has its new operators marked, or else the panels with new
    neighbours.
    """
    sources = {name for panel in frame.panels for name in panel.sources}
    parts = {p.id: "source" for p in frame.panels if p.id in sources and not p.emphasis}
    were = {sign.id for sign in before.signs}
    signs = [sign for sign in frame.signs if sign.id not in were]
    constants = [sign for sign in signs if sign.op in ("true", "false")]
    if constants or any(panel.emphasis for panel in frame.panels):
        signs = constants
    elif not signs and before.signs:
        old, new = _neighbours(before), _neighbours(frame)
        parts = {name: "panel" for name in new if new[name] != old.get(name)}
        if not parts and _notation(before) != _notation(frame):
            parts = dict.fromkeys(new, "panel")
    return replace(
        frame,
        panels=tuple(
            replace(p, emphasis={(parts[p.id], p.id): 1.0}) if p.id in parts else p
            for p in frame.panels
        ),
        signs=tuple(replace(s, emphasis=1.0) if s in signs else s for s in frame.signs),
    )


def _neighbours(frame: Frame) -> dict[str, tuple[str, ...]]:
    ids = ["", *(panel.id for panel in frame.panels), ""]
    return {ids[k]: (ids[k - 1], ids[k + 1]) for k in range(1, len(ids) - 1)}


def _notation(frame: Frame) -> list[str]:
    return [*(sign.id for sign in frame.signs), *(group.id for group in frame.groups)]


def _is_data(diagram: Diagram) -> bool:
    return bool(diagram.elements or diagram.counts or diagram.constraints or diagram.drawing)


def _marked(
    panel: Panel, matched: MatchedPanel, old: dict[str, tuple[Diagram, Drawing]], alone: bool
) -> Panel:
    origin = next((old[name] for name in (matched.id, *matched.sources) if name in old), None)
    if panel.box is None and (_is_data(matched.diagram) or (origin and _is_data(origin[0]))):
        return replace(
            panel, emphasis=_news(*origin, matched.diagram, panel.drawing) if origin else {}
        )
    if matched.diagram.painted or (origin and origin[0].painted):  # the paint is the news
        return panel
    if origin and origin[0] == matched.diagram and not matched.sources:
        return panel
    parts: list[Part] = [("panel", panel.id)]
    if origin:
        kept = Zone(origin[1].contours.keys() & panel.drawing.contours.keys())
        parts += _changed_sets(origin[0], matched.diagram, kept)
        parts += _changed_spiders(origin[1], panel.drawing, kept)
        if len(parts) == 1 and not matched.sources:
            parts += _erased(*origin, matched.diagram, panel.drawing, kept)
        if alone and len(parts) == 1 and not matched.sources:
            gone = {zone & kept for zone in origin[0].zones} - matched.diagram.zones
            parts += [("contour", name) for name in sorted(OUTSIDE.union(*gone))]
    if alone and len(parts) > 1:
        del parts[0]
    return replace(panel, emphasis=dict.fromkeys(parts, 1.0))


def _changed_sets(old: Diagram, new: Diagram, kept: Zone) -> Iterator[Part]:
    drawn = OUTSIDE.union(*new.zones)
    yield from (("contour", name) for name in new.contours if name in drawn - kept)
    yield from (("empty", name) for name in new.empty_sets if name not in old.empty_sets)
    were = {zone & kept for zone in old.zones} | {OUTSIDE}
    unshaded = {zone & kept for zone in (old.zones | {OUTSIDE}) - old.shaded}
    for zone in ordered(new.zones | {OUTSIDE}):
        if zone & kept not in were:
            yield "zone", zone
        if zone in new.shaded and (zone & kept in unshaded or zone & kept not in were):
            yield "shading", zone
        elif zone not in new.shaded and zone & kept in were - unshaded:
            yield "zone", zone
    yield from _changed_elements(old, new, kept)


def _changed_elements(old: Diagram, new: Diagram, kept: Zone) -> Iterator[Part]:
    for name, zone in new.elements.items():
        if name not in old.elements or old.elements[name] & kept != zone & kept:
            yield "element", name


def _news(old: Diagram, was: Drawing, new: Diagram, now: Drawing) -> dict[Part, float]:
    # Leaving a set counts even when that empties it. Joining a new one is told by its contour.
    changed = list(_changed_elements(old, new, Zone(was.contours)))
    news = dict.fromkeys(changed, max(min(_FEW / max(len(changed), 1), 1.0), _FAINTEST))
    counted = [z for z in ordered(now.tallies) if new.counts.get(z) != old.counts.get(z)]
    if 2 * len(counted) <= len(now.tallies):  # to mark most of them would say nothing
        news |= {("tally", zone): 1.0 for zone in counted}
    return news | {("contour", name): _ARRIVED for name in now.contours if name not in was.contours}


def _erased(old: Diagram, was: Drawing, new: Diagram, now: Drawing, kept: Zone) -> Iterator[Part]:
    yield from (("erased", name) for name in old.contours if name not in new.contours)
    spiders = spider_feet(was)
    lasting = match_spiders(spiders, spider_feet(now), kept).values()
    yield from (("erased spider", name) for name in spiders if name not in lasting)


def _changed_spiders(old: Drawing, new: Drawing, kept: Zone) -> Iterator[Part]:
    was, now = spider_feet(old), spider_feet(new)
    matches = match_spiders(was, now, kept)
    for name, spider in now.items():
        if name not in matches:
            yield "spider", name
            continue
        region = {zone & kept for zone in was[matches[name]].zones}
        added = [index for index, zone in enumerate(spider.zones) if zone & kept not in region]
        yield from (("foot", (name, index)) for index in added)
        for index, leg in enumerate(new.spiders[name].legs):
            if set(leg) & set(added):
                yield "leg", (name, index)
        if region - {zone & kept for zone in spider.zones}:
            yield "spider", name
