"""A first story for a layout, for its author to edit."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from eulermotion.io.read.story import SLIDES, document_of
from eulermotion.io.write.stories.pacing import in_whole_units, needed, shared
from eulermotion.io.write.stories.telling import is_writable, plain_story, told, with_build
from eulermotion.model.frames import KeyFrames, followable
from eulermotion.model.stories.slides import AUTO, MOST_SECONDS, Slide, Story
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.text.descriptions import Describer
from eulermotion.render.text.news import ADEQUATE
from eulermotion.render.text.phrases import Phrases
from eulermotion.sequence.changes import change_between, change_to
from eulermotion.sequence.stories.hiding import needed_sets, sets_in
from eulermotion.support import limits
from eulermotion.support.names import tidy

_FEW = 6  # movers that can be followed at once
_LEAST_GROUP, _MOST_GROUPS = 2, 3  # that get a slide of their own; and in one change
_ONE_LINE, _TWO_LINES = 110, 180  # characters of a caption
_NAMED = 4  # in a caption, of those who go
_DETAILS = 0.75  # slides for each step, in a draft that has no given length
_MOST_BUILT = 4  # slides of a build
# The seconds that a slide needs at the least: a change, a step with none, a detail, a set's entry.
_CHANGE, _QUIET, _DETAIL, _BUILT = 5.0, 1.0, 4.5, 2.5
_TICKS = 10  # in a second, to which times are rounded

_Detail = tuple[int, tuple[int, int], Slide]  # how many names it adds, and its place in the story

_HEAD = """\
# A slide has a step, and may have caption, hold, transition, show, focus, notes, zoom and speaker.
# Play it with: eulermotion render INPUT --story THIS_FILE -o talk.mp4
"""


def drafted(key_frames: KeyFrames, duration: float | None = None) -> Story:
    """Each change, the largest groups in the busiest of them, and a build.

    With a `duration` it has what fits, the most news first, and each slide has its times.
    """
    plain, time = plain_story(key_frames).slides, duration or math.inf
    steps = _steps_within(key_frames, time)
    # Changes are told from the slide before, which need not be the step before.
    shown = told(key_frames, Story(tuple(plain[step] for step in steps)))
    describer, slides, details = Describer(shown), [], list[_Detail]()
    for number, step in enumerate(steps):
        key, change = shown.frames[number], change_to(shown, number)
        movers = (
            [n for own in change.panels.values() for n in (*own.movers, *own.arrived)]
            if change
            else []
        )
        caption = key.caption or _shortest(describer.captions(number))
        focus = tuple(movers) if len(movers) <= _FEW else ()
        slides.append(((number, 0), replace(plain[step], caption=caption or None, focus=focus)))
        details += _details(shown, describer, number, [plain[steps[number - 1]], plain[step]])
        time -= _CHANGE if not change or change.size else _QUIET
    details.sort(key=lambda detail: -detail[0])
    details = details[
        : int(max(time, 0) / _DETAIL) if duration else math.ceil(_DETAILS * len(steps))
    ]
    slides += [(place, slide) for _, place, slide in details]
    slides.sort(key=lambda placed: placed[0])
    story = Story(tuple(_in_focus(key_frames, [slide for _, slide in slides])), AUTO, AUTO)
    story = _built(story, key_frames, time - _DETAIL * len(details))
    playable = story.slides if len(story.slides) <= SLIDES.most else plain
    story = replace(story, slides=tuple(map(_cut_short, playable)))
    return _timed(story, key_frames, duration) if duration else story


def _steps_within(key_frames: KeyFrames, seconds: float) -> list[int]:
    """The first, the last, and those with most news. A proof needs all of its steps."""
    keys = key_frames.frames
    if seconds == math.inf or any(panel.box for key in keys for panel in key.panels):
        return [*range(len(keys))]
    sizes = [0, *(change_between(*pair).size for pair in pairwise(keys))]
    kept = {0, len(keys) - 1}
    seconds -= _CHANGE * len(kept)
    for step in sorted(range(1, len(keys) - 1), key=lambda step: -sizes[step]):
        if (seconds := seconds - (_CHANGE if sizes[step] else _QUIET)) >= 0:
            kept.add(step)
    return sorted(kept)


def _details(
    shown: KeyFrames, describer: Describer, number: int, ends: Sequence[Slide]
) -> Iterator[_Detail]:
    """Slides about the largest parts of a large change."""
    news, key = describer.news(number), shown.frames[number]
    if not news or not any(any(m.size) for p in key.panels for m in p.drawing.elements.values()):
        return
    rest, gone = {name for group in news.moved for name in group.names}, news.change.left
    if len(rest) + len(gone) <= _FEW or len(news.moved) + bool(gone) < 2:
        return
    if len(gone) >= _LEAST_GROUP and key.label:  # they can be pointed out only while they are there
        say = Phrases(shown.style.words)
        caption = say("are gone by", who=say.listed(gone, _NAMED), step=key.label)
        yield len(gone), (number, -1), replace(ends[0], caption=caption, focus=tuple(gone))
    for place in range(1, _MOST_GROUPS + 1) if rest else ():
        group = max(news.moved, key=lambda group: len(rest.intersection(group.names)))
        if (more := len(rest.intersection(group.names))) >= _LEAST_GROUP:
            caption = _shortest([news.clause(group, most) for most in range(8, -1, -1)])
            yield more, (number, place), replace(ends[1], caption=caption, focus=group.names)
            rest -= {*group.names}


def _in_focus(key_frames: KeyFrames, slides: Sequence[Slide]) -> Iterator[Slide]:
    """With only the names that are drawn, and each told from any set that is called the same."""
    drawn = followable(key_frames)["element"]
    sets = {name for key in key_frames.frames for name in sets_in(key)}
    for slide in slides:
        names = (name for name in slide.focus if name in drawn)
        focus = (f"element:{name}" if name.removeprefix("set:") in sets else name for name in names)
        yield replace(slide, focus=tuple(filter(is_writable, focus)))


def _built(story: Story, key_frames: KeyFrames, seconds: float) -> Story:
    """With as much of a build as there is time for."""
    first = key_frames.frames[0]
    opening, most = set(sets_in(first)), int(min(seconds / _BUILT, _MOST_BUILT))
    built = any(panel.diagram.painted for panel in first.panels)  # as an expression is
    if built or most < 1 or not opening > needed_sets(first) or not all(map(is_writable, opening)):
        return story
    slides = with_build(story, key_frames).slides
    count = len(slides) - len(story.slides)
    return replace(story, slides=slides if count <= most else (*slides[:most], *story.slides))


def _timed(story: Story, key_frames: KeyFrames, duration: float) -> Story:
    builder = SceneBuilder(told(key_frames, story))
    times = needed(builder, [AUTO] * (2 * len(story.slides) - 1))
    ticks = in_whole_units(_TICKS * shared(times, np.ones(len(times), bool), duration))
    holds = [min(own / _TICKS, MOST_SECONDS["hold"]) for own in ticks[::2]]
    ways = [None, *(own / _TICKS for own in ticks[1::2])]
    parts = zip(story.slides, holds, ways, strict=True)
    return Story(tuple(replace(slide, hold=hold, transition=way) for slide, hold, way in parts))


def _cut_short(slide: Slide) -> Slide:
    caption = slide.caption and tidy(slide.caption)
    if caption and len(caption) > limits.TEXT.most:
        caption = caption[: limits.TEXT.most - 1] + "…"
    return replace(slide, caption=caption)


def text_of(story: Story, as_json: bool) -> str:
    document = document_of(story)
    if as_json:
        return json.dumps(document, ensure_ascii=False, indent=2) + "\n"
    import yaml

    return _HEAD + yaml.safe_dump(
        document, allow_unicode=True, sort_keys=False, default_flow_style=None, width=100
    )


def _shortest(wordings: Sequence[str]) -> str:
    """The fullest that fits one line and leaves nothing out, or else that fits two."""
    one = (text for text in wordings[: ADEQUATE + 1] if len(text) <= _ONE_LINE)
    two = (text for text in wordings if len(text) <= _TWO_LINES)
    return next(chain(one, two), wordings[-1])
