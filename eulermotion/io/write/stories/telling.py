"""A story becomes key frames, one for each slide, which every writer plays as it plays steps."""

import warnings
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache

from eulermotion.io.read.tables.steps.choice import index_of
from eulermotion.io.read.zone_names import unknown_in
from eulermotion.model.expressions import Expression, RegionError, parse
from eulermotion.model.frames import Frame, KeyFrames, Told, followable
from eulermotion.model.stories.cues import Cue, Note, Target, needs_every_set, region_of
from eulermotion.model.stories.slides import Slide, Story
from eulermotion.model.zones import Zone
from eulermotion.render.set_styles import keeping_colors
from eulermotion.render.text.inferences import in_doubt
from eulermotion.sequence.highlights import highlighted
from eulermotion.sequence.stories.hiding import build_order, needed_sets, sets_in, without
from eulermotion.support import limits
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.names import quoted, suggestion, tidy
from eulermotion.support.words import listed

_Member = tuple[str, Hashable]  # an element, a spider or a tally
_NEEDED = "a negation, an assumption, an equivalence or a comparison"


def plain_story(key_frames: KeyFrames) -> Story:
    """Every step once, in order."""
    labels = [key.label for key in key_frames.frames]
    return Story(tuple(Slide(step_called(step, labels)) for step in range(len(labels))))


def is_writable(name: str) -> bool:
    """Whether a story's file can have it. A layout file's names have no such bounds."""
    return 0 < len(name) <= limits.TEXT.most and name == tidy(name)


def step_called(step: int, labels: Sequence[str]) -> str:
    """Its label, or else a number that is not the label of another."""
    if is_writable(labels[step]) and labels.index(labels[step]) == step:
        return labels[step]
    number = str(step + 1)
    while number in labels:
        number = f"0{number}"
    return number


def steps_of(story: Story, labels: Sequence[str]) -> list[int]:
    steps = []
    for number, slide in enumerate(story.slides, 1):
        with _blaming(story, number):
            steps.append(index_of(slide.step, labels))
    return steps


def continued(story: Story | None, more: Story | None, key_frames: KeyFrames, first: int) -> Story:
    """For steps that were added from `first` on, which have the story `more` or a slide each."""
    labels, plain = [key.label for key in key_frames.frames], plain_story(key_frames).slides
    story, slides, awaited = story or Story(plain[:first]), [], set()
    for slide in story.slides:
        try:
            step = index_of(slide.step, labels[:first])
        except InputError:  # it may have been written for a step that was still to come
            step = None
        with suppress(InputError):
            now = index_of(slide.step, labels)
            if step is None:
                awaited.add(now)
            elif now != step:
                slide = replace(slide, step=plain[step].step)
        slides.append(slide)
    if more:
        for slide, step in zip(more.slides, steps_of(more, labels[first:]), strict=True):
            hold = more.hold if slide.hold is None else slide.hold
            way = more.transition if slide.transition is None else slide.transition
            slides.append(replace(slide, step=plain[first + step].step, hold=hold, transition=way))
    else:
        slides += [plain[step] for step in range(first, len(labels)) if step not in awaited]
    return replace(story, slides=tuple(slides))


def with_build(story: Story, key_frames: KeyFrames) -> Story:
    """With slides in front that lead up to the first, one set at a time."""
    first, names = story.slides[0], _Names(key_frames)
    key = key_frames.frames[steps_of(story, [key.label for key in key_frames.frames])[0]]
    with _blaming(story, 1):
        needed = needed_sets(key)
        key = without(key, names.hidden(first, key) - needed, key_frames)
    order = [name for name in sets_in(key) if name in needed] + build_order(key)
    shown = [key_frames.style.names.get(name, name) for name in order]
    opening = [
        Slide(first.step, shown[count - 1], show=tuple(order[:count]))
        for count in range(len(needed) or 1, len(order))
    ]
    if needed and opening:
        opening[0] = replace(opening[0], caption=listed(shown[: len(needed)]))
    elif needed:
        _warn(f"build does nothing here: every set is in {_NEEDED}, and cannot be hidden")
    if opening and first.caption is None and not key.caption:
        whole = f"{len(order)} of {len(order)} sets · " if first.show is None else ""
        first = replace(first, caption=whole + shown[-1])
    return replace(story, slides=(*opening, first, *story.slides[1:]))


