"""A first story for a layout, for its author to edit."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace

import yaml

from eulermotion.io.read.names import tidy
from eulermotion.io.read.story import SLIDES, document_of
from eulermotion.io.write.stories.telling import is_writable, plain_story, with_build
from eulermotion.model.frames import KeyFrames, followable
from eulermotion.model.stories.slides import AUTO, Slide, Story
from eulermotion.render.text.descriptions import Describer
from eulermotion.sequence.stories.hiding import needed_sets, sets_in
from eulermotion.support import limits
from eulermotion.support.words import listed

_FEW = 6  # movers that can be followed at once
_MOST_GROUPS = 5  # that get a slide each in one change; one more takes all who are left
_LONGEST = 110  # characters of a caption that fit on one line
_NAMED = 4  # in a caption, of those who go

_Group = tuple[Sequence[str], list[str]]  # who changes alike, and that in ever fewer words

_HEAD = """\
# Each slide has a step, and may have a caption, hold, transition, show, focus, notes and zoom.
# Play it with: eulermotion render INPUT --story THIS_FILE -o talk.mp4
"""


def drafted(key_frames: KeyFrames) -> Story:
    """The build, and then each change."""
    plain, describer = plain_story(key_frames).slides, Describer(key_frames)
    drawn = followable(key_frames)["element"]
    sets = {name for key in key_frames.frames for name in sets_in(key)}
    first = key_frames.frames[0]
    slides = [replace(plain[0], caption=first.caption or None)]
    for step in range(1, len(plain)):
        for slide in _change(key_frames, describer, step, plain[step - 1 : step + 1]):
            focus = (
                f"element:{name}" if name.removeprefix("set:") in sets else name
                for name in slide.focus
                if name in drawn
            )
            slides.append(replace(slide, focus=tuple(filter(is_writable, focus))))
    story, opening = Story(tuple(slides), AUTO, AUTO), set(sets_in(first))
    built = any(panel.diagram.painted for panel in first.panels)  # as an expression is
    if not built and opening > needed_sets(first) and all(map(is_writable, opening)):
        story = with_build(story, key_frames)
    playable = story.slides if len(story.slides) <= SLIDES.most else plain
    return replace(story, slides=tuple(map(_cut_short, playable)))


def _cut_short(slide: Slide) -> Slide:
    caption = slide.caption and tidy(slide.caption)
    if caption and len(caption) > limits.TEXT.most:
        caption = caption[: limits.TEXT.most - 1] + "…"
    return replace(slide, caption=caption)


def text_of(story: Story, as_json: bool) -> str:
    document = document_of(story)
    if as_json:
        return json.dumps(document, ensure_ascii=False, indent=2) + "\n"
    return _HEAD + yaml.safe_dump(
        document, allow_unicode=True, sort_keys=False, default_flow_style=None, width=100
    )


def _change(
    key_frames: KeyFrames, describer: Describer, step: int, ends: Sequence[Slide]
) -> Iterator[Slide]:
    key, (before, after) = key_frames.frames[step], ends
    groups, gone = describer.movers(step)
    movers = tuple(dict.fromkeys(name for names, _ in groups for name in names))
    named = any(any(m.size) for panel in key.panels for m in panel.drawing.elements.values())
    if not named or len(movers) + len(gone) <= _FEW or len(groups) + bool(gone) < 2:
        caption = key.caption or _shortest(describer.captions(step))
        yield replace(after, caption=caption or None, focus=movers)
        return
    if gone:  # they can be pointed out only while they are there
        verb = "is" if len(gone) == 1 else "are"
        caption = f"{listed(gone, _NAMED)} {verb} gone by {key.label or 'the next step'}"
        yield replace(before, caption=caption, focus=tuple(gone))
    chosen, rest = _chosen(groups)
    for names, wordings in chosen:
        yield replace(after, caption=_shortest(wordings), focus=tuple(names))
    if rest:
        theirs = [wordings[0] for names, wordings in groups if not rest.isdisjoint(names)]
        others = [name for name in movers if name in rest]
        caption = _shortest(["; ".join(theirs), f"Smaller changes: {listed(others, _NAMED)}"])
        yield replace(after, caption=caption, focus=tuple(others))
    if key.caption:
        yield replace(after, caption=key.caption)


def _chosen(groups: Sequence[_Group]) -> tuple[list[_Group], set[str]]:
    """The few groups that take in the most movers, largest first, and the movers left over."""
    rest, picks = {name for names, _ in groups for name in names}, set[int]()
    while rest and len(picks) < _MOST_GROUPS:
        gains = [len(rest.intersection(names)) for names, _ in groups]
        picks.add(best := gains.index(max(gains)))
        rest -= set(groups[best][0])
    return [groups[index] for index in sorted(picks)], rest


def _shortest(wordings: Sequence[str]) -> str:
    """The fullest that fits."""
    return next((text for text in wordings if len(text) <= _LONGEST), wordings[-1])
