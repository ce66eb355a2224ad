"""The edits that are no moves: words, colours, slides, and laying out again."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, Unpack

from eulermotion.api.layout import key_frames_of
from eulermotion.api.options import SlideOptions, StyleOptions
from eulermotion.editor.api.history import History, Step
from eulermotion.editor.moves.afresh import reset, states_behind, with_words_of
from eulermotion.io.read.settings import read_settings
from eulermotion.io.read.story import document_of, story_from
from eulermotion.io.read.values import argument
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for, restyled
from eulermotion.io.write.stories.telling import step_called, told
from eulermotion.labels.names.placement import named
from eulermotion.labels.shaping import measurer
from eulermotion.model.frames import KeyFrames
from eulermotion.model.settings import Settings
from eulermotion.model.stories.slides import Story
from eulermotion.sequence import manager
from eulermotion.support.errors import EulerMotionWarning, InputError


class TalkEditor(History):
    _automatic: KeyFrames | None = None  # the last layout that no hand had touched

    def restyle(self, **style: Unpack[StyleOptions]) -> None:
        """Change the title or the style, as `save` would. An empty colour or name is taken away."""
        old, given = self._key_frames, dict(style)
        kept = {}
        for key in ("colors", "names"):
            entries = argument(key, given.get(key)).entries("a mapping")
            given[key] = {name: own.raw for name, own in entries.items() if own.raw}
            kept[key] = {n: v for n, v in getattr(old.style, key).items() if n not in entries}
        bare = replace(old, style=replace(old.style, colors=kept["colors"], names=kept["names"]))
        new = restyled(bare, Options.of(given, StyleOptions.__annotations__))
        if (new.title, new.style) != (old.title, old.style):
            what = ", ".join(style).replace("colors", "colours").replace("_", " ")
            self._record(named(_drawable(new, old), new.settings.aspect), f"change the {what}")

    def set_caption(self, text: str, *, step: Step = -1) -> None:
        """Write these words under a step."""
        index, old = self._index(step), self._key_frames
        key = replace(old.frames[index], caption=argument("text", text).text())
        if key.caption != old.frames[index].caption:
            new = replace(old, frames=(*old.frames[:index], key, *old.frames[index + 1 :]))
            self._record(_drawable(new, old), "change the caption", index)

    @property
    def slides(self) -> list[dict[str, Any]]:
        """The story, as its file would list it. Changing the list changes nothing."""
        return document_of(story)["slides"] if (story := self._key_frames.story) else []

    def add_slide(self, *, at: int | None = None, **slide: Unpack[SlideOptions]) -> None:
        """At the end of the story, or so that it has the number `at`. It needs a `step`."""
        slides = self.slides
        number = len(slides) + 1 if at is None else argument("at", at).whole(1, len(slides) + 1)
        slides.insert(number - 1, self._slide({}, slide))
        self._tell(slides, f"add slide {number}")

    def change_slide(self, number: int, **slide: Unpack[SlideOptions]) -> None:
        """Slides count from 1. A key that is given as None is taken away."""
        slides, index = self.slides, self._slide_index("number", number)
        slides[index] = self._slide(slides[index], slide)
        self._tell(slides, f"change slide {index + 1}")

    def move_slide(self, number: int, to: int) -> None:
        """So that it has the number `to`."""
        slides, index = self.slides, self._slide_index("number", number)
        slides.insert(self._slide_index("to", to), slides.pop(index))
        self._tell(slides, f"move slide {index + 1}")

    def remove_slide(self, number: int) -> None:
        """With the last one gone there is no story, and each step is shown in turn."""
        slides, index = self.slides, self._slide_index("number", number)
        self._tell(slides[:index] + slides[index + 1 :], f"remove slide {index + 1}")

    def lay_out_again(self, *, contours: str | None = None, seed: int | None = None) -> None:
        """Draw every step afresh, in another style of contours, or with another seed.

        Words, colours and slides stay. Work on the shapes does not, though `undo` brings it back.
        """
        asked = {
            k: raw for k, raw in {"contours": contours, "seed": seed}.items() if raw is not None
        }
        read = read_settings({name: argument(name, raw) for name, raw in asked.items()})
        settings = replace(self._key_frames.settings, **{k: getattr(read, k) for k in asked})
        self._automatic = self._laid_out(settings)
        self._record(self._automatic, "lay out again")

    def reset(self, *, step: Step = -1) -> None:
        """Give one step the picture that it would have with no work by hand."""
        index, now, first = self._index(step), self._key_frames, self._untouched()
        self._automatic = first or self._laid_out(now.settings)
        self._record(reset(now, self._automatic, index), "reset", index)

    def _untouched(self) -> KeyFrames | None:
        opened = key_frames_of(self._versions[0].layout)
        # Any edit leaves the sets' colours fixed.
        known = filter(None, [self._automatic, None if opened.color_slots else opened])
        return next((own for own in known if own.settings == self._key_frames.settings), None)

    def _laid_out(self, settings: Settings) -> KeyFrames:
        now = self._key_frames
        states = replace(states_behind(now, self._origin), style=now.style)
        return with_words_of(manager.lay_out(states, settings, measurer(now.style.typeface)), now)

    def _slide_index(self, name: str, number: int) -> int:
        if not self._key_frames.story:
            raise InputError("there are no slides yet")
        return argument(name, number).whole(1, len(self._key_frames.story.slides)) - 1

    def _slide(self, old: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        slide = {key: raw for key, raw in {**old, **changes}.items() if raw is not None}
        if changes.get("step") is not None:
            labels = [key.label for key in self._key_frames.frames]
            slide["step"] = step_called(self._index(slide["step"]), labels)
        return slide

    def _tell(self, slides: list[dict[str, Any]], text: str) -> None:
        old = self._key_frames.story
        document = (document_of(old) if old else {}) | {"slides": slides}
        if (story := story_from(document) if slides else None) != old:
            self._record(_drawable(replace(self._key_frames, story=story), self._key_frames), text)


@lru_cache(maxsize=2)
def broken_slides(key_frames: KeyFrames) -> dict[int, str]:
    """By index, why each cannot be shown. New data may have taken away what it mentions."""

    def fault(story: Story) -> str:
        try:
            with warnings.catch_warnings(action="ignore", category=EulerMotionWarning):
                told(key_frames, story)
        except InputError as error:
            return str(error).removeprefix("story, slide 1: ")
        return ""

    if not key_frames.story or not fault(key_frames.story):
        return {}
    faults = (fault(Story((slide,))) for slide in key_frames.story.slides)
    return {index: cause for index, cause in enumerate(faults) if cause}


def playable(key_frames: KeyFrames) -> KeyFrames:
    """Without its broken slides."""
    if not key_frames.story or not (broken := broken_slides(key_frames)):
        return key_frames
    slides = tuple(s for index, s in enumerate(key_frames.story.slides) if index not in broken)
    return replace(key_frames, story=replace(key_frames.story, slides=slides) if slides else None)


def _drawable(new: KeyFrames, old: KeyFrames) -> KeyFrames:
    """Raises what drawing it would. Slides that were broken already may stay so."""
    known, broken = broken_slides(old), broken_slides(new)
    if len(broken) > len(known):
        index = next(n for n in broken if n not in known)
        raise InputError(f"story, slide {index + 1}: {broken[index]}")
    job_for(sound := playable(new), FORMATS[".svg"], Options(story=sound.story))
    return new
