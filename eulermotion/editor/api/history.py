"""The edits that have been made to a layout, and the way back through them."""

from collections import deque
from typing import Any, NamedTuple

from eulermotion.api.calls import lay_out
from eulermotion.api.layout import Layout, key_frames_of, origin_of
from eulermotion.io.read.tables.steps.choice import index_of
from eulermotion.labels.names.placement import named
from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.render.set_styles import keeping_colors

Step = int | str

_MOST_UNDONE = 200


class Edit(NamedTuple):
    """One thing that was done. Steps count from 1."""

    text: str  # such as "move EU"
    step: int | None  # where it was made, if in any one step
    changed: tuple[int, ...]  # the steps whose diagrams it changed


_Stack = deque[tuple[Edit, Layout]]  # each edit, with the layout that is across it


class History:
    def __init__(self, layout: Any) -> None:
        """It takes a Layout, or anything that `lay_out` takes."""
        given = lay_out(layout)
        key_frames, self._origin = key_frames_of(given), origin_of(given)
        self._opened = self._layout = Layout(named(key_frames, key_frames.settings.aspect))
        self._done, self._undone = _Stack(maxlen=_MOST_UNDONE), _Stack()

    def __repr__(self) -> str:
        return f"<Editor of {self.layout!r}>"

    @property
    def layout(self) -> Layout:
        """As it now is. Later edits do not change it."""
        return self._layout

    @property
    def edits(self) -> tuple[Edit, ...]:
        """Those that `undo` can take back, the latest last."""
        return tuple(edit for edit, _ in self._done)

    @property
    def undone(self) -> tuple[Edit, ...]:
        """Those that `redo` can make again, the next first."""
        return tuple(edit for edit, _ in reversed(self._undone))

    def undo(self) -> bool:
        """Take back the last edit. It is False if there was none."""
        return self._cross(self._done, self._undone)

    def redo(self) -> bool:
        """Make again the edit that was last taken back. It is False if there was none."""
        return self._cross(self._undone, self._done)

    @property
    def _key_frames(self) -> KeyFrames:
        return key_frames_of(self.layout)

    def _index(self, step: Step) -> int:
        return index_of(step, [key.label for key in self._key_frames.frames])

    def _cross(self, ahead: _Stack, behind: _Stack) -> bool:
        if possible := bool(ahead):
            edit, layout = ahead.pop()
            behind.append((edit, self._layout))
            self._layout = layout
        return possible

    def _record(self, key_frames: KeyFrames, text: str, index: int | None = None) -> None:
        if key_frames is (old := self._key_frames):
            return
        pairs = zip(old.frames, key_frames.frames, strict=True)
        changed = tuple(new.step + 1 for was, new in pairs if _differ(was, new))
        edit = Edit(text, None if index is None else index + 1, changed)
        self._add(edit, keeping_colors(key_frames, old))

    def _add(self, edit: Edit, key_frames: KeyFrames) -> None:
        self._done.append((edit, self._layout))
        self._layout, self._undone = Layout(key_frames), _Stack()


def start_afresh(history: History, layout: Layout) -> None:
    """For the page: one edit, which `undo` takes back, puts `layout` in the place of all work."""
    key_frames = key_frames_of(layout)
    edit = Edit("start afresh", None, tuple(range(1, len(layout) + 1)))
    history._add(edit, named(key_frames, key_frames.settings.aspect))


def _differ(was: Frame, new: Frame) -> bool:
    return len(was.panels) != len(new.panels) or any(
        one.drawing is not other.drawing
        or any(
            at != one.names.get(n)
            for n, at in other.names.items()
            if ("name", n) in other.edits.pinned
        )
        for one, other in zip(was.panels, new.panels, strict=True)
    )
