"""States become key frames: match the panels, draw each through time, and check the result."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from eulermotion.geometry.boxes import centre_of
from eulermotion.labels.elements import LabelPolicy
from eulermotion.labels.names.placement import FIRMLY, with_names
from eulermotion.labels.numbering import Numbering
from eulermotion.model.constraints import Constraints
from eulermotion.model.drawing import Measure
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part
from eulermotion.model.settings import Settings
from eulermotion.model.states import Diagram, States, Step, diagrams_of
from eulermotion.sequence import element_display
from eulermotion.sequence.formulas.arrange import arrange
from eulermotion.sequence.given import Units, solved
from eulermotion.sequence.highlights import highlighted
from eulermotion.sequence.matching.guides import Guide, guides_in, match_guides
from eulermotion.sequence.matching.panels import MatchedPanel, match_panels
from eulermotion.sequence.panels import PanelBuilder, centred
from eulermotion.sequence.shown import states_shown
from eulermotion.support.errors import EulerMotionWarning
from eulermotion.support.progress import Progress


def lay_out(
    states: States,
    settings: Settings,
    measure: Measure,
    progress: Progress | None = None,
    like: KeyFrames | None = None,
) -> KeyFrames:
    return extend(KeyFrames((), settings=settings), states, measure, progress, like)


def extend(
    key_frames: KeyFrames,
    states: States,
    measure: Measure,
    progress: Progress | None = None,
    like: KeyFrames | None = None,
) -> KeyFrames:
    """Add the steps that `key_frames` lacks, and leave its frames as they are."""
    settings, first = key_frames.settings, len(key_frames.frames)
    given, aspect = solved(states, settings.seed, like.frames if like else ()), settings.aspect
    shown = element_display.first_choice(states, first, key_frames.frames, settings, measure)
    old_units = Units.of(like) if like else Units()
    like = like and replace(like, frames=tuple(map(old_units.frame_to_ems, like.frames)))
    while True:
        steps = element_display.shown_as(given, shown, settings, states)
        matches = match_panels(steps, key_frames.frames)
        units, matches = _in_ems(matches, key_frames, old_units, measure)
        earlier = [units.frame_to_ems(frame) for frame in key_frames.frames]
        guides = _guides(like, steps, matches) if like else {}
        builder = PanelBuilder(states, matches, earlier, guides, settings, measure, progress)
        panels = builder.panels(_policy(shown, steps, settings, measure))
        frames = arrange(steps, panels, aspect, earlier, like.frames if like else ())
        shrunk = element_display.shrinking(frames, first, aspect)
        if settings.show or not element_display.most_would_not_fit(shrunk):
            break
        shown = element_display.without_names(given[first:])
    conceded = partial(
        element_display.concession,
        shown=shown,
        settings=settings,
        shrunk=shrunk,
        pixels=element_display.pixels(frames, aspect),
    )
    done = list(key_frames.frames)
    for frame, step in zip(frames[first:], given[first:], strict=True):
        frame = _with_given(units.frame_to_user(_conceding(frame, step, conceded)), step)
        done.append(highlighted(frame, done[-1] if done else None))
    whole = KeyFrames(tuple(done), states.title, states.style, 1 / units.scale, settings=settings)
    return with_names(whole, aspect, first, keep=FIRMLY)


def _guides(
    like: KeyFrames, steps: Sequence[Step], matches: Sequence[Sequence[MatchedPanel]]
) -> dict[tuple[int, str], Guide]:
    old = guides_in(centred(like.frames, like.frames), states_shown(like).steps)
    guides = match_guides([step.label for step in steps], matches, old)
    if not guides:
        message = "the earlier layout has none of these sets, so there is nothing to follow"
        warnings.warn(message, EulerMotionWarning, stacklevel=1)
    return guides


def _with_given(frame: Frame, step: Step) -> Frame:
    """With the step's pins and constraints, which the editor keeps to."""

    def completed(panel: Panel, diagram: Diagram) -> Panel:
        pins: set[Part] = {("element", n) for n in diagram.pins if n in panel.drawing.elements}
        asked = diagram.constraints
        if asked and diagram.drawing:
            pins |= {("contour", name) for name in asked.pinned}
            was, now = (
                centre_of(d.bounds() or (0, 0, 0, 0)) for d in (diagram.drawing, panel.drawing)
            )
            shift = (now[0] - was[0], now[1] - was[1]) if frame.signs else (0, 0)
            asked = Constraints(asked.clauses, asked.circles).moved(shift)
        return panel.with_edits(pinned=panel.edits.pinned | pins, constraints=asked)

    return replace(frame, panels=tuple(map(completed, frame.panels, diagrams_of(step.content))))


def _policy(shown: str, steps: Sequence[Step], settings: Settings, measure: Measure) -> LabelPolicy:
    numbering = Numbering(
        shown == "percent", settings.total, settings.number_format, settings.set_totals
    )
    return LabelPolicy(
        measure, shown == "names", numbering, element_display.listed(steps, settings)
    )


def _conceding(frame: Frame, step: Step, conceded: Callable[[Diagram], str]) -> Frame:
    texts = map(conceded, diagrams_of(step.content))
    panels = (
        replace(panel, concessions=tuple(dict.fromkeys(filter(None, (*panel.concessions, text)))))
        for panel, text in zip(frame.panels, texts, strict=True)
    )
    return replace(frame, panels=tuple(panels))


def _in_ems(
    matches: Sequence[Sequence[MatchedPanel]],
    earlier: KeyFrames,
    old_units: Units,
    measure: Measure,
) -> tuple[Units, list[list[MatchedPanel]]]:
    """The panels with any geometry that the user gave scaled to the size of the labels."""
    diagrams = [match.diagram for row in matches for match in row]
    if earlier.frames:
        units = Units.of(earlier)
    else:
        units = Units.suiting(diagrams, measure, earlier.settings.aspect)
        if Units() not in (units, old_units):  # those of a layout that is followed
            units = old_units
    return units, [[replace(m, diagram=units.to_ems(m.diagram)) for m in row] for row in matches]
