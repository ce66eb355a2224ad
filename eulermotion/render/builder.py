"""Builds the scene of any frame of one run, with one appearance."""

import math
from dataclasses import replace

from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.render.appearance import Appearance
from eulermotion.render.camera import View, between, fitted
from eulermotion.render.parts.diagrams import Diagrams
from eulermotion.render.scene import HEADINGS, Graphic, Scene
from eulermotion.render.text.descriptions import Describer
from eulermotion.render.text.headings import Headings
from eulermotion.render.theme import theme_named

_MOST_ACROSS = 1.4  # in a narrow picture, text may be this much larger than its width calls for
_MOST_DOWN = 1.15  # and this much in a low one


class SceneBuilder:
    """Set-up is one pass over the key frames. Captions are worked out when needed."""

    def __init__(self, key_frames: KeyFrames, appearance: Appearance | None = None) -> None:
        self.key_frames = key_frames
        self.appearance = appearance = appearance or Appearance()
        self._theme = theme_named(key_frames.style.theme)
        self._describer = Describer(key_frames)
        unit = _unit(appearance)
        self._headings = Headings(key_frames, appearance, self._theme, self._describer, unit)
        free, taken = self._headings.free, self._headings.taken
        self._views = fitted(key_frames, free, taken, unit, appearance.zoom)
        self._diagrams = Diagrams(key_frames, self._theme, appearance)

    def view(self, frame: Frame) -> View:
        ends = self._views[frame.step : frame.step + 2]
        return between(ends[0], ends[-1], frame.travel)

    def scene(self, frame: Frame) -> Scene:
        """The picture of one of the key frames, or of a frame between two of them."""
        return Scene(
            self.appearance.width,
            self.appearance.height,
            self._theme.background,
            (*self.diagrams(frame), *self.headings(frame)),
            self.key_frames.style.font,
            self.key_frames.title,
            "" if frame.t else self.description(frame.step),
        )

    def diagrams(self, frame: Frame) -> list[Graphic]:
        return self._diagrams.items(frame, self.view(frame))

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
