"""A step in which most elements changed has no highlight on each of them."""

from dataclasses import replace

from eulermotion.model.frames import Panel
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.paths import ramp

_FEW = 8  # highlighted names can be taken in one by one, even if they are most
_GOING, _COMING = (0.0, 0.15), (0.2, 0.4)  # in a transition to such a step, and from one


def most_changed(panel: Panel | None) -> bool:
    """Whether a highlight on each name that changed would say nothing."""
    if not panel or panel.box:
        return False
    marked = sum(kind == "element" for kind, _ in panel.look.emphasis)
    return marked > max(_FEW, len(panel.drawing.elements) / 2)


def without_idle_highlights(context: PanelContext) -> PanelContext:
    """No element has a highlight of its own in a step where most changed, or on the way to it."""
    before, after = most_changed(context.before), most_changed(context.after)
    if not context.before or not (before or after):
        return context
    levels = dict(context.panel.look.emphasis)
    for part in (part for part in levels if part[0] == "element"):
        was = context.before.look.emphasis.get(part, 0.0)
        if after:
            levels[part] = 0.0 if before else was * (1 - ramp(context.t, *_GOING))
        elif was:
            levels[part] *= ramp(context.t, *_COMING)
    return replace(context, panel=context.panel.with_look(emphasis=levels))
