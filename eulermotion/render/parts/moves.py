"""Who went where in one step of a timeline, read from the panels on either side."""

from dataclasses import dataclass, replace

from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Panel
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.paths import ramp

_FEW = 8  # highlighted names can be taken in one by one, even if they are most
_GOING, _COMING = (0.0, 0.15), (0.2, 0.4)  # in a transition to such a step, and from one


@dataclass(frozen=True)
class Move:
    """The elements that went from one zone to another."""

    start: Zone
    end: Zone
    names: tuple[str, ...]


@dataclass(frozen=True)
class Moves:
    groups: list[Move]  # the largest first
    arrived: list[str]
    left: list[str]


def moves_between(old: Panel, new: Panel) -> Moves:
    """To be taken in by a new set is not to move. To leave a set is, even if that empties it."""
    was, now = _homes(old.drawing), _homes(new.drawing)
    kept = old.drawing.contours.keys() & new.drawing.contours.keys()
    groups: dict[tuple[Zone, Zone], list[str]] = {}
    for name in sorted(was.keys() & now.keys()):
        changed = was[name] ^ now[name]
        if changed & kept or (changed and ("element", name) in new.emphasis):
            groups.setdefault((was[name], now[name]), []).append(name)
    moves = [Move(*zones, tuple(names)) for zones, names in groups.items()]
    moves.sort(key=lambda move: -len(move.names))
    return Moves(moves, sorted(now.keys() - was.keys()), sorted(was.keys() - now.keys()))


def most_changed(panel: Panel | None) -> bool:
    """Whether a highlight on each name that changed would say nothing."""
    if not panel or panel.box:
        return False
    marked = sum(kind == "element" for kind, _ in panel.emphasis)
    return marked > max(_FEW, len(panel.drawing.elements) / 2)


def without_idle_highlights(context: PanelContext) -> PanelContext:
    """No element has a highlight of its own in a step where most changed, or on the way to it."""
    before, after = most_changed(context.before), most_changed(context.after)
    if not context.before or not (before or after):
        return context
    levels = dict(context.panel.emphasis)
    for part in (part for part in levels if part[0] == "element"):
        was = context.before.emphasis.get(part, 0.0)
        if after:
            levels[part] = 0.0 if before else was * (1 - ramp(context.t, *_GOING))
        elif was:
            levels[part] *= ramp(context.t, *_COMING)
    return replace(context, panel=replace(context.panel, emphasis=levels))


def _homes(drawing: Drawing) -> dict[str, Zone]:
    zones = Regions(drawing.contours).zones_at([mark.at for mark in drawing.elements.values()])
    return {**drawing.unplaced, **dict(zip(drawing.elements, zones, strict=True))}
