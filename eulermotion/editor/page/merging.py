"""Words, colours and slides that were edited in the page outlast a change in the data.

This is a three-way merge. `then` has a digest of each thing that the input said when the file was
saved. Where the input still says that, the file has the last word.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from eulermotion.editor.page.comparing import matched_steps
from eulermotion.editor.page.digests import short_digest
from eulermotion.io.read.tables.steps.choice import index_of
from eulermotion.io.write.stories.telling import step_called
from eulermotion.model.frames import KeyFrames
from eulermotion.model.states import States
from eulermotion.model.stories.slides import Slide
from eulermotion.model.style import Style
from eulermotion.support.errors import InputError

_BY_NAME = ("colors", "names")


def digests_of(source: States | KeyFrames, drawn: KeyFrames) -> dict[str, str | None]:
    """Of what the input says, so that a later reading can tell what it has changed."""
    captions = zip(_caption_keys(drawn), (key.caption for key in drawn.frames), strict=True)
    stated = _stated(source) | {k: v for k, v in [("story", source.story), *captions] if v}
    return {key: short_digest(value) for key, value in stated.items()}


def edited_style(
    source: States | KeyFrames, old: KeyFrames, then: Mapping[str, Any], flags: Mapping[str, Any]
) -> tuple[str, Style]:
    """The title too. The input has no say in what one of the `flags` covers."""
    given, edited, covered = _stated(source), _stated(old), _words(flags)
    same = (k for k in edited | given if k in covered or then.get(k) == short_digest(given.get(k)))
    words = given | {key: edited.get(key) for key in same}

    def under(kind: str) -> dict[str, Any]:
        own = ((key.partition(":"), value) for key, value in words.items() if value is not None)
        return {name: value for (start, _, name), value in own if start == kind}

    style = Style(colors=under("colors"), names=under("names"), **under("style"))
    return words.get("title") or "", style


def with_edited_steps(new: KeyFrames, old: KeyFrames, then: Mapping[str, Any]) -> KeyFrames:
    """`new` is from the input. Captions and slides go with their steps, wherever those now are."""
    steps, frames, story = matched_steps(old, new), list(new.frames), new.story
    for was, key in enumerate(_caption_keys(old)):
        if was in steps and then.get(key) == short_digest(frames[steps[was]].caption):
            frames[steps[was]] = replace(frames[steps[was]], caption=old.frames[was].caption)
    if then.get("story") == short_digest(story) != short_digest(old.story):
        labels = [[key.label for key in own.frames] for own in (old, new)]
        story = old.story and replace(
            old.story, slides=tuple(_moved(slide, steps, *labels) for slide in old.story.slides)
        )
    return replace(new, frames=tuple(frames), story=story)


def lost_words(old: KeyFrames, new: KeyFrames) -> bool:
    def said(own: KeyFrames) -> set[Any]:
        slides = (replace(slide, step="") for slide in (own.story.slides if own.story else ()))
        return {*_stated(own).items(), *map(repr, slides), *(k.caption for k in own.frames), ""}

    return not said(old) <= said(new)


def changed_flags(flags: Mapping[str, Any], last: Mapping[str, Any]) -> dict[str, Any]:
    """Each --color and each --name is a flag of its own."""
    changed = {key: value for key, value in flags.items() if value != last.get(key)}
    for kind in changed.keys() & _BY_NAME:
        changed[kind] = changed_flags(flags[kind], last.get(kind, {}))
    return {key: value for key, value in changed.items() if value != {}}


def _moved(slide: Slide, steps: Mapping[int, int], were: list[str], are: list[str]) -> Slide:
    """If its step is gone, it is left with a name that no step has."""
    try:
        was = index_of(slide.step, were)
    except InputError:  # it was gone already, and may now be back
        return slide
    if was in steps:
        return replace(slide, step=step_called(steps[was], are))
    try:
        index_of(slide.step, are)
    except InputError:
        if slide.step in were:
            return slide
    return replace(slide, step=f"former step {was + 1}")


def _caption_keys(key_frames: KeyFrames) -> list[str]:
    names = [f"caption:{key.label or key.step}" for key in key_frames.frames]
    return [f"{name}#{n}" if name in names[n + 1 :] else name for n, name in enumerate(names)]


def _stated(source: States | KeyFrames) -> dict[str, Any]:
    usual = {"title": "", **asdict(Style())}
    own = {"title": source.title, **asdict(source.style)}
    return _words({key: value for key, value in own.items() if value != usual[key]})


def _words(stated: Mapping[str, Any]) -> dict[str, Any]:
    """A title and the keys of a style, with each colour and each name under a key of its own."""
    words = {f"{kind}:{name}": v for kind in _BY_NAME for name, v in stated.get(kind, {}).items()}
    words |= {f"style:{k}": v for k, v in stated.items() if k not in ("title", *_BY_NAME)}
    return words | ({"title": stated["title"]} if "title" in stated else {})
