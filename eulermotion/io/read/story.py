"""A story from its own file, from Python values, or from within a states or layout file."""

import os
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from eulermotion.io.options.kinds import read_seconds
from eulermotion.io.read.values import Fields, Origin, Value
from eulermotion.model.stories.slides import MOST_SECONDS, Seconds, Slide, Story
from eulermotion.support import limits

STORY_KEYS = ("slides", "hold", "transition")
SLIDE_KEYS = ("step", "caption", "hold", "transition", "show", "focus", "notes", "zoom", "speaker")

SLIDES = limits.Limit(limits.STEPS.most, "slides")
_NOTES = limits.Limit(8, "notes on a slide")
_NOTE = limits.Limit(200, "characters in a note")


def story_from(given: object) -> Story:
    """From a path, or from what the file would hold."""
    if isinstance(given, Story):
        return given
    if not isinstance(given, str | os.PathLike):
        return read_story(Value(given, Origin("story")))
    from eulermotion.io.read.states.documents import read_document

    return read_story(read_document(Path(given)))


def read_story(value: Value) -> Story:
    """A list of slides, alone or under the key "slides". A layout file may have further keys."""
    strict = not value.origin.typed
    fields = Fields(value, {"slides": value})
    if value.is_mapping:
        fields = value.fields(STORY_KEYS if strict else None, ["slides"])
    listed = fields["slides"].numbered("slide", SLIDES)
    slides = [_slide(item.fields(SLIDE_KEYS if strict else None, ["step"])) for item in listed]
    return Story(tuple(slides), *times_in(fields), source=value.origin.name)


def times_in(fields: Fields) -> tuple[Seconds | None, Seconds | None]:
    """The hold and the transition."""
    hold, transition = (
        fields.get(key, partial(read_seconds, most=most), None)
        for key, most in MOST_SECONDS.items()
    )
    return hold, transition


def document_of(story: Story) -> dict[str, Any]:
    """The story as its file would hold it."""
    plain = asdict(Slide(""))
    slides = [
        {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(s).items() if v != plain[k]}
        for s in story.slides
    ]
    whole = {"hold": story.hold, "transition": story.transition, "slides": slides}
    return {key: value for key, value in whole.items() if value is not None}


def _slide(fields: Fields) -> Slide:
    slide = Slide(
        fields["step"].name(),
        fields.get("caption", Value.text, None),
        *times_in(fields),
        show=fields.get("show", _names, None),
        focus=fields.get("focus", _names, ()),
        notes=fields.named("notes", _note),
        zoom=fields["zoom"].flag(),
        speaker=fields.get("speaker", Value.text, ""),
    )
    fields["notes"].within(_NOTES, len(slide.notes))
    if slide.zoom and not slide.focus:
        raise fields["zoom"].error('there is no "focus" to zoom onto')
    return slide


def _names(value: Value) -> tuple[str, ...]:
    return tuple(item.name() for item in value.one_or_more())


def _note(value: Value) -> str:
    if not value.text():
        raise value.expected("the words of a note")
    value.within(_NOTE, len(value.text()))
    return value.text()