def told(key_frames: KeyFrames, story: Story) -> KeyFrames:
    keys, names = key_frames.frames, _Names(key_frames)

    @cache
    def partly(step: int, hidden: frozenset[str]) -> Frame:
        return without(keys[step], hidden, key_frames)

    frames: list[Frame] = []
    slides: list[Told] = []
    last = origin = None  # the step of the slide before, and the one that changes are told from
    from_whole = True  # the last slide of that one hid nothing
    for step, slide in zip(steps_of(story, [k.label for k in keys]), story.slides, strict=True):
        with _blaming(story, len(frames) + 1):
            hidden = names.hidden(slide, keys[step])
            kept = hidden and hidden & needed_sets(keys[step])
            cue = names.cue(slide, keys[step], hidden - kept)
        if kept:
            place = f"{story.source or 'story'}, step {quoted(slide.step)}"
            _warn(f"{place}: {listed(sorted(map(quoted, kept)))} cannot be hidden in {_NEEDED}")
        if last is not None and step != last:
            origin = last if last < step else None  # going back undoes changes, and is none
            from_whole = not slides[-1].cue.hidden
        key, since = partly(step, cue.hidden), None
        if origin is not None:
            since = partly(origin, names.hidden(slide, keys[origin]) - kept)
        if origin != step - 1:  # a rule and its sources relate a step to the one before it alone
            key = replace(key, panels=tuple(replace(panel, sources=()) for panel in key.panels))
            key = key if in_doubt(key) else replace(key, inference=None)
        if key.inference and (cue.hidden or not from_whole):
            # An arrow and a countermodel are about the two steps in full.
            key = replace(
                key, inference=replace(key.inference, doubt="") if in_doubt(key) else None
            )
        if origin != step - 1 or cue.hidden:
            key = highlighted(key, since and replace(since, inference=None))
        revealed = slides[-1].cue.hidden - cue.hidden if slides else frozenset()
        key = _in_focus(key, cue, revealed)
        if step == last:
            key = replace(key, panels=tuple(replace(panel, sources=()) for panel in key.panels))
        caption = key.caption if slide.caption is None else slide.caption
        whole = slide.show is None  # or else its argument may name sets that are held back
        text = key.argument if whole else None
        frames.append(replace(key, step=len(frames), caption=caption, argument=text))
        slides.append(Told(keys[step], since, cue, silent=slide.caption == ""))
        last = step
    colored = keeping_colors(key_frames, key_frames)
    return replace(colored, frames=tuple(frames), slides=tuple(slides))


def _warn(message: str) -> None:
    warnings.warn(message, EulerMotionWarning, stacklevel=2)


