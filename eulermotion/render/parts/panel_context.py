"""A panel in one frame, together with what it is in the key frames on either side."""

from dataclasses import dataclass

from eulermotion.model.frames import Frame, KeyFrames, Panel, Part, counterpart
from eulermotion.render.camera import View


@dataclass(frozen=True, eq=False)
class PanelContext:
    panel: Panel
    step: int
    t: float
    before: Panel | None  # None if it is only arriving
    after: Panel | None  # None if it is leaving, and in a key frame
    highlight: bool
    view: View
    travel: float = 0.0  # as in the frame

    def opacity(self, part: Part) -> float:
        return self.panel.look.opacity * self.panel.look.fades.get(part, 1.0)

    def emphasis(self, part: Part) -> float:
        return self.panel.look.emphasis.get(part, 0.0) if self.highlight else 0.0


def panel_contexts(
    key_frames: KeyFrames, frame: Frame, highlight: bool, view: View
) -> list[PanelContext]:
    start = key_frames.frames[frame.step]
    end = (
        key_frames.frames[frame.step + 1]
        if frame.t and frame.step + 1 < len(key_frames.frames)
        else None
    )
    found = []
    for panel in frame.panels:
        after = successor(panel, end) if end else None
        same = after is not None and after.id == panel.id
        before = counterpart(after if after and same else panel, start)
        found.append(
            PanelContext(panel, frame.step, frame.t, before, after, highlight, view, frame.travel)
        )
    return found


def successor(panel: Panel, later: Frame) -> Panel | None:
    """The panel of the next step that continues this one, or else takes it in."""
    same = (other for other in later.panels if other.id == panel.id)
    return next(same, None) or next((p for p in later.panels if panel.id in p.sources), None)
