"""The edits that are no moves: words, colours, slides, and laying out again."""

import warnings
from collections.abc import Iterable, Mapping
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
from eulermotion.model.frames import KeyFrames, followable
from eulermotion.model.settings import Settings
from eulermotion.model.stories.slides import Slide, Story
from eulermotion.sequence import manager
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.names import quoted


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
        look = replace(old.style, colors=kept["colors"], names=kept["names"])
        bare = replace(old, style=look, story=old.story and _by_own_names(old.story, old))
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
        self._tell(slides, f"add slide {number}", number - 1)

    def change_slide(self, number: int, **slide: Unpack[SlideOptions]) -> None:
        """Slides count from 1. A key that is given as None is taken away."""
        slides, index = self.slides, self._slide_index("number", number)
        slides[index] = self._slide(slides[index], slide)
        aimed = slide.keys() & {"step", "focus"} and index not in broken_slides(self._key_frames)
        self._tell(slides, f"change slide {index + 1}", index if aimed else None)

    def move_slide(self, number: int, to: int) -> None:
        """So that it has the number `to`."""
        slides, index = self.slides, self._slide_index("number", number)
        slides.insert(self._slide_index("to", to), slides.pop(index))
        self._tell(slides, f"move slide {index + 1}")

    def remove_slide(self, number: int) -> None:
        """With the last one gone there is no story, and each step is shown in turn."""
        slides, index = self.slides, self._slide_index("number", number)
        self._tell(slides[:index] + slides[index + 1 :], f"remove slide {index + 1}")

    def lay_out_again(
        self, *, contours: str | None = None, seed: int | None = None, one_map: bool | None = None
    ) -> None:
        """Draw every step afresh: in another style of contours, on one map, or with another seed.

        Words, colours and slides stay. Work on the shapes does not, though `undo` brings it back.
        """
        given = {"contours": contours, "seed": seed, "one_map": one_map}
        asked = {name: raw for name, raw in given.items() if raw is not None}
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
        opened = key_frames_of(self._opened)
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

    def _tell(self, slides: list[dict[str, Any]], text: str, aimed: int | None = None) -> None:
        """`aimed` is the index of a slide that has a new step or focus."""
        old = self._key_frames
        document = (document_of(old.story) if old.story else {}) | {"slides": slides}
        story = _by_own_names(story_from(document), old) if slides else None
        if story != old.story:
            new = _drawable(replace(old, story=story), old)
            if story and aimed is not None:
                _refuse_undrawn_sets(old, story.slides[aimed], aimed + 1)
            self._record(new, text)


def _by_own_names(story: Story, key_frames: KeyFrames) -> Story:
    """A slide that knew a set by its display name would break when that was changed."""
    taken = {name for names in followable(key_frames).values() for name in names}
    own = {text: n for n, text in reversed([*key_frames.style.names.items()]) if n in taken}
    own = {text: name for text, name in own.items() if text not in taken}

    def renamed(texts: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(own.get(text, text) for text in texts))

    slides = (
        replace(
            slide,
            show=slide.show and renamed(slide.show),
            focus=renamed(slide.focus),
            notes={own.get(on, on): text for on, text in slide.notes.items()},
        )
        for slide in story.slides
    )
    return replace(story, slides=tuple(slides))


def _refuse_undrawn_sets(key_frames: KeyFrames, slide: Slide, number: int) -> None:
    """A focus on a set with no contour would dim the whole picture, and show nothing."""
    with warnings.catch_warnings(action="ignore", category=EulerMotionWarning):
        [shown] = told(key_frames, Story((slide,))).slides
    drawn = {name for panel in shown.whole.panels for name in panel.drawing.contours}
    for name in (n for region in shown.cue.regions for n in sorted(region.names) if n not in drawn):
        step = quoted(shown.whole.label) if shown.whole.label else shown.whole.step + 1
        raise InputError(f"story, slide {number}: the set {quoted(name)} is not in step {step}")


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
