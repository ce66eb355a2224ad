"""Builds the scene of any frame of one sequence, with one appearance."""

import math
from dataclasses import replace

from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.render.appearance import Appearance
from eulermotion.render.camera import View, fitted
from eulermotion.render.scene import HEADINGS, Graphic, Scene
from eulermotion.render.stories.staging import Stage
from eulermotion.render.text.descriptions import Describer
from eulermotion.render.text.headings import Headings
from eulermotion.render.theme import theme_of

_MOST_ACROSS = 1.4  # in a narrow picture, text may be this much larger than its width calls for
_MOST_DOWN = 1.15  # and this much in a low one


class SceneBuilder:
    """Set-up is one pass over the key frames. Captions are worked out when needed."""

    def __init__(self, key_frames: KeyFrames, appearance: Appearance | None = None) -> None:
        self.key_frames = key_frames
        self.appearance = appearance = appearance or Appearance()
        self._theme = theme_of(key_frames.style)
        self._describer = Describer(key_frames)
        unit = _unit(appearance)
        self._headings = Headings(key_frames, appearance, self._theme, self._describer, unit)
        free, taken = self._headings.free, self._headings.taken
        # The camera leaves room for the sets that a slide holds back.
        wholes = tuple(replace(s.whole, step=n) for n, s in enumerate(key_frames.slides))
        framed = replace(key_frames, frames=wholes or key_frames.frames)
        views = fitted(framed, free, taken, unit, appearance.zoom)
        self._stage = Stage(key_frames, appearance, self._theme, views, self._headings.room, unit)

    def view(self, frame: Frame) -> View:
        return self._stage.view(frame)

    def scene(self, frame: Frame) -> Scene:
        """The picture of one of the key frames, or of a frame between two of them."""
        return Scene(
            self.appearance.width,
            self.appearance.height,
            self._theme.background,
            (*self.diagrams(frame), *self.headings(frame)),
            self.key_frames.style.typeface,
            self.key_frames.title,
            "" if frame.t else self.description(frame.step),
        )

    def diagrams(self, frame: Frame) -> list[Graphic]:
        return self._stage.items(frame)

    def headings(self, frame: Frame) -> list[Graphic]:
        return [replace(item, owner=HEADINGS) for item in self._headings.items(frame)]

    def heading_texts(self, key: Frame) -> dict[str, str]:
        return self._headings.texts(key)

    def description(self, step: int) -> str:
        """A key frame in words."""
        return self._describer.description(step)


def _unit(appearance: Appearance) -> float:
    """The size in this picture of what is one pixel at 1920 by 1080."""
    across, down = appearance.width / 1920, appearance.height / 1080
    return min(math.sqrt(across * down), _MOST_ACROSS * across, _MOST_DOWN * down)
