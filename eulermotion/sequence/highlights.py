"""What each step changed, marked on its key frame."""

from collections.abc import Iterator
from dataclasses import replace

from eulermotion.model.frames import Frame, Panel, Part, opens_argument
from eulermotion.model.states import COMPARISONS
from eulermotion.model.zones import OUTSIDE, ordered
from eulermotion.sequence.changes import Change, PanelChange

# Among more than a few changes each is marked more faintly, or the marks would drown the picture.
_FEW, _FAINTEST = 8, 0.5
_OPENED = 0.7  # a whole contour shows more than a label does


def highlighted(frame: Frame, before: Frame | None) -> Frame:
    """With emphasis on just what differs from `before`.

    A panel that changed has the part ("panel", its id), which singles it out among others.
    In a timeline, the elements that moved or arrived are marked, and so are the sets that opened.
    """
    panels = tuple(panel.with_look(emphasis={}) for panel in frame.panels)
    frame = replace(
        frame, panels=panels, signs=tuple(replace(s, emphasis=0.0) for s in frame.signs)
    )
    # A countermodel is no change to the step before.
    if (
        before is None
        or (before.inference and not frame.inference)
        or opens_argument(frame, before)
    ):
        return frame
    if frame.argument and frame.argument.valid is False:  # nor is a conclusion that fails
        return frame
    change, alone = Change(before, frame), len(panels) == 1
    changes = change.panels
    panels = tuple(p.with_look(emphasis=_emphasis(p, changes.get(p.id), alone)) for p in panels)
    return _with_formula_marked(change, replace(frame, panels=panels))


def _with_formula_marked(change: Change, frame: Frame) -> Frame:
    """Marks new constants, and the panels that a step draws on with what it takes from them.

    A step that changed no panel and removed none has its new operators marked, or else the panels
    with new neighbours.
    """
    before, sources = change.before, {name for panel in frame.panels for name in panel.sources}
    parts: dict[str, list[Part]] = {
        p.id: [("source", p.id)] for p in frame.panels if p.id in sources and not p.look.emphasis
    }
    for own in change.panels.values():
        for source in change.drawn_on(own.new):
            parts.get(source.id, []).extend(copied_parts(own, source))
    were = {sign.id for sign in before.signs}
    signs = {sign.id for sign in frame.signs if sign.id not in were}
    told = any(panel.look.emphasis or panel.diagram.painted for panel in frame.panels)
    if change.constants or change.removed or told:
        signs &= {s.id for s in frame.signs if s in change.constants or s.op in COMPARISONS}
    elif not signs and before.signs:
        old, new = _neighbours(before), _neighbours(frame)
        moved = [name for name in new if new[name] != old.get(name)]
        moved = moved or [*new] * (_notation(before) != _notation(frame))
        parts = {name: [("panel", name)] for name in moved}
    return replace(
        frame,
        panels=tuple(
            p.with_look(emphasis=dict.fromkeys(parts[p.id], 1.0)) if p.id in parts else p
            for p in frame.panels
        ),
        signs=tuple(replace(s, emphasis=1.0) if s.id in signs else s for s in frame.signs),
    )


def copied_parts(change: PanelChange, source: Panel) -> list[Part]:
    """Where in the source a panel's new contours come from, or else its shading or spiders."""
    if change.opened:
        return [("contour", name) for name in change.opened if name in source.drawing.contours]
    shared = change.kept.intersection(source.drawing.contours)
    shaded = {zone & shared for zone in change.shaded}
    parts: list[Part] = [
        ("shading", z) for z in ordered(source.diagram.shaded) if z & shared in shaded
    ]
    for name in change.new_spiders:
        habitat = {zone & shared for zone in change.feet[1][name].zones}
        fits = [
            s for s in source.diagram.spiders if habitat & {zone & shared for zone in s.habitat}
        ]
        fits.sort(
            key=lambda s: (
                not s.named or s.name != name,
                len(habitat ^ {z & shared for z in s.habitat}),
            )
        )
        parts += [("spider", spider.name) for spider in fits[:1]]
    return parts


def _neighbours(frame: Frame) -> dict[str, tuple[str, ...]]:
    ids = ["", *(panel.id for panel in frame.panels), ""]
    return {ids[k]: (ids[k - 1], ids[k + 1]) for k in range(1, len(ids) - 1)}


def _notation(frame: Frame) -> list[str]:
    return [*(sign.id for sign in frame.signs), *(group.id for group in frame.groups)]


def _is_data(panel: Panel) -> bool:
    given = panel.edits.constraints or panel.edits.by_hand
    return bool(panel.diagram.elements or panel.diagram.counts or given)


def _emphasis(panel: Panel, change: PanelChange | None, alone: bool) -> dict[Part, float]:
    ends = (change.old, panel) if change else (panel,)
    if panel.box is None and any(map(_is_data, ends)):
        return _in_data(change) if change else {}
    if any(end.diagram.painted for end in ends):  # the paint is the news
        return {}
    if change and change.old.diagram == panel.diagram and not panel.sources:
        return {}
    parts = list(_in_logic(change)) if change else []
    if change and not parts and not panel.sources:
        parts += [("erased", name) for name in change.erased]
        parts += [("erased spider", name) for name in change.erased_spiders]
        if alone and not parts:
            parts += [("contour", name) for name in sorted(OUTSIDE.union(*change.closed_zones))]
    return dict.fromkeys(parts if alone and parts else [("panel", panel.id), *parts], 1.0)


def _elements(change: PanelChange) -> list[Part]:
    names = change.movers + change.arrived if change.new.diagram.elements else []
    return [("element", name) for name in names]


def _in_data(change: PanelChange) -> dict[Part, float]:
    elements = _elements(change)
    levels = dict.fromkeys(elements, max(min(_FEW / max(len(elements), 1), 1.0), _FAINTEST))
    levels |= {("new", name): 1.0 for name in change.arrived if ("element", name) in levels}
    if 2 * len(change.recounted) <= len(change.new.drawing.tallies):  # most would say nothing
        levels |= {("tally", zone): 1.0 for zone in change.recounted}
    return levels | {("contour", name): _OPENED for name in change.opened}


def _in_logic(change: PanelChange) -> Iterator[Part]:
    was, now = change.old.drawing, change.new.drawing
    yield from (("contour", name) for name in change.opened)
    yield from (("empty", name) for name in now.empty_sets if name not in was.empty_sets)
    yield from (("zone", zone) for zone in change.opened_zones + change.unshaded)
    yield from (("shading", zone) for zone in change.shaded)
    yield from _elements(change)
    yield from (("spider", name) for name in change.new_spiders)
    for name in change.spiders:
        old, new = change.habitats(name)
        zones = enumerate(change.feet[1][name].zones)
        added = [index for index, zone in zones if zone & change.kept not in old]
        yield from (("foot", (name, index)) for index in added)
        for index, leg in enumerate(now.spiders[name].legs):
            if set(leg) & set(added):
                yield "leg", (name, index)
        if old - new:
            yield "spider", name