@contextmanager
def _blaming(story: Story, number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{story.source or 'story'}, slide {number}: {error}") from None


def _in_focus(key: Frame, cue: Cue, revealed: frozenset[str]) -> Frame:
    """Sets that have just been revealed are highlighted, and nothing that is dimmed is."""
    panels = []
    for panel in key.panels:
        emphasis = dict(panel.look.emphasis)
        emphasis |= {("contour", n): 1.0 for n in panel.drawing.contours if n in revealed}
        lit = {
            (kind, name): level
            for (kind, name), level in emphasis.items()
            if not cue.dimmed.get(("set" if kind == "contour" else kind, name))
        }
        panels.append(panel.with_look(emphasis=lit))
    return replace(key, panels=tuple(panels))


class _Names:
    """Looks up what a slide mentions."""

    def __init__(self, key_frames: KeyFrames) -> None:
        self._known = followable(key_frames, counted=True)
        shown = key_frames.style.names
        self._known["set"] = {n: shown.get(n, n) for k in key_frames.frames for n in sets_in(k)}

    def hidden(self, slide: Slide, key: Frame) -> frozenset[str]:
        if slide.show is None:
            return frozenset()
        sets = self._known["set"]
        by_text = {shown: name for name, shown in sets.items()} | {name: name for name in sets}
        for text in slide.show:
            if text not in by_text:
                raise InputError(f"there is no set {quoted(text)} to show{suggestion(text, sets)}")
        return frozenset(sets_in(key)) - {by_text[text] for text in slide.show}

    def cue(self, slide: Slide, key: Frame, hidden: frozenset[str]) -> Cue:
        homes = _homes(key)
        focus = tuple(self._on_slide(text, key, hidden, homes) for text in slide.focus)
        notes = []
        for subject, text in slide.notes.items():
            target = self._on_slide(subject, key, hidden, homes)
            if isinstance(target, Expression) and not _has_area(target, key):
                raise InputError(f"{quoted(subject)} has no zone in this step for a note")
            notes.append(Note(target, subject, text))
        dimmed = _dimmed(focus, homes, sets_in(key), hidden) if focus or hidden else {}
        dimmed = dict.fromkeys([*homes, *(("set", n) for n in sets_in(key))], False) | dimmed
        cut = {(kind, z - hidden): d for (kind, z), d in dimmed.items() if isinstance(z, frozenset)}
        return Cue(hidden, focus, dimmed | cut, tuple(notes), slide.zoom, slide.speaker)

    def _on_slide(
        self, text: str, key: Frame, hidden: frozenset[str], homes: Mapping[_Member, set[Zone]]
    ) -> Target:
        target = self._target(text)
        region = region_of(target)
        for name in region.names if region else ():
            if name in hidden:
                raise InputError(f'the set {quoted(name)} is not among those to "show"')
        present = {*homes, *(("set", name) for name in sets_in(key))}
        if not isinstance(target, Expression) and target not in present:
            step = quoted(key.label) if key.label else key.step + 1
            raise InputError(f"the {target[0]} {quoted(text)} is not in step {step}")
        return target

    def _target(self, text: str) -> Target:
        for kind, names in self._known.items():
            if (name := text) in names or (name := text.removeprefix(f"{kind}:")) in names:
                return kind, name
        sets = self._known["set"]
        for name, shown in sets.items():
            if text == shown:
                return "set", name
        try:
            return parse(text, sets)
        except RegionError as error:
            every = [name for names in self._known.values() for name in names]
            unknown, hint = unknown_in(text, error, sets), suggestion(text, every)
            if unknown == text or (unknown and not any(name in text for name in sets)):
                raise InputError(
                    f"there is no set, element or spider {quoted(text)}{hint}"
                ) from None
            if unknown:
                cause = f"there is no set {quoted(unknown)}{suggestion(unknown, sets)}"
                raise InputError(f"in {quoted(text)}, {cause}") from None
            raise InputError(f"{quoted(text)} is not a region: {error}") from None


def _homes(key: Frame) -> dict[_Member, set[Zone]]:
    homes: dict[_Member, set[Zone]] = {}
    for panel in key.panels:
        for name, zone in panel.diagram.homes.items():
            homes.setdefault(("element", name), set()).add(zone)
        for spider in panel.diagram.spiders:
            homes.setdefault(("spider", spider.name), set()).update(spider.habitat)
        homes |= {("tally", zone): {zone} for zone in panel.drawing.tallies}
    return homes


def _has_area(region: Expression, key: Frame) -> bool:
    zones = (zone for p in key.panels for zone in p.zones.union([Zone()], p.drawing.margins or ()))
    return any(map(region.holds, zones))


def _dimmed(
    focus: Sequence[Target],
    homes: Mapping[_Member, set[Zone]],
    sets: Sequence[str],
    hidden: frozenset[str],
) -> dict[_Member, bool]:
    """Without a focus, members wait dimmed for their first set to be shown."""
    if not focus:
        waiting = (m for m, zones in homes.items() if all(z and z <= hidden for z in zones))
        return {member: True for member in waiting if member[0] != "tally"}
    regions = [region for region in map(region_of, focus) if region]
    dimmed = {
        member: member not in focus
        and not any(region.holds(zone - hidden) for region in regions for zone in zones)
        for member, zones in homes.items()
    }
    # A member is read by its sets, and "A only" or "outside" by all of them.
    if regions and not any(map(needs_every_set, regions)):
        needed = {name for region in regions for name in region.names}
        needed.update(*(zone for m, zones in homes.items() if m in focus for zone in zones))
        dimmed |= {("set", name): name not in needed for name in sets}
    return dimmed
